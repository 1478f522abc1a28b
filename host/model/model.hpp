// The checked, plain description of an analysis: what a deck becomes and the solver starts from.
#pragma once

#include <set>
#include <string>
#include <vector>

#include <algorithm>
#include "host/model/amplitude.hpp"
#include "host/model/material.hpp"
#include "host/model/step.hpp"
#include "mesh/mesh.hpp"
#include "mesh/tie.hpp"

namespace highfill {

/// stress + (height - level) gradient.
struct StressField {
  Sym<double> stress{}, gradient{};
  double level = 0;
  Sym<double> omitted_gradient{};  // that an infinite element leaves out, to match its neighbour

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = StressField;
    visit_members(visit, member("stress", &Self::stress), member("gradient", &Self::gradient),
                  member("level", &Self::level), member("omitted_gradient", &Self::omitted_gradient, kNoPrint));
  }
};

struct InitialVelocity {
  IndexSet nodes;
  int direction = 0;
  double value = 0;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = InitialVelocity;
    visit_members(visit, member("nodes", &Self::nodes, kNodes), member("direction", &Self::direction),
                  member("value", &Self::value));
  }
};

/// The state variables of a user material.
struct InitialSolution {
  IndexSet elements;
  std::vector<double> values;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = InitialSolution;
    visit_members(visit, member("elements", &Self::elements, kElements), member("values", &Self::values));
  }
};

struct Term {
  int node = 0, direction = 0;
  double coefficient = 0;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Term;
    visit_members(visit, member("node", &Self::node, kNodes), member("direction", &Self::direction),
                  member("coefficient", &Self::coefficient));
  }
};

/// Its terms, times their displacements, sum to zero.
using Equation = std::vector<Term>;

/// What user subroutines may ask about the analysis.
struct JobFacts {
  std::string folder, name;     // of the deck
  int nodes = 0, elements = 0;  // in the whole model
  bool only_explicit = false;   // its steps

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = JobFacts;
    visit_members(visit, member("folder", &Self::folder), member("name", &Self::name), member("nodes", &Self::nodes),
                  member("elements", &Self::elements), member("only_explicit", &Self::only_explicit));
  }
};

/// A place where the first release misread a deck. Its checkpoints have another fingerprint in that part.
struct Correction {
  enum class Part { kNone, kMaterials, kInitialConditions, kSteps, kAll };
  Part part = Part::kAll;
  int first_step = 0;
  std::string what;  // empty where the answer is the same
};

struct Model {
  std::string title;
  JobFacts job;
  Mesh mesh;
  std::vector<int> node_numbers, element_numbers;  // for user subroutines; empty where no two labels are the same
  std::vector<Material> materials;
  std::vector<int> material_of_element;
  bool assumed_strain = false;                // is the usual hourglass control; otherwise stiffness is
  std::vector<int> other_control_of_element;  // 1 where a section asks for the other; empty if none does
  std::vector<Amplitude> amplitudes;
  std::vector<Equation> equations;
  std::vector<TiedNode> ties;

  std::vector<StressField> stress_fields;
  std::vector<int> stress_field_of_element;  // -1 for none; empty if there is no initial stress
  std::vector<InitialVelocity> initial_velocities;
  std::vector<double> void_ratio_of_node;  // 0 for none; empty if no node has one
  std::vector<FieldSetting> initial_fields;
  std::vector<double> peeq_of_element;  // empty if none has one
  std::vector<InitialSolution> initial_solutions;
  bool stress_by_routine = false, solution_by_routine = false, void_ratio_by_routine = false;  // SIGINI, SDVINI, VOIDRI
  int field_count = 0;  // the highest that any node is given
  bool has_temperature = false;

  std::vector<Step> steps;
  std::set<Variable> frame_variables;
  std::vector<HistoryColumn> history_columns;

  std::vector<std::string> warnings;  // may matter to the answer
  std::vector<std::string> notes;     // do not
  std::vector<Correction> corrections;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Model;
    visit_members(
        visit, member("title", &Self::title, kNoPrint | kRankZero), member("job", &Self::job, kNoPrint),
        member("mesh", &Self::mesh), member("node_numbers", &Self::node_numbers, kPerNode | kNoPrint),
        member("element_numbers", &Self::element_numbers, kPerElement | kNoPrint),
        member("materials", &Self::materials), member("material_of_element", &Self::material_of_element, kPerElement),
        member("assumed_strain", &Self::assumed_strain, kNoPrint),
        member("other_control_of_element", &Self::other_control_of_element, kPerElement | kNoPrint),
        member("amplitudes", &Self::amplitudes, kNoPrint), member("equations", &Self::equations),
        member("ties", &Self::ties), member("stress_fields", &Self::stress_fields),
        member("stress_field_of_element", &Self::stress_field_of_element, kPerElement),
        member("initial_velocities", &Self::initial_velocities),
        member("void_ratio_of_node", &Self::void_ratio_of_node, kPerNode),
        member("initial_fields", &Self::initial_fields), member("peeq_of_element", &Self::peeq_of_element, kPerElement),
        member("initial_solutions", &Self::initial_solutions), member("stress_by_routine", &Self::stress_by_routine),
        member("solution_by_routine", &Self::solution_by_routine),
        member("void_ratio_by_routine", &Self::void_ratio_by_routine),
        member("field_count", &Self::field_count, kNoPrint),
        member("has_temperature", &Self::has_temperature, kNoPrint), member("steps", &Self::steps),
        member("frame_variables", &Self::frame_variables, kNoPrint | kRankZero),
        member("history_columns", &Self::history_columns, kNoPrint | kRankZero),
        member("warnings", &Self::warnings, kNoPrint | kRankZero), member("notes", &Self::notes, kNoPrint | kRankZero),
        member("corrections", &Self::corrections, kNoPrint | kRankZero));
  }

  Material const& material_of(int element) const { return materials[material_of_element[element]]; }

  bool has_assumed_strain(int element) const {
    return mesh.kind_at(element).one_point &&
           assumed_strain != (!other_control_of_element.empty() && other_control_of_element[element] != 0);
  }

  template <class Holds>
  bool any_material(Holds const& holds) const {
    return std::any_of(materials.begin(), materials.end(), holds);
  }

  int node_number(int node) const { return node_numbers.empty() ? mesh.node_labels[node] : node_numbers[node]; }
  int element_number(int element) const {
    return element_numbers.empty() ? mesh.element_labels[element] : element_numbers[element];
  }

  /// The last before this one that leaves its state to the next; -1 if there is none.
  int lasting_step_before(int step) const;

  bool has_initial_stress() const { return !stress_fields.empty() || stress_by_routine; }
  Sym<double> initial_stress(int element, int point) const;
  Sym<double> initial_stress_at(int element, double height) const;

  /// The variables of a numbered family that any material has.
  std::vector<Variable> members_of(Variable family) const;

  /// At this time in a step, for an increment that starts there.
  Clock clock(int step, double step_time) const;

  // Both are false for kNoAmplitude.
  bool is_absolute(int amplitude) const { return amplitude != kNoAmplitude && amplitudes[amplitude].absolute; }
  bool follows_total_time(int amplitude) const { return amplitude != kNoAmplitude && amplitudes[amplitude].total_time; }

  /// The time that an amplitude reads at this time in the step.
  double amplitude_time(int amplitude, Step const& step, double step_time) const {
    return amplitudes[amplitude].total_time ? step.total_time(step_time) : step_time;
  }

  /// 1 for kNoAmplitude.
  double amplitude_at(int amplitude, Step const& step, double step_time) const {
    return amplitude == kNoAmplitude ? 1 : amplitudes[amplitude].at(amplitude_time(amplitude, step, step_time));
  }
};

/// For each element, a number that it shares with those that are added, removed and weakened with it, and have its
/// hourglass control. They are in the order in which they are first present, from 0 with no gaps.
std::vector<int> cohorts_of(Model const& model);

}  // namespace highfill
