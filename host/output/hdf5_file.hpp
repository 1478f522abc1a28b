// The little of HDF5 that is needed: groups, attributes, and tables that grow by rows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace highfill {

struct TableShape {
  std::size_t columns = 0;  // 0 for a one-dimensional table
  std::size_t chunk_rows = 256;
};

/// Any failure is a MachineFailure that names the file. Groups on a path are made as needed.
class Hdf5File {
 public:
  explicit Hdf5File(std::filesystem::path const& path);
  Hdf5File(Hdf5File const&) = delete;
  Hdf5File& operator=(Hdf5File const&) = delete;
  ~Hdf5File();

  /// For double, float, std::int64_t, int and std::uint8_t. The first call makes the table.
  template <class Value>
  void append(std::string const& table, std::vector<Value> const& values, TableShape const& shape = {});

  /// One value is stored as a scalar. It replaces what was there.
  void set_attribute(std::string const& object, char const* name, std::vector<int> const& values);

  /// Of fixed length, with no terminator.
  void set_attribute(std::string const& object, char const* name, std::string const& text);

  void flush();

 private:
  class Handle;
  struct Table {
    std::int64_t id;
    std::size_t rows;
  };

  std::int64_t checked(std::int64_t result) const;
  void write_attribute(std::string const& object, char const* name, std::int64_t type, std::size_t count,
                       void const* data);

  std::string name_;
  std::int64_t file_ = -1;
  std::map<std::string, Table> tables_;
};

}  // namespace highfill
