// *INITIAL CONDITIONS.
#include <fmt/format.h>

#include "host/deck/reading.hpp"

namespace highfill {
namespace {

StressField uniform_stress(Row const& row) {
  row.expect_at_most(7, "element or set, S11, S22, S33, S12, S13, S23");
  auto const at = [&row](int field) { return row.real_or(field, 0, "the stress"); };
  return {{at(1), at(2), at(3), at(4), at(5), at(6)}, {}, 0};
}

StressField geostatic_stress(Row const& row, Diagnostics& diagnostics) {
  row.expect_at_most(7, "element or set, stress 1, level 1, stress 2, level 2, K0 along x, K0 along y");
  double const first = row.real_or(1, 0, "the first vertical stress"),
               first_level = row.real_or(2, 0, "the first level");
  double const second = row.real_or(3, 0, "the second vertical stress"),
               second_level = row.real_or(4, 0, "the second level");
  double const along_x = row.real_or(5, 0, "the lateral coefficient"),
               along_y = row.real_or(6, along_x, "the lateral coefficient");
  if (first_level == second_level) {
    throw row.problem(fmt::format("both levels are {}; give the vertical stress at two different levels", first_level));
  }
  if (first + second > 0) diagnostics.warning(row.problem("the vertical stress is tensile; compression is negative"));
  Sym<double> const unit{along_x, along_y, 1, 0, 0, 0};
  return {first * unit, (second - first) / (second_level - first_level) * unit, first_level};
}

void read_stress(Card const& card, std::string const& instance, Reading& reading) {
  Model& model = reading.model;
  model.stress_field_of_element.resize(model.mesh.element_count(), -1);
  bool const geostatic = card.has("GEOSTATIC");
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    IndexSet const elements = reading.names.elements.members(row, 0, instance);
    StressField const field = geostatic ? geostatic_stress(row, reading.diagnostics) : uniform_stress(row);
    for (int const element : *elements)
      model.stress_field_of_element[element] = static_cast<int>(model.stress_fields.size());
    model.stress_fields.push_back(field);
    reading.stress_lines.push_back(row.where());
  });
}

void read_velocity(Card const& card, std::string const& instance, Reading& reading) {
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(3, "node or set, degree of freedom, velocity");
    int const dof = row.integer(1, "the degree of freedom");
    if (dof < 1 || dof > 6) throw row.problem(fmt::format("the degree of freedom is {}; use 1, 2 or 3", dof));
    InitialVelocity const velocity{reading.names.nodes.members(row, 0, instance), dof - 1,
                                   row.real_or(2, 0, "the velocity")};
    if (dof <= 3) reading.model.initial_velocities.push_back(velocity);
    if (dof > 3 && velocity.value != 0)
      throw row.problem("solid elements have no rotations; give the velocity of each node");
  });
}

}  // namespace

void read_initial_conditions(Reading& reading) {
  reading.for_cards("INITIAL CONDITIONS", [&reading](Card const& card, std::string const& instance) {
    card.text("TYPE");
    (card.choice("TYPE", {"STRESS", "VELOCITY"}) == 0 ? read_stress : read_velocity)(card, instance, reading);
  });
}

}  // namespace highfill
