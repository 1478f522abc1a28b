// The fingerprint of format 1, which took a material's parameters by position. Its checkpoints depend on every bit that
// is added here. Something that the first release could not read needs only to change the checksum, where a deck uses
// it.
#include <algorithm>

#include "host/checkpoint/digest.hpp"
#include "host/checkpoint/fingerprint.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// A material's parameters as format 1 had them.
struct FirstParameters {
  enum Elasticity { kIsotropic, kEngineering, kAnisotropic, kPorousPoisson, kPorousShear };
  enum Plasticity {
    kNone,
    kNoTension,
    kNoCompression,
    kLinearCone,
    kHyperbolicCone,
    kExponentCone,
    kCap,
    kMohrCoulomb,
    kClay,
    kUnifiedHardening,
    kLaterLaw
  };

  /// Where each keyword's data line starts among the values.
  enum Place { kElastic = 0, kPlastic = 21, kFirstCreep = 32, kSecondCreep = 36, kRate = 40, kValues = 42 };

  Elasticity elasticity = kIsotropic;
  Plasticity plasticity = kNone;
  HardeningTest test = HardeningTest::kCompression;
  RateParameters rate;
  std::array<CreepParameters, 2> creep;
  double eccentricity = -1, deviatoric_eccentricity = -1, intercept = -1;
  bool csuh = false;
  Span hardening, cutoff;
  std::array<double, kValues> values{};

  explicit FirstParameters(MaterialParameters const& parameters) {
    double* next = &values[kElastic];
    for_each_number(parameters.elasticity, [&next](double value) { *next++ = value; });
    elasticity = static_cast<Elasticity>(parameters.elasticity.index());
    if (auto const* const own = std::get_if<PorousElasticity>(&parameters.elasticity)) {
      if (own->shear_modulus > 0) elasticity = kPorousShear;
      put(kElastic, {own->kappa, own->shear_modulus > 0 ? own->shear_modulus : own->poisson, own->tensile_limit, 0});
    }
    std::visit([this](auto const& law) { this->take(law); }, parameters.law);
    for (int i = 0; i < 2; ++i)
      put(i == 0 ? kFirstCreep : kSecondCreep,
          {creep[i].coefficient, creep[i].stress_exponent, creep[i].time_exponent, creep[i].reference});
    put(kRate, {rate.multiplier, rate.exponent});
  }

 private:
  void put(Place first, std::initializer_list<double> line) { std::copy(line.begin(), line.end(), &values[first]); }

  template <class Later>
  void take(Later const& /*law*/) {
    plasticity = kLaterLaw;
  }

  void take(NoPlasticity const& /*law*/) { plasticity = kNone; }
  void take(OneSidedParameters const& law) { plasticity = law.carries_tension ? kNoCompression : kNoTension; }

  void take(ConeParameters const& law) {
    bool const hyperbolic = law.meridian == Cone::Meridian::kHyperbolic;
    plasticity = law.is_linear() ? kLinearCone : hyperbolic ? kHyperbolicCone : kExponentCone;
    if (law.is_linear() && !law.is_mises)
      put(kPlastic, {law.friction_angle, law.flow_stress_ratio, law.dilation_angle});
    if (!law.is_linear())
      put(kPlastic,
          {hyperbolic ? law.friction_angle : law.a, hyperbolic ? law.tensile_strength : law.b, 0, law.dilation_angle});
    test = law.test;
    rate = law.rate;
    creep[0] = law.creep;
    eccentricity = law.eccentricity;
    hardening = law.hardening;
  }

  void take(CapParameters const& law) {
    plasticity = kCap;
    put(kPlastic, {law.cohesion, law.friction_angle, law.eccentricity, law.initial_compaction, law.transition_radius,
                   law.flow_stress_ratio});
    creep = {law.cohesion_creep, law.consolidation_creep};
    hardening = law.hardening;
  }

  void take(MohrCoulombParameters const& law) {
    plasticity = kMohrCoulomb;
    put(kPlastic, {law.friction_angle, law.dilation_angle});
    eccentricity = law.eccentricity;
    deviatoric_eccentricity = law.deviatoric_eccentricity;
    hardening = law.hardening;
    cutoff = law.cutoff;
  }

  void take(ClayParameters const& law) {
    plasticity = kClay;
    put(kPlastic, {law.lambda, law.critical_ratio, law.hardening.count > 0 ? law.initial_compaction : law.initial_size,
                   law.wet_cap, law.flow_stress_ratio});
    intercept = law.intercept;
    hardening = law.hardening;
  }

  void take(UnifiedHardeningParameters const& law) {
    plasticity = kUnifiedHardening;
    put(kPlastic, {law.critical_ratio, law.lambda, law.kappa, law.poisson, law.n, law.z, law.chi, law.m, law.beta,
                   law.t0, law.pref});
    csuh = law.is_csuh;
  }
};

std::vector<double> first_grid_numbers(Material const& material) {
  std::vector<double> numbers = material.grid_lines();
  material.for_grid_nodes([&numbers](MaterialParameters const& at, std::vector<double> const& rows) {
    FirstParameters const first(at);
    numbers.insert(numbers.end(), first.values.begin(), first.values.end());
    numbers.insert(numbers.end(), rows.begin(), rows.end());
  });
  return numbers;
}

class FirstPrint : public Digest<FirstPrint> {
 public:
  using Digest::add;
  using Digest::Digest;

  void add(Term const& term) { (*this)(term.node, term.direction, term.coefficient); }
  void add(Cadence const& cadence) { (*this)(cadence.every, cadence.times, cadence.exact); }
  void add(StressField const& field) { (*this)(field.stress, field.gradient, field.level); }
  void add(InitialVelocity const& given) { (*this)(given.nodes, given.direction, given.value); }
  void add(MassScaling const& s) { (*this)(s.elements, s.factor, s.dt, s.rule, s.variable, s.cadence); }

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
    if (other != nullptr) {
      add(other->elastic, other->model);
      add(other->flow_stress_ratio);
    }
    return circular != nullptr || other != nullptr;
  }

  void add(FirstParameters const& r) {
    (*this)("recipe", r.elasticity, r.plasticity, r.test, r.rate.law, r.eccentricity, r.deviatoric_eccentricity,
            r.intercept, r.csuh, r.hardening, r.cutoff, r.rate.table);
    for (CreepParameters const& creep : r.creep) (*this)(creep.form, creep.on_creep_time, creep.has_reference);
    for (double const value : r.values) add(value);
  }

  /// Elasticity, Drucker-Prager and the cap count by their derived constants, and any other law by its parameters.
  void add(Material const& material) {
    Law const law = material.law();
    if (auto const* const elastic = std::get_if<Elastic>(&law)) {
      add(*elastic);
    } else if (!add_if<DruckerPrager>(law) && !add_if<Cap>(law)) {
      add(FirstParameters(material.parameters));
    }
    (*this)(material.density, material.mass_damping, material.stiffness_damping, material.rows,
            material.traits.initial_compaction);
    if (material.hourglass_scale != 1) (*this)("hourglass", material.hourglass_scale);
    if (material.map.count == material.map.of_law) return;
    Orientation const& axes = material.orientation;
    UserMaterial const& user = material.user;
    (*this)(material.map.count, first_grid_numbers(material), axes.system, axes.a, axes.b, axes.origin,
            axes.turned_about, axes.angle, user.routine, user.sets_fields, user.states, user.constants,
            user.source_checksum.c_str());
    if (material.grid.temperatures > 0) add("temperature");
    if (user.deletion > 0 || !user.field_constants.empty()) (*this)(user.deletion, user.field_constants);
  }
};

std::string print_mesh(Mesh const& mesh, FirstPrint print) {
  double const scale = print.add_coordinates();
  if (!mesh.thicknesses.empty()) print(mesh.thicknesses);
  return print(scale, mesh.node_labels, mesh.types, mesh.element_labels, mesh.corners).hex();
}

std::string print_step(Model const& model, Step const& step, FirstPrint print) {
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
    print(load.kind, load.targets, load.faces, load.vector, load.timing.blend);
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

std::string print_initial_conditions(Model const& model, FirstPrint print) {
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

}  // namespace

Fingerprint first_fingerprint_of(Model const& model) {
  SetChecksums sets;
  auto const print = [&] { return FirstPrint(model, sets); };
  Fingerprint all = fingerprint_of_output(model);
  all.model = {print_mesh(model.mesh, print()), print()(model.materials, model.material_of_element).hex(),
               print()(model.equations, model.ties).hex(), print_initial_conditions(model, print())};
  for (Step const& step : model.steps) all.steps.push_back(print_step(model, step, print()));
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

}  // namespace highfill
