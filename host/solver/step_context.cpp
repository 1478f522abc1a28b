#include "host/solver/step_context.hpp"

#include <fmt/format.h>

#include <cmath>

namespace highfill {
namespace {

std::string place_text(Point const& point) {
  return fmt::format("({:.7g}, {:.7g}, {:.7g})", point[0], point[1], point[2]);
}

}  // namespace

ElementTally StepContext::sum_forces(ElementSweep const& sweep) const {
  Kokkos::deep_copy(body.force, 0.0);
  count_sweep();
  return body.sweeper->sum_forces(sweep);
}

std::string StepContext::at(double time, std::string const& message) const {
  return fmt::format("step {}, t = {:.6g}: {}", step.name, time, message);
}

std::string StepContext::describe_element(int element) const {
  return fmt::format("element {} ({}, near {})", model.mesh.element_name(element), model.material_of(element).name,
                     place_text(element_box(model.mesh, element).centre()));
}

std::string StepContext::describe_node(int node) const {
  return fmt::format("node {} {}", model.mesh.node_name(node), place_text(model.mesh.coordinates[node]));
}

std::string StepContext::describe_fault(ElementTally const& tally) const {
  std::string const element = describe_element(body.layout.element_at(tally.fault_place));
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

LargestMotion largest_motion(Body const& body, Field const& motion) {
  auto const slots = on_host(motion);
  LargestMotion largest;
  for (int node = 0; node < body.model.mesh.node_count(); ++node) {
    Slot const slot = body.layout.slot_of(node);
    double const size = std::hypot(slots(slot), slots(slot + 1), slots(slot + 2));
    if (size > largest.size) largest = {node, size};
  }
  return largest;
}

}  // namespace highfill
