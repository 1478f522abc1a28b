// A material while its options are being read. Each may have its own field values, so they are put on one grid at the
// end.
#pragma once

#include <functional>

#include "host/deck/materials/material_data.hpp"
#include "host/deck/scan.hpp"
#include "host/model/material.hpp"

namespace highfill {

class MaterialDraft {
 public:
  MaterialDraft(Section const& section, Diagnostics& log, bool has_only_explicit_steps)
      : diagnostics(log), only_explicit(has_only_explicit_steps), section_(section) {}
  MaterialDraft(MaterialDraft const&) = delete;
  MaterialDraft& operator=(MaterialDraft const&) = delete;

  Diagnostics& diagnostics;
  bool const only_explicit;  // of the deck's steps
  Material material;
  MaterialParameters& parameters = material.parameters;

  std::vector<Card const*> all(std::string_view keyword) const;

  /// Null if there is none.
  Card const* find(std::string_view keyword) const;

  /// The option that another cannot do without.
  Card const& needed_by(Card const& card, std::string_view keyword) const;

  /// Reads a data line, or one for each set of field values, into a part of the parameters. fill(record, part) checks
  /// the record's `count` constants and sets them. Returns whether they vary.
  template <class Part, class Fill>
  bool read(Part& part, Card const& card, int count, std::string_view layout, Fill fill) {
    Sheet sheet = read_constants(card, count, layout, diagnostics, [&part, &fill](Record const& record) {
      Part filled = part;
      fill(record, filled);
      return numbers_of(filled);
    });
    bool const varies = sheet.entries.size() > 1;
    auto const set = [&part](double const* next) { for_each_number(part, [&next](double& own) { own = *next++; }); };
    constants_.push_back({std::move(sheet), set});
    return varies;
  }

  /// Several curves get the same strains, and follow one another. Returns where the first is.
  Span add_table(std::vector<Sheet> curves);

  /// For a check that involves several options. It is called at every node of the grid, with the parameters set to
  /// those of the node. It may throw or change the rows.
  void check(std::function<void(TableRow*)> check) { checks_.push_back(std::move(check)); }

  void finish();

 private:
  struct Curves {
    std::vector<Sheet> sheets;
    std::vector<double> strains;
  };

  struct Constants {
    Sheet sheet;
    std::function<void(double const*)> set;  // puts one set of its values into the parameters
  };

  template <class Part>
  static std::vector<double> numbers_of(Part const& part) {
    std::vector<double> numbers;
    for_each_number(part, [&numbers](double number) { numbers.push_back(number); });
    return numbers;
  }

  /// Sets the parameters for these field values, and returns the rows of the tables.
  std::vector<TableRow> evaluate(std::vector<double> const& fields);

  Section const& section_;
  std::vector<Constants> constants_;
  std::vector<Curves> tables_;
  int row_count_ = 0;
  std::vector<std::function<void(TableRow*)>> checks_;
};

/// Starts the parameters of a law that combines plasticity with *ELASTIC or *POROUS ELASTIC.
template <class Parameters>
Parameters& start_plasticity(MaterialDraft& draft, Card const& card) {
  if (!draft.parameters.context(nullptr).is_isotropic() && !draft.parameters.is_porous())
    throw card.problem("plasticity needs isotropic elasticity; change the TYPE of *ELASTIC");
  return draft.parameters.law.emplace<Parameters>();
}

/// Negative if the card gives none.
double eccentricity_of(Card const& card);

/// Of stress against a plastic strain that starts at 0.
Sheet read_hardening(Card const& card, Diagnostics& diagnostics);
double flow_stress_ratio_in(Record const& record, int field);

/// A sheet that does not depend on any field.
Sheet constant_sheet(Card const& card, std::vector<double> values, std::vector<TableRow> curve = {});

}  // namespace highfill
