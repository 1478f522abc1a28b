#include "host/storage/hdf5_file.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <sstream>

#include "host/storage/hdf5_driver.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

hid_t type_of(double /*value*/) { return H5T_NATIVE_DOUBLE; }
hid_t type_of(float /*value*/) { return H5T_NATIVE_FLOAT; }
hid_t type_of(std::int64_t /*value*/) { return H5T_NATIVE_INT64; }
hid_t type_of(int /*value*/) { return H5T_NATIVE_INT; }
hid_t type_of(std::uint8_t /*value*/) { return H5T_NATIVE_UINT8; }

/// Each thread has its own setting.
void silence_library() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

}  // namespace

class Hdf5File::Handle {
 public:
  Handle(Hdf5File const& file, hid_t id, std::string const& object = "") : id_(file.checked(id, object)) {}
  Handle(Handle const&) = delete;
  Handle& operator=(Handle const&) = delete;
  ~Handle() { H5Idec_ref(id_); }

  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

Hdf5File::Hdf5File(std::filesystem::path const& path, Mode mode) : name_(path.string()) {
  H5dont_atexit();  // its clean-up would write to a file that a failure kept from closing
  silence_library();
  Handle const access(*this, H5Pcreate(H5P_FILE_ACCESS)), creation(*this, H5Pcreate(H5P_FILE_CREATE));
  if (mode == Mode::kRead) {
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
    H5Pset_file_locking(*access, false, true);  // which cluster file systems often lack
#endif
    file_ = checked(H5Fopen(name_.c_str(), H5F_ACC_RDONLY, *access));
    return;
  }
  storage_ = std::make_unique<Hdf5Storage>(
      path, mode == Mode::kChange ? BinaryFile::Mode::kChange : BinaryFile::Mode::kCreate);
  checked(use_storage(*access, *storage_));
  if (mode == Mode::kCreateSealed) {
    checked(H5Pset_userblock(*creation, kHeaderBytes));
    checked(H5Pset_libver_bounds(*access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  }
  file_ = checked(mode == Mode::kChange ? H5Fopen(name_.c_str(), H5F_ACC_RDWR, *access)
                                        : H5Fcreate(name_.c_str(), H5F_ACC_TRUNC, *creation, *access));
}

Hdf5File::~Hdf5File() {
  if (storage_) storage_->closing = true;
  for (auto const& entry : tables_) H5Dclose(entry.second.id);
  H5Fclose(file_);
}

std::int64_t Hdf5File::checked(std::int64_t result, std::string const& object) const {
  if (storage_ && storage_->failure) std::rethrow_exception(storage_->failure);
  if (result >= 0) return result;
  throw InputError(fmt::format("{}: is corrupt{}", name_, object.empty() ? "" : ", or lacks " + object));
}

bool Hdf5File::has(std::string const& object) const {
  return object == "/" || H5Lexists(file_, object.c_str(), H5P_DEFAULT) > 0;
}

void Hdf5File::remove(std::string const& object) {
  if (auto const opened = tables_.extract(object)) H5Dclose(opened.mapped().id);
  if (has(object)) checked(H5Ldelete(file_, object.c_str(), H5P_DEFAULT));
}

Hdf5File::Table& Hdf5File::open(std::string const& table) {
  if (auto const known = tables_.find(table); known != tables_.end()) return known->second;
  hid_t const id = checked(H5Dopen2(file_, table.c_str(), H5P_DEFAULT), table);
  Table& own = tables_[table] = {id, 0, 1, 0};
  Handle const space(*this, H5Dget_space(id));
  hsize_t extent[H5S_MAX_RANK] = {0, 1};
  own.rank = H5Sget_simple_extent_dims(*space, extent, nullptr);
  checked(own.rank == 1 || own.rank == 2 ? 0 : -1, table);
  own.rows = extent[0];
  own.columns = extent[1];
  return own;
}

void Hdf5File::create(std::string const& table, std::int64_t type, TableShape const& shape) {
  int const rank = shape.columns == 0 ? 1 : 2;
  hsize_t const columns = std::max<std::size_t>(shape.columns, 1);
  hsize_t const empty[] = {0, columns}, most[] = {H5S_UNLIMITED, columns}, chunk[] = {shape.chunk_rows, columns};
  Handle const space(*this, H5Screate_simple(rank, empty, most));
  Handle const link(*this, H5Pcreate(H5P_LINK_CREATE)), creation(*this, H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_create_intermediate_group(*link, 1));
  checked(H5Pset_chunk(*creation, rank, chunk));
  checked(H5Pset_obj_track_times(*creation, false));
  tables_[table] = {checked(H5Dcreate2(file_, table.c_str(), type, *space, *link, *creation, H5P_DEFAULT)), 0, columns,
                    rank};
}

std::size_t Hdf5File::rows(std::string const& table) { return open(table).rows; }

void Hdf5File::keep_rows(std::string const& table, std::size_t count) {
  Table& own = open(table);
  hsize_t const extent[] = {own.rows = count, own.columns};
  checked(H5Dset_extent(own.id, extent));
}

void Hdf5File::transfer(Table const& table, std::size_t first_row, std::size_t rows, std::int64_t type, void* into,
                        void const* from) {
  if (rows == 0) return;
  hsize_t const start[] = {first_row, 0}, count[] = {rows, table.columns};
  Handle const in_file(*this, H5Dget_space(table.id)), in_memory(*this, H5Screate_simple(table.rank, count, nullptr));
  checked(H5Sselect_hyperslab(*in_file, H5S_SELECT_SET, start, nullptr, count, nullptr));
  checked(into != nullptr ? H5Dread(table.id, type, *in_memory, *in_file, H5P_DEFAULT, into)
                          : H5Dwrite(table.id, type, *in_memory, *in_file, H5P_DEFAULT, from));
}

template <class Value>
void Hdf5File::append(std::string const& table, std::vector<Value> const& values, TableShape const& shape) {
  silence_library();
  if (tables_.count(table) == 0 && !has(table)) create(table, type_of(Value{}), shape);
  Table const& own = open(table);
  std::size_t const first = own.rows, count = values.size() / own.columns;
  keep_rows(table, first + count);
  transfer(own, first, count, type_of(Value{}), nullptr, values.data());
}

template <class Value>
std::vector<Value> Hdf5File::read(std::string const& table, std::size_t first_row, std::size_t rows) {
  Table const& own = open(table);
  checked(first_row + rows <= own.rows ? 0 : -1, "the end of " + table);
  std::vector<Value> values(rows * own.columns);
  transfer(own, first_row, rows, type_of(Value{}), values.data(), nullptr);
  return values;
}

template void Hdf5File::append(std::string const&, std::vector<double> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<float> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<std::int64_t> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<int> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<std::uint8_t> const&, TableShape const&);
template std::vector<double> Hdf5File::read(std::string const&, std::size_t, std::size_t);
template std::vector<float> Hdf5File::read(std::string const&, std::size_t, std::size_t);
template std::vector<std::int64_t> Hdf5File::read(std::string const&, std::size_t, std::size_t);
template std::vector<int> Hdf5File::read(std::string const&, std::size_t, std::size_t);

void Hdf5File::set_lines(std::string const& table, std::vector<std::string> const& lines) {
  std::string text;
  for (std::string const& line : lines) text += line + "\n";
  if (has(table)) keep_rows(table, 0);
  append(table, std::vector<std::uint8_t>(text.begin(), text.end()));
}

std::vector<std::string> Hdf5File::lines(std::string const& table) {
  std::vector<std::uint8_t> const bytes = read<std::uint8_t>(table);
  std::istringstream text(std::string(bytes.begin(), bytes.end()));
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

void Hdf5File::write_attribute(std::string const& object, char const* name, std::int64_t type, std::size_t count,
                               void const* data) {
  hsize_t const length = count;
  Handle const link(*this, H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(*link, 1));
  Handle const owner(*this, has(object) ? H5Oopen(file_, object.c_str(), H5P_DEFAULT)
                                        : H5Gcreate2(file_, object.c_str(), *link, H5P_DEFAULT, H5P_DEFAULT));
  Handle const space(*this, count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &length, nullptr));
  Handle const attribute(*this, checked(H5Aexists(*owner, name)) > 0
                                    ? H5Aopen(*owner, name, H5P_DEFAULT)
                                    : H5Acreate2(*owner, name, type, *space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*attribute, type, data));
}

void Hdf5File::set_attribute(std::string const& object, char const* name, std::vector<int> const& values) {
  write_attribute(object, name, H5T_NATIVE_INT, values.size(), values.data());
}

void Hdf5File::set_attribute(std::string const& object, char const* name, double value) {
  write_attribute(object, name, H5T_NATIVE_DOUBLE, 1, &value);
}

void Hdf5File::set_attribute(std::string const& object, char const* name, std::string const& text) {
  Handle const type(*this, H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(*type, text.size()));
  checked(H5Tset_strpad(*type, H5T_STR_NULLPAD));
  write_attribute(object, name, *type, 1, text.data());
}

double Hdf5File::number(std::string const& object, char const* name) const {
  std::string const path = (object == "/" ? "" : object + "/") + name;
  Handle const attribute(*this, H5Aopen_by_name(file_, object.c_str(), name, H5P_DEFAULT, H5P_DEFAULT), path);
  Handle const space(*this, H5Aget_space(*attribute));
  double value = 0;
  checked(H5Sget_simple_extent_npoints(*space) == 1 ? H5Aread(*attribute, H5T_NATIVE_DOUBLE, &value) : -1, path);
  return value;
}

void Hdf5File::flush() {
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  storage_->file.commit(storage_->allocated);
}

void Hdf5File::sync() {
  flush();
  storage_->file.sync();
}

}  // namespace highfill
