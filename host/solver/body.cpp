#include "host/solver/body.hpp"

#include <algorithm>
#include <set>

#include "host/support/machine.hpp"

namespace highfill {
namespace {

FieldLayout field_layout(Model const& model, int element) {
  return {kind_of(model.mesh.types[element]).points(), state_count(model.material_of(element).constants)};
}

}  // namespace

Field zero_field(char const* label, std::size_t count) {
  Field field = uninitialised<double>(label, count);
  prefer_huge_pages(field.data(), count * sizeof(double));
  Kokkos::deep_copy(field, 0.0);
  return field;
}

Body::Body(Model const& model)
    : model(model),
      layout(model),
      element_active_(model.mesh.element_count(), true),
      placed_volume_(model.mesh.element_count()) {
  release_free_memory();
  make_blocks();
  for (int group = 0; group < static_cast<int>(blocks.size()); ++group)
    place_group(group, model.mesh.coordinates, true);
  update_schedule();

  position = nodal_field("highfill::position");
  auto const mirror = Kokkos::create_mirror_view(position);
  Point const centre = bounding_box(model.mesh).centre();
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    for (int i = 0; i < 3 && node_active(node); ++i)
      mirror(layout.slot_of(node) + i) = model.mesh.coordinates[node][i] - centre[i];
  }
  Kokkos::deep_copy(position, mirror);
  displacement = nodal_field("highfill::displacement");
  velocity = nodal_field("highfill::velocity");
  force = nodal_field("highfill::force");
  external = nodal_field("highfill::external");
  mobility = nodal_field("highfill::mobility");
}

void Body::make_blocks() {
  for (Material const& material : model.materials)
    tables_.push_back(uploaded("highfill::hardening", material.hardening));
  for (ElementKind const& kind : element_kinds()) {
    quadratures_.push_back(uploaded("highfill::weights", kind.shape->quadrature.weights));
    quadratures_.push_back(uploaded("highfill::shape_gradients", kind.shape->quadrature.gradients));
  }
  std::size_t fields = 0, corners = 0;
  for (Group const& group : layout.groups()) {
    fields += std::size_t{1} * group.places * field_layout(model, group.sample).count();
    corners += std::size_t{1} * group.places * model.mesh.shape_of(group.sample).nodes;
  }
  element_fields = zero_field("highfill::element_fields", fields);
  corner_slots_ = uninitialised<Slot>("highfill::corner_slots", corners);
  prefer_huge_pages(corner_slots_.data(), corners * sizeof(Slot));

  auto const slots = Kokkos::create_mirror_view(corner_slots_);
  fields = corners = 0;
  for (Group const& group : layout.groups()) {
    Material const& material = model.material_of(group.sample);
    auto const& table = tables_[model.material_of_element[group.sample]];
    auto const type = static_cast<std::size_t>(model.mesh.types[group.sample]);
    ElementBlock const& block = blocks.emplace_back(
        ElementBlock{model.mesh.shape_of(group.sample).nodes, field_layout(model, group.sample),
                     with_hardening(material.constants, {table.data(), static_cast<int>(table.size())}),
                     material.stiffness_damping, quadratures_[2 * type].data(), quadratures_[2 * type + 1].data(),
                     corner_slots_.data() + corners, element_fields.data() + fields, group.first_place});
    for (int pack = group.first_place; pack < group.first_place + group.places; pack += kLanes) {
      for (int a = 0; a < block.nodes; ++a) {
        for (int i = 0; i < kLanes; ++i)
          slots(corners++) = layout.slot_of(model.mesh.nodes_of_element(layout.element_at(pack + i))[a]);
      }
    }
    fields += std::size_t{1} * group.places * block.layout.count();
  }
  Kokkos::deep_copy(corner_slots_, slots);
}

int Body::place_group(int group, std::vector<Point> const& coordinates, bool with_initial_stress) {
  ElementBlock const& block = blocks[group];
  int const places = layout.groups()[group].places;
  Field const own(block.fields, std::size_t{1} * places * block.layout.count());
  auto const mirror = Kokkos::create_mirror_view(own);
  Kokkos::deep_copy(mirror, 0.0);
  Kokkos::parallel_for(
      "highfill::place_elements", Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, places), [&](int index) {
        int const place = block.first_place + index, element = layout.element_at(place);
        ElementVolume const volume = element_volume(model.mesh, coordinates, element);
        if (layout.place_of(element) == place) placed_volume_[element] = volume.total;
        Fields<double> const fields = block.layout.fields_at<double>(mirror.data(), index);
        for (int point = 0; point < block.layout.points; ++point) {
          Sym<double> const stress = with_initial_stress ? model.initial_stress(element, point) : Sym<double>{};
          InitialState const start = initial_state(model.material_of(element), stress);
          int const first = block.layout.point(point);
          fields.set_sym(first + FieldLayout::kStress, stress);
          fields.set(first + FieldLayout::kVolume, block.layout.points == 1 ? volume.total : volume.of_point[point]);
          for (int s = 0; s < block.layout.states; ++s) fields.set(first + FieldLayout::kState + s, start.state[s]);
        }
      });
  Kokkos::deep_copy(own, mirror);
  for (int place = block.first_place; place < block.first_place + places; ++place) {
    if (!(placed_volume_[layout.element_at(place)] > 0)) return layout.element_at(place);
  }
  return -1;
}

void Body::update_schedule() {
  node_active_.assign(model.mesh.node_count(), false);
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    if (!element_active_[element]) continue;
    for (int const node : model.mesh.nodes_of_element(element)) node_active_[node] = true;
  }
  schedule = layout.schedule(element_active_, node_active_);
}

int Body::change_elements(std::vector<int> const& removed, std::vector<int> const& added) {
  if (removed.empty() && added.empty()) return -1;
  std::set<int> groups;
  for (int const element : removed) element_active_[element] = false;
  for (int const element : added) {
    element_active_[element] = true;
    groups.insert(layout.group_of_place(layout.place_of(element)));
  }
  update_schedule();
  std::vector<Point> const settled = finite_strain && !added.empty() ? geometry() : std::vector<Point>();
  for (int const group : groups) {
    int const inverted = place_group(group, finite_strain ? settled : model.mesh.coordinates, false);
    if (inverted >= 0) return inverted;
  }
  return -1;
}

void Body::start_finite_strain() {
  if (!finite_strain) combine(1, displacement, 1, position);
  finite_strain = true;
}

ElementVolume Body::placed_volume(int element) const {
  ElementVolume volume = element_volume(model.mesh, element);
  for (double& share : volume.of_node) share *= placed_volume_[element] / volume.total;
  volume.total = placed_volume_[element];
  return volume;
}

std::vector<Point> Body::geometry() const {
  auto const slots = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), position);
  std::vector<Point> points(model.mesh.node_count());
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    for (int i = 0; i < 3; ++i) points[node][i] = slots(layout.slot_of(node) + i);
  }
  return points;
}

ElementSweep Body::sweep(Purpose purpose, Field const& motion) const {
  ElementSweep sweep;
  sweep.purpose = purpose;
  sweep.finite_strain = finite_strain;
  sweep.position = position.data();
  sweep.motion = motion.data();
  sweep.force = force.data();
  return sweep;
}

std::size_t solver_memory_estimate(Model const& model) {
  // Besides the nodal fields: loads, masses and the layout, and one frame's arrays.
  constexpr std::size_t kOtherBytesPerNode = 80, kOtherBytesPerElement = 50;
  bool const relaxes = std::any_of(model.steps.begin(), model.steps.end(),
                                   [](Step const& s) { return s.procedure != Procedure::kDynamic; });
  std::size_t const nodal_fields = relaxes ? 12 : 7;
  std::size_t bytes =
      model.mesh.coordinates.size() * (nodal_fields * kSlotsPerNode * sizeof(double) + kOtherBytesPerNode);
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    bytes += field_layout(model, element).count() * sizeof(double) + kOtherBytesPerElement;
  }
  return bytes + model.mesh.corners.size() * sizeof(Slot);
}

}  // namespace highfill
