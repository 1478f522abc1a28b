// This rank's part of the solid, on the device: element state and nodal arrays, and which elements are present. A node
// that ranks share has the same values on all of them.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "host/solver/state/active_set.hpp"
#include "host/solver/state/device_materials.hpp"
#include "host/solver/state/device_shapes.hpp"
#include "host/solver/state/exchange.hpp"
#include "host/solver/state/layout.hpp"
#include "host/user/point_starts.hpp"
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

  /// Shows the visitor each, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("stress_work", stress_work);
    visit("elastic_work", elastic_work);
    visit("hourglass_work", hourglass_work);
    visit("viscous_work", viscous_work);
    visit("external_work", external_work);
    visit("mass_scaling_work", mass_scaling_work);
    visit("kinetic", kinetic);
  }

  double internal() const { return stress_work + hourglass_work; }
  double total() const { return internal() + kinetic + viscous_work - external_work - mass_scaling_work; }
};

/// Zeros, on huge pages where the system has them.
Field zero_field(char const* label, std::size_t count);

class BodyArchive;

class Body {
 public:
  /// With every element present, at its initial stress.
  explicit Body(Subdomain const& subdomain);

  Subdomain const& subdomain;
  Model const& model;  // the subdomain's
  Layout const layout;
  Exchange mutable exchange;
  Blocks blocks;
  std::unique_ptr<Sweeper> sweeper;
  int active_elements = 0;  // on all ranks
  Field element_fields;     // of all the blocks

  // Position is measured from the subdomain's origin, and follows the displacement only in finite strain.
  Field position, displacement, velocity, force, external, inverse_mass;
  bool finite_strain = false;
  bool restores_omitted_stress =  // see omitted_stress.hpp. A run that began without it goes on so
      !model.stress_fields.empty() && (model.assumed_strain || !model.other_control_of_element.empty());
  Energies energies;
  double opening_share = 1;        // of the last static step, that an increment could take
  double accepted_residual = 0;    // the out-of-balance force that the last static increment was allowed
  std::vector<double> mass_scale;  // of each element; empty while nothing has been scaled

  Field nodal_field(char const* label, NodalShape shape = {}) const {
    return zero_field(label, shape.start_of(layout.dof_count()));
  }

  ActiveSet const& active_set() const { return active_set_; }
  bool element_active(int element) const { return active_set_.element(element); }
  bool node_active(int node) const { return active_set_.node(node); }

  /// In the whole model's numbering. On rank 0 alone.
  ActiveSet const& whole_active_set() const { return whole_active_set_ ? *whole_active_set_ : active_set_; }

  /// Makes a step's *MODEL CHANGE. Added elements start strain free, in the shape that they have now. Returns the first
  /// on this rank that has no volume, or -1.
  int change_elements(int step);

  /// Only says which elements are present after these steps.
  void pass_steps(int first, int end);

  /// Gives each block another material with the same layout of states, or where that is null its own again.
  void change_laws(std::vector<Material const*> const& of_block);

  /// Has the elements that the step adds WITH STRAIN feel their nodes' whole displacement, and all others not. The flag
  /// says whether there are any on any rank.
  void ramp_strain(Step const& step, bool has_any);

  void start_finite_strain();

  /// An element's volume when it was placed, and each node's share of that.
  ElementVolume placed_volume(int element) const;

  /// Where the nodes are in the geometry that the kernels use.
  std::vector<Point> geometry() const;

  ElementSweep sweep(Purpose purpose, Field const& motion) const;

  /// All but which elements are present.
  void serialize(BodyArchive& archive);

 private:
  void make_blocks();
  void write_original_position(Field const& field) const;
  int place_group(int group, std::vector<Point> const& coordinates, PointStarts const& starts);
  void update_schedule();
  void serialize_hourglass_control(BodyArchive& archive);

  DeviceArray<Dof> corner_dofs_;
  DeviceMaterials materials_;
  std::vector<DeviceArray<TableRow>> changed_tables_;
  std::deque<Material> changed_materials_;  // of those with user subroutines
  std::deque<PointLaw> changed_laws_;
  Field original_position_;  // while elements are added with strain, in finite strain
  bool ramps_strain_ = false;
  DeviceShapes shapes_;
  ActiveSet active_set_;
  std::optional<ActiveSet> whole_active_set_;
  std::vector<double> placed_volume_;
};

}  // namespace highfill
