#include "host/deck/materials/material_draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "materials/make_law.hpp"

namespace highfill {

Sheet constant_sheet(Card const& card, std::vector<double> values, std::vector<TableRow> curve) {
  return {{{{}, std::move(values), std::move(curve), card.problem("")}}};
}

std::vector<Card const*> MaterialDraft::all(std::string_view keyword) const {
  std::vector<Card const*> found;
  for (Card const& card : section_.cards) {
    if (card.is(keyword)) found.push_back(&card);
  }
  return found;
}

Card const* MaterialDraft::find(std::string_view keyword) const {
  return all(keyword).empty() ? nullptr : all(keyword)[0];
}

Card const& MaterialDraft::needed_by(Card const& card, std::string_view keyword) const {
  if (find(keyword) == nullptr) throw card.problem(fmt::format("it needs *{}; add that", keyword));
  return *find(keyword);
}

void MaterialDraft::read_values(int first, Card const& card, int count, std::string_view layout,
                                std::function<std::vector<double>(Record const&)> const& read) {
  set_values(first, read_constants(card, count, layout, diagnostics, read));
}

Span MaterialDraft::add_table(std::vector<Sheet> curves) {
  std::set<double> strains;
  for (Sheet const& sheet : curves) {
    for (Sheet::Entry const& entry : sheet.entries) {
      for (TableRow const& row : entry.curve) strains.insert(row.x);
    }
  }
  Span const span{row_count_, static_cast<int>(strains.size())};
  row_count_ += span.count * static_cast<int>(curves.size());
  tables_.push_back({std::move(curves), {strains.begin(), strains.end()}});
  return span;
}

std::vector<TableRow> MaterialDraft::evaluate(std::vector<double> const& fields, MaterialParameters& at) const {
  at = parameters;
  for (auto const& [first, sheet] : values_) {
    auto const entries = sheet.around(fields);
    std::vector<double> const& base = entries[0].first->values;
    std::copy(base.begin(), base.end(), at.values + first);
    for (auto const& [entry, weight] : entries) {
      for (std::size_t i = 0; i < base.size(); ++i) at.values[first + i] += weight * (entry->values[i] - base[i]);
    }
  }
  std::vector<TableRow> rows;
  std::vector<std::pair<std::size_t, int>> curves;
  for (Curves const& table : tables_) {
    for (Sheet const& sheet : table.sheets) {
      curves.emplace_back(rows.size(), static_cast<int>(table.strains.size()));
      for (double const x : table.strains) {
        TableRow& row = rows.emplace_back(TableRow{x, 0, 0});
        for (auto const& [entry, weight] : sheet.around(fields))
          row.y += weight * Table{entry->curve.data(), static_cast<int>(entry->curve.size())}.segment(x).at(x);
      }
    }
  }
  for (auto const& own : checks_) own(at, rows.data());
  for (auto const& [first, count] : curves) set_slopes(&rows[first], count);
  return rows;
}

void MaterialDraft::finish() {
  constexpr std::size_t kMostNodes = 100000;
  std::vector<std::set<double>> lines;  // of the temperature, and then of each field
  auto const add_lines = [&lines](Sheet const& sheet) {
    if (sheet.entries.size() == 1) return;
    lines.resize(std::max(lines.size(), sheet.entries[0].fields.size()));
    auto const is_warmer = [&sheet](Sheet::Entry const& entry) {
      return entry.fields[0] != sheet.entries[0].fields[0];
    };
    std::size_t const first = std::any_of(sheet.entries.begin(), sheet.entries.end(), is_warmer) ? 0 : 1;
    for (Sheet::Entry const& entry : sheet.entries) {
      for (std::size_t i = first; i < entry.fields.size(); ++i) lines[i].insert(entry.fields[i]);
    }
  };
  for (auto const& entry : values_) add_lines(entry.second);
  for (Curves const& table : tables_) std::for_each(table.sheets.begin(), table.sheets.end(), add_lines);

  int const temperatures = !lines.empty() && !lines[0].empty() ? 1 : 0;
  if (!lines.empty() && temperatures == 0) lines.erase(lines.begin());
  FieldGrid grid{static_cast<int>(lines.size()), row_count_};
  grid.temperatures = temperatures;
  grid.moduli_vary =
      values_.count(MaterialParameters::kElastic) > 0 && values_.at(MaterialParameters::kElastic).entries.size() > 1;
  std::vector<double> numbers;
  std::size_t nodes = 1;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    nodes = std::min(nodes * lines[i].size(), kMostNodes + 1);
    grid.counts[i] = static_cast<int>(lines[i].size());
    numbers.insert(numbers.end(), lines[i].begin(), lines[i].end());
  }
  if (nodes > kMostNodes || (grid.fields > 0 && row_count_ > kMostVaryingRows)) {
    throw section_.head.problem(
        fmt::format("material {} depends on temperature or fields, so its tables may have {} different strains in all "
                    "and its field "
                    "values {} combinations; thin them out",
                    material.name, kMostVaryingRows, kMostNodes));
  }
  MaterialParameters first;
  for (std::size_t node = 0; node < nodes; ++node) {
    std::vector<double> fields(kMostFieldSlots);
    for (std::size_t i = 0, rest = node, start = 0; i < lines.size();
         rest /= lines[i].size(), start += lines[i++].size())
      fields[i + 1 - temperatures] = numbers[start + rest % lines[i].size()];
    MaterialParameters at;
    std::vector<TableRow> const rows = evaluate(fields, at);
    if (node == 0) first = at, material.rows = rows;
    if (grid.fields == 0) break;
    numbers.insert(numbers.end(), std::begin(at.values), std::end(at.values));
    for (TableRow const& row : rows) numbers.insert(numbers.end(), {row.x, row.y, row.slope});
  }
  parameters = first;
  convert_hardening(parameters, material.rows.data());
  material.grid = grid;
  material.grid_numbers = std::move(numbers);
}

}  // namespace highfill
