// checkpoint.h5 as a file: HDF5 behind a short text header that gives the length and the checksum of the rest.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "host/storage/hdf5_file.hpp"

namespace highfill {

/// Raised when older versions would misread the new files. Every older format must still be read.
constexpr int kCheckpointFormat = 3;

double format_of(Hdf5File& checkpoint);

/// The old checkpoint stays until the new one is whole and on the disk.
void write_checkpoint(std::filesystem::path const& path, std::function<void(Hdf5File&)> const& fill);

/// Throws an InputError if it is truncated, corrupt or of a newer format.
std::unique_ptr<Hdf5File> open_checkpoint(std::filesystem::path const& path);

}  // namespace highfill
