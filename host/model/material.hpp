// A material as the deck gave it, checked.
#pragma once

#include <array>
#include <string>
#include <vector>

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
  StateMap map;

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

  /// The states whose sum is an output variable. Either or both may be absent. A tensor starts at the first.
  std::array<int, 2> states_of(Variable variable) const;
  bool has(Variable variable) const { return states_of(variable)[0] != kAbsent; }

  bool is_oriented() const { return orientation.system != Orientation::System::kNone; }
  bool needs_void_ratio() const {
    return parameters.is_porous() || parameters.plasticity == Plasticity::kUnifiedHardening;
  }

  /// It has no stiffness or no strength at zero stress.
  bool needs_confinement() const;

  bool creeps() const;

  /// It has *CREEP and no *PLASTIC, so its yield stress is this.
  static constexpr double kNeverYields = 1e100;
  bool only_creeps() const {
    return parameters.hardening.count > 0 && rows[parameters.hardening.first].y == kNeverYields;
  }

  /// PEEQ is a plastic strain that Abaqus lets a deck start from.
  bool takes_initial_peeq() const;

  /// Time or fields change its stress with no strain.
  bool evolves() const {
    return creeps() || parameters.rate != RateLaw::kNone || map.field_count > 0 || user.calls_any();
  }

  /// Its table is of pressure against compaction.
  bool compacts_by_table() const;
  double initial_compaction() const;
};

/// Fills in the slopes of rows that have their x and y.
void set_slopes(TableRow* rows, int count);

}  // namespace highfill
