#include "host/support/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {
namespace {

std::string plain(std::string_view line) {
  constexpr std::pair<std::string_view, std::string_view> kPlain[] = {
      {"\uFF0C", ","}, {"\uFF1B", ";"}, {"\uFF08", "("}, {"\uFF09", ")"}, {"\uFF05", "%"},
      {"\u3000", " "}, {"\u00A0", " "}, {"\u2212", "-"}, {"\uFEFF", ""},  {"\u200B", ""}};
  std::string text = as_utf8(line);
  for (auto const& [from, to] : kPlain) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos;) text.replace(at, from.size(), to);
  }
  return text;
}

/// Without empty cells at the end. A blank stands for any run of blanks.
std::vector<std::string> split(std::string const& line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (char const c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (separator == ' ' ? !is_blank(c) : c != separator)) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool has(std::string const& cell, char c) { return cell.find(c) != std::string::npos; }

bool is_number(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return parse_real(cell).has_value();
}

/// As 1,234 is: it could be a thousand and more, or one and a bit.
bool could_be_grouped(std::string const& cell) {
  std::size_t const comma = cell.find(','), first = cell[0] == '-' ? 1 : 0;
  return comma + 4 == cell.size() && comma > first && comma <= first + 3 && cell[first] != '0';
}

}  // namespace

CsvTable::CsvTable(std::filesystem::path const& path, std::function<bool(std::string const&)> const& is_known,
                   int bare_numbers)
    : file_(as_utf8(path.string())) {
  TextFile file(path);
  std::vector<Line> rows;
  char separator = 0;
  int number = 0;
  for (std::string_view bytes; file.next(bytes);) {
    ++number;
    std::string const line = plain(bytes);
    if (separator != 0) {
      if (std::vector<std::string> cells = split(line, separator); !cells.empty() && !starts_with(line, "# "))
        rows.push_back({number, std::move(cells)});
      continue;
    }
    for (char const tried : {'\t', ';', ',', '|', ' '}) {
      std::vector<std::string> const cells = split(line, tried);
      if (std::count_if(cells.begin(), cells.end(), is_number) >= bare_numbers && !starts_with(line, "#")) {
        separator = tried;
        has_header_ = false;
        for (std::size_t i = 1; i <= cells.size(); ++i) names_.push_back(fmt::format("column {}", i));
        rows.push_back({number, cells});
        break;
      }
      auto const known = std::count_if(cells.begin(), cells.end(), is_known);
      bool const is_prose = tried == ' ' && 2 * known <= static_cast<std::ptrdiff_t>(cells.size());
      if (known < 2 || is_prose || starts_with(line, "#")) continue;
      separator = tried;
      names_ = cells;
      break;
    }
  }
  take_rows(std::move(rows));
}

void CsvTable::take_rows(std::vector<Line> rows) {
  auto const is_word = [](std::string const& cell) {
    return cell.find_first_of("0123456789") != 0 && !parse_real(cell) && !has(cell, ',');
  };
  for (Line& row : rows) {
    if (row.cells.size() > names_.size()) {
      throw InputError(
          fmt::format("{}:{}: has {} cells under {} names; with decimal commas, separate the cells by semicolons",
                      file_, row.number, row.cells.size(), names_.size()));
    }
    bool const has_units = &row == rows.data() && std::all_of(row.cells.begin(), row.cells.end(), is_word);
    for (std::size_t i = 0; has_units && i < row.cells.size(); ++i) names_[i] += " (" + row.cells[i] + ")";
    if (!has_units) rows_.push_back(std::move(row));
  }
}

std::vector<double> CsvTable::column(std::size_t index) const {
  bool points = false, decimal_commas = false;
  for (Line const& row : rows_) {
    for (std::string const& cell : row.cells) {
      if (cell.find_first_not_of("0123456789+-.,eE") != std::string::npos) continue;
      points = points || has(cell, '.');
      decimal_commas = decimal_commas || (has(cell, ',') && !could_be_grouped(cell));
    }
  }
  std::vector<double> values;
  for (Line const& row : rows_) {
    std::string const written = index < row.cells.size() ? row.cells[index] : "", upper = upper_case(written);
    auto const refuse = [&](char const* why) {
      throw InputError(fmt::format("{}:{}: \"{}\" under {} {}", file_, row.number, written, names_[index], why));
    };
    if (has(written, ',') && (points || !decimal_commas))
      refuse(
          "may have a decimal comma or a mark between thousands; save the numbers with decimal points and no such "
          "marks");
    std::string cell = written;
    std::replace(cell.begin(), cell.end(), ',', '.');
    bool const empty = cell.empty() || cell == "-" || upper == "NA" || upper == "N/A" || upper == "#N/A" ||
                       upper == "NAN" || upper == "NULL";
    if (!empty && !parse_real(cell)) refuse("is not a number; correct it, or remove the line");
    values.push_back(empty ? NAN : parse_real(cell).value_or(NAN));
  }
  return values;
}

}  // namespace highfill
