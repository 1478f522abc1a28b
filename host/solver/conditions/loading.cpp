#include "host/solver/conditions/loading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/solver/conditions/face_loads.hpp"
#include "host/solver/conditions/omitted_stress.hpp"

namespace highfill {
namespace {

template <class Values>
SparseField nonzero_part(Values const& dense, std::size_t count) {
  std::size_t nonzero = 0;
  for (std::size_t i = 0; i < count; ++i) nonzero += dense[i] != 0 ? 1 : 0;
  SparseField sparse{uninitialised<Dof>("highfill::load_dofs", nonzero),
                     uninitialised<double>("highfill::load_values", nonzero)};
  auto const dofs = mirror_of(sparse.dofs);
  auto const values = mirror_of(sparse.values);
  for (std::size_t i = 0, next = 0; i < count; ++i) {
    if (dense[i] == 0) continue;
    dofs(next) = static_cast<Dof>(i);
    values(next++) = dense[i];
  }
  send(dofs, sparse.dofs);
  send(values, sparse.values);
  return sparse;
}

/// Visits each face that a distributed load names; an element of a body load comes as its first face.
template <class Visit>
void for_loaded_elements(Load const& load, Visit const& visit) {
  if (load.faces) {
    for (Face const& face : *load.faces) visit(face);
  } else if (load.kind != Load::Kind::kPoint) {
    for (int const element : *load.targets) visit(Face{element, 0});
  }
}

/// A quadratic element's consistent weight is what stress balances, but its lumped masses fall together only under
/// their own. Those serve until there is a state of rest to keep.
bool is_wholly_dynamic(Model const& model, int step) {
  return !model.has_initial_stress() &&
         std::all_of(model.steps.begin(), model.steps.begin() + step + 1,
                     [](Step const& own) { return own.procedure == Procedure::kDynamic; });
}

}  // namespace

Loading::Loading(StepContext const& context, ForceTerms& terms)
    : context_(context),
      terms_(terms),
      follows_(context.body.finite_strain && !context.step.keeps_shape()),
      weighs_masses_(is_wholly_dynamic(context.model, context.index)),
      just_added_(context.model.mesh.element_count()) {
  Body const& body = context.body;
  std::vector<Load> const& loads = context.step.loads;
  for (int const element : context.step.added) just_added_[element] = true;

  find_timings();
  int idle = -1;
  for (Load const& load : loads) {
    if (load.kind != Load::Kind::kPoint) continue;
    for (int const node : *load.targets) idle = idle < 0 && !body.node_active(node) ? node : idle;
  }
  if (std::string const node = context.describe_node(idle); !node.empty())
    context.warn(
        fmt::format("the point load on {} does not act, since no element is attached to it in this step", node));

  bool const presses =
      std::any_of(loads.begin(), loads.end(), [](Load const& load) { return load.is_pressure() && !load.user; });
  bool const user_presses =
      std::any_of(loads.begin(), loads.end(), [](Load const& load) { return load.is_pressure() && load.user; });
  follows_ = follows_ && (presses || user_presses);
  if (presses && !follows_) geometry_ = body.geometry();
  std::vector<double> forces;
  for (Timing const& timing : timings_) {
    forces.assign(body.layout.dof_count(), 0);
    for (Load const& load : loads) add_load(load, timing, forces);
    body.exchange.sum(forces);
    patterns_.push_back({timing, false, nonzero_part(forces, forces.size())});
  }
  forces = load_of_omitted_stress(body);
  if (!forces.empty()) patterns_.push_back({Timing(), false, nonzero_part(forces, forces.size())});
  geometry_ = std::vector<Point>();
  if (follows_ || user_presses) make_followers();
  make_user_loads();
  separate_steady();
}

/// Those in use on any rank.
void Loading::find_timings() {
  std::vector<Timing> candidates;  // for each load, on elements that were there and on those just added
  std::vector<bool> used;
  for (Load const& load : context_.step.loads) {
    if (load.user) continue;
    bool on[2] = {load.kind == Load::Kind::kPoint, false};
    if (on[0])
      on[1] = std::any_of(load.targets->begin(), load.targets->end(), [this](int node) { return is_new(node); });
    for_loaded_elements(load, [&](Face const& face) {
      if (acts_on(load, face.element)) on[just_added_[face.element] ? 1 : 0] = true;
    });
    candidates.insert(candidates.end(), {load.timing, timing_on_added(load)});
    used.insert(used.end(), on, on + 2);
  }
  used = ranks::any(used);
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] && std::find(timings_.begin(), timings_.end(), candidates[i]) == timings_.end())
      timings_.push_back(candidates[i]);
  }
}

/// A load that is on its way out never reaches an element that has just been added. The far field has no weight.
bool Loading::acts_on(Load const& load, int element) const {
  return context_.body.element_active(element) && !(load.timing.fades() && just_added_[element]) &&
         !context_.model.mesh.kind_at(element).infinite;
}

/// On an element that has just been added, a distributed load rises from 0 over the step, whatever the procedure and on
/// top of any amplitude. A point load is not scaled, so one that was waiting for its node comes at once (Abaqus
/// Analysis User's Guide 11.2.1).
Timing Loading::timing_on_added(Load const& load) {
  if (load.kind != Load::Kind::kPoint) return {Blend::kRampIn, load.timing.amplitude};
  return load.timing.blend == Blend::kHeld ? Timing{Blend::kSudden, load.timing.amplitude} : load.timing;
}

void Loading::add_load(Load const& load, Timing const& timing, std::vector<double>& forces) const {
  Body const& body = context_.body;
  Mesh const& mesh = context_.model.mesh;
  Vector<double> const vector = vector_of(load.vector);
  auto const add = [&](int node, Vector<double> const& force) {
    Dof const dof = body.layout.dof_of(node);
    NodeAccess<double>::add(forces.data(), &dof, force);
  };
  if (load.kind == Load::Kind::kPoint) {
    for (int const node : *load.targets) {
      bool const acts = body.node_active(node) && body.subdomain.owns(node) && !(load.timing.fades() && is_new(node));
      if (acts && (is_new(node) ? timing_on_added(load) : load.timing) == timing) add(node, vector);
    }
  }
  if (load.user || (load.is_pressure() && follows_)) return;
  for_loaded_elements(load, [&](Face const& face) {
    if (!acts_on(load, face.element) || !(timing_on(load, face.element) == timing)) return;
    if (load.faces && !is_plain(mesh, load, face)) {
      std::vector<int> const nodes = mesh.side_of(face).nodes;
      std::vector<Vector<double>> const own = face_forces(mesh, geometry_, face, load);
      for (std::size_t a = 0; a < nodes.size(); ++a) add(nodes[a], own[a]);
      return;
    }
    if (load.faces) {
      FaceNodes const nodes = mesh.nodes_of_face(face);
      auto const at = [&](int corner) { return vector_of(geometry_[nodes[corner % 4]]); };
      for (int a = 0; a < 4; ++a) add(nodes[a], vector.x * pressure_on_corner(at(a), at(a + 1), at(a + 2), at(a + 3)));
      return;
    }
    double const density = load.kind == Load::Kind::kGravity ? context_.model.material_of(face.element).density : 1;
    ElementVolume const volume = body.placed_volume(face.element);
    Indices const nodes = mesh.nodes_of_element(face.element);
    for (int a = 0; a < nodes.count; ++a)
      add(nodes[a], density *
                        (weighs_masses_ ? lumped_volume(mesh.shape_of(face.element), volume, a) : volume.of_node[a]) *
                        vector);
  });
}

void Loading::make_followers() {
  std::vector<FollowerPressure::PressedFace> pressed;
  for (Load const& load : context_.step.loads) {
    if (!load.is_pressure() || !(follows_ || load.user)) continue;
    for (Face const& face : *load.faces) {
      // DLOAD's pressures take a last factor, which is always 1.
      auto const timing =
          load.user ? timings_.end() : std::find(timings_.begin(), timings_.end(), timing_on(load, face.element));
      if (acts_on(load, face.element)) pressed.push_back({face, &load, static_cast<int>(timing - timings_.begin())});
    }
  }
  auto term = std::make_unique<FollowerPressure>(context_.body, pressed, timings_.size() + 1, follows_);
  followers_ = term.get();
  terms_.add(std::move(term));
}

void Loading::make_user_loads() {
  std::vector<Load> const& loads = context_.step.loads;
  if (std::none_of(loads.begin(), loads.end(), [](Load const& load) { return load.user.has_value(); })) return;
  std::vector<UserLoads::Target> targets;
  for (Load const& load : loads) {
    if (!load.user) continue;
    for_loaded_elements(load, [&](Face const& face) {
      if (acts_on(load, face.element)) targets.push_back({&load, face, just_added_[face.element]});
    });
  }
  user_loads_.emplace(context_, std::move(targets));
}

bool Loading::is_steady(Pattern const& pattern) const {
  Timing const& timing = pattern.timing;
  if (context_.step.procedure == Procedure::kGeostatic && !pattern.is_release) return true;
  bool const ramps = timing.blend == Blend::kRampIn || timing.blend == Blend::kRampOut;
  // A dynamic step looks at the loads before its start only to find the force that it releases.
  bool const looks_before = context_.step.procedure != Procedure::kDynamic || context_.releases_force();
  bool const passes_jump = looks_before && timing.blend != Blend::kHeld;
  return timing.amplitude == kNoAmplitude && !ramps && !passes_jump;
}

void Loading::separate_steady() {
  Field const& external = context_.body.external;
  Kokkos::deep_copy(external, 0.0);
  std::vector<bool> varies(external.size(), user_loads_ && user_loads_->has_body_force());
  for (Dof const dof : terms_.dofs().size() > 0 ? downloaded(terms_.dofs()) : std::vector<Dof>()) varies[dof] = true;
  for (Pattern const& pattern : patterns_) {
    if (is_steady(pattern)) {
      add_sparse(factor(pattern.timing, {}, pattern.is_release), pattern.forces, external);
    } else {
      for (Dof const dof : downloaded(pattern.forces.dofs)) varies[dof] = true;
    }
  }
  steady_part_ = nonzero_part(varies, varies.size());
  read_sparse(steady_part_, external);
}

void Loading::release(Field const& force, Blend blend) {
  auto const values = on_host(force);
  patterns_.push_back({{blend, kNoAmplitude}, true, nonzero_part(values.data(), values.size())});
  separate_steady();
}

void Loading::serialize(BodyArchive& archive) {
  bool releases = !patterns_.empty() && patterns_.back().is_release;
  bool at_once = releases && patterns_.back().timing.blend == Blend::kGone;
  auto const number = archive.numbers("/step");
  number("releases", releases);
  number("releases_at_once", at_once);
  if (!releases) return;
  Field const force = context_.body.nodal_field("highfill::released");
  if (!archive.loads()) write_sparse(patterns_.back().forces, force);
  archive.nodal("/step/released_force", force);
  if (archive.loads()) release(force, at_once ? Blend::kGone : Blend::kRampOut);
}

/// The deck's loads are taken at this load time in place of that one.
LoadTime Loading::effective(LoadTime const& load_time) const {
  Step const& step = context_.step;
  // A geostatic step has its whole load from the start, to meet the initial stress; only their difference is ramped.
  if (step.procedure == Procedure::kGeostatic) return {1, step.period};
  // Likewise in a first static step, a load that is there at once meets the initial stress and is not added on top of
  // it.
  bool const meets_stress = context_.index == 0 &&
                            (step.procedure == Procedure::kStatic || step.procedure == Procedure::kVisco) &&
                            context_.model.has_initial_stress();
  return {meets_stress ? 1 : load_time.jump, load_time.time};
}

double Loading::factor(Timing const& timing, LoadTime const& load_time, bool is_release) const {
  Step const& step = context_.step;
  auto const [jump, time] = is_release ? load_time : effective(load_time);
  double const amplitude = context_.model.amplitude_at(timing.amplitude, step, time);
  switch (timing.blend) {
    case Blend::kRampIn:
      return amplitude * time / step.period;
    case Blend::kRampOut:
      return amplitude * (1 - time / step.period);
    case Blend::kSudden:
      return amplitude * jump;
    case Blend::kGone:
      return amplitude * (1 - jump);
    default:
      return amplitude;
  }
}

bool Loading::changes(LoadTime const& from, LoadTime const& to) const {
  return user_loads_ || std::any_of(timings_.begin(), timings_.end(), [&](Timing const& timing) {
           return factor(timing, from, false) != factor(timing, to, false);
         });
}

bool Loading::jumps() const {
  if (user_loads_ && user_loads_->differ(effective({0, 0}), effective({1, 0}))) return true;
  return std::any_of(patterns_.begin(), patterns_.end(), [this](Pattern const& pattern) {
    return factor(pattern.timing, {0, 0}, pattern.is_release) != factor(pattern.timing, {1, 0}, pattern.is_release);
  });
}

void Loading::apply(LoadTime const& load_time) {
  Field const& external = context_.body.external;
  write_sparse(steady_part_, external);
  for (Pattern const& pattern : patterns_) {
    if (!is_steady(pattern))
      add_sparse(factor(pattern.timing, load_time, pattern.is_release), pattern.forces, external);
  }
  if (user_loads_) user_loads_->apply(effective(load_time), followers_);
  if (followers_ != nullptr) {
    std::vector<double> factors;
    factors.reserve(timings_.size() + 1);
    for (Timing const& timing : timings_) factors.push_back(factor(timing, load_time, false));
    factors.push_back(1);
    followers_->set_factors(factors);
  }
  terms_.add_to_loads();
}

}  // namespace highfill
