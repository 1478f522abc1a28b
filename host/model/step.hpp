// A step with all that acts in it. What earlier steps left in force has been carried in, so a step stands alone.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/model/output_request.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

using FaceSet = std::shared_ptr<std::vector<Face> const>;

constexpr int kNoAmplitude = -1;

/// How a load runs through the step. Its factor is this times its amplitude, if it has one.
enum class Blend {
  kHeld,     // 1, as it was before the step
  kRampIn,   // from 0 to 1
  kRampOut,  // from 1 to 0
  kSudden,   // 1, and 0 just before the step
  kGone,     // 0, and 1 just before the step
};

struct Timing {
  Blend blend = Blend::kHeld;
  int amplitude = kNoAmplitude;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Timing;
    visit_members(visit, member("blend", &Self::blend), member("amplitude", &Self::amplitude, kAmplitude));
  }

  /// It belongs to an earlier step, and is on its way out.
  bool fades() const { return blend == Blend::kRampOut || blend == Blend::kGone; }
  bool operator==(Timing const& other) const { return blend == other.blend && amplitude == other.amplitude; }
};

/// What the subroutine DLOAD is told of a load whose magnitude it gives.
struct UserLoad {
  int type = 0;  // JLTYP
  double magnitude = 0;
  std::array<char, 80> surface{};  // SNAME, padded with blanks

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = UserLoad;
    visit_members(visit, member("type", &Self::type), member("magnitude", &Self::magnitude),
                  member("surface", &Self::surface, kNoPrint));
  }
};

struct Load {
  enum class Kind { kPoint, kGravity, kBody, kPressure, kHydrostatic, kTraction, kShear };

  Kind kind = Kind::kPoint;
  IndexSet targets;  // nodes for a point load; elements for gravity and body force
  FaceSet faces;     // for the rest
  Point vector{};    // force, acceleration, force per volume or traction; a pressure is its first component
  Timing timing;
  double surface = 0, level = 0;   // hydrostatic pressure is 0 from the first up, and has its magnitude at the second
  std::optional<UserLoad> user{};  // with it, the vector is a unit one

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Load;
    visit_members(visit, member("kind", &Self::kind), member("targets", &Self::targets, kLoadTarget),
                  member("faces", &Self::faces, kElements), member("vector", &Self::vector),
                  member("timing", &Self::timing), member("surface", &Self::surface), member("level", &Self::level),
                  member("user", &Self::user));
  }

  bool is_weight() const { return kind == Kind::kGravity || kind == Kind::kBody; }
  bool is_pressure() const { return kind == Kind::kPressure || kind == Kind::kHydrostatic; }
};

struct Boundary {
  enum class Kind {
    kHold,  // where the step found it
    kDisplacement,
    kVelocity,
    kRamp,  // a displacement that ramps even in a dynamic step
  };

  Kind kind = Kind::kHold;
  IndexSet nodes;
  int direction = 0;  // 0 to 2
  double value = 0;
  int amplitude = kNoAmplitude;
  bool by_routine = false;  // DISP

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Boundary;
    visit_members(visit, member("kind", &Self::kind), member("nodes", &Self::nodes, kNodes),
                  member("direction", &Self::direction), member("value", &Self::value),
                  member("amplitude", &Self::amplitude, kAmplitude), member("by_routine", &Self::by_routine));
  }
};

struct MassScaling {
  enum class Rule { kBelowMin, kUniform, kSetEqual };

  IndexSet elements;
  double factor = 1;
  double dt = 0;  // the stable step to reach; 0 for none
  Rule rule = Rule::kBelowMin;
  bool variable = false;
  Cadence cadence;  // of variable scaling

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = MassScaling;
    visit_members(visit, member("elements", &Self::elements, kElements), member("factor", &Self::factor),
                  member("dt", &Self::dt), member("rule", &Self::rule), member("variable", &Self::variable),
                  member("cadence", &Self::cadence));
  }
};

struct FieldSetting {
  static constexpr int kTemperature = -1;

  IndexSet nodes;
  int field = 0;  // from 0, or kTemperature
  double value = 0;
  int amplitude = kNoAmplitude;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = FieldSetting;
    visit_members(visit, member("nodes", &Self::nodes, kNodes), member("field", &Self::field),
                  member("value", &Self::value), member("amplitude", &Self::amplitude, kAmplitude));
  }
};

/// The stress that an added element starts from, where its law needs confinement.
struct LiftStress {
  int element = 0;
  Point weight_above{};  // on a unit of area, in the direction in which it acts

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = LiftStress;
    visit_members(visit, member("element", &Self::element, kElements), member("weight_above", &Self::weight_above));
  }
};

enum class Procedure { kStatic, kGeostatic, kDynamic, kVisco, kStrengthReduction };

/// Abaqus's numbers for the kinds of step, which user subroutines are shown.
enum ProcedureKey {
  kStaticKey = 1,
  kDirectStaticKey = 2,
  kImplicitKey = 11,
  kDirectImplicitKey = 12,
  kExplicitKey = 17,
  kViscoKey = 22,
  kGeostaticKey = 61,
};

struct Step {
  std::string name;
  Procedure procedure = Procedure::kStatic;
  ProcedureKey key = kStaticKey;
  bool finite_strain = false;
  bool sudden = false;       // loads with no amplitude come on at once
  bool stress_only = false;  // *GEOSTATIC, UTOL: the stress is kept and the displacement is not
  double start_time = 0, period = 1;

  double first_increment = 0, largest_increment = 0;  // 0 where the deck leaves it to the solver
  bool fixed_increment = false;                       // first_increment throughout
  double step_scale = 1;                              // on the stable step
  double linear_viscosity = 0.06, quadratic_viscosity = 1.2;
  std::vector<MassScaling> mass_scaling;

  std::vector<int> removed, added;   // elements
  std::vector<int> strained;         // those of the added ones that come WITH STRAIN
  std::vector<Boundary> boundaries;  // where two name a node and direction, the later holds
  std::vector<FieldSetting> fields;  // likewise
  std::vector<Load> loads;
  std::vector<LiftStress> lift_stresses;  // by element

  std::vector<Cadence> frames, history;

  std::vector<int> weakened;        // the elements whose strength is reduced
  double factor_tolerance = 0.005;  // relative, of the safety factor

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Step;
    visit_members(
        visit, member("name", &Self::name, kNoPrint), member("procedure", &Self::procedure),
        member("key", &Self::key, kNoPrint), member("finite_strain", &Self::finite_strain),
        member("sudden", &Self::sudden), member("stress_only", &Self::stress_only),
        member("start_time", &Self::start_time, kNoPrint), member("period", &Self::period),
        member("first_increment", &Self::first_increment), member("largest_increment", &Self::largest_increment),
        member("fixed_increment", &Self::fixed_increment), member("step_scale", &Self::step_scale),
        member("linear_viscosity", &Self::linear_viscosity), member("quadratic_viscosity", &Self::quadratic_viscosity),
        member("mass_scaling", &Self::mass_scaling), member("removed", &Self::removed, kElements),
        member("added", &Self::added, kElements), member("strained", &Self::strained, kElements),
        member("boundaries", &Self::boundaries), member("fields", &Self::fields), member("loads", &Self::loads),
        member("lift_stresses", &Self::lift_stresses, kNoPrint), member("frames", &Self::frames),
        member("history", &Self::history), member("weakened", &Self::weakened, kElements),
        member("factor_tolerance", &Self::factor_tolerance));
  }

  /// It leaves the state as it found it, and takes none of the total time.
  bool is_strength_reduction() const { return procedure == Procedure::kStrengthReduction; }
  double total_time(double step_time) const { return is_strength_reduction() ? start_time : start_time + step_time; }

  /// Even under NLGEOM it works on the shape that it found.
  bool keeps_shape() const { return stress_only || is_strength_reduction(); }

  bool has_weight() const {
    return std::any_of(loads.begin(), loads.end(), [](Load const& load) { return load.is_weight(); });
  }
  /// Whether time is real for the soil.
  bool creeps() const { return procedure == Procedure::kDynamic || procedure == Procedure::kVisco; }
};

}  // namespace highfill
