// The solid on the device: element state and nodal arrays, and which elements are present.
#pragma once

#include <vector>

#include "host/model/model.hpp"
#include "host/solver/layout.hpp"
#include "kernels/node_algebra.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

/// Sums since the start of the analysis.
struct Energies {
  double stress_work = 0, elastic_work = 0, hourglass_work = 0, viscous_work = 0;
  double external_work = 0, mass_scaling_work = 0, kinetic = 0;

  void add(ElementTally const& tally) {
    stress_work += tally.stress_work;
    elastic_work += tally.elastic_work;
    hourglass_work += tally.hourglass_work;
    viscous_work += tally.viscous_work;
  }

  double internal() const { return stress_work + hourglass_work; }
  double total() const { return internal() + kinetic + viscous_work - external_work - mass_scaling_work; }
};

/// Zeros, on huge pages where the system has them.
Field zero_field(char const* label, std::size_t count);

class Body {
 public:
  /// With every element present, at its initial stress.
  explicit Body(Model const& model);

  Model const& model;
  Layout const layout;
  Blocks blocks;
  std::unique_ptr<Sweeper> sweeper;
  int active_elements = 0;
  Field element_fields;  // of all the blocks

  // Position is measured from the model's centre, and follows the displacement only in finite strain.
  Field position, displacement, velocity, force, external, mobility;
  bool finite_strain = false;
  Energies energies;
  double opening_share = 1;        // of the last static step, that an increment could take
  double accepted_residual = 0;    // the out-of-balance force that the last static increment was allowed
  std::vector<double> mass_scale;  // of each element; empty while nothing has been scaled

  Field nodal_field(char const* label) const { return zero_field(label, layout.slot_count()); }

  bool element_active(int element) const { return element_active_[element]; }
  bool node_active(int node) const { return node_active_[node]; }

  /// The best of a tie's weights whose nodes are all present; null if it does not hold now.
  Weights const* weights_in_force(TiedNode const& tie) const;

  /// Added elements start strain free, in the shape that they have now. Returns the first that has no volume, or -1.
  int change_elements(std::vector<int> const& removed, std::vector<int> const& added);

  void start_finite_strain();

  /// An element's volume when it was placed, and each node's share of that.
  ElementVolume placed_volume(int element) const;

  /// Where the nodes are in the geometry that the kernels use.
  std::vector<Point> geometry() const;

  ElementSweep sweep(Purpose purpose, Field const& motion) const;

 private:
  void make_blocks();
  int place_group(int group, std::vector<Point> const& coordinates, bool with_initial_stress);
  void update_schedule();

  DeviceArray<Slot> corner_slots_;
  std::vector<DeviceArray<TableRow>> tables_;
  std::vector<Field> quadratures_;
  std::vector<bool> element_active_, node_active_;
  std::vector<double> placed_volume_;
};

}  // namespace highfill
