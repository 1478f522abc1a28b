#include "host/solver/conditions/host_motion.hpp"

#include "host/user/condition_calls.hpp"

namespace highfill {

double unit_change(StepContext const& context, Boundary::Kind kind, int amplitude, double from, double to) {
  Model const& model = context.model;
  Step const& step = context.step;
  bool const displaces = kind != Boundary::Kind::kVelocity;
  if (amplitude == kNoAmplitude) return displaces ? (to - from) / step.period : to - from;
  if (displaces) return model.amplitude_at(amplitude, step, to) - model.amplitude_at(amplitude, step, from);
  return model.amplitudes[amplitude].integral(model.amplitude_time(amplitude, step, from),
                                              model.amplitude_time(amplitude, step, to));
}

HostMotion::HostMotion(StepContext const& context, std::vector<Member> members)
    : members_(std::move(members)), is_empty_(!ranks::any(!members_.empty())) {
  if (is_empty_) return;
  std::vector<PrescribedDof> prescribed;
  std::vector<Dof> dofs;
  for (Member const& member : members_) {
    Dof const first = context.body.layout.dof_of(member.node);
    prescribed.push_back({first + member.boundary->direction, static_cast<int>(prescribed.size()), 1, 0});
    dofs.insert(dofs.end(), {first, first + 1, first + 2});
  }
  dofs_ = uploaded("highfill::host_driven", prescribed);
  at_nodes_ = {uploaded("highfill::host_driven_nodes", dofs), Field("highfill::host_displacement", dofs.size())};
}

/// Of each member's node. A dynamic step in finite strain keeps only the position up to date.
std::vector<Point> HostMotion::displacements(StepContext const& context) const {
  Body const& body = context.body;
  read_sparse(at_nodes_, body.finite_strain ? body.position : body.displacement);
  std::vector<double> const values = downloaded(at_nodes_.values);
  std::vector<Point> moved(members_.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    double const original =
        context.model.mesh.coordinates[members_[i / 3].node][i % 3] - body.subdomain.origin()[i % 3];
    moved[i / 3][i % 3] = values[i] - (body.finite_strain ? original : 0);
  }
  return moved;
}

/// The displacement or the velocity that the deck prescribes, as DISP changes it.
double HostMotion::value_of(StepContext const& context, std::size_t member, double time,
                            std::vector<Point> const& moved) const {
  auto const& [boundary, node, start] = members_[member];
  bool const ramps = boundary->amplitude == kNoAmplitude && boundary->kind != Boundary::Kind::kVelocity;
  double const given = ramps ? start + (boundary->value - start) * time / context.step.period
                             : boundary->value * context.model.amplitude_at(boundary->amplitude, context.step, time);
  if (!boundary->by_routine) return given;
  Vector<double> position = vector_of(context.model.mesh.coordinates[node]);
  if (context.body.finite_strain) position = position + vector_of(moved[member]);
  return call_disp(given, context.clock(time), context.model.node_number(node), boundary->direction,
                   point_of(position));
}

std::vector<double> HostMotion::changes(StepContext const& context, LoadTime const& from, LoadTime const& to) const {
  std::vector<Point> const moved = displacements(context);
  std::vector<double> changes(members_.size());
  context.call_routines(from.time, [&] {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      Boundary const& boundary = *members_[i].boundary;
      auto const at = [&](double time) { return value_of(context, i, time, moved); };
      if (boundary.kind == Boundary::Kind::kVelocity) {
        changes[i] = (to.time - from.time) * at((from.time + to.time) / 2);
      } else if (context.step.procedure == Procedure::kDynamic) {
        changes[i] = at(to.time) - at(from.time);
      } else {
        changes[i] = members_[i].start + to.jump * (at(to.time) - members_[i].start) - moved[i][boundary.direction];
      }
    }
  });
  return changes;
}

std::vector<double> HostMotion::jumps(StepContext const& context) const {
  std::vector<Point> const moved = displacements(context);
  std::vector<double> jumps(members_.size());
  context.call_routines(0, [&] {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (members_[i].boundary->kind != Boundary::Kind::kVelocity)
        jumps[i] = value_of(context, i, 0, moved) - members_[i].start;
    }
  });
  return jumps;
}

void HostMotion::move_to(StepContext const& context, double time) const {
  if (is_empty_) return;
  constexpr int kPieces = 64;  // of the midpoint rule, for a velocity from DISP
  Body const& body = context.body;
  bool const dynamic = context.step.procedure == Procedure::kDynamic;
  std::vector<Point> const moved = displacements(context);
  std::vector<double> targets(members_.size());
  context.call_routines(time, [&] {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      Boundary const& boundary = *members_[i].boundary;
      auto const at = [&](double when) { return value_of(context, i, when, moved); };
      targets[i] = members_[i].start;
      if (boundary.kind != Boundary::Kind::kVelocity) {
        targets[i] = at(time) + (dynamic ? members_[i].start - at(0) : 0);
      } else if (!boundary.by_routine) {
        targets[i] += boundary.value * unit_change(context, boundary.kind, boundary.amplitude, 0, time);
      } else {
        for (int piece = 0; piece < kPieces; ++piece) targets[i] += time / kPieces * at(time * (piece + 0.5) / kPieces);
      }
    }
  });
  if (!dynamic || !body.finite_strain)
    write_prescribed(dofs_, uploaded("highfill::targets", targets), 0, body.displacement);
  if (!body.finite_strain) return;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    int const direction = members_[i].boundary->direction;
    targets[i] += context.model.mesh.coordinates[members_[i].node][direction] - body.subdomain.origin()[direction];
  }
  write_prescribed(dofs_, uploaded("highfill::targets", targets), 0, body.position);
}

}  // namespace highfill
