#include "kernels/readout.hpp"

namespace highfill {
namespace {

HIGHFILL_INLINE double slot_value(NodalState const& state, NodalQuantity quantity, std::size_t slot) {
  TimeStep const& update = state.update;
  if (quantity == NodalQuantity::kDisplacement) {
    return update.moved[slot] - (state.reference == nullptr ? 0 : state.reference[slot]);
  }
  bool const moves = update.velocity != nullptr && update.mobility[slot] != 0;
  Kick<double> const now = moves ? update.kick<double>(slot) : Kick<double>{0, update.force[slot], 0};
  if (quantity == NodalQuantity::kReaction) {
    double const passed_on = state.transmitted == nullptr ? 0 : state.transmitted[slot];
    return state.freedom[slot] == kFree ? 0 : now.applied - update.external[slot] + passed_on;
  }
  if (quantity == NodalQuantity::kAcceleration || !moves) return now.acceleration;
  return update.velocity[slot] + 0.5 * update.dt_before * now.acceleration;
}

}  // namespace

void read_nodes(NodalState const& state, NodalQuantity quantity, DeviceArray<Slot> const& nodes, Field const& values) {
  for_each_index(
      "highfill::read_nodes", values.size(),
      KOKKOS_LAMBDA(std::size_t i) { values(i) = slot_value(state, quantity, nodes(i / 3) + i % 3); });
}

void read_elements(DeviceArray<ElementAddress> const& elements, DeviceArray<ElementResult> const& results) {
  for_each_index(
      "highfill::read_elements", elements.size(), KOKKOS_LAMBDA(std::size_t i) {
        Fields<double> const fields{elements(i).fields, elements(i).layout.lanes};
        FieldLayout const layout = elements(i).layout;
        ElementResult mean{};
        for (int point = 0; point < layout.points; ++point)
          mean.volume += fields.get(layout.point(point) + FieldLayout::kVolume);
        for (int point = 0; point < layout.points; ++point) {
          int const first = layout.point(point);
          double const share = fields.get(first + FieldLayout::kVolume) / mean.volume;
          mean.stress = mean.stress + share * fields.get_sym(first + FieldLayout::kStress);
          mean.peeq += layout.states > 0 ? share * fields.get(first + FieldLayout::kState) : 0;
        }
        results(i) = mean;
      });
}

double largest_state(ElementBlock const& block, int places, int state) {
  double* const fields = block.fields;
  FieldLayout const layout = block.layout;
  double largest = 0;
  Kokkos::parallel_reduce(
      "highfill::largest_state", places,
      KOKKOS_LAMBDA(int index, double& most) {
        for (int point = 0; point < layout.points; ++point) {
          most = larger(most,
                        layout.fields_at<double>(fields, index).get(layout.point(point) + FieldLayout::kState + state));
        }
      },
      Kokkos::Max<double>(largest));
  return largest;
}

void write_field(ElementBlock const& block, int places, int field, Field const& of_place) {
  double* const fields = block.fields;
  FieldLayout const layout = block.layout;
  int const first_place = block.first_place;
  for_each_index(
      "highfill::write_field", places, KOKKOS_LAMBDA(std::size_t index) {
        layout.fields_at<double>(fields, index).set(field, of_place(first_place + index));
      });
}

}  // namespace highfill
