// *INITIAL CONDITIONS, and the lines of *FIELD.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/material_data.hpp"
#include "host/deck/reading.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// Returns whether the card hands its job to this routine.
bool calls_routine(Card const& card, void const* routine, char const* name) {
  if (!card.has("USER")) return false;
  card.expect_no_rows();
  if (routine == nullptr) throw card.problem(missing_routine(name));
  return true;
}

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
  if (calls_routine(card, user_routines().sigini, "SIGINI")) return void(model.stress_by_routine = true);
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

void read_void_ratio(Card const& card, std::string const& instance, Reading& reading) {
  Model& model = reading.model;
  model.void_ratio_of_node.resize(model.mesh.node_count());
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(5, "node or set, void ratio 1, level 1, void ratio 2, level 2");
    double const first = row.real(1, "the void ratio"), first_level = row.real_or(2, 0, "the first level");
    double const second = row.real_or(3, 0, "the second void ratio"),
                 second_level = row.real_or(4, 0, "the second level");
    bool const varies = second != 0 && second != first;
    if (varies && first_level == second_level)
      throw row.problem(fmt::format("both levels are {}; give the void ratio at two different levels", first_level));
    IndexSet const nodes = reading.names.nodes.members(row, 0, instance);
    for (int const node : *nodes) {
      double const share = varies ? (model.mesh.coordinates[node][2] - first_level) / (second_level - first_level) : 0;
      double const ratio = model.void_ratio_of_node[node] = first + share * (second - first);
      if (ratio <= 0)
        throw row.problem(
            fmt::format("the void ratio at node {} is {:g}; use values above 0", model.mesh.node_name(node), ratio));
    }
  });
}

void read_initial_field(Card const& card, std::string const& instance, Reading& reading) {
  for (FieldSetting const& setting : read_field(card, instance, reading))
    reading.model.initial_fields.push_back(setting);
}

/// How many lines an entry takes follows from its material's *DEPVAR.
void read_solution(Card const& card, std::string const& instance, Reading& reading) {
  Model& model = reading.model;
  if (calls_routine(card, user_routines().sdvini, "SDVINI")) return void(model.solution_by_routine = true);
  for (int line = 0; line < card.row_count(); ++line) {
    Row const row = card.row(line);
    if (row.size() == 0) continue;
    InitialSolution solution{reading.names.elements.members(row, 0, instance), {}};
    int count = 0;
    for (int const element : *solution.elements) {
      if (model.material_of_element[element] < 0) return;
      count = std::max(count, model.material_of(element).user.states);
    }
    Record record;
    record.add(row);
    while (record.slots() < count + 1) {
      if (++line == card.row_count())
        throw row.problem(fmt::format(
            "*DEPVAR gives {} state variables, and the data end before that; give 7 here and then 8 a line", count));
      record.add(card.row(line));
    }
    record.expect_at_most(count + 1, fmt::format("element or set, and the {} state variables of its *DEPVAR", count));
    for (int i = 1; i <= count; ++i) solution.values.push_back(record.real_or(i, 0, "the state variable"));
    model.initial_solutions.push_back(std::move(solution));
  }
}

}  // namespace

std::vector<FieldSetting> read_field(Card const& card, std::string const& instance, Reading& reading) {
  int const field = card.count_or("VARIABLE", 1) - 1, amplitude = amplitude_of(card, reading);
  if (field < 0 || field >= kMostFields)
    throw card.problem(fmt::format("VARIABLE is {}; use 1 to {}", field + 1, kMostFields));
  reading.model.field_count = std::max(reading.model.field_count, field + 1);
  bool const absolute = amplitude != kNoAmplitude && reading.model.amplitudes[amplitude].absolute;
  std::vector<FieldSetting> settings;
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(2, "node or set, value");
    settings.push_back({reading.names.nodes.members(row, 0, instance), field,
                        absolute ? 1 : row.real_or(1, 0, "the value"), amplitude});
  });
  return settings;
}

void read_initial_conditions(Reading& reading) {
  constexpr decltype(&read_stress) kReaders[] = {read_stress, read_solution, read_velocity, read_void_ratio,
                                                 read_initial_field};
  reading.for_cards("INITIAL CONDITIONS", [&](Card const& card, std::string const& instance) {
    card.text("TYPE");
    int const type = card.choice("TYPE", {"STRESS", "SOLUTION", "VELOCITY", "RATIO", "FIELD"});
    if (type > 1 && card.has("USER"))
      throw card.problem("USER goes only with TYPE=STRESS or SOLUTION; give the values in the deck");
    kReaders[type](card, instance, reading);
    if (reading.model.stress_by_routine && !reading.model.stress_fields.empty())
      throw card.problem("SIGINI sets the stress everywhere, and the deck gives some too; keep one of the two");
  });
}

}  // namespace highfill
