#include "host/deck/materials/material_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/model/material.hpp"

namespace highfill {
namespace {

using Entry = Sheet::Entry;
using RowWeights = std::vector<std::pair<Entry const*, double>>;

int dependencies_of(Card const& card) {
  int const count = card.count_or("DEPENDENCIES", 0);
  if (count > kMostFields) throw card.problem(fmt::format("DEPENDENCIES is {}; use at most {}", count, kMostFields));
  return count;
}

/// After the values come a temperature and the fields. With no fields, the temperature needs no line of its own.
std::vector<Record> records_of(Card const& card, int count, std::string_view layout, Diagnostics& diagnostics) {
  int const fields = dependencies_of(card), slots = fields > 0 ? count + 1 + fields : count;
  std::vector<Record> records;
  for (int i = 0; i < card.row_count(); ++i) {
    bool const opens = records.empty() || records.back().slots() >= slots;
    if (opens && card.row(i).size() == 0) continue;
    (opens ? records.emplace_back() : records.back()).add(card.row(i));
  }
  if (records.empty()) throw card.problem(fmt::format("the data line is missing; add: {}", layout));
  std::string const whole =
      fields == 0 ? std::string(layout) : fmt::format("{}, temperature, {} field values", layout, fields);
  if (records.back().slots() < slots)
    throw records.back().problem(fmt::format("the data end too soon; give eight a line of: {}", whole));
  for (Record const& record : records) {
    for (int i = count + 1 + fields; i < record.slots(); ++i) record.real_or(i, 0, "a further value");
    try {
      record.expect_at_most(count + 1 + fields, whole);
    } catch (Problem const& surplus) {
      diagnostics.warning(
          {surplus.where, surplus.subject,
           fmt::format("{}. The rest is ignored, as in Abaqus; a field value needs DEPENDENCIES=", surplus.what())});
    }
  }
  return records;
}

/// Returns whether the record opens a new entry.
bool add_entry(Sheet& sheet, Card const& card, Record const& record, int count) {
  std::vector<double> fields(1 + dependencies_of(card));
  for (int i = 0; i < static_cast<int>(fields.size()); ++i)
    fields[i] = record.real_or(count + i, 0, i == 0 ? "the temperature" : "the field value");
  if (!sheet.entries.empty()) {
    std::vector<double> const& last = sheet.entries.back().fields;
    if (fields == last) return false;
    if (std::lexicographical_compare(fields.rbegin(), fields.rend(), last.rbegin(), last.rend())) {
      throw record.problem(
          fmt::format("the temperature and field values {} come after {}; list them ascending, the temperature fastest "
                      "and then the first field",
                      fmt::join(fields, ", "), fmt::join(last, ", ")));
    }
  }
  sheet.entries.push_back({fields, {}, {}, record.problem("")});
  return true;
}

/// Linear in the last field between the runs of entries that share its value, and within those in the fields before.
void add_weights(Entry const* first, Entry const* end, int field, std::vector<double> const& at, double weight,
                 RowWeights& weights) {
  if (field < 0) return void(weights.emplace_back(first, weight));
  auto const run_end = [=](Entry const* start) {
    return std::find_if(start, end, [=](Entry const& entry) { return entry.fields[field] != start->fields[field]; });
  };
  Entry const* next = run_end(first);
  while (next != end && next->fields[field] <= at[field]) next = run_end(first = next);
  double const share =
      next == end ? 0
                  : std::max(0.0, (at[field] - first->fields[field]) / (next->fields[field] - first->fields[field]));
  add_weights(first, next, field - 1, at, weight * (1 - share), weights);
  if (share > 0) add_weights(next, run_end(next), field - 1, at, weight * share, weights);
}

}  // namespace

void Record::add(Row const& row) {
  rows_.push_back(row);
  slots_ += std::max(kPerLine, row.size());
}

std::pair<Row const*, int> Record::locate(int field) const {
  Row const* row = rows_.data();
  for (; row != &rows_.back() && field >= std::max(kPerLine, row->size()); ++row)
    field -= std::max(kPerLine, row->size());
  return {row, field};
}

bool Record::has(int field) const { return locate(field).first->has(locate(field).second); }
double Record::real(int field, char const* what) const { return locate(field).first->real(locate(field).second, what); }

void Record::expect_at_most(int fields, std::string_view layout) const {
  locate(fields).first->expect_at_most(locate(fields).second, layout);
}

double Record::require(bool holds, std::string_view what, double value, std::string_view remedy) const {
  if (!holds) throw problem(fmt::format("{} is {}; use {}", what, value, remedy));
  return value;
}

double Record::positive(int field, char const* what) const {
  double const value = real(field, what);
  return require(value > 0, what, value, "a value above 0");
}

double Record::not_negative(int field, char const* what) const {
  double const value = real_or(field, 0, what);
  return require(value >= 0, what, value, "a value of 0 or more");
}

double Record::angle(int field, char const* what) const {
  double const degrees = real_or(field, 0, what);
  return require(degrees >= 0 && degrees < 90, what, degrees, "0 to less than 90 degrees");
}

double Record::poisson(int field) const {
  double const value = real_or(field, 0, "Poisson's ratio");
  return require(value > -1 && value < 0.5, "Poisson's ratio", value, "a value above -1 and below 0.5");
}

RowWeights Sheet::around(std::vector<double> const& fields) const {
  RowWeights weights;
  add_weights(entries.data(), entries.data() + entries.size(), static_cast<int>(entries[0].fields.size()) - 1, fields,
              1, weights);
  return weights;
}

Sheet read_constants(Card const& card, int count, std::string_view layout, Diagnostics& diagnostics,
                     std::function<std::vector<double>(Record const&)> const& read) {
  Sheet sheet;
  std::vector<Record> const records = records_of(card, count, layout, diagnostics);
  double const temperature = records[0].real_or(count, 0, "the temperature");
  for (Record const& record : records) {
    if (!add_entry(sheet, card, record, count)) {
      throw record.problem(
          "this line has the temperature and field values of the one before; keep one line for each, and give "
          "DEPENDENCIES= for the fields that follow the temperature");
    }
    sheet.entries.back().values = read(record);
  }
  if (temperature != 0 && records.size() == 1) {
    diagnostics.warning(records[0].problem(fmt::format(
        "the last value, {}, is read as a temperature and has no effect; the line holds: {}", temperature, layout)));
  }
  return sheet;
}

Sheet read_table(Card const& card, std::string_view layout, Diagnostics& diagnostics, RowCheck const& check) {
  Sheet sheet;
  for (Record const& record : records_of(card, 2, layout, diagnostics)) {
    add_entry(sheet, card, record, 2);
    std::vector<TableRow>& curve = sheet.entries.back().curve;
    TableRow const next{record.real_or(1, 0, "the strain"), record.real(0, "the stress"), 0};
    record.require(next.y >= 0, "the stress", next.y, "a value of 0 or more");
    if (!curve.empty())
      record.require(next.x > curve.back().x, "the strain", next.x, "strains that rise from line to line");
    check(record, next, curve.empty() ? nullptr : &curve.back());
    curve.push_back(next);
  }
  for (Entry& entry : sheet.entries) set_slopes(entry.curve.data(), static_cast<int>(entry.curve.size()));
  return sheet;
}

}  // namespace highfill
