#include "host/deck/syntax/keywords.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "host/support/text.hpp"

namespace highfill {
namespace {

std::vector<Keyword> make_keywords() {
  std::vector<Keyword> keywords;
  auto const read = [&](Role role, std::string_view names, std::string_view parameters) {
    for (std::string_view const name : between_commas(names)) keywords.push_back({name, role, true, parameters, {}});
  };
  auto const refuse = [&](Role role, std::string_view names, std::string_view remedy) {
    for (std::string_view const name : between_commas(names)) keywords.push_back({name, role, false, "*", remedy});
  };

  read(Role::kStructure, "HEADING", "SPARSE");
  read(Role::kStructure, "INCLUDE", "INPUT");
  read(Role::kStructure, "PART, ASSEMBLY", "NAME");
  read(Role::kStructure, "MATERIAL", "NAME, RTOL, SRATE FACTOR, STRAIN RATE REGULARIZATION");
  read(Role::kStructure, "INSTANCE", "NAME, PART");
  read(Role::kStructure, "END PART, END ASSEMBLY, END INSTANCE, END STEP, SYSTEM, PARAMETER", "");
  read(Role::kStructure, "NODE", "NSET, INPUT, SYSTEM");
  read(Role::kStructure, "ELEMENT", "TYPE, ELSET, INPUT");
  read(Role::kStructure, "NGEN", "NSET, LINE, SYSTEM");
  read(Role::kStructure, "NFILL", "NSET, BIAS, TWO STEP");
  read(Role::kStructure, "ELGEN", "ELSET, ALL NODES");
  read(Role::kStructure, "STEP", "NAME, NLGEOM, AMPLITUDE, INC, UNSYMM, SOLVER, EXTRAPOLATION, CONVERT SDI");

  read(Role::kAnywhere, "NSET", "NSET, ELSET, INSTANCE, GENERATE, INTERNAL, UNSORTED");
  read(Role::kAnywhere, "ELSET", "ELSET, INSTANCE, GENERATE, INTERNAL, UNSORTED");
  read(Role::kAnywhere, "SURFACE", "NAME, TYPE, INTERNAL, TRIM");
  read(Role::kAnywhere, "AMPLITUDE",
       "NAME, DEFINITION, TIME, VALUE, SCALEX, SCALEY, SHIFTX, SHIFTY, FIXED INTERVAL, BEGIN, SMOOTH, INPUT");
  read(Role::kAnywhere, "TIME POINTS", "NAME, GENERATE, INPUT");
  read(Role::kAnywhere, "BOUNDARY", "OP, TYPE, AMPLITUDE, FIXED, USER");
  read(Role::kModel, "SOLID SECTION", "ELSET, MATERIAL, ORIENTATION, CONTROLS, OFFSET");
  read(Role::kModel, "SECTION CONTROLS",
       "NAME, HOURGLASS, WEIGHT FACTOR, DISTORTION CONTROL, LENGTH RATIO, KINEMATIC SPLIT, SECOND ORDER ACCURACY, "
       "ELEMENT DELETION, MAX DEGRADATION");
  read(Role::kModel, "HOURGLASS STIFFNESS", "");
  read(Role::kModel, "ORIENTATION", "NAME, SYSTEM, DEFINITION");
  read(Role::kModel, "EQUATION", "INPUT");
  read(Role::kModel, "TIE", "NAME, TYPE, ADJUST, POSITION TOLERANCE, NO ROTATION, NO THICKNESS");
  read(Role::kModel, "INITIAL CONDITIONS", "TYPE, GEOSTATIC, VARIABLE, USER, INPUT");

  read(Role::kMaterial, "DENSITY, NO TENSION, NO COMPRESSION, USER OUTPUT VARIABLES", "");
  read(Role::kMaterial, "DEPVAR", "DELETE");
  read(Role::kMaterial, "USER DEFINED FIELD", "PROPERTIES");
  read(Role::kMaterial, "DAMPING", "ALPHA, BETA");
  read(Role::kMaterial, "ELASTIC", "TYPE, MODULI, DEPENDENCIES");
  read(Role::kMaterial, "POROUS ELASTIC", "SHEAR, DEPENDENCIES");
  read(Role::kMaterial, "CAP PLASTICITY, MOHR COULOMB HARDENING, TENSION CUTOFF", "DEPENDENCIES");
  read(Role::kMaterial, "MOHR COULOMB", "ECCENTRICITY, DEVIATORIC ECCENTRICITY, DEPENDENCIES");
  read(Role::kMaterial, "DRUCKER PRAGER", "SHEAR CRITERION, ECCENTRICITY, TEST DATA, DEPENDENCIES");
  read(Role::kMaterial, "DRUCKER PRAGER HARDENING", "TYPE, RATE, DEPENDENCIES");
  read(Role::kMaterial, "TRIAXIAL TEST DATA", "A, B, PT");
  read(Role::kMaterial, "PLASTIC", "HARDENING, RATE, DEPENDENCIES");
  read(Role::kMaterial, "RATE DEPENDENT, CLAY HARDENING", "TYPE, DEPENDENCIES");
  read(Role::kMaterial, "CAP HARDENING", "SCALESTRESS, DEPENDENCIES");
  read(Role::kMaterial, "CLAY PLASTICITY", "HARDENING, INTERCEPT, DEPENDENCIES");
  read(Role::kMaterial, "UH PLASTICITY", "SURFACE");
  read(Role::kMaterial, "CREEP, DRUCKER PRAGER CREEP", "LAW, TIME, DEPENDENCIES");
  read(Role::kMaterial, "CAP CREEP", "MECHANISM, LAW, TIME, DEPENDENCIES");
  read(Role::kMaterial, "USER MATERIAL", "CONSTANTS, TYPE, UNSYMM");
  read(Role::kMaterial,
       "CONDUCTIVITY, SPECIFIC HEAT, EXPANSION, PERMEABILITY, INELASTIC HEAT FRACTION, LATENT HEAT, SORPTION, POROUS "
       "BULK MODULI",
       "*");

  read(Role::kStep, "STATIC", "DIRECT, STABILIZE, FACTOR, ALLSDTOL, CONTINUE, LONG TERM, SOLVER");
  read(Role::kStep, "GEOSTATIC", "UTOL");
  read(Role::kStep, "VISCO", "CETOL, CREEP, STABILIZE, FACTOR, ALLSDTOL, CONTINUE");
  read(Role::kStep, "STRENGTH REDUCTION", "ELSET, TOLERANCE");
  read(Role::kStep, "FIELD", "VARIABLE, AMPLITUDE, OP, INPUT");
  read(Role::kStep, "TEMPERATURE", "AMPLITUDE, OP, INPUT");
  read(
      Role::kStep, "DYNAMIC",
      "EXPLICIT, DIRECT USER CONTROL, SCALE FACTOR, ELEMENT BY ELEMENT, FIXED TIME INCREMENTATION, IMPROVED DT METHOD, "
      "DIRECT, ALPHA, BETA, GAMMA, HAFTOL, NOHAF, HALFINC SCALE FACTOR, INITIAL, APPLICATION, TIME INTEGRATOR, "
      "INCREMENTATION, IMPACT");
  read(Role::kStep, "BULK VISCOSITY", "");
  read(Role::kStep, "FIXED MASS SCALING", "ELSET, FACTOR, DT, TYPE");
  read(Role::kStep, "VARIABLE MASS SCALING", "ELSET, DT, TYPE, FREQUENCY, NUMBER INTERVAL");
  read(Role::kStep, "MODEL CHANGE", "ADD, REMOVE, TYPE, ACTIVATE");
  read(Role::kStep, "CLOAD", "OP, AMPLITUDE, FOLLOWER");
  read(Role::kStep, "DLOAD, DSLOAD", "OP, AMPLITUDE, FOLLOWER, CONSTANT RESULTANT");
  read(Role::kStep, "OUTPUT",
       "FIELD, HISTORY, VARIABLE, FREQUENCY, NUMBER INTERVAL, TIME INTERVAL, TIME POINTS, TIME MARKS, OP, NAME, "
       "DIAGNOSTICS");
  read(Role::kStep, "NODE OUTPUT", "NSET, VARIABLE, GLOBAL, EXTERIOR");
  read(Role::kStep, "ELEMENT OUTPUT", "ELSET, VARIABLE, DIRECTIONS, POSITION, EXTERIOR");
  read(Role::kStep, "ENERGY OUTPUT", "ELSET, VARIABLE");
  read(Role::kStep, "NODE PRINT, NODE FILE", "NSET, FREQUENCY, TOTALS, SUMMARY, GLOBAL, OUTPUT");
  read(Role::kStep, "EL PRINT, EL FILE", "ELSET, FREQUENCY, TOTALS, SUMMARY, GLOBAL, OUTPUT, POSITION, DIRECTIONS");
  read(Role::kStep, "ENERGY PRINT, ENERGY FILE", "ELSET, FREQUENCY");
  read(Role::kStep,
       "CONTACT OUTPUT, CONTACT PRINT, CONTACT FILE, INCREMENTATION OUTPUT, INTEGRATED OUTPUT, SECTION PRINT, SECTION "
       "FILE",
       "*");

  read(
      Role::kHarmless,
      "PREPRINT, CONTROLS, SOLVER CONTROLS, SOLUTION TECHNIQUE, CONSTRAINT CONTROLS, DOMAIN DECOMPOSITION, SUBCYCLING, "
      "WAVEFRONT MINIMIZATION, PRINT, MONITOR, FILE FORMAT, FILE OUTPUT, DIAGNOSTICS",
      "*");
  // These act only through keywords that are refused.
  read(Role::kHarmless,
       "SURFACE INTERACTION, SURFACE BEHAVIOR, FRICTION, CONTACT CONTROLS, CONTACT DAMPING, ADAPTIVE MESH CONTROLS, "
       "DISTRIBUTION TABLE, INTEGRATED OUTPUT SECTION, PHYSICAL CONSTANTS",
       "*");
  read(Role::kHarmless, "RESTART", "WRITE, FREQUENCY, NUMBER INTERVAL, TIME MARKS, OVERLAY, SINGLE");

  refuse(Role::kMaterial,
         "DAMAGE INITIATION, DAMAGE EVOLUTION, HYPERELASTIC, HYPOELASTIC, POTENTIAL, SWELLING, "
         "VISCOELASTIC, EOS, CONCRETE, CONCRETE DAMAGED PLASTICITY, "
         "CONCRETE COMPRESSION HARDENING, CONCRETE TENSION STIFFENING, CONCRETE COMPRESSION DAMAGE, "
         "CONCRETE TENSION DAMAGE, SHEAR FAILURE",
         "use one of the laws in docs/materials.md, or a *USER MATERIAL");
  refuse(Role::kAnywhere,
         "CONTACT, CONTACT PAIR, CONTACT INCLUSIONS, CONTACT PROPERTY ASSIGNMENT, MPC, COUPLING, KINEMATIC, "
         "DISTRIBUTING, RIGID BODY, EMBEDDED ELEMENT",
         "join parts with *TIE or *EQUATION, or by sharing their nodes");
  refuse(Role::kAnywhere, "SOILS",
         "there is no pore pressure or consolidation; analyse the drained soil in a *STATIC or *VISCO step");
  refuse(Role::kAnywhere, "FREQUENCY, BUCKLE, HEAT TRANSFER, DYNAMIC TEMPERATURE-DISPLACEMENT",
         "a step may be *STATIC, *GEOSTATIC, *VISCO, *DYNAMIC or *STRENGTH REDUCTION");
  refuse(Role::kAnywhere, "NCOPY, NMAP, ELCOPY", "write the nodes and elements out, or use *NGEN, *NFILL and *ELGEN");
  refuse(Role::kAnywhere, "CFLOW, DFLOW, DSFLOW, FLOW, SFLOW", "there is no pore pressure; analyse the drained soil");
  refuse(Role::kAnywhere,
         "TRANSFORM, DISTRIBUTION, ADAPTIVE MESH, IMPORT, "
         "MASS, SPRING, DASHPOT, SHELL SECTION, BEAM SECTION, EULERIAN SECTION, FOUNDATION, NONSTRUCTURAL MASS",
         "remove it if the analysis can do without it");
  return keywords;
}

std::vector<Keyword> const& keywords() {
  static std::vector<Keyword> const list = make_keywords();
  return list;
}

/// What is left of a name in capitals after these letters, whatever blanks it has; nothing if it starts otherwise.
std::optional<std::string_view> after_letters(std::string_view name, std::string_view letters) {
  for (char const letter : letters) {
    name = trimmed(name);
    if (name.empty() || name[0] != letter) return std::nullopt;
    name.remove_prefix(1);
  }
  return name;
}

}  // namespace

std::string squeezed(std::string_view text) {
  std::string result = upper_case(text);
  result.erase(std::remove_if(result.begin(), result.end(), is_blank), result.end());
  return result;
}

int match_name(std::string_view text, std::vector<std::string_view> const& names) {
  constexpr std::size_t kShortest = 3;
  std::string const wanted = squeezed(text);
  int found = -1, starts = 0;
  for (int i = 0; i < static_cast<int>(names.size()); ++i) {
    std::optional<std::string_view> const rest = after_letters(names[i], wanted);
    if (rest && rest->empty()) return i;
    if (!rest || wanted.size() < kShortest) continue;
    found = i;
    ++starts;
  }
  return starts == 1 ? found : -1;
}

Keyword const* find_keyword(std::string_view text) {
  static auto const by_name = [] {  // some decks have a keyword line for each element
    std::map<std::string, Keyword const*> all;
    for (Keyword const& keyword : keywords()) all[squeezed(keyword.name)] = &keyword;
    return all;
  }();
  if (auto const found = by_name.find(squeezed(text)); found != by_name.end()) return found->second;
  std::vector<std::string_view> names;
  for (Keyword const& keyword : keywords()) names.push_back(keyword.name);
  int const index = match_name(text, names);
  return index < 0 ? nullptr : &keywords()[index];
}

std::vector<std::string_view> parameters_of(Keyword const& keyword) { return between_commas(keyword.parameters); }

std::vector<std::string> supported_keywords() {
  std::vector<std::string> names;
  for (Keyword const& keyword : keywords()) {
    if (keyword.supported) names.push_back("*" + std::string(keyword.name));
  }
  return names;
}

}  // namespace highfill
