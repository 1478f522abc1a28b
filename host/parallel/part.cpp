#include "host/parallel/part.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace highfill {
namespace {

/// Indices in the whole model to those in a part. What the part lacks is left out.
class Renumbering {
 public:
  Renumbering(std::vector<int> const& kept, int count) : index_(count, -1) {
    for (int i = 0; i < static_cast<int>(kept.size()); ++i) index_[kept[i]] = i;
  }

  int operator[](int member) const { return index_[member]; }

  void change(std::vector<int>& members) const {
    std::vector<int> kept;
    for (int const member : members) {
      if (index_[member] >= 0) kept.push_back(index_[member]);
    }
    members = std::move(kept);
  }

  void change(std::vector<Face>& faces) const {
    std::vector<Face> kept;
    for (Face const& face : faces) {
      if (index_[face.element] >= 0) kept.push_back({index_[face.element], face.side});
    }
    faces = std::move(kept);
  }

  void change(std::vector<LiftStress>& lift_stresses) const {
    std::vector<LiftStress> kept;
    for (LiftStress const& lift_stress : lift_stresses) {
      if (index_[lift_stress.element] >= 0) kept.push_back({index_[lift_stress.element], lift_stress.weight_above});
    }
    lift_stresses = std::move(kept);
  }

  /// For weights whose nodes are all in the part.
  void change(Weights& weights) const {
    Weights own;
    for (auto const& [node, weight] : weights) own[index_[node]] = weight;
    weights = std::move(own);
  }

  /// A set that many name stays one set.
  template <class Members>
  void change(std::shared_ptr<Members const>& set) {
    if (!set) return;
    std::shared_ptr<void const>& known = sets_[set.get()];
    if (!known) {
      Members own = *set;
      change(own);
      known = std::make_shared<Members const>(std::move(own));
    }
    set = std::static_pointer_cast<Members const>(known);
  }

 private:
  std::vector<int> index_;
  std::map<void const*, std::shared_ptr<void const>> sets_;
};

template <class Value>
std::vector<Value> picked(std::vector<Value> const& values, std::vector<int> const& members) {
  std::vector<Value> own(values.empty() ? 0 : members.size());
  for (std::size_t i = 0; i < own.size(); ++i) own[i] = values[members[i]];
  return own;
}

Mesh cut_mesh(Mesh const& whole, Part const& part, Renumbering const& nodes) {
  Mesh mesh{picked(whole.coordinates, part.nodes),
            picked(whole.node_labels, part.nodes),
            {},
            {},
            {0},
            {},
            whole.instances,
            picked(whole.thicknesses, part.elements),
            whole.space};
  for (int const element : part.elements) {
    int corners[kMostElementNodes];
    Indices const given = whole.nodes_of_element(element);
    std::transform(given.begin(), given.end(), corners, [&nodes](int node) { return nodes[node]; });
    mesh.add_element(whole.element_labels[element], whole.types[element], corners);
  }
  auto const first_from = [](std::vector<int> const& members, int member) {
    return static_cast<int>(std::lower_bound(members.begin(), members.end(), member) - members.begin());
  };
  for (Instance& instance : mesh.instances) {
    instance.first_node = first_from(part.nodes, instance.first_node);
    instance.first_element = first_from(part.elements, instance.first_element);
  }
  return mesh;
}

}  // namespace

void cut_model(Model const& whole, Part& part) {
  Renumbering nodes(part.nodes, whole.mesh.node_count()), elements(part.elements, whole.mesh.element_count());
  Model& model = part.model;
  model.mesh = cut_mesh(whole.mesh, part, nodes);
  model.job = whole.job;
  model.node_numbers = picked(whole.node_numbers, part.nodes);
  model.element_numbers = picked(whole.element_numbers, part.elements);
  model.materials = whole.materials;
  model.material_of_element = picked(whole.material_of_element, part.elements);
  model.amplitudes = whole.amplitudes;
  for (Equation const& equation : whole.equations) {
    if (nodes[equation[0].node] < 0) continue;
    for (Term& term : model.equations.emplace_back(equation)) term.node = nodes[term.node];
  }
  for (TiedNode const& tie : whole.ties) {
    if (nodes[tie.node] < 0) continue;
    TiedNode& own = model.ties.emplace_back(tie);
    own.node = nodes[tie.node];
    nodes.change(own.at_point);
    nodes.change(own.over_area);
  }
  model.stress_fields = whole.stress_fields;
  model.stress_field_of_element = picked(whole.stress_field_of_element, part.elements);
  model.initial_velocities = whole.initial_velocities;
  for (InitialVelocity& velocity : model.initial_velocities) nodes.change(velocity.nodes);
  model.void_ratio_of_node = picked(whole.void_ratio_of_node, part.nodes);
  model.initial_fields = whole.initial_fields;
  for (FieldSetting& setting : model.initial_fields) nodes.change(setting.nodes);
  model.initial_solutions = whole.initial_solutions;
  for (InitialSolution& solution : model.initial_solutions) elements.change(solution.elements);
  model.stress_by_routine = whole.stress_by_routine;
  model.solution_by_routine = whole.solution_by_routine;
  model.field_count = whole.field_count;
  model.has_temperature = whole.has_temperature;
  model.void_ratio_by_routine = whole.void_ratio_by_routine;
  model.peeq_of_element = picked(whole.peeq_of_element, part.elements);
  for (Step const& given : whole.steps) {
    Step& step = model.steps.emplace_back(given);
    elements.change(step.removed);
    elements.change(step.added);
    elements.change(step.strained);
    elements.change(step.weakened);
    elements.change(step.lift_stresses);
    for (FieldSetting& setting : step.fields) nodes.change(setting.nodes);
    for (MassScaling& scaling : step.mass_scaling) elements.change(scaling.elements);
    for (Boundary& boundary : step.boundaries) nodes.change(boundary.nodes);
    for (Load& load : step.loads) {
      (load.kind == Load::Kind::kPoint ? nodes : elements).change(load.members);
      elements.change(load.faces);
    }
  }
}

}  // namespace highfill
