#include "kernels/readout.hpp"

namespace highfill {
namespace {

HIGHFILL_INLINE double dof_value(NodalState const& state, NodalQuantity quantity, std::size_t dof) {
  TimeStep const& update = state.update;
  if (quantity == NodalQuantity::kDisplacement) {
    return update.moved[dof] - (state.reference == nullptr ? 0 : state.reference[dof]);
  }
  bool const moves = update.velocity != nullptr && update.inverse_mass[dof] != 0;
  Kick<double> const now = moves ? update.kick<double>(dof) : Kick<double>{0, update.force[dof], 0};
  if (quantity == NodalQuantity::kReaction) {
    double const passed_on = state.transmitted == nullptr ? 0 : state.transmitted[dof];
    return state.status[dof] == kFree ? 0 : now.applied - update.external[dof] + passed_on;
  }
  if (quantity == NodalQuantity::kAcceleration || !moves) return now.acceleration;
  return update.velocity[dof] + 0.5 * update.dt_before * now.acceleration;
}

}  // namespace

void read_nodes(NodalState const& state, NodalQuantity quantity, DeviceArray<Dof> const& nodes, Field const& values) {
  for_each_index(
      "highfill::read_nodes", values.size(),
      KOKKOS_LAMBDA(std::size_t i) { values(i) = dof_value(state, quantity, nodes(i / 3) + i % 3); });
}

void read_elements(DeviceArray<ElementAddress> const& elements, bool of_states,
                   DeviceArray<ElementResult> const& results) {
  for_each_index(
      "highfill::read_elements", elements.size(), KOKKOS_LAMBDA(std::size_t i) {
        Fields<double> const fields{elements(i).fields, elements(i).layout.lanes};
        FieldLayout const layout = elements(i).layout;
        ElementResult mean{{}, layout.volume(fields)};
        for (int point = 0; point < layout.points; ++point) {
          int const first = layout.point(point);
          double const share = fields.get(first + FieldLayout::kVolume) / mean.volume;
          Sym<double> tensor =
              fields.get_sym(first + (of_states ? FieldLayout::kState + elements(i).states[0] : FieldLayout::kStress));
          if (elements(i).axes != kAbsent) {
            double axes[6];
            put(fields.get_sym(first + FieldLayout::kState + elements(i).axes), axes);
            tensor = rotated(axes_at(axes), tensor);
          }
          mean.tensor = mean.tensor + share * tensor;
        }
        results(i) = mean;
      });
}

void read_states(DeviceArray<ElementAddress> const& elements, Field const& means) {
  for_each_index(
      "highfill::read_states", elements.size(), KOKKOS_LAMBDA(std::size_t i) {
        FieldLayout const layout = elements(i).layout;
        Fields<double> const fields{elements(i).fields, layout.lanes};
        double const total = layout.volume(fields);
        double mean = 0;
        for (int point = 0; point < layout.points; ++point) {
          double const share = fields.get(layout.point(point) + FieldLayout::kVolume) / total;
          for (int const state : elements(i).states)
            mean += state == kAbsent ? 0 : share * fields.get(layout.point(point) + FieldLayout::kState + state);
        }
        means(i) = mean;
      });
}

}  // namespace highfill
