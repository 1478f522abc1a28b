// A file of bytes, read and written at any place. Any failure is a MachineFailure that names the file.
#pragma once

#include <cstdint>
#include <filesystem>

namespace highfill {

class BinaryFile {
 public:
  enum class Mode { kRead, kChange, kCreate };

  BinaryFile(std::filesystem::path path, Mode mode);
  BinaryFile(BinaryFile const&) = delete;
  BinaryFile& operator=(BinaryFile const&) = delete;
  ~BinaryFile();

  std::uint64_t size() const;

  /// What lies beyond the end reads as zeros.
  void read(std::uint64_t offset, void* data, std::size_t bytes) const;
  void write(std::uint64_t offset, void const* data, std::size_t bytes);
  void resize(std::uint64_t bytes);

  /// Waits until it is on the disk.
  void sync();

  /// Takes the file for this process, until it is closed or the process dies.
  enum class Lock { kTaken, kBusy, kUnsupported };
  Lock lock();

 private:
  void check(bool done, char const* action = "written") const;

  std::filesystem::path path_;
  int descriptor_;
};

/// Waits until the names in the file's folder are on the disk.
void sync_name(std::filesystem::path const& file);

/// A file that is written under another name and then takes the place of the old one, whole or not at all.
class Replacement {
 public:
  explicit Replacement(std::filesystem::path target) : target_(std::move(target)), partial_(partial_of(target_)) {}
  Replacement(Replacement const&) = delete;
  Replacement& operator=(Replacement const&) = delete;
  ~Replacement();

  static std::filesystem::path partial_of(std::filesystem::path const& target) { return target.string() + ".partial"; }

  std::filesystem::path const& path() const { return partial_; }
  void commit();

 private:
  std::filesystem::path target_, partial_;
};

/// Through a Replacement.
void write_whole(std::filesystem::path const& path, std::string const& text);

}  // namespace highfill
