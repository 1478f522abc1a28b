#include "host/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/output/chart.hpp"
#include "host/storage/binary_file.hpp"

namespace highfill {
namespace {

constexpr char const* kStyle = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: white; max-width: 920px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; margin-bottom: .4em }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #bbb; break-after: avoid }
table { border-collapse: collapse; margin: 1em 0; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: .25em .6em; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
th { border-bottom: 1.5px solid #555; vertical-align: bottom }
p, li, h1, td { overflow-wrap: break-word }
.number { text-align: right }
td.number { white-space: nowrap }
.banner { padding: .6em 1em; border: 2px solid; border-left-width: 10px; font-size: 1.1em; font-weight: 600 }
.good { color: #14632f; font-weight: 600 }
.bad { color: #b3261e; font-weight: 700 }
figure { margin: 1.2em 0 }
figure, tr { break-inside: avoid }
figcaption { font-size: .9em; color: #444 }
svg { max-width: 100%; height: auto; display: block }
@page { margin: 15mm }
@media print { body { font-size: 10pt; margin: 0; max-width: none } }
)";

char const* class_of(Page::Tone tone) {
  return tone == Page::Tone::kGood ? "good" : tone == Page::Tone::kBad ? "bad" : "";
}

}  // namespace

Page::Page(std::string const& title)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' "
                        "content='width=device-width'>\n"
                        "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; "
                        "style-src 'unsafe-inline'\">\n"
                        "<title>{0}</title><style>{1}</style></head><body>\n<h1>{0}</h1>\n",
                        escaped(title), kStyle)) {}

void Page::heading(std::string const& text) { html_ += "<h2>" + escaped(text) + "</h2>\n"; }
void Page::paragraph(std::string const& text) { html_ += "<p>" + escaped(text) + "</p>\n"; }
void Page::banner(std::string const& text, Tone tone) {
  html_ += fmt::format("<p class='banner {}'>{}</p>\n", class_of(tone), escaped(text));
}

void Page::list(std::vector<std::string> const& items) {
  html_ += "<ul>\n";
  for (std::string const& item : items) html_ += "<li>" + escaped(item) + "</li>\n";
  html_ += "</ul>\n";
}

void Page::table(std::vector<std::string> const& head, std::vector<Row> const& rows) {
  auto const align = [&rows](std::size_t column) {
    auto const is_number = [column](Row const& row) {
      return row.cells[column].empty() || row.cells[column].find_first_of("-0123456789") == 0;
    };
    return column > 0 && std::all_of(rows.begin(), rows.end(), is_number) ? "number" : "";
  };
  std::vector<char const*> classes;
  html_ += "<table><thead><tr>";
  for (std::size_t i = 0; i < head.size(); ++i)
    html_ += fmt::format("<th class='{}'>{}</th>", classes.emplace_back(align(i)), escaped(head[i]));
  html_ += "</tr></thead>\n";
  for (Row const& row : rows) {
    html_ += "<tr>";
    for (std::size_t i = 0; i < head.size(); ++i)
      html_ += fmt::format("<td class='{} {}'>{}</td>", classes[i], i + 1 == head.size() ? class_of(row.tone) : "",
                           escaped(row.cells[i]));
    html_ += "</tr>\n";
  }
  html_ += "</table>\n";
}

void Page::figure(std::string const& svg, std::string const& caption) {
  html_ += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg, escaped(caption));
}

void Page::write(std::filesystem::path const& path) const { write_whole(path, html_ + "</body></html>\n"); }

}  // namespace highfill
