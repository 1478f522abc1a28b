#include "host/solver/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/solver/state/layout.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {

MemoryNeed memory_needed(Model const& model, Backend backend) {
  constexpr std::size_t kNodalField = kDofsPerNode * sizeof(double);
  std::size_t const nodes = model.mesh.node_count(), elements = model.mesh.element_count(),
                    corners = model.mesh.corners.size();
  std::size_t element_fields = 0;
  for (int element = 0; element < model.mesh.element_count(); ++element)
    element_fields += field_layout(model, element, 1).count() * sizeof(double);
  bool const relaxes = std::any_of(model.steps.begin(), model.steps.end(),
                                   [](Step const& step) { return step.procedure != Procedure::kDynamic; });

  // Statics has more nodal fields, with its lists of loads, its coarse motions and the savepoint of a stalled
  // increment.
  std::size_t state = element_fields + corners * sizeof(Dof) + nodes * 9 * kNodalField;
  if (relaxes) state += element_fields + nodes * 14 * kNodalField;
  if (std::any_of(model.steps.begin(), model.steps.end(),
                  [](Step const& step) { return step.is_strength_reduction(); }))
    state += element_fields + nodes * 6 * kNodalField;
  auto const stiffens = [](Material const& material) { return material.map.current_moduli != kAbsent; };
  if (relaxes && std::any_of(model.materials.begin(), model.materials.end(), stiffens))
    state += nodes * 2 * kNodalField;
  std::size_t const set_up = nodes * 60 + elements * 30;
  if (backend == Backend::kOpenMP) return {state + set_up, 0};

  // Corner forces, adjacency and the scratch that sorts it, and a frame on its way out.
  state += corners * (3 * sizeof(double) + 4 * sizeof(unsigned)) + nodes * 4 * 3 * sizeof(double) + elements * 64;
  std::size_t const mirrors = element_fields + nodes * kNodalField;
  if (backend == Backend::kCuda) return {set_up + mirrors, state};
  return {state + set_up + mirrors, 0};
}

void expect_room(MemoryNeed const& needed, MemoryNeed const& free) {
  auto const refuse = [](std::size_t wanted, std::size_t there, char const* where, char const* remedy) {
    if (wanted <= there) return;
    throw MachineFailure(
        fmt::format("the analysis needs about {} bytes ({}) {}, and {} are free; use a coarser mesh or {}",
                    grouped(static_cast<long long>(wanted)), bytes_text(static_cast<double>(wanted)), where,
                    grouped(static_cast<long long>(there)), remedy));
  };
  refuse(needed.device, free.device, "on the GPU", "--backend openmp");
  refuse(needed.host, free.host, "of memory", "more machines");
}

}  // namespace highfill
