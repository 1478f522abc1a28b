#include "host/solver/state/body.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "host/parallel/ranks.hpp"
#include "host/solver/state/body_archive.hpp"
#include "host/solver/state/far_field.hpp"
#include "host/solver/state/initial_bending.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"

namespace highfill {
Field zero_field(char const* label, std::size_t count) {
  Field field = uninitialised<double>(label, count);
  if (!kOnGpu) prefer_huge_pages(field.data(), count * sizeof(double));
  Kokkos::deep_copy(field, 0.0);
  return field;
}

Body::Body(Subdomain const& subdomain)
    : subdomain(subdomain),
      model(subdomain.model()),
      layout(subdomain, device().like_gpu ? kWarp : kLanes),
      exchange(subdomain, layout),
      materials_(subdomain, layout),
      active_set_(model, [this](std::vector<bool>& nodes) { exchange.join(nodes); }),
      placed_volume_(model.mesh.element_count()) {
  if (ranks::first() && ranks::count() > 1) whole_active_set_.emplace(subdomain.whole());
  release_free_memory();
  make_blocks();
  PointStarts const starts(model, PointStarts::kBeforeTheSteps);
  for (int group = 0; group < static_cast<int>(blocks.size()); ++group)
    place_group(group, model.mesh.coordinates, starts);
  update_schedule();

  position = nodal_field("highfill::position");
  write_original_position(position);
  displacement = nodal_field("highfill::displacement");
  velocity = nodal_field("highfill::velocity");
  force = nodal_field("highfill::force");
  external = nodal_field("highfill::external");
  inverse_mass = nodal_field("highfill::inverse_mass");
}

void Body::write_original_position(Field const& field) const {
  auto const mirror = mirror_of(field);
  Point const centre = subdomain.origin();
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    for (int i = 0; i < 3 && layout.dof_of(node) < layout.whole().end_dof; ++i)
      mirror(layout.dof_of(node) + i) = model.mesh.coordinates[node][i] - centre[i];
  }
  send(mirror, field);
}

void Body::make_blocks() {
  std::size_t fields = 0, corners = 0;
  for (Group const& group : layout.groups()) {
    fields += std::size_t{1} * group.places * field_layout(model, group.sample, layout.lanes()).count();
    corners += std::size_t{1} * group.places * model.mesh.shape_of(group.sample).nodes;
  }
  element_fields = zero_field("highfill::element_fields", fields);
  corner_dofs_ = uninitialised<Dof>("highfill::corner_dofs", corners);
  if (!kOnGpu) prefer_huge_pages(corner_dofs_.data(), corners * sizeof(Dof));

  auto const dofs = mirror_of(corner_dofs_);
  fields = corners = 0;
  for (Group const& group : layout.groups()) {
    int const material = model.material_of_element[group.sample];
    ElementBlock& block = blocks.emplace_back();
    block.layout = field_layout(model, group.sample, layout.lanes());
    block.material = materials_.constitutive_model(material);
    block.on_host = materials_.on_host(material);
    block.stiffness_damping = model.materials[material].stiffness_damping;
    block.dofs = corner_dofs_.data() + corners;
    block.fields = element_fields.data() + fields;
    block.first_place = group.first_place;
    shapes_.describe(model, group.sample, block);
    for (int pack = group.first_place; pack < group.first_place + group.places; pack += layout.lanes()) {
      for (int a = 0; a < block.nodes; ++a) {
        for (int i = 0; i < layout.lanes(); ++i)
          dofs(corners++) = layout.dof_of(model.mesh.nodes_of_element(layout.element_at(pack + i))[a]);
      }
    }
    fields += std::size_t{1} * group.places * block.layout.count();
  }
  send(dofs, corner_dofs_);
  Neighbours* const neighbours = ranks::count() > 1 ? &exchange : nullptr;
  if constexpr (!kOnGpu) {
    if (!device().like_gpu) sweeper = make_tile_sweeper(blocks, layout.whole(), neighbours);
  }
  if (!sweeper) sweeper = make_thread_sweeper(blocks, layout.whole(), corners, neighbours);
}

int Body::place_group(int group, std::vector<Point> const& coordinates, PointStarts const& starts) {
  ElementBlock const& block = blocks[group];
  int const places = layout.groups()[group].places;
  Field const own(block.fields, std::size_t{1} * places * block.layout.count());
  // A user's state variables outlast the element's removal (Abaqus Analysis User's Guide 11.2.1).
  StateMap const& map = block.material.map;
  bool const keeps_states = map.user_count > 0 && !starts.is_initial(layout.groups()[group].sample);
  std::vector<double> kept = keeps_states ? downloaded(own) : std::vector<double>();
  auto const mirror = mirror_of(own);
  std::fill_n(mirror.data(), mirror.size(), 0.0);
  PointLaw const& law = materials_.point_law(model.material_of_element[layout.groups()[group].sample]);
  for_each_on_host(places, [&](int index) {
    thread_local PointState start;
    int const place = block.first_place + index, element = layout.element_at(place);
    ElementVolume const volume = element_volume(model.mesh, coordinates, element);
    if (layout.place_of(element) == place) placed_volume_[element] = volume.total;
    Fields<double> const fields = block.layout.fields_at<double>(mirror.data(), index);
    for (int point = 0; point < block.layout.points; ++point) {
      int const first = block.layout.point(point);
      PointStart given = starts.at(element, point);
      std::vector<double> states(keeps_states ? map.user_count : 0);
      for (int s = 0; s < static_cast<int>(states.size()); ++s)
        states[s] = block.layout.fields_at<double>(kept.data(), index).get(first + FieldLayout::kState + map.user + s);
      if (keeps_states) given.kept_states = states.data();
      law.start(given, start);
      fields.set_sym(first + FieldLayout::kStress, start.stress);
      fields.set(first + FieldLayout::kVolume,
                 block.layout.points == 1 ? volume.total : point_volume(model.mesh, coordinates, element, point));
      for (int s = 0; s < block.layout.states; ++s) fields.set(first + FieldLayout::kState + s, start.state[s]);
    }
    if (block.form.assumed_strain && starts.is_initial(element) && starts_hourglass_stress(model, element))
      start_hourglass_stress(model, coordinates, element, fields.from(block.layout.hourglass()));
    if (block.form.kernel != Formulation::Kernel::kInfinite) return;
    fields.set(FieldLayout::kVolume, kTiny);  // so that it counts for nothing in a mean
    place_infinite_element(model, element, law, starts.at(element, 0), starts.is_initial(element),
                           fields.from(block.layout.hourglass()));
  });
  send(mirror, own);
  for (int place = block.first_place; place < block.first_place + places; ++place) {
    if (!(placed_volume_[layout.element_at(place)] > 0)) return layout.element_at(place);
  }
  return -1;
}

void Body::update_schedule() {
  std::vector<bool> active_blocks, active_dofs(layout.dof_count() / kDofsPerNode);
  for (Group const& group : layout.groups()) active_blocks.push_back(element_active(group.sample));
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    if (node_active(node)) active_dofs[layout.dof_of(node) / kDofsPerNode] = true;
  }
  sweeper->activate(active_blocks, active_dofs);
  active_elements = static_cast<int>(ranks::sum(active_set_.element_count()));
}

void Body::pass_steps(int first, int end) {
  active_set_.pass(first, end);
  if (whole_active_set_) whole_active_set_->pass(first, end);
  update_schedule();
}

int Body::change_elements(int step) {
  std::vector<int> const& added = model.steps[step].added;
  if (!ranks::any(!model.steps[step].removed.empty() || !added.empty())) return -1;
  pass_steps(step, step + 1);
  std::set<int> groups;
  for (int const element : added) groups.insert(layout.group_of_place(layout.place_of(element)));
  std::vector<Point> const settled = finite_strain && !added.empty() ? geometry() : std::vector<Point>();
  PointStarts const starts(model, step);
  for (int const group : groups) {
    bool const is_settled = finite_strain && blocks[group].strain_ramp.rate == 0;
    int const inverted = place_group(group, is_settled ? settled : model.mesh.coordinates, starts);
    if (inverted >= 0) return inverted;
  }
  return -1;
}

void Body::change_laws(std::vector<Material const*> const& of_block) {
  Kokkos::fence();
  changed_tables_.clear();
  changed_laws_.clear();
  changed_materials_.clear();
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    int const index = model.material_of_element[layout.groups()[i].sample];
    blocks[i].material = materials_.constitutive_model(index);
    blocks[i].on_host = materials_.on_host(index);
    if (of_block[i] == nullptr) continue;
    changed_tables_.push_back(uploaded("highfill::changed_hardening", of_block[i]->rows));
    blocks[i].material =
        of_block[i]->constitutive_model(changed_tables_.back().data(), blocks[i].material.grid.numbers);
    if (of_block[i]->user.calls_any())
      blocks[i].on_host.law = &changed_laws_.emplace_back(changed_materials_.emplace_back(*of_block[i]));
  }
  sweeper->change_laws(blocks);
  update_schedule();
}

void Body::ramp_strain(Step const& step, bool has_any) {
  if (!std::exchange(ramps_strain_, has_any) && !has_any) return;
  Kokkos::fence();
  original_position_ = has_any && finite_strain ? nodal_field("highfill::original_position") : Field();
  if (original_position_.size() > 0) write_original_position(original_position_);
  StrainRamp const ramp{1 / step.period, (finite_strain ? original_position_ : displacement).data()};
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    bool const ramps = std::binary_search(step.strained.begin(), step.strained.end(), layout.groups()[i].sample);
    blocks[i].strain_ramp = ramps ? ramp : StrainRamp();
  }
  sweeper->change_laws(blocks);
  update_schedule();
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
  auto const dofs = on_host(position);
  std::vector<Point> points(model.mesh.node_count());
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    for (int i = 0; i < 3; ++i) points[node][i] = dofs(layout.dof_of(node) + i);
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

/// The fields of an element mean something else under the other control. So a run that began with stiffness control
/// alone keeps it, whatever the deck now says.
void Body::serialize_hourglass_control(BodyArchive& archive) {
  double own = 0;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (int place = 0; place < layout.groups()[i].places && blocks[i].form.assumed_strain; ++place) {
      int const element = layout.element_at(blocks[i].first_place + place);
      if (layout.place_of(element) == blocks[i].first_place + place) own += model.mesh.element_labels[element];
    }
  }
  double const labels = ranks::sum(own);
  double stored = archive.loads() ? 0 : labels;
  if (archive.loads() ? archive.has("/body/assumed_strain") : labels > 0)
    archive.numbers("/body/assumed_strain")("sum_of_labels", stored);
  if (stored == labels) return;
  if (stored > 0)
    throw InputError(
        "the checkpoint was made with another hourglass control for some elements; restore the sections' "
        "controls, or start again with --force",
        Known::kToAllRanks);
  for (ElementBlock& block : blocks) block.form.assumed_strain = false;
  sweeper->change_laws(blocks);
  update_schedule();
}

void Body::serialize(BodyArchive& archive) {
  serialize_hourglass_control(archive);
  if (archive.loads()) restores_omitted_stress = archive.has("/body/omitted_stress");
  if (restores_omitted_stress) archive.numbers("/body/omitted_stress")("restored", restores_omitted_stress);
  bool mass_scaled = ranks::any(!mass_scale.empty());
  auto const number = archive.numbers("/body");
  number("finite_strain", finite_strain);
  number("mass_scaled", mass_scaled);
  number("opening_share", opening_share);
  number("accepted_residual", accepted_residual);
  energies.serialize(archive.numbers("/body/energies"));
  archive.nodal("/body/displacement", displacement);
  archive.nodal("/body/velocity", velocity);
  if (finite_strain) archive.nodal("/body/position", position);
  archive.element_fields("/body/elements", element_fields);
  archive.absent_user_states("/body/absent_user_states", element_fields);
  archive.of_elements("/body/placed_volume", placed_volume_);
  if (mass_scaled) archive.of_elements("/body/mass_scale", mass_scale);
}

}  // namespace highfill
