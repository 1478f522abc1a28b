#include "host/checkpoint/checkpoint_file.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "host/storage/checksum.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr std::string_view kOpening = "highfill checkpoint\nbytes ";
constexpr char const* kFormatName = "highfill_checkpoint_format";

std::string header_for(BinaryFile const& file) {
  std::string header =
      fmt::format("{}{}\nxxh3 {}\n", kOpening, file.size(), Checksum().add(file, Hdf5File::kHeaderBytes).hex());
  header.resize(Hdf5File::kHeaderBytes);
  return header;
}

/// 0 if it cannot be told.
double format_at(std::filesystem::path const& path) {
  try {
    Hdf5File file(path, Hdf5File::Mode::kRead);
    return format_of(file);
  } catch (InputError const&) {
    return 0;
  }
}

/// Empty if nothing is.
std::string what_is_wrong(std::filesystem::path const& path) {
  if (!std::filesystem::is_regular_file(path)) return "is not a file";
  BinaryFile const file(path, BinaryFile::Mode::kRead);
  std::string header(Hdf5File::kHeaderBytes, '\0');
  file.read(0, header.data(), header.size());
  if (!starts_with(header, kOpening.substr(0, file.size())))
    return "is corrupt, or is not a highfill checkpoint: it does not start as one";
  if (file.size() < header.size()) return fmt::format("is truncated: it has only {} bytes", file.size());
  long long const written = std::strtoll(&header[kOpening.size()], nullptr, 10),
                  size = static_cast<long long>(file.size());
  if (size < written) return fmt::format("is truncated: it has {} of its {} bytes", grouped(size), grouped(written));
  return header == header_for(file) ? "" : "is corrupt: its checksum does not match";
}

}  // namespace

double format_of(Hdf5File& checkpoint) { return checkpoint.number("/", kFormatName); }

void write_checkpoint(std::filesystem::path const& path, std::function<void(Hdf5File&)> const& fill) {
  Replacement replacement(path);
  {
    Hdf5File file(replacement.path(), Hdf5File::Mode::kCreateSealed);
    file.set_attribute("/", kFormatName, std::vector{kCheckpointFormat});
    file.set_attribute("/", "highfill_version", HIGHFILL_VERSION);
    fill(file);
    file.flush();
  }
  BinaryFile bytes(replacement.path(), BinaryFile::Mode::kChange);
  std::string const header = header_for(bytes);
  bytes.write(0, header.data(), header.size());
  replacement.commit();
}

std::unique_ptr<Hdf5File> open_checkpoint(std::filesystem::path const& path) {
  std::string const wrong = what_is_wrong(path);
  // A newer format may be sealed in another way.
  if (double const format = std::filesystem::is_regular_file(path) ? format_at(path) : 0; format > kCheckpointFormat) {
    throw InputError(
        fmt::format("{}: has format version {}, newer than the {} of this highfill; resume it with a newer highfill",
                    path.string(), format, kCheckpointFormat));
  }
  if (wrong.empty()) return std::make_unique<Hdf5File>(path, Hdf5File::Mode::kRead);
  throw InputError(fmt::format("{}: {}; put back a good copy, or start again with --force in place of --resume",
                               path.string(), wrong));
}

}  // namespace highfill
