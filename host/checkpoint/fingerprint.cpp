// Stored checkpoints depend on every bit that is added here, and on the values of the enumerations. Add something new
// to the model's fingerprint only where a deck uses it.
#include "host/checkpoint/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/storage/checksum.hpp"
#include "host/user/routines.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

using SetChecksums = std::map<void const*, std::uint64_t>;

class Print {
 public:
  explicit Print(SetChecksums& sets) : sets_(sets) {}

  template <class... Values>
  Print& operator()(Values const&... values) {
    (add(values), ...);
    return *this;
  }

  std::string hex() const { return checksum_.hex(); }

 private:
  template <class Whole, std::enable_if_t<std::is_integral_v<Whole> || std::is_enum_v<Whole>, bool> = true>
  void add(Whole value) {
    auto const wide = static_cast<std::int64_t>(value);
    checksum_.add(&wide, sizeof wide);
  }

  /// To eleven digits, since the last few of a derived number depend on the compiler.
  void add(double value) {
    int exponent = 0;
    double const mantissa = std::frexp(value, &exponent);
    double const rounded = std::ldexp(std::round(std::ldexp(mantissa, 36)), exponent - 36) + 0.0;  // -0 becomes 0
    checksum_.add(&rounded, sizeof rounded);
  }

  void add(char const* name) { checksum_.add(name); }
  void add(Point const& point) { (*this)(point[0], point[1], point[2]); }
  void add(Sym<double> const& s) { (*this)(s.xx, s.yy, s.zz, s.xy, s.xz, s.yz); }
  void add(Face const& face) { (*this)(face.element, face.side); }
  void add(Term const& term) { (*this)(term.node, term.direction, term.coefficient); }
  void add(TableRow const& row) { (*this)(row.x, row.y); }
  void add(Cadence const& cadence) { (*this)(cadence.every, cadence.times, cadence.exact); }
  void add(StressField const& field) { (*this)(field.stress, field.gradient, field.level); }
  void add(InitialVelocity const& given) { (*this)(given.nodes, given.direction, given.value); }
  void add(MassScaling const& s) { (*this)(s.elements, s.factor, s.dt, s.rule, s.variable, s.cadence); }

  /// The weights follow from the mesh, and those near zero come and go with the rounding.
  void add(TiedNode const& tie) {
    (*this)(tie.node, tie.over_area.empty());
    for (auto const& [node, weight] : tie.at_point) {
      if (weight > 0.00123) add(node);
    }
  }

  void add(Vector<double> const& v) { (*this)(v.x, v.y, v.z); }
  void add(Span const& span) { (*this)(span.first, span.count); }
  void add(FieldSetting const& setting) { (*this)(setting.nodes, setting.field, setting.value); }
  void add(InitialSolution const& solution) { (*this)(solution.elements, solution.values); }
  void add(Elastic const& law) { (*this)("elastic", law.bulk, law.shear); }

  void add(Elastic const& elastic, DruckerPrager const& law) {
    (*this)("drucker-prager", elastic, law.tan_beta, law.tan_psi, law.peeq_per_multiplier);
  }

  void add(Elastic const& elastic, Cap const& law) {
    (*this)("cap", elastic, law.cohesion, law.tan_beta, law.eccentricity, law.alpha);
  }

  /// Returns whether the law is one of this model.
  template <class Meridian>
  bool add_if(Law const& law) {
    auto const* const circular = std::get_if<Circular<Meridian>>(&law);
    auto const* const other = std::get_if<LodeDependent<Meridian>>(&law);
    if (circular != nullptr) add(circular->elastic, circular->model);
    if (other != nullptr) add(other->elastic, other->model), add(other->flow_stress_ratio);
    return circular != nullptr || other != nullptr;
  }

  void add(MaterialParameters const& r) {
    (*this)("recipe", r.elasticity, r.plasticity, r.test, r.rate, r.eccentricity, r.deviatoric_eccentricity,
            r.intercept, r.csuh, r.hardening, r.cutoff, r.rates);
    for (int i = 0; i < 2; ++i) (*this)(r.creep[i], r.on_creep_time[i], r.creep_has_reference[i]);
    for (double const value : r.values) add(value);
  }

  /// Elasticity, Drucker-Prager and the cap count by their derived constants, and any other law by its parameters.
  void add(Material const& material) {
    Law const law = material.law();
    if (auto const* const elastic = std::get_if<Elastic>(&law)) {
      add(*elastic);
    } else if (!add_if<DruckerPrager>(law) && !add_if<Cap>(law)) {
      add(material.parameters);
    }
    (*this)(material.density, material.mass_damping, material.stiffness_damping, material.rows,
            material.initial_compaction());
    if (material.hourglass_scale != 1) (*this)("hourglass", material.hourglass_scale);
    if (material.map.count == material.map.of_law) return;
    Orientation const& axes = material.orientation;
    UserMaterial const& user = material.user;
    (*this)(material.map.count, material.grid_numbers, axes.system, axes.a, axes.b, axes.origin, axes.turned_about,
            axes.angle, user.routine, user.sets_fields, user.states, user.constants, user.source_checksum.c_str());
    if (material.grid.temperatures > 0) add("temperature");
    if (user.deletion > 0 || !user.field_constants.empty()) (*this)(user.deletion, user.field_constants);
  }

  template <class Value>
  void add(std::vector<Value> const& values) {
    add(values.size());
    if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      checksum_.add(values.data(), values.size() * sizeof(Value));
    } else {
      for (Value const& value : values) add(value);
    }
  }

  template <class Members>
  void add(std::shared_ptr<Members const> const& set) {
    auto const [known, is_new] = sets_.try_emplace(set.get(), 0);
    if (is_new && set) known->second = Print(sets_)(*set).checksum_.value();
    add(known->second);
  }

  Checksum checksum_;
  SetChecksums& sets_;
};

/// Coordinates count to a billionth of the model's size.
std::string print_mesh(Mesh const& mesh, Print print) {
  double const scale = std::ldexp(1.0, 30 - std::ilogb(1.1 * bounding_box(mesh).diagonal()));
  for (Point const& point : mesh.coordinates) {
    for (double const x : point) print(std::llrint(scale * x));
  }
  if (!mesh.thicknesses.empty()) print(mesh.thicknesses);
  return print(scale, mesh.node_labels, mesh.types, mesh.element_labels, mesh.corners).hex();
}

std::string print_step(Model const& model, Step const& step, Print print) {
  auto const print_amplitude = [&](int index) {
    print(index != kNoAmplitude);
    if (index == kNoAmplitude) return;
    Amplitude const& own = model.amplitudes[index];
    print(own.form, own.total_time, own.times, own.values, own.frequency);
  };
  print(step.procedure, step.finite_strain, step.sudden, step.stress_only, step.period, step.first_increment,
        step.largest_increment, step.fixed_increment, step.step_scale, step.linear_viscosity, step.quadratic_viscosity,
        step.mass_scaling, step.removed, step.added, step.frames, step.history, step.boundaries.size());
  if (step.is_strength_reduction()) print(step.weakened, step.factor_tolerance);
  if (!step.strained.empty()) print("with strain", step.strained);
  for (Boundary const& boundary : step.boundaries) {
    print(boundary.kind, boundary.nodes, boundary.direction, boundary.value);
    if (boundary.by_routine) print("DISP", user_routines().checksum.c_str());
    print_amplitude(boundary.amplitude);
  }
  for (Load const& load : step.loads) {
    print(load.kind, load.members, load.faces, load.vector, load.timing.blend);
    if (load.kind == Load::Kind::kHydrostatic) print(load.surface, load.level);
    if (load.user) print("DLOAD", load.user->type, load.user->magnitude, user_routines().checksum.c_str());
    print_amplitude(load.timing.amplitude);
  }
  for (FieldSetting const& setting : step.fields) {
    print(setting);
    print_amplitude(setting.amplitude);
  }
  return print.hex();
}

std::string print_initial_conditions(Model const& model, Print print) {
  print(model.stress_fields, model.stress_field_of_element, model.initial_velocities);
  if (!model.void_ratio_of_node.empty()) print("void ratio", model.void_ratio_of_node);
  if (!model.initial_fields.empty()) print("fields", model.initial_fields);
  if (!model.initial_solutions.empty()) print("solution", model.initial_solutions);
  if (model.stress_by_routine) print("SIGINI");
  if (model.solution_by_routine) print("SDVINI");
  if (model.void_ratio_by_routine) print("VOIDRI", user_routines().checksum.c_str());
  if (!model.peeq_of_element.empty()) print("hardening", model.peeq_of_element);
  return print.hex();
}

/// The index of the first that is changed or gone, or -1.
int first_change(std::vector<std::string> const& earlier, std::vector<std::string> const& now) {
  auto const changed = std::mismatch(earlier.begin(), earlier.end(), now.begin(), now.end()).first;
  return changed == earlier.end() ? -1 : static_cast<int>(changed - earlier.begin());
}

}  // namespace

Fingerprint fingerprint_of(Model const& model) {
  SetChecksums sets;
  Fingerprint all;
  all.model = {print_mesh(model.mesh, Print(sets)), Print(sets)(model.materials, model.material_of_element).hex(),
               Print(sets)(model.equations, model.ties).hex(), print_initial_conditions(model, Print(sets))};
  for (Step const& step : model.steps) all.steps.push_back(print_step(model, step, Print(sets)));
  for (HistoryColumn const& column : model.history_columns)
    all.history_columns.push_back(
        Print(sets)(kind_of(column.variable).name.c_str(), column.component, column.members).hex());
  for (Variable const variable : model.frame_variables) all.frame_variables.emplace_back(kind_of(variable).name);
  return all;
}

void excuse_corrections(Fingerprint& earlier, Fingerprint const& now, std::vector<Correction> const& corrections) {
  using Part = Correction::Part;
  for (Correction const& correction : corrections) {
    bool const all = correction.part == Part::kAll;
    for (std::size_t i = 1; i < std::min(earlier.model.size(), now.model.size()); ++i) {
      if (all || (correction.part == Part::kMaterials && i == 1) ||
          (correction.part == Part::kInitialConditions && i == 3))
        earlier.model[i] = now.model[i];
    }
    if (!all && correction.part != Part::kSteps) continue;
    for (std::size_t i = correction.first_step; i < std::min(earlier.steps.size(), now.steps.size()); ++i)
      earlier.steps[i] = now.steps[i];
    if (all && earlier.history_columns.size() <= now.history_columns.size())
      std::copy_n(now.history_columns.begin(), earlier.history_columns.size(), earlier.history_columns.begin());
  }
}

void put_new_columns_last(Fingerprint const& earlier, Fingerprint& now, std::vector<HistoryColumn>& columns) {
  std::vector<std::string>& prints = now.history_columns;
  for (std::size_t i = 0; i < std::min(earlier.history_columns.size(), prints.size()); ++i) {
    auto const place = static_cast<std::ptrdiff_t>(i);
    auto const found = std::find(prints.begin() + place, prints.end(), earlier.history_columns[i]) - prints.begin();
    if (found == static_cast<std::ptrdiff_t>(prints.size())) return;
    std::rotate(prints.begin() + place, prints.begin() + found, prints.begin() + found + 1);
    std::rotate(columns.begin() + place, columns.begin() + found, columns.begin() + found + 1);
  }
}

std::string obstacle_to_resuming(Fingerprint const& earlier, Fingerprint const& now, Model const& model) {
  constexpr char const* kParts[] = {
      "the mesh differs (a lift that is to be added later has to be in it from the start, removed in the first step)",
      "the materials or sections differ, or their user subroutines, or whether they keep strain for output",
      "the equations or ties differ (a deck with any dynamic step makes its ties node to surface)",
      "the initial conditions differ"};
  if (int const part = first_change(earlier.model, now.model); part >= 0) return kParts[std::min(part, 3)];
  if (earlier.steps.size() > now.steps.size())
    return fmt::format("it has reached step {}, and the deck has only {}", earlier.steps.size(), now.steps.size());
  if (int const step = first_change(earlier.steps, now.steps); step >= 0)
    return fmt::format("step {} ({}) differs, and only steps that have not begun may change", step + 1,
                       model.steps[step].name);
  if (int const column = first_change(earlier.history_columns, now.history_columns); column >= 0)
    return fmt::format("the request for column {} of history.csv differs, and requests may only be added", column + 4);
  for (std::string const& name : earlier.frame_variables) {
    if (std::count(now.frame_variables.begin(), now.frame_variables.end(), name) == 0)
      return fmt::format("the deck no longer asks for {} in the frames", name);
  }
  return "";
}

}  // namespace highfill
