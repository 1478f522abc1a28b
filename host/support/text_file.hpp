// Reads a text file line by line in constant memory, whatever its line ends and byte-order mark. UTF-16 and UTF-32
// come out as UTF-8; other bytes come out as they are.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace highfill {

class TextFile {
 public:
  /// Throws InputError if the file cannot be read or is not text.
  explicit TextFile(std::filesystem::path const& path);

  /// Text already in memory.
  static TextFile holding(std::string text);

  /// The line is valid until the next call.
  bool next(std::string_view& line);

 private:
  TextFile() = default;
  bool refill();

  std::string name_;
  std::ifstream stream_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t chunk_ = 4096;  // it doubles with each read, since most files are short
};

}  // namespace highfill
