#include "host/storage/journalled_file.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "host/storage/checksum.hpp"

namespace highfill {

namespace fs = std::filesystem;

std::uint64_t JournalledFile::Entry::true_checksum() const {
  return Checksum().add(this, offsetof(Entry, checksum)).value();
}

JournalledFile::JournalledFile(fs::path const& path, BinaryFile::Mode mode)
    : journal_path_(journal_of(path)), file_(path, mode) {
  if (fs::exists(journal_path_)) roll_back();
  synced_size_ = guarded_size_ = wanted_size_ = file_.size();
}

JournalledFile::~JournalledFile() {
  try {
    if (!torn_ && (journal_ || file_.size() > wanted_size_)) sync();
  } catch (std::exception const&) {
    // The journal stays, and the next to open the file uses it.
  }
}

/// An entry that was cut short had no effect on the file yet. A file that is too short is not the journal's.
void JournalledFile::roll_back() {
  BinaryFile const journal(journal_path_, BinaryFile::Mode::kRead);
  std::uint64_t size = file_.size();
  Entry entry;
  for (std::uint64_t at = 0; at + sizeof entry <= journal.size(); at += sizeof entry) {
    journal.read(at, &entry, sizeof entry);
    if (entry.checksum != entry.true_checksum() || entry.synced_size > size) break;
    size = entry.synced_size;
    file_.write(entry.offset, entry.bytes.data(), std::min<std::uint64_t>(kPage, size - entry.offset));
  }
  wanted_size_ = size;
  sync();
}

void JournalledFile::read(std::uint64_t offset, void* data, std::size_t bytes) const {
  file_.read(offset, data, bytes);
  std::uint64_t const end = std::min(offset + bytes, guarded_size_);
  for (auto page = held_.lower_bound(offset - offset % kPage); page != held_.end() && page->first < end; ++page) {
    std::uint64_t const from = std::max(offset, page->first), to = std::min(end, page->first + kPage);
    if (from < to)
      std::memcpy(static_cast<char*>(data) + (from - offset), &page->second[from - page->first], to - from);
  }
}

void JournalledFile::write(std::uint64_t offset, void const* data, std::size_t bytes) {
  auto const* from = static_cast<char const*>(data);
  std::uint64_t const end = offset + bytes;
  while (offset < std::min(end, guarded_size_)) {
    auto const [page, is_new] = held_.try_emplace(offset - offset % kPage);
    if (is_new) file_.read(page->first, page->second.data(), kPage);
    std::size_t const count = std::min({end, guarded_size_, page->first + kPage}) - offset;
    std::memcpy(&page->second[offset - page->first], from, count);
    from += count;
    offset += count;
  }
  file_.write(offset, from, end - offset);
}

void JournalledFile::save_old_pages() {
  std::size_t const before = saved_.size();
  for (auto const& page : held_) {
    if (page.first >= synced_size_ || saved_.count(page.first) > 0) continue;
    if (!journal_) journal_.emplace(journal_path_, BinaryFile::Mode::kCreate);
    Entry entry{synced_size_, page.first};
    file_.read(entry.offset, entry.bytes.data(), kPage);
    entry.checksum = entry.true_checksum();
    journal_->write(saved_.size() * sizeof entry, &entry, sizeof entry);
    saved_.insert(page.first);
  }
  if (saved_.size() == before) return;
  journal_->sync();
  if (before == 0) sync_name(journal_path_);
}

void JournalledFile::commit(std::uint64_t size) {
  if (size > file_.size()) file_.resize(size);
  save_old_pages();
  torn_ = true;
  for (auto const& [offset, page] : held_)
    file_.write(offset, page.data(), std::min<std::uint64_t>(kPage, guarded_size_ - offset));
  torn_ = false;
  held_.clear();
  wanted_size_ = size;
  guarded_size_ = std::max(guarded_size_, size);
}

void JournalledFile::sync() {
  file_.sync();
  journal_.reset();
  if (fs::remove(journal_path_)) sync_name(journal_path_);
  saved_.clear();
  held_.clear();
  if (file_.size() > wanted_size_) file_.resize(wanted_size_);
  synced_size_ = guarded_size_ = wanted_size_;
}

}  // namespace highfill
