#include "host/storage/binary_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"

namespace highfill {
namespace {

constexpr std::size_t kLargeWrite = std::size_t{1} << 19;

[[noreturn]] void fail(std::filesystem::path const& path, char const* action) {
  throw MachineFailure(
      fmt::format("{}: cannot be {}: {}", path.string(), action, std::generic_category().message(errno)));
}

int flags_for(BinaryFile::Mode mode) {
  if (mode == BinaryFile::Mode::kRead) return O_RDONLY;
  return mode == BinaryFile::Mode::kChange ? O_RDWR : O_RDWR | O_CREAT | O_TRUNC;
}

}  // namespace

BinaryFile::BinaryFile(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags_for(mode) | O_CLOEXEC, 0666)) {
  check(descriptor_ >= 0, mode == Mode::kRead ? "read" : "written");
}

BinaryFile::~BinaryFile() { close(descriptor_); }

void BinaryFile::check(bool done, char const* action) const {
  if (!done) fail(path_, action);
}

std::uint64_t BinaryFile::size() const {
  struct stat status {};
  check(fstat(descriptor_, &status) == 0, "read");
  return status.st_size;
}

void BinaryFile::read(std::uint64_t offset, void* data, std::size_t bytes) const {
  auto* const to = static_cast<char*>(data);
  std::size_t done = 0;
  for (ssize_t more = 1; done < bytes && more > 0; done += more) {
    more = pread(descriptor_, to + done, bytes - done, static_cast<off_t>(offset + done));
    check(more >= 0, "read");
  }
  std::memset(to + done, 0, bytes - done);
}

void BinaryFile::write(std::uint64_t offset, void const* data, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    ssize_t const more =
        pwrite(descriptor_, static_cast<char const*>(data) + done, bytes - done, static_cast<off_t>(offset + done));
    check(more > 0);
    done += more;
  }
  // The disk then works while the next piece is made, and not only in sync().
  if (bytes >= kLargeWrite)
    sync_file_range(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes), SYNC_FILE_RANGE_WRITE);
}

void BinaryFile::resize(std::uint64_t bytes) { check(ftruncate(descriptor_, static_cast<off_t>(bytes)) == 0); }

// Some file systems cannot sync a folder.
void BinaryFile::sync() { check(fsync(descriptor_) == 0 || errno == EINVAL); }

BinaryFile::Lock BinaryFile::lock() {
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return Lock::kTaken;
  return errno == EWOULDBLOCK ? Lock::kBusy : Lock::kUnsupported;
}

void sync_name(std::filesystem::path const& file) {
  BinaryFile(file.has_parent_path() ? file.parent_path() : ".", BinaryFile::Mode::kRead).sync();
}

Replacement::~Replacement() { unlink(partial_.c_str()); }

void Replacement::commit() {
  BinaryFile(partial_, BinaryFile::Mode::kChange).sync();
  if (rename(partial_.c_str(), target_.c_str()) != 0) fail(target_, "written");
  sync_name(target_);
}

void write_whole(std::filesystem::path const& path, std::string const& text) {
  Replacement replacement(path);
  write_text(replacement.path(), text);
  replacement.commit();
}

}  // namespace highfill
