#include "kernels/block_fields.hpp"

namespace highfill {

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

void write_point_fields(ElementBlock const& block, int places, Field const& at_nodes) {
  double* const fields = block.fields;
  double const* const shape_values = block.shape_values;
  Dof const* const dofs = block.dofs;
  FieldLayout const layout = block.layout;
  int const nodes = block.nodes, first = FieldLayout::kState + block.material.map.next_fields();
  int const count = block.material.map.field_count, skipped = 1 - block.material.map.temperatures;
  for_each_index(
      "highfill::write_point_fields", places, KOKKOS_LAMBDA(std::size_t index) {
        Dof const* const corners = dofs + index / layout.lanes * nodes * layout.lanes + index % layout.lanes;
        for (int field = 0; field < count; ++field) {
          auto const at = [&](int a) {
            return at_nodes(std::size_t{1} * corners[a * layout.lanes] / kDofsPerNode * kMostFieldSlots + skipped +
                            field);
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
