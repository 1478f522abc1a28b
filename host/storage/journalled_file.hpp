// A file that can always be brought back to a whole state, whenever the process or the machine dies.
//
// New bytes at its end are written at once, since nothing refers to them yet. Changes to the bytes that it had are held
// back until commit(), which makes them in one short burst. Before a page is first changed after a sync(), its old
// bytes go to a journal beside the file. Opening a file that has a journal takes it back to that sync.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>

#include "host/storage/binary_file.hpp"

namespace highfill {

class JournalledFile {
 public:
  /// To change or to create.
  JournalledFile(std::filesystem::path const& path, BinaryFile::Mode mode);
  JournalledFile(JournalledFile const&) = delete;
  JournalledFile& operator=(JournalledFile const&) = delete;

  /// Leaves the file as it was at the last commit.
  ~JournalledFile();

  static std::filesystem::path journal_of(std::filesystem::path const& path) { return path.string() + ".journal"; }

  std::uint64_t size() const { return file_.size(); }
  void read(std::uint64_t offset, void* data, std::size_t bytes) const;
  void write(std::uint64_t offset, void const* data, std::size_t bytes);

  /// The file is to have this size. It shrinks only at the next sync.
  void commit(std::uint64_t size);

  /// Puts what was committed on the disk for good, and drops the journal.
  void sync();

 private:
  static constexpr std::size_t kPage = 4096;
  using Page = std::array<char, kPage>;

  /// Of the journal.
  struct Entry {
    std::uint64_t synced_size = 0, offset = 0;
    Page bytes{};
    std::uint64_t checksum = 0;

    std::uint64_t true_checksum() const;
  };

  void roll_back();
  void save_old_pages();

  std::filesystem::path journal_path_;
  BinaryFile file_;
  std::optional<BinaryFile> journal_;
  std::uint64_t synced_size_ = 0;
  std::uint64_t guarded_size_ = 0;  // changes below it are held back
  std::uint64_t wanted_size_ = 0;
  std::map<std::uint64_t, Page> held_;  // by offset
  std::set<std::uint64_t> saved_;       // in the journal
  bool torn_ = false;                   // a commit has been begun and not finished
};

}  // namespace highfill
