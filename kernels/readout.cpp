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

void read_elements(DeviceArray<ElementAddress> const& elements, bool of_states,
                   DeviceArray<ElementResult> const& results) {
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
        double total = 0, mean = 0;
        for (int point = 0; point < layout.points; ++point)
          total += fields.get(layout.point(point) + FieldLayout::kVolume);
        for (int point = 0; point < layout.points; ++point) {
          double const share = fields.get(layout.point(point) + FieldLayout::kVolume) / total;
          for (int const state : elements(i).states)
            mean += state == kAbsent ? 0 : share * fields.get(layout.point(point) + FieldLayout::kState + state);
        }
        means(i) = mean;
      });
}

void write_point_fields(ElementBlock const& block, int places, Field const& at_nodes, int values_per_node) {
  double* const fields = block.fields;
  double const* const shape_values = block.shape_values;
  Slot const* const slots = block.slots;
  FieldLayout const layout = block.layout;
  int const nodes = block.nodes, first = FieldLayout::kState + block.material.map.next_fields();
  int const count = block.material.map.field_count;
  for_each_index(
      "highfill::write_point_fields", places, KOKKOS_LAMBDA(std::size_t index) {
        Slot const* const corners = slots + index / layout.lanes * nodes * layout.lanes + index % layout.lanes;
        for (int field = 0; field < count; ++field) {
          auto const at = [&](int a) {
            return at_nodes(std::size_t{1} * corners[a * layout.lanes] / kSlotsPerNode * values_per_node + field);
          };
          for (int point = 0; point < layout.points; ++point) {
            double value = at(0);  // and differences from it, so that a uniform field stays so to the bit
            for (int a = 1; a < nodes; ++a)
              value += (layout.points == 1 ? 1.0 / nodes : shape_values[point * nodes + a]) * (at(a) - at(0));
            layout.fields_at<double>(fields, index).set(layout.point(point) + first + field, value);
          }
        }
      });
}

double largest_state(ElementBlock const& block, int places, int state, double sign) {
  double* const fields = block.fields;
  FieldLayout const layout = block.layout;
  double largest = 0;
  Kokkos::parallel_reduce(
      "highfill::largest_state", places,
      KOKKOS_LAMBDA(int index, double& most) {
        for (int point = 0; point < layout.points; ++point) {
          most = larger(
              most,
              sign * layout.fields_at<double>(fields, index).get(layout.point(point) + FieldLayout::kState + state));
        }
      },
      Kokkos::Max<double>(largest));
  return largest;
}

void read_mean_state(ElementBlock const& block, int places, int state, Field const& of_place) {
  double* const fields = block.fields;
  FieldLayout const layout = block.layout;
  int const first_place = block.first_place;
  for_each_index(
      "highfill::read_mean_state", places, KOKKOS_LAMBDA(std::size_t index) {
        double sum = 0;
        for (int point = 0; point < layout.points; ++point)
          sum += layout.fields_at<double>(fields, index).get(layout.point(point) + FieldLayout::kState + state);
        of_place(first_place + index) = sum / layout.points;
      });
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
