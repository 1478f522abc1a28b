#include "kernels/loads.hpp"

namespace highfill {

void add_sparse(double factor, SparseField const& sparse, Field const& dense) {
  for_each_index(
      "highfill::add_sparse", sparse.dofs.size(),
      KOKKOS_LAMBDA(std::size_t i) { dense(sparse.dofs(i)) += factor * sparse.values(i); });
}

void write_sparse(SparseField const& sparse, Field const& dense) {
  for_each_index(
      "highfill::write_sparse", sparse.dofs.size(),
      KOKKOS_LAMBDA(std::size_t i) { dense(sparse.dofs(i)) = sparse.values(i); });
}

void read_sparse(SparseField const& sparse, Field const& dense) {
  for_each_index(
      "highfill::read_sparse", sparse.dofs.size(),
      KOKKOS_LAMBDA(std::size_t i) { sparse.values(i) = dense(sparse.dofs(i)); });
}

void add_follower_pressure(PressureOnFaces const& pressure, Field const& position, Field const& increment,
                           Field const& external) {
  for_each_index(
      "highfill::follower_pressure", pressure.nodes.size(), KOKKOS_LAMBDA(std::size_t i) {
        auto const at = [&](Dof const& node) {
          Vector<double> const x = NodeAccess<double>::gather(position.data(), &node);
          return increment.size() == 0 ? x : x + NodeAccess<double>::gather(increment.data(), &node);
        };
        Vector<double> const own = at(pressure.nodes(i));
        Vector<double> sum{};
        for (int k = pressure.first_corner(i); k < pressure.first_corner(i + 1); ++k) {
          PressureOnFaces::Corner const& corner = pressure.corners(k);
          double const size = corner.pressure * pressure.factors(corner.factor);
          if (corner.face < 0) {
            sum =
                sum + size * pressure_on_corner(own, at(corner.others[0]), at(corner.others[1]), at(corner.others[2]));
            continue;
          }
          PressureOnFaces::WholeFace const& face = pressure.faces(corner.face);
          FaceRule const& rule = pressure.rules(face.rule);
          Vector<double> x[FaceRule::kMostNodes] = {};
          for (int a = 0; a < rule.nodes; ++a) x[a] = at(face.nodes[a]);
          for (int point = 0; point < rule.points; ++point)
            sum =
                sum + size * face.shares[point] * rule.values[point][corner.node] * rule.area(point, x, face.thickness);
        }
        NodeAccess<double>::add(external.data(), &pressure.nodes(i), sum);
      });
}

void write_prescribed(DeviceArray<PrescribedDof> const& prescribed, Field const& changes, double jump_share,
                      Field const& target) {
  for_each_index(
      "highfill::write_driven", prescribed.size(), KOKKOS_LAMBDA(std::size_t i) {
        PrescribedDof const& own = prescribed(i);
        target(own.dof) = own.scale * changes(own.function) + jump_share * own.jump;
      });
}

void impose_acceleration(DeviceArray<PrescribedDof> const& prescribed, Field const& rates, double time,
                         Field const& velocity, Field const& imposed) {
  for_each_index(
      "highfill::impose_acceleration", prescribed.size(), KOKKOS_LAMBDA(std::size_t i) {
        PrescribedDof const& own = prescribed(i);
        imposed(own.dof) = (own.scale * rates(own.function) - velocity(own.dof)) / time;
      });
}

}  // namespace highfill
