// An HTML page that needs nothing else. All text that is given to it stays text.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace highfill {

class Page {
 public:
  enum class Tone { kPlain, kGood, kBad };

  struct Row {
    std::vector<std::string> cells;
    Tone tone = Tone::kPlain;  // of the last cell
  };

  explicit Page(std::string const& title);

  void heading(std::string const& text);
  void paragraph(std::string const& text);
  void banner(std::string const& text, Tone tone);
  void list(std::vector<std::string> const& items);

  /// Cells that start as numbers do are set to the right.
  void table(std::vector<std::string> const& head, std::vector<Row> const& rows);
  void figure(std::string const& svg, std::string const& caption);

  void write(std::filesystem::path const& path) const;

 private:
  std::string html_;
};

}  // namespace highfill
