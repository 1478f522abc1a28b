// The lines of a deck and of the files it includes, without comments or blank lines, as UTF-8.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "host/support/diagnostics.hpp"
#include "host/support/text_file.hpp"

namespace highfill {

class LineSource {
 public:
  /// The main file. It is named `path` in messages, and its lines are counted from first_line.
  LineSource(TextFile file, std::filesystem::path const& path, int first_line, Diagnostics& diagnostics);

  /// The line, trimmed, is valid until the next call.
  bool next(std::string_view& line);

  /// Makes next() give the last line again, after any file that is included meanwhile.
  void put_back(std::string_view line) { open_.back().waiting = line; }

  /// Where the last line stands.
  Location where() const { return where_; }

  /// Splices a file in. Throws Problem if it is missing or would include itself.
  void include(std::string const& name, Location from, std::string const& subject);

 private:
  struct Open {
    TextFile text;
    std::filesystem::path path;
    Location at;
    std::string waiting;
  };

  std::string_view plain(std::string_view line);

  Diagnostics& diagnostics_;
  std::filesystem::path main_folder_;
  std::vector<Open> open_;
  Location where_;
  std::string converted_;
};

}  // namespace highfill
