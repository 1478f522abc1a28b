// *INITIAL CONDITIONS, and the lines of *FIELD and *TEMPERATURE.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_data.hpp"
#include "host/deck/reading.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

StressField uniform_stress(Row const& row, Space space) {
  row.expect_at_most(7, "element or set, S11, S22, S33, S12, S13, S23");
  auto const at = [&row](int field) { return row.real_or(field, 0, "the stress"); };
  if (space != Space::kSolid && (at(5) != 0 || at(6) != 0 || (space == Space::kPlaneStress && at(4) != 0)))
    throw row.problem(fmt::format("a plane element has only {}; remove the rest",
                                  space == Space::kPlaneStress ? "S11, S22, S12" : "S11, S22, S33, S12"));
  if (space == Space::kPlaneStress) return {{at(1), at(2), 0, at(3), 0, 0}, {}, 0};
  return {{at(1), at(2), at(3), at(4), at(5), at(6)}, {}, 0};
}

Space space_of(Row const& row, Mesh const& mesh, std::vector<int> const& elements) {
  auto const thin = static_cast<std::size_t>(std::count_if(elements.begin(), elements.end(), [&mesh](int element) {
    return mesh.kind_at(element).space == Space::kPlaneStress;
  }));
  if (thin > 0 && thin < elements.size())
    throw row.problem("the set mixes plane stress and plane strain; give each its own line");
  return thin > 0 ? Space::kPlaneStress : mesh.space;
}

StressField geostatic_stress(Row const& row, Space space, Reading& reading) {
  row.expect_at_most(7, "element or set, stress 1, level 1, stress 2, level 2, K0 along x, K0 across it");
  double const first = row.real_or(1, 0, "the first vertical stress"),
               first_level = row.real_or(2, 0, "the first level");
  double const second = row.real_or(3, 0, "the second vertical stress"),
               second_level = row.real_or(4, 0, "the second level");
  double const along_x = row.real_or(5, 0, "the lateral coefficient");
  double across = row.real_or(6, along_x, "the lateral coefficient");
  if (space == Space::kAxisymmetric && across != along_x) {
    reading.diagnostics.warning(row.problem(fmt::format(
        "around an axis the first lateral coefficient gives the hoop stress too, so {} is not used", across)));
    reading.note_correction(Correction::Part::kInitialConditions,
                            "took the hoop stress from the second lateral coefficient");
    across = along_x;
  }
  if (first_level == second_level) {
    throw row.problem(fmt::format("both levels are {}; give the vertical stress at two different levels", first_level));
  }
  if (first + second > 0)
    reading.diagnostics.warning(row.problem("the vertical stress is tensile; compression is negative"));
  Sym<double> const unit = space == Space::kSolid
                               ? Sym<double>{along_x, across, 1, 0, 0, 0}
                               : Sym<double>{along_x, 1, space == Space::kPlaneStress ? 0 : across, 0, 0, 0};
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
    Space const space = space_of(row, model.mesh, *elements);
    StressField const field = geostatic ? geostatic_stress(row, space, reading) : uniform_stress(row, space);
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
    IndexSet const nodes = reading.names.nodes.members(row, 0, instance);
    double const value = row.real_or(2, 0, "the velocity");
    if (value == 0 && dof > reading.model.mesh.dimension() && dof <= 6) return;
    reading.model.initial_velocities.push_back({nodes, reading.direction_in(row, 1), value});
  });
}

void read_void_ratio(Card const& card, std::string const& instance, Reading& reading) {
  Model& model = reading.model;
  if (calls_routine(card, user_routines().voidri, "VOIDRI")) return void(model.void_ratio_by_routine = true);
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
      double const share =
          varies ? (model.mesh.coordinates[node][model.mesh.vertical()] - first_level) / (second_level - first_level)
                 : 0;
      double const ratio = model.void_ratio_of_node[node] = first + share * (second - first);
      if (ratio <= 0)
        throw row.problem(
            fmt::format("the void ratio at node {} is {:g}; use values above 0", model.mesh.node_name(node), ratio));
    }
  });
}

void read_initial_field(Card const& card, std::string const& instance, Reading& reading) {
  for (FieldSetting const& setting : read_field(card, field_of(card), instance, reading))
    reading.model.initial_fields.push_back(setting);
}

void read_initial_temperature(Card const& card, std::string const& instance, Reading& reading) {
  for (FieldSetting const& setting : read_field(card, FieldSetting::kTemperature, instance, reading))
    reading.model.initial_fields.push_back(setting);
}

void read_initial_peeq(Card const& card, std::string const& instance, Reading& reading) {
  Model& model = reading.model;
  model.peeq_of_element.resize(model.mesh.element_count());
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    double const peeq = row.real_or(1, 0, "the plastic strain");
    if (peeq < 0) throw row.problem(fmt::format("the plastic strain is {}; use 0 or more", peeq));
    for (int field = 2; field < row.size(); ++field) {
      if (row.real_or(field, 0, "the backstress") != 0)
        throw row.problem("hardening is isotropic, so there is no backstress; give PEEQ alone");
    }
    IndexSet const elements = reading.names.elements.members(row, 0, instance);
    for (int const element : *elements) {
      if (model.material_of_element[element] < 0) continue;
      Material const& material = model.material_of(element);
      bool const is_elastic = !material.parameters.yields() && material.user.routine == UserMaterial::Routine::kNone;
      if (peeq > 0 && !is_elastic && !material.traits.takes_initial_peeq)
        throw row.problem(
            fmt::format("only Mises and Drucker-Prager materials start from a given PEEQ, and element {} is of {}; "
                        "leave it out, and set the start in the material's own data",
                        model.mesh.element_name(element), material.name));
      model.peeq_of_element[element] = peeq;
    }
  });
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

bool calls_routine(Card const& card, void const* routine, char const* name) {
  if (!card.has("USER")) return false;
  if (!card.is("BOUNDARY")) card.expect_no_rows();
  if (routine == nullptr) throw card.problem(missing_routine(name));
  return true;
}

int field_of(Card const& card) {
  if (card.is("TEMPERATURE")) return FieldSetting::kTemperature;
  int const number = card.count_or("VARIABLE", 1);
  if (number < 1 || number > kMostFields)
    throw card.problem(fmt::format("VARIABLE is {}; use 1 to {}", number, kMostFields));
  return number - 1;
}

std::vector<FieldSetting> read_field(Card const& card, int field, std::string const& instance, Reading& reading) {
  int const amplitude = amplitude_of(card, reading);
  reading.model.field_count = std::max(reading.model.field_count, field + 1);
  if (field == FieldSetting::kTemperature) reading.model.has_temperature = true;
  bool const absolute = reading.model.is_absolute(amplitude);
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
  constexpr decltype(&read_stress) kReaders[] = {read_stress,      read_solution,      read_void_ratio,
                                                 read_velocity,    read_initial_field, read_initial_temperature,
                                                 read_initial_peeq};
  reading.for_cards(Reader::kInitialConditions, [&](Card const& card, std::string const& instance) {
    card.text("TYPE");
    int const type =
        card.choice("TYPE", {"STRESS", "SOLUTION", "RATIO", "VELOCITY", "FIELD", "TEMPERATURE", "HARDENING"});
    if (type > 2 && card.has("USER"))
      throw card.problem("USER goes only with TYPE=STRESS, SOLUTION or RATIO; give the values in the deck");
    kReaders[type](card, instance, reading);
    if (reading.model.stress_by_routine && !reading.model.stress_fields.empty())
      throw card.problem("SIGINI sets the stress everywhere, and the deck gives some too; keep one of the two");
    if (reading.model.void_ratio_by_routine && !reading.model.void_ratio_of_node.empty())
      throw card.problem("VOIDRI sets the void ratio everywhere, and the deck gives some too; keep one of the two");
  });
}

}  // namespace highfill
