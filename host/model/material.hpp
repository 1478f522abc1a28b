// A material as the deck gave it, checked and converted to a law's constants.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "materials/laws.hpp"

namespace highfill {

struct Material {
  std::string name;
  double density = 0;  // 0 if none was given
  double mass_damping = 0, stiffness_damping = 0;
  Law constants;  // without its table: see law()
  std::vector<TableRow> hardening;
  double initial_compaction = 0;  // the cap's x0

  /// The law, reading this object's table.
  Law law() const { return with_hardening(constants, {hardening.data(), static_cast<int>(hardening.size())}); }

  bool has_cap() const;
};

struct InitialState {
  enum class Fit {
    kInside,
    kCapRaised,      // the cap was moved out to the stress
    kOutside,        // the first increment will return it to the surface
    kAboveCapShear,  // no cap can hold it
    kBeyondTable,    // the cap's table ends too early
  };

  std::array<double, kMostStates> state{};
  Fit fit = Fit::kInside;
};

/// The state variables of a point that starts at this stress.
InitialState initial_state(Material const& material, Sym<double> const& stress);

/// Fills in the slopes of rows that have their x and y.
void set_slopes(std::vector<TableRow>& rows);

}  // namespace highfill
