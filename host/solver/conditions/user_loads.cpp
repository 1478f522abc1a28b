#include "host/solver/conditions/user_loads.hpp"

#include <algorithm>

#include "host/solver/conditions/face_loads.hpp"
#include "host/user/condition_calls.hpp"
#include "kernels/node_algebra.hpp"

namespace highfill {

UserLoads::UserLoads(StepContext const& context, std::vector<Target> targets)
    : context_(context), targets_(std::move(targets)) {
  std::vector<Load> const& loads = context.step.loads;
  if (std::any_of(loads.begin(), loads.end(), [](Load const& load) { return load.user && load.is_weight(); }))
    body_force_ = context.body.nodal_field("highfill::user_body_force");
}

std::vector<Vector<double>> UserLoads::points_of(Target const& target, std::vector<Point> const& coordinates) const {
  Mesh const& mesh = context_.model.mesh;
  std::vector<Vector<double>> points;
  if (target.load->faces) {
    PlacedFace const face(mesh, coordinates, target.face);
    for (int point = 0; point < face.rule.points; ++point) points.push_back(face.position(point));
    return points;
  }
  ElementKind const& kind = mesh.kind_at(target.face.element);
  Indices const nodes = mesh.nodes_of_element(target.face.element);
  points.resize(kind.points());
  for (int i = 0; i < kind.points() * nodes.count; ++i) {
    double const share = kind.points() == 1 ? 1.0 / nodes.count : kind.rule->values[i];
    points[i / nodes.count] = points[i / nodes.count] + share * vector_of(coordinates[nodes[i % nodes.count]]);
  }
  return points;
}

/// Of what the routine gives for the end of the last step, and of what it gives now. Strength reduction keeps a load
/// that was in force as it was.
std::pair<double, double> UserLoads::shares(Target const& target, LoadTime const& load_time) const {
  double const ramp = load_time.time / context_.step.period;
  if (target.just_added) return {0, ramp};
  switch (target.load->timing.blend) {
    case Blend::kHeld:
      return context_.step.is_strength_reduction() ? std::pair(1.0, 0.0)
                                                   : std::pair(1 - load_time.jump, load_time.jump);
    case Blend::kRampOut:
      return {1 - ramp, 0};
    case Blend::kGone:
      return {1 - load_time.jump, 0};
    case Blend::kRampIn:
    case Blend::kSudden:
      break;
  }
  return {0, load_time.jump};
}

std::vector<double> UserLoads::magnitudes(LoadTime const& load_time, bool of_faces) const {
  Model const& model = context_.model;
  Step const& step = context_.step;
  std::vector<Point> moved = context_.body.finite_strain ? context_.body.geometry() : std::vector<Point>();
  for (Point& point : moved) point = point_of(vector_of(point) + vector_of(context_.body.subdomain.origin()));
  int const last = model.lasting_step_before(context_.index);
  Clock const before = last < 0 ? Clock() : model.clock(last, model.steps[last].period);
  Clock now = context_.clock(load_time.time);
  if (step.procedure == Procedure::kDynamic) now.increment = std::max(now.increment - 1, 1);  // it has been counted

  std::vector<double> values;
  context_.call_routines(load_time.time, [&] {
    for (Target const& target : targets_) {
      if (target.load->is_weight() == of_faces) continue;
      auto const [of_before, of_now] = shares(target, load_time);
      int number = 0;
      for (Vector<double> const& point : points_of(target, moved.empty() ? model.mesh.coordinates : moved)) {
        auto const at = [&, own = ++number](Clock const& clock) {
          return call_dload(*target.load->user, clock, model.element_number(target.face.element), own, point);
        };
        values.push_back((of_before > 0 ? of_before * at(before) : 0) + (of_now > 0 ? of_now * at(now) : 0));
      }
    }
  });
  return values;
}

bool UserLoads::differ(LoadTime const& a, LoadTime const& b) const {
  bool const on_faces = magnitudes(a, true) != magnitudes(b, true),
             within = magnitudes(a, false) != magnitudes(b, false);
  return ranks::any(on_faces || within);
}

/// Like any body force, it is per unit of volume as the element was placed.
void UserLoads::add_body_forces(std::vector<double> const& magnitudes) const {
  Body const& body = context_.body;
  Mesh const& mesh = context_.model.mesh;
  std::vector<double> forces(body.layout.dof_count());
  auto magnitude = magnitudes.begin();
  for (Target const& target : targets_) {
    if (!target.load->is_weight()) continue;
    int const element = target.face.element;
    ElementKind const& kind = mesh.kind_at(element);
    Indices const nodes = mesh.nodes_of_element(element);
    ElementVolume const placed = body.placed_volume(element);
    double const growth = placed.total / element_volume(mesh, element).total;
    for (int point = 0; point < kind.points(); ++point, ++magnitude) {
      double const volume = kind.points() == 1 ? 0 : growth * point_volume(mesh, mesh.coordinates, element, point);
      for (int a = 0; a < nodes.count; ++a) {
        double const share =
            kind.points() == 1 ? placed.of_node[a] : volume * kind.rule->values[point * nodes.count + a];
        Dof const dof = body.layout.dof_of(nodes[a]);
        NodeAccess<double>::add(forces.data(), &dof, (*magnitude * share) * vector_of(target.load->vector));
      }
    }
  }
  body.exchange.sum(forces);
  upload(forces, body_force_);
  combine(1, body_force_, 1, body.external);
}

void UserLoads::apply(LoadTime const& load_time, FollowerPressure* pressures) const {
  if (has_body_force()) add_body_forces(magnitudes(load_time, false));
  if (pressures != nullptr) pressures->set_user_pressures(magnitudes(load_time, true));
}

}  // namespace highfill
