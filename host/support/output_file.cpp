#include "host/support/output_file.hpp"

#include <cerrno>
#include <system_error>

#include "host/support/errors.hpp"

namespace highfill {

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)), stream_(path_, std::ios::binary) {
  check();
}

void OutputFile::flush() {
  stream_.write(pending_.data(), static_cast<std::streamsize>(pending_.size())).flush();
  pending_.clear();
  check();
}

void OutputFile::check() const {
  if (!stream_)
    throw MachineFailure(
        fmt::format("{}: cannot be written: {}", path_.string(), std::generic_category().message(errno)));
}

void write_text(std::filesystem::path const& path, std::string_view text) {
  OutputFile file(path);
  file.print("{}", text);
  file.flush();
}

}  // namespace highfill
