// A material as the deck gave it, checked.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <functional>
#include "host/model/orientation.hpp"
#include "host/model/output_request.hpp"
#include "materials/point.hpp"

namespace highfill {

struct UserMaterial {
  enum class Routine { kNone, kUmat, kVumat };

  Routine routine = Routine::kNone;
  bool sets_fields = false, explicit_fields = false;  // by USDFLD; by VUSDFLD in its place
  bool creeps = false;                                // by CREEP
  bool tracks_inelastic = false;                      // strain, for GETVRM
  int states = 0, outputs = 0;                        // the latter are UVARM's
  int deletion = 0;                                   // the state variable, from 1, that deletes a point; 0 for none
  std::vector<double> constants, field_constants;
  std::string source_checksum;
  int dimension = 3;  // of the model

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = UserMaterial;
    visit_members(visit, member("routine", &Self::routine), member("sets_fields", &Self::sets_fields),
                  member("explicit_fields", &Self::explicit_fields), member("creeps", &Self::creeps),
                  member("tracks_inelastic", &Self::tracks_inelastic), member("states", &Self::states),
                  member("outputs", &Self::outputs), member("deletion", &Self::deletion),
                  member("constants", &Self::constants), member("field_constants", &Self::field_constants),
                  member("source_checksum", &Self::source_checksum), member("dimension", &Self::dimension, kNoPrint));
  }

  bool calls_any() const { return routine != Routine::kNone || sets_fields || creeps || outputs > 0; }
};

/// One that sections use with several orientations or hourglass scales is there once for each.
struct Material {
  /// Among a point's states for user subroutines.
  static constexpr int kTotalStrain = 0, kDeformation = 6, kEnergies = 15, kHistoryStates = 18;

  std::string name;
  double density = 0;  // 0 if none was given
  double mass_damping = 0, stiffness_damping = 0;
  double hourglass_scale = 1;

  // At the first node of the grid, if there is one.
  MaterialParameters parameters;
  std::vector<TableRow> rows;

  FieldGrid grid;
  std::vector<double> grid_numbers;
  Orientation orientation;
  UserMaterial user;
  StateMap map;      // from lay_out()
  LawTraits traits;  // likewise

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Material;
    visit_members(visit, member("name", &Self::name, kNoPrint), member("density", &Self::density),
                  member("mass_damping", &Self::mass_damping), member("stiffness_damping", &Self::stiffness_damping),
                  member("hourglass_scale", &Self::hourglass_scale), member("parameters", &Self::parameters),
                  member("rows", &Self::rows), member("grid", &Self::grid),
                  member("grid_numbers", &Self::grid_numbers, kNoPrint), member("orientation", &Self::orientation),
                  member("user", &Self::user), member("map", &Self::map), member("traits", &Self::traits, kNoPrint));
  }

  /// What the model asks of a material besides its law.
  struct Extras {
    int fields = 0;                           // that user subroutines are shown
    bool temperature = false;                 // likewise
    bool void_ratio = false, strain = false;  // as output
  };

  /// Lays the state variables out.
  void lay_out(Extras const& extras);
  void lay_out() { lay_out({}); }

  /// Reading this object's tables, or copies of them.
  Law law() const;
  ConstitutiveModel constitutive_model() const { return constitutive_model(rows.data(), grid_numbers.data()); }
  ConstitutiveModel constitutive_model(TableRow const* placed_rows, double const* placed_numbers) const;

  /// The values of the fields at the lines of the grid, one field after another.
  std::vector<double> grid_lines() const;

  /// Visits the parameters at each node of the grid, with the x, y and slope of each row of its tables.
  void for_grid_nodes(std::function<void(MaterialParameters const&, std::vector<double> const&)> const& visit) const;

  /// The states whose sum is an output variable. Either or both may be absent. A tensor starts at the first.
  std::array<int, 2> states_of(Variable variable) const;
  bool has(Variable variable) const { return states_of(variable)[0] != kAbsent; }

  bool is_oriented() const { return orientation.system != Orientation::System::kNone; }

  /// It has *CREEP and no *PLASTIC.
  bool only_creeps() const { return traits.first_yield_stress == ConeParameters::kNeverYields; }

  /// Time or fields change its stress with no strain.
  bool evolves() const { return traits.creeps || traits.depends_on_rate || map.field_count > 0 || user.calls_any(); }

  /// "CAP" or "CLAY", for a material that has a table of compaction.
  char const* compaction_keyword() const { return parameters.is<CapParameters>() ? "CAP" : "CLAY"; }
};

/// Fills in the slopes of rows that have their x and y.
void set_slopes(TableRow* rows, int count);

}  // namespace highfill
