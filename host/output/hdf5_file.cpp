#include "host/output/hdf5_file.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "host/support/errors.hpp"

namespace highfill {
namespace {

hid_t type_of(double /*value*/) { return H5T_NATIVE_DOUBLE; }
hid_t type_of(float /*value*/) { return H5T_NATIVE_FLOAT; }
hid_t type_of(std::int64_t /*value*/) { return H5T_NATIVE_INT64; }
hid_t type_of(int /*value*/) { return H5T_NATIVE_INT; }
hid_t type_of(std::uint8_t /*value*/) { return H5T_NATIVE_UINT8; }

}  // namespace

class Hdf5File::Handle {
 public:
  Handle(Hdf5File const& file, hid_t id) : id_(file.checked(id)) {}
  Handle(Handle const&) = delete;
  Handle& operator=(Handle const&) = delete;
  ~Handle() { H5Idec_ref(id_); }

  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

Hdf5File::Hdf5File(std::filesystem::path const& path) : name_(path.string()) {
  H5dont_atexit();  // its clean-up crashes on a file that a full disk kept from closing
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle const access(*this, H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  H5Pset_file_locking(*access, false, true);  // so that ParaView can look while the run goes on
#endif
  file_ = checked(H5Fcreate(name_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access));
}

Hdf5File::~Hdf5File() {
  for (auto const& entry : tables_) H5Dclose(entry.second.id);
  H5Fclose(file_);
}

std::int64_t Hdf5File::checked(std::int64_t result) const {
  if (result >= 0) return result;
  throw MachineFailure(fmt::format("{}: cannot be written: {}", name_, std::generic_category().message(errno)));
}

template <class Value>
void Hdf5File::append(std::string const& table, std::vector<Value> const& values, TableShape const& shape) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // each thread has its own setting
  int const rank = shape.columns == 0 ? 1 : 2;
  hsize_t const columns = std::max<std::size_t>(shape.columns, 1);
  if (tables_.count(table) == 0) {
    hsize_t const empty[] = {0, columns}, most[] = {H5S_UNLIMITED, columns}, chunk[] = {shape.chunk_rows, columns};
    Handle const space(*this, H5Screate_simple(rank, empty, most));
    Handle const link(*this, H5Pcreate(H5P_LINK_CREATE)), creation(*this, H5Pcreate(H5P_DATASET_CREATE));
    checked(H5Pset_create_intermediate_group(*link, 1));
    checked(H5Pset_chunk(*creation, rank, chunk));
    checked(H5Pset_obj_track_times(*creation, false));
    tables_[table] = {
        checked(H5Dcreate2(file_, table.c_str(), type_of(Value{}), *space, *link, *creation, H5P_DEFAULT)), 0};
  }
  Table& own = tables_[table];
  hsize_t const start[] = {own.rows, 0}, count[] = {values.size() / columns, columns};
  own.rows += count[0];
  hsize_t const extent[] = {own.rows, columns};
  checked(H5Dset_extent(own.id, extent));
  Handle const target(*this, H5Dget_space(own.id)), source(*this, H5Screate_simple(rank, count, nullptr));
  checked(H5Sselect_hyperslab(*target, H5S_SELECT_SET, start, nullptr, count, nullptr));
  checked(H5Dwrite(own.id, type_of(Value{}), *source, *target, H5P_DEFAULT, values.data()));
}

template void Hdf5File::append(std::string const&, std::vector<double> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<float> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<std::int64_t> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<int> const&, TableShape const&);
template void Hdf5File::append(std::string const&, std::vector<std::uint8_t> const&, TableShape const&);

void Hdf5File::write_attribute(std::string const& object, char const* name, std::int64_t type, std::size_t count,
                               void const* data) {
  hsize_t const length = count;
  Handle const owner(*this, H5Oopen(file_, object.c_str(), H5P_DEFAULT));
  Handle const space(*this, count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &length, nullptr));
  Handle const attribute(*this, checked(H5Aexists(*owner, name)) > 0
                                    ? H5Aopen(*owner, name, H5P_DEFAULT)
                                    : H5Acreate2(*owner, name, type, *space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*attribute, type, data));
}

void Hdf5File::set_attribute(std::string const& object, char const* name, std::vector<int> const& values) {
  write_attribute(object, name, H5T_NATIVE_INT, values.size(), values.data());
}

void Hdf5File::set_attribute(std::string const& object, char const* name, std::string const& text) {
  Handle const type(*this, H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(*type, text.size()));
  checked(H5Tset_strpad(*type, H5T_STR_NULLPAD));
  write_attribute(object, name, *type, 1, text.data());
}

void Hdf5File::flush() { checked(H5Fflush(file_, H5F_SCOPE_GLOBAL)); }

}  // namespace highfill
