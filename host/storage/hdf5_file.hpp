// The little of HDF5 that is needed: groups, attributes, and tables that grow by rows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace highfill {

struct Hdf5Storage;

struct TableShape {
  std::size_t columns = 0;  // 0 for a one-dimensional table
  std::size_t chunk_rows = 256;
};

/// A disk's failure is a MachineFailure, and a file that is not as expected an InputError; both name the file. Groups
/// on a path are made as needed. Values are double, float, std::int64_t, int or std::uint8_t.
class Hdf5File {
 public:
  enum class Mode {
    kRead,
    kChange,
    kCreate,
    kCreateSealed,  // with checksums on its structure, and room for a header
  };
  static constexpr std::size_t kHeaderBytes = 512;

  Hdf5File(std::filesystem::path const& path, Mode mode);
  Hdf5File(Hdf5File const&) = delete;
  Hdf5File& operator=(Hdf5File const&) = delete;

  /// What has not been flushed is dropped.
  ~Hdf5File();

  bool has(std::string const& object) const;
  void remove(std::string const& object);

  /// The first call makes the table.
  template <class Value>
  void append(std::string const& table, std::vector<Value> const& values, TableShape const& shape = {});

  std::size_t rows(std::string const& table);
  void keep_rows(std::string const& table, std::size_t count);

  template <class Value>
  std::vector<Value> read(std::string const& table, std::size_t first_row, std::size_t rows);

  template <class Value>
  std::vector<Value> read(std::string const& table) {
    return read<Value>(table, 0, rows(table));
  }

  /// A table of UTF-8 bytes, with a line feed after each line. It replaces what was there.
  void set_lines(std::string const& table, std::vector<std::string> const& lines);
  std::vector<std::string> lines(std::string const& table);

  // An attribute replaces what was there. One value is stored as a scalar, and text at its length with no terminator.
  void set_attribute(std::string const& object, char const* name, std::vector<int> const& values);
  void set_attribute(std::string const& object, char const* name, double value);
  void set_attribute(std::string const& object, char const* name, std::string const& text);
  double number(std::string const& object, char const* name) const;

  /// Makes the changes so far part of the file, all at once as far as any later Hdf5File can tell.
  void flush();

  /// The same, and puts them on the disk for good.
  void sync();

 private:
  class Handle;
  struct Table {
    std::int64_t id;
    std::size_t rows, columns;
    int rank;
  };

  std::int64_t checked(std::int64_t result, std::string const& object = "") const;
  Table& open(std::string const& table);
  void create(std::string const& table, std::int64_t type, TableShape const& shape);
  void transfer(Table const& table, std::size_t first_row, std::size_t rows, std::int64_t type, void* into,
                void const* from);
  void write_attribute(std::string const& object, char const* name, std::int64_t type, std::size_t count,
                       void const* data);

  std::string name_;
  std::unique_ptr<Hdf5Storage> storage_;  // null for reading
  std::int64_t file_ = -1;
  std::map<std::string, Table> tables_;
};

}  // namespace highfill
