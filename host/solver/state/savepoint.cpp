#include "host/solver/state/savepoint.hpp"

namespace highfill {

Field copy_of(Field const& field) {
  Field copy = uninitialised<double>("highfill::savepoint", field.size());
  Kokkos::deep_copy(copy, field);
  return copy;
}

Savepoint::Savepoint(Body const& body)
    : element_fields_(copy_of(body.element_fields)),
      position_(body.finite_strain ? copy_of(body.position) : Field()),
      displacement_(copy_of(body.displacement)),
      energies_(body.energies) {}

void Savepoint::restore(Body& body) const {
  Kokkos::deep_copy(body.element_fields, element_fields_);
  if (body.finite_strain) Kokkos::deep_copy(body.position, position_);
  Kokkos::deep_copy(body.displacement, displacement_);
  body.energies = energies_;
}

void Savepoint::serialize(BodyArchive& archive, std::string const& group) {
  energies_.serialize(archive.numbers(group + "/energies"));
  archive.element_fields(group + "/elements", element_fields_);
  if (position_.size() > 0) archive.nodal(group + "/position", position_);
  archive.nodal(group + "/displacement", displacement_);
}

void Savepoint::serialize_stall(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/stall");
  number("size", size);
  number("error", assessment.error);
  number("bend", assessment.bend);
  number("change", assessment.change);
  number("elastic_change", assessment.elastic_change);
  number("carried", assessment.carried);
  number("largest_flow", assessment.largest_flow);
  archive.nodal("/iteration/stall/travelled", travelled);
}

}  // namespace highfill
