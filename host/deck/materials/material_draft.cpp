#include "host/deck/materials/material_draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace highfill {

Sheet constant_sheet(Card const& card, std::vector<double> values, std::vector<TableRow> curve) {
  return {{{{}, std::move(values), std::move(curve), card.problem("")}}};
}

Sheet read_hardening(Card const& card, Diagnostics& diagnostics) {
  return read_table(card, "stress, strain", diagnostics,
                    [](Record const& r, TableRow const& row, TableRow const* last) {
                      r.require(last != nullptr || row.x == 0, "the first plastic strain", row.x, "0");
                    });
}

double flow_stress_ratio_in(Record const& record, int field) {
  double const ratio = record.real_or(field, 0, "the flow stress ratio K");
  if (ratio > 0 && ratio < 0.778)
    throw record.problem(fmt::format("flow stress ratio {} makes the surface concave; use 0.778 to 1", ratio));
  record.require(ratio >= 0 && ratio <= 1, "the flow stress ratio K", ratio, "0.778 to 1");
  return ratio == 0 ? 1 : ratio;
}

double eccentricity_of(Card const& card) {
  double const eccentricity = card.real_or("ECCENTRICITY", -1);
  if (card.has("ECCENTRICITY") && eccentricity < 0)
    throw card.problem(fmt::format("ECCENTRICITY is {}; use 0 or more", eccentricity));
  return eccentricity;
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

std::vector<TableRow> MaterialDraft::evaluate(std::vector<double> const& fields) {
  for (auto const& [sheet, set] : constants_) {
    auto const entries = sheet.around(fields);
    std::vector<double> const& base = entries[0].first->values;
    std::vector<double> values = base;
    for (auto const& [entry, weight] : entries) {
      for (std::size_t i = 0; i < base.size(); ++i) values[i] += weight * (entry->values[i] - base[i]);
    }
    set(values.data());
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
  for (auto const& own : checks_) own(rows.data());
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
  for (Constants const& constants : constants_) add_lines(constants.sheet);
  for (Curves const& table : tables_) std::for_each(table.sheets.begin(), table.sheets.end(), add_lines);

  int const temperatures = !lines.empty() && !lines[0].empty() ? 1 : 0;
  if (!lines.empty() && temperatures == 0) lines.erase(lines.begin());
  FieldGrid& grid = material.grid;
  grid.fields = static_cast<int>(lines.size());
  grid.rows = row_count_;
  grid.temperatures = temperatures;
  grid.values = static_cast<int>(numbers_of(parameters).size());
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
                    "and its field values {} combinations; thin them out",
                    material.name, kMostVaryingRows, kMostNodes));
  }
  MaterialParameters first;
  for (std::size_t node = 0; node < nodes; ++node) {
    std::vector<double> fields(kMostFieldSlots);
    for (std::size_t i = 0, rest = node, start = 0; i < lines.size();
         rest /= lines[i].size(), start += lines[i++].size())
      fields[i + 1 - temperatures] = numbers[start + rest % lines[i].size()];
    std::vector<TableRow> const rows = evaluate(fields);
    if (node == 0) {
      first = parameters;
      material.rows = rows;
    }
    if (grid.fields == 0) break;
    for (double const number : numbers_of(parameters)) numbers.push_back(number);
    for (TableRow const& row : rows) numbers.insert(numbers.end(), {row.x, row.y, row.slope});
  }
  parameters = first;
  parameters.prepare_tables(material.rows.data());
  material.grid_numbers = std::move(numbers);
}

}  // namespace highfill
