#include "host/support/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 20;
constexpr std::size_t kLongestLine = 64 * kChunk;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// The wide encoding that a mark or the zero bytes of ASCII letters reveal; null for a narrow one.
char const* wide_encoding(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (starts_with(start, "\xFF\xFE\0\0"sv) || starts_with(start, "\0\0\xFE\xFF"sv)) return "UTF-32";
  if (starts_with(start, "\xFF\xFE") || starts_with(start, "\xFE\xFF")) return "UTF-16";
  if (start.size() < 4) return nullptr;
  if (start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0) return "UTF-16LE";
  if (start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0) return "UTF-16BE";
  return nullptr;
}

}  // namespace

TextFile::TextFile(std::filesystem::path const& path) : name_(as_utf8(path.string())), stream_(path, std::ios::binary) {
  if (!stream_)
    throw InputError(fmt::format("{}: cannot be opened: {}", name_, std::generic_category().message(errno)));
  if (std::filesystem::is_directory(path)) throw InputError(name_ + ": is a folder; name the file in it");
  refill();
  if (char const* const encoding = wide_encoding(buffer_)) {
    while (refill()) {
    }
    auto text = convert_to_utf8(buffer_, encoding);
    if (!text) throw InputError(fmt::format("{}: starts as {} but is not; save it again as UTF-8", name_, encoding));
    buffer_ = std::move(*text);
  }
  if (std::string_view(buffer_).substr(0, 4096).find('\0') != std::string_view::npos) {
    throw InputError(name_ + ": is not a text file; from Abaqus/CAE, use Job > Write Input to get a deck");
  }
  if (starts_with(buffer_, kByteOrderMark)) start_ = kByteOrderMark.size();
}

TextFile TextFile::holding(std::string text) {
  TextFile file;
  file.buffer_ = std::move(text);
  return file;
}

bool TextFile::refill() {
  if (!stream_.is_open() || stream_.eof()) return false;
  buffer_.erase(0, start_);
  start_ = 0;
  std::size_t const kept = buffer_.size();
  chunk_ = std::min(kChunk, 2 * chunk_);
  buffer_.resize(kept + chunk_);
  stream_.read(&buffer_[kept], static_cast<std::streamsize>(chunk_));
  if (stream_.bad()) throw MachineFailure(name_ + ": reading failed: " + std::generic_category().message(errno));
  buffer_.resize(kept + stream_.gcount());
  return true;
}

bool TextFile::next(std::string_view& line) {
  std::size_t length = 0;
  for (;;) {
    char const* const first = buffer_.data() + start_;
    std::size_t const left = buffer_.size() - start_;
    length += std::strcspn(first + length, "\r\n");
    while (length < left && first[length] == 0) length += 1 + std::strcspn(first + length + 1, "\r\n");
    if (length + 1 < left || !refill()) break;  // the byte after a CR must be in sight
    if (length > kLongestLine) throw InputError(name_ + ": has a line of over 64 MB, so it is not a text file");
  }
  if (start_ >= buffer_.size()) return false;
  line = std::string_view(buffer_).substr(start_, length);
  start_ += length;
  start_ = std::min(buffer_.size(), start_ + (buffer_[start_] == '\r' && buffer_[start_ + 1] == '\n' ? 2 : 1));
  if (!line.empty() && line.back() == '\x1A') line.remove_suffix(1);  // the end mark that DOS copy appends
  return true;
}

}  // namespace highfill
