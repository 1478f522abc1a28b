// A material while its options are being read. Each may have its own field values, so they are put on one grid at the
// end.
#pragma once

#include <map>

#include "host/deck/materials/material_data.hpp"
#include "host/deck/scan.hpp"
#include "host/model/material.hpp"

namespace highfill {

class MaterialDraft {
 public:
  MaterialDraft(Section const& section, Diagnostics& log) : diagnostics(log), section_(section) {}

  Diagnostics& diagnostics;
  Material material;
  MaterialParameters& parameters = material.parameters;

  std::vector<Card const*> all(std::string_view keyword) const;

  /// Null if there is none.
  Card const* find(std::string_view keyword) const;

  /// The option that another cannot do without.
  Card const& needed_by(Card const& card, std::string_view keyword) const;

  /// Reads constants into the parameters's values, from this one on.
  void read_values(int first, Card const& card, int count, std::string_view layout,
                   std::function<std::vector<double>(Record const&)> const& read);
  void set_values(int first, Sheet sheet) { values_[first] = std::move(sheet); }

  /// Several curves get the same strains, and follow one another. Returns where the first is.
  Span add_table(std::vector<Sheet> curves);

  /// For what takes several options to judge. It is shown every node of the grid, and may throw or change the rows.
  void check(std::function<void(MaterialParameters const&, TableRow*)> check) { checks_.push_back(std::move(check)); }

  void finish();

 private:
  struct Curves {
    std::vector<Sheet> sheets;
    std::vector<double> strains;
  };

  std::vector<TableRow> evaluate(std::vector<double> const& fields, MaterialParameters& at) const;

  Section const& section_;
  std::map<int, Sheet> values_;
  std::vector<Curves> tables_;
  int row_count_ = 0;
  std::vector<std::function<void(MaterialParameters const&, TableRow*)>> checks_;
};

// Each reads its family of options, if the material has them.
void read_elasticity(MaterialDraft& draft);
void read_plasticity(MaterialDraft& draft);
void read_creep(MaterialDraft& draft);
void read_user_options(MaterialDraft& draft, bool only_explicit);  // the latter is of the deck's steps

// For read_plasticity.
void read_drucker_prager(MaterialDraft& draft, Card const& card);
void read_mises(MaterialDraft& draft, Card const& card);

/// Of stress against a plastic strain that starts at 0.
Sheet read_hardening(Card const& card, Diagnostics& diagnostics);
double flow_stress_ratio_in(Record const& record, int field);

/// A sheet that does not depend on any field.
Sheet constant_sheet(Card const& card, std::vector<double> values, std::vector<TableRow> curve = {});

}  // namespace highfill
