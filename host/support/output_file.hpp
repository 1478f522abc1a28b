// A text file being written. Any failure is a MachineFailure that names the file.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

namespace highfill {

class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(pending_), format, std::forward<Values>(values)...);
    if (pending_.size() > kBuffer) flush();
  }

  /// Must be called at the end; what is still pending at destruction is dropped.
  void flush();

 private:
  static constexpr std::size_t kBuffer = std::size_t{1} << 20;

  void check() const;

  std::filesystem::path path_;
  std::ofstream stream_;
  fmt::memory_buffer pending_;
};

void write_text(std::filesystem::path const& path, std::string_view text);

}  // namespace highfill
