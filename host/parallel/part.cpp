#include "host/parallel/part.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "mesh/disjoint_sets.hpp"

namespace highfill {
namespace {

/// METIS balances few phases well. A phase is left open until it holds this share of all the work up to its end.
constexpr double kLeastPhaseShare = 0.02;
constexpr int kMostPhases = 24;

int cost_of(Model const& model, int element) {
  Material const& material = model.material_of(element);
  // Elastic is 10. By Plasticity, from the rates of the benchmark.
  constexpr int kOfLaw[] = {10, 16, 16, 12, 30, 30, 16, 30, 40, 80};
  int const of_point = material.user.calls_any()
                           ? 100
                           : kOfLaw[static_cast<int>(material.recipe.plasticity)] +
                                 (material.recipe.creeps() ? 30 : 0) + (material.recipe.is_porous() ? 10 : 0);
  return of_point * kind_of(model.mesh.types[element]).points();
}

/// The phase of each cohort.
std::vector<int> join_small(std::vector<double> const& costs, double least_share) {
  std::vector<int> phases;
  double so_far = 0, open = 0;
  int phase = 0;
  for (double const cost : costs) {
    phases.push_back(phase);
    so_far += cost;
    open += cost;
    if (open < least_share * so_far) continue;
    ++phase;
    open = 0;
  }
  std::replace(phases.begin(), phases.end(), phase, phase - 1);  // one that was left open
  return phases;
}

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

  void change(std::vector<Placing>& placings) const {
    std::vector<Placing> kept;
    for (Placing const& placing : placings) {
      if (index_[placing.element] >= 0) kept.push_back({index_[placing.element], placing.weight_above});
    }
    placings = std::move(kept);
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

void cut_model(Model const& whole, Part& part) {
  Renumbering nodes(part.nodes, whole.mesh.node_count()), elements(part.elements, whole.mesh.element_count());
  Model& model = part.model;
  model.mesh = cut_mesh(whole.mesh, part, nodes);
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
  for (Step const& given : whole.steps) {
    Step& step = model.steps.emplace_back(given);
    elements.change(step.removed);
    elements.change(step.added);
    elements.change(step.weakened);
    elements.change(step.placings);
    for (FieldSetting& setting : step.fields) nodes.change(setting.nodes);
    for (MassScaling& scaling : step.mass_scaling) elements.change(scaling.elements);
    for (Boundary& boundary : step.boundaries) nodes.change(boundary.nodes);
    for (Load& load : step.loads) {
      (load.kind == Load::Kind::kPoint ? nodes : elements).change(load.members);
      elements.change(load.faces);
    }
  }
}

}  // namespace

Workload workload_of(Model const& model) {
  Workload work{cohorts_of(model), std::vector<int>(model.mesh.element_count())};
  std::vector<double> costs;
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    costs.resize(std::max<std::size_t>(costs.size(), work.phase[element] + 1));
    costs[work.phase[element]] += work.cost[element] = cost_of(model, element);
  }
  std::vector<int> phase_of_cohort = join_small(costs, kLeastPhaseShare);
  for (double share = kLeastPhaseShare; phase_of_cohort.back() >= kMostPhases;)
    phase_of_cohort = join_small(costs, share *= 1.2);
  for (int& phase : work.phase) phase = phase_of_cohort[phase];
  return work;
}

Division::Division(Model const& whole, std::vector<int> rank_of_element)
    : whole_(whole), rank_of_element_(std::move(rank_of_element)), owner_of_node_(whole.mesh.node_count(), -1) {
  for (int element = 0; element < whole.mesh.element_count(); ++element) {
    for (int const node : whole.mesh.nodes_of_element(element)) add_holder(node, rank_of_element_[element]);
  }
  join_constrained_nodes();
  std::replace(owner_of_node_.begin(), owner_of_node_.end(), -1, 0);
}

void Division::add_holder(int node, int rank) {
  int& owner = owner_of_node_[node];
  if (owner < 0) owner = rank;
  if (owner == rank) return;
  std::vector<int>& ranks = holders_.try_emplace(node, 1, owner).first->second;
  auto const place = std::lower_bound(ranks.begin(), ranks.end(), rank);
  if (place == ranks.end() || *place != rank) ranks.insert(place, rank);
  owner = ranks.front();
}

std::vector<int> Division::holders_of(int node) const {
  auto const several = holders_.find(node);
  if (several != holders_.end()) return several->second;
  return owner_of_node_[node] < 0 ? std::vector<int>() : std::vector{owner_of_node_[node]};
}

void Division::join_constrained_nodes() {
  if (whole_.equations.empty() && whole_.ties.empty()) return;
  DisjointSets clusters(whole_.mesh.node_count());
  std::set<int> constrained;
  auto const join = [&](int a, int b) {
    clusters.join(a, b);
    constrained.insert({a, b});
  };
  for (Equation const& equation : whole_.equations) {
    for (Term const& term : equation) join(equation[0].node, term.node);
  }
  for (TiedNode const& tie : whole_.ties) {
    for (Weights const* weights : {&tie.at_point, &tie.over_area}) {
      for (auto const& entry : *weights) join(tie.node, entry.first);
    }
  }
  std::map<int, std::set<int>> ranks_of_cluster;
  for (int const node : constrained) {
    for (int const rank : holders_of(node)) ranks_of_cluster[clusters.root(node)].insert(rank);
  }
  for (int const node : constrained) {
    for (int const rank : ranks_of_cluster[clusters.root(node)]) add_holder(node, rank);
  }
}

Part Division::part(int rank) const {
  Part part;
  for (int element = 0; element < whole_.mesh.element_count(); ++element) {
    if (rank_of_element_[element] == rank) part.elements.push_back(element);
  }
  std::map<int, std::vector<int>> shared_with;
  auto several = holders_.begin();
  for (int node = 0; node < whole_.mesh.node_count(); ++node) {
    if (several != holders_.end() && several->first == node) {
      std::vector<int> const& ranks = several++->second;
      if (!std::binary_search(ranks.begin(), ranks.end(), rank)) continue;
      for (int const other : ranks) shared_with[other].push_back(static_cast<int>(part.nodes.size()));
    } else if (owner_of_node_[node] != rank) {
      continue;
    }
    part.nodes.push_back(node);
  }
  shared_with.erase(rank);
  for (auto& [other, nodes] : shared_with) part.neighbours.push_back({other, std::move(nodes)});
  cut_model(whole_, part);
  return part;
}

}  // namespace highfill
