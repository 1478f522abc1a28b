#include "host/deck/steps/distributed_loads.hpp"

#include <fmt/format.h>

#include <cmath>

#include "host/user/arguments.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

Point direction_in(Row const& row, Mesh const& mesh, char const* what) {
  Vector<double> const v = vector_in(row, 3, "the direction");
  double const length = std::hypot(v.x, v.y, v.z);
  if (length == 0)
    throw row.problem(
        fmt::format("{} has no direction; add one, such as {}", what, mesh.dimension() == 3 ? "0, 0, -1" : "0, -1"));
  if (mesh.dimension() == 2 && std::abs(v.z) > 1e-9 * length)
    throw row.problem(fmt::format("{} has a part along z, which a plane model cannot take; its vertical is y", what));
  return {v.x / length, v.y / length, mesh.dimension() == 2 ? 0 : v.z / length};
}

Load read_gravity(Row const& row, Reading& reading) {
  row.expect_at_most(6, "element or set, GRAV, g, direction x, y, z");
  Mesh const& mesh = reading.model.mesh;
  Load load{Load::Kind::kGravity,
            row.has(0) ? reading.names.elements.members(row, 0) : reading.all_elements(),
            nullptr,
            direction_in(row, mesh, "gravity"),
            {}};
  if (mesh.space == Space::kAxisymmetric && load.vector[0] != 0)
    throw row.problem("in an axisymmetric model gravity has to act along the axis; use 0, -1");
  return load;
}

Load read_body_force(Row const& row, char axis, Reading& reading) {
  row.expect_at_most(3, "element or set, load type, magnitude");
  Space const space = reading.model.mesh.space;
  if (axis == 'Z' && space == Space::kPlaneStrain)
    throw row.problem("a plane model cannot take BZ; its vertical is y, so use BY");
  Load load{Load::Kind::kBody, reading.names.elements.members(row, 0), nullptr, {}, {}};
  load.vector[axis == 'R' ? 0 : axis == 'Z' && space == Space::kAxisymmetric ? 1 : axis - 'X'] = 1;
  return load;
}

Load read_load(std::string const& label, Card const& card, Row const& row, Step const& step, Reading& reading) {
  Mesh const& mesh = reading.model.mesh;
  bool const by_element = card.is("DLOAD");
  if (by_element && label == "GRAV") return read_gravity(row, reading);
  if (by_element &&
      (label == "BX" || label == "BY" || label == "BZ" || (label == "BR" && mesh.space == Space::kAxisymmetric)))
    return read_body_force(row, label[1], reading);

  std::map<std::string, Load::Kind> const kinds{{"P", Load::Kind::kPressure},
                                                {"HP", Load::Kind::kHydrostatic},
                                                {"TRVEC", Load::Kind::kTraction},
                                                {"TRSHR", Load::Kind::kShear}};
  auto const kind = kinds.find(by_element && !label.empty() ? label.substr(0, label.size() - 1) : label);
  if (kind == kinds.end()) {
    throw row.problem(fmt::format(
        "load type \"{}\" is not supported; use {}", squeezed(row.text(1)),
        by_element ? "GRAV, BX, BY, BZ, BR, or Pn, HPn, TRVECn or TRSHRn for face n" : "P, HP, TRVEC or TRSHR"));
  }
  Load load{kind->second, nullptr, nullptr, {1, 0, 0}, {}};
  load.faces = by_element ? std::make_shared<std::vector<Face> const>(
                                reading.names.faces_on_side(mesh, *reading.names.elements.members(row, 0), row, label))
                          : reading.names.surface(row, 0);
  for (Face const& face : *load.faces) {
    if (mesh.kind_at(face.element).infinite)
      throw row.problem(fmt::format("element {} is infinite and takes no load on its faces; leave it out",
                                    mesh.element_name(face.element)));
  }
  if (load.kind == Load::Kind::kPressure) {
    row.expect_at_most(3, "where, load type, pressure");
  } else if (load.kind == Load::Kind::kHydrostatic) {
    row.expect_at_most(5, "where, load type, pressure, level of zero pressure, level of that pressure");
    load.surface = row.real_or(3, 0, "the level of zero pressure");
    load.level = row.real_or(4, 0, "the level of the pressure");
    if (load.surface <= load.level)
      throw row.problem(fmt::format("the pressure is zero at level {} and given at {}; the first has to be the higher",
                                    load.surface, load.level));
  } else {
    row.expect_at_most(6, "where, load type, magnitude, direction x, y, z");
    load.vector = direction_in(row, mesh, "the traction");
    if (step.finite_strain && (card.yes_or("FOLLOWER", true) || !card.yes_or("CONSTANT RESULTANT", false)))
      reading.diagnostics.warning(
          card.problem("a traction keeps its direction and its resultant as the face moves, as with FOLLOWER=NO, "
                       "CONSTANT RESULTANT=YES"));
  }
  return load;
}

}  // namespace

Load read_distributed_load(Card const& card, Row const& row, Step const& step, Reading& reading) {
  std::string const label = squeezed(row.text(1));
  bool const by_routine =
      label.size() > 2 && label.substr(label.size() - 2) == "NU" && (label[0] == 'P' || label[0] == 'B');
  Load load = read_load(label.substr(0, label.size() - (by_routine ? 2 : 0)), card, row, step, reading);
  if (!by_routine) return load;
  if (user_routines().dload == nullptr) throw row.problem(missing_routine("DLOAD"));
  // JLTYP is 1 to 3 for a body force, 20 + n on face n, and 0 on a surface.
  int const type = load.is_weight() ? body_force_axis(load) + 1 : card.is("DLOAD") ? 20 + (label[1] - '0') : 0;
  load.user = {type, row.real_or(2, 0, "the magnitude"), padded(type == 0 ? upper_case(unquoted(row.text(0))) : "")};
  return load;
}

int body_force_axis(Load const& load) { return load.vector[0] != 0 ? 0 : load.vector[1] != 0 ? 1 : 2; }

}  // namespace highfill
