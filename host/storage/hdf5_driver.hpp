// Makes HDF5 write through a JournalledFile. The file is an ordinary HDF5 file to any reader.
#pragma once

#include <cstdint>
#include <exception>

#include "host/storage/journalled_file.hpp"

namespace highfill {

struct Hdf5Storage {
  Hdf5Storage(std::filesystem::path const& path, BinaryFile::Mode mode) : file(path, mode) {}

  JournalledFile file;
  std::uint64_t allocated = 0;  // the size that HDF5 takes the file to have
  bool closing = false;         // what HDF5 writes then is not wanted
  std::exception_ptr failure;   // the first. HDF5 is not told of a failed write, since it cannot close the file then
};

/// Sets the driver in a file access property list. The storage must outlive the file. Negative on failure.
int use_storage(std::int64_t access, Hdf5Storage& storage);

}  // namespace highfill
