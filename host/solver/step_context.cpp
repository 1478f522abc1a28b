#include "host/solver/step_context.hpp"

#include <fmt/format.h>

#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

std::string place_text(Point const& point) {
  return fmt::format("({:.7g}, {:.7g}, {:.7g})", point[0], point[1], point[2]);
}

}  // namespace

std::string node_text(Mesh const& mesh, int node) {
  return fmt::format("node {} {}", mesh.node_name(node), place_text(mesh.coordinates[node]));
}

void StepContext::change_model() const {
  std::string const inverted = describe_element(body.change_elements(index));
  if (inverted.empty()) return;
  throw AnalysisFailure(at(
      0,
      inverted + " is inside out as it is added, since the ground has moved through it; use thicker elements there"));
}

bool StepContext::releases_force() const {
  return removes || adds || (!step.sudden && model.lasting_step_before(index) >= 0);
}

Clock StepContext::clock(double time) const {
  Clock own = model.clock(index, time);
  own.increment = static_cast<int>(std::min<long long>(report.increments + 1, Clock::kLastIncrement));
  return own;
}

void StepContext::call_routines(double time, std::function<void()> const& work) const {
  std::string complaint;
  try {
    work();
  } catch (UserStop const&) {
    complaint = last_complaint();
  }
  complaint = ranks::first_text(complaint);
  if (!complaint.empty()) throw AnalysisFailure(at(time, complaint));
}

double StepContext::announce(JobEvent event, Clock const& clock) const {
  double dt = clock.dt;
  if (!user_routines().follow_analysis()) return dt;
  call_routines(clock.step_time, [&] { dt = tell_routines(event, clock); });
  return event == JobEvent::kIncrementPlan ? -ranks::largest(-dt) : dt;
}

ElementTally StepContext::sum_forces(ElementSweep const& sweep) const {
  Kokkos::deep_copy(body.force, 0.0);
  count_sweep();
  return body.sweeper->sum_forces(sweep);
}

std::string StepContext::at(double time, std::string const& message) const {
  return fmt::format("step {}, t = {:.6g}: {}", step.name, time, message);
}

std::string StepContext::describe_element(int element) const {
  if (element < 0) return ranks::first_text("");
  return ranks::first_text(fmt::format("element {} ({}, near {})", model.mesh.element_name(element),
                                       model.material_of(element).name,
                                       place_text(element_box(model.mesh, element).centre())));
}

std::string StepContext::describe_node(int node) const {
  return ranks::first_text(node < 0 ? "" : node_text(model.mesh, node));
}

std::string StepContext::describe_fault(ElementTally const& tally) const {
  int const own = tally.fault_place < 0 ? -1 : body.layout.element_at(tally.fault_place);
  std::string const element = describe_element(own);
  std::string const complaint =
      ranks::first_text(own >= 0 && model.material_of(own).user.calls_any() ? last_complaint() : "");
  if (tally.fault == Fault::kNoReturn && !complaint.empty()) return "in " + element + ", " + complaint;
  if (tally.fault == Fault::kInverted)
    return element + " turned inside out; check its shape or ramp the load more slowly";
  if (tally.fault == Fault::kNoReturn)
    return "the stress in " + element + " could not be returned to the yield surface; check its hardening table";
  return "the stress in " + element +
         " is no longer a finite number (NaN); check the time increment, the loads and the units";
}

void StepContext::stop_at_fault(ElementTally const& tally, double time) const {
  if (tally.fault != Fault::kNone) throw AnalysisFailure(at(time, describe_fault(tally)));
}

}  // namespace highfill
