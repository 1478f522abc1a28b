// Every keyword that is known: where it may stand, who reads it, and its parameters.
#include "host/deck/materials/material_options.hpp"
#include "host/deck/syntax/keywords.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

std::vector<Keyword> make_keywords() {
  std::vector<Keyword> keywords;
  auto const read = [&](Role role, Reader reader, std::string_view names, std::string_view parameters) {
    for (std::string_view const name : between_commas(names))
      keywords.push_back({name, role, true, parameters, {}, reader});
  };
  auto const refuse = [&](Role role, std::string_view names, std::string_view remedy) {
    for (std::string_view const name : between_commas(names)) keywords.push_back({name, role, false, "*", remedy});
  };

  read(Role::kStructure, Reader::kScanner, "HEADING", "SPARSE");
  read(Role::kStructure, Reader::kScanner, "INCLUDE", "INPUT");
  read(Role::kStructure, Reader::kScanner, "PART, ASSEMBLY", "NAME");
  read(Role::kStructure, Reader::kScanner, "MATERIAL", "NAME, RTOL, SRATE FACTOR, STRAIN RATE REGULARIZATION");
  read(Role::kStructure, Reader::kScanner, "INSTANCE", "NAME, PART");
  read(Role::kStructure, Reader::kScanner, "END PART, END ASSEMBLY, END INSTANCE, END STEP, SYSTEM, PARAMETER", "");
  read(Role::kStructure, Reader::kScanner, "NODE", "NSET, INPUT, SYSTEM");
  read(Role::kStructure, Reader::kScanner, "ELEMENT", "TYPE, ELSET, INPUT");
  read(Role::kStructure, Reader::kScanner, "NGEN", "NSET, LINE, SYSTEM");
  read(Role::kStructure, Reader::kScanner, "NFILL", "NSET, BIAS, TWO STEP");
  read(Role::kStructure, Reader::kScanner, "ELGEN", "ELSET, ALL NODES");
  read(Role::kStructure, Reader::kScanner, "STEP",
       "NAME, NLGEOM, AMPLITUDE, INC, UNSYMM, SOLVER, EXTRAPOLATION, CONVERT SDI");

  read(Role::kAnywhere, Reader::kSets, "NSET", "NSET, ELSET, INSTANCE, GENERATE, INTERNAL, UNSORTED");
  read(Role::kAnywhere, Reader::kSets, "ELSET", "ELSET, INSTANCE, GENERATE, INTERNAL, UNSORTED");
  read(Role::kAnywhere, Reader::kSurfaces, "SURFACE", "NAME, TYPE, INTERNAL, TRIM");
  read(Role::kAnywhere, Reader::kWhereNamed, "AMPLITUDE",
       "NAME, DEFINITION, TIME, VALUE, SCALEX, SCALEY, SHIFTX, SHIFTY, FIXED INTERVAL, BEGIN, SMOOTH, INPUT");
  read(Role::kAnywhere, Reader::kWhereNamed, "TIME POINTS", "NAME, GENERATE, INPUT");
  read(Role::kAnywhere, Reader::kBoundaries, "BOUNDARY", "OP, TYPE, AMPLITUDE, FIXED, USER");
  read(Role::kModel, Reader::kSections, "SOLID SECTION", "ELSET, MATERIAL, ORIENTATION, CONTROLS, OFFSET");
  read(Role::kModel, Reader::kWhereNamed, "SECTION CONTROLS",
       "NAME, HOURGLASS, WEIGHT FACTOR, DISTORTION CONTROL, LENGTH RATIO, KINEMATIC SPLIT, SECOND ORDER ACCURACY, "
       "ELEMENT DELETION, MAX DEGRADATION");
  read(Role::kModel, Reader::kSections, "HOURGLASS STIFFNESS", "");
  read(Role::kModel, Reader::kWhereNamed, "ORIENTATION", "NAME, SYSTEM, DEFINITION");
  read(Role::kModel, Reader::kEquations, "EQUATION", "INPUT");
  read(Role::kModel, Reader::kTies, "TIE", "NAME, TYPE, ADJUST, POSITION TOLERANCE, NO ROTATION, NO THICKNESS");
  read(Role::kModel, Reader::kInitialConditions, "INITIAL CONDITIONS", "TYPE, GEOSTATIC, VARIABLE, USER, INPUT");

  for (MaterialOption const& option : material_options())
    read(Role::kMaterial, Reader::kMaterial, option.name, option.parameters);
  read(Role::kMaterial, Reader::kNone,
       "CONDUCTIVITY, SPECIFIC HEAT, EXPANSION, PERMEABILITY, INELASTIC HEAT FRACTION, LATENT HEAT, SORPTION, POROUS "
       "BULK MODULI",
       "*");

  read(Role::kStep, Reader::kProcedure, "STATIC", "DIRECT, STABILIZE, FACTOR, ALLSDTOL, CONTINUE, LONG TERM, SOLVER");
  read(Role::kStep, Reader::kProcedure, "GEOSTATIC", "UTOL");
  read(Role::kStep, Reader::kProcedure, "VISCO", "CETOL, CREEP, STABILIZE, FACTOR, ALLSDTOL, CONTINUE");
  read(Role::kStep, Reader::kProcedure, "STRENGTH REDUCTION", "ELSET, TOLERANCE");
  read(Role::kStep, Reader::kFields, "FIELD", "VARIABLE, AMPLITUDE, OP, INPUT");
  read(Role::kStep, Reader::kFields, "TEMPERATURE", "AMPLITUDE, OP, INPUT");
  read(
      Role::kStep, Reader::kProcedure, "DYNAMIC",
      "EXPLICIT, DIRECT USER CONTROL, SCALE FACTOR, ELEMENT BY ELEMENT, FIXED TIME INCREMENTATION, IMPROVED DT METHOD, "
      "DIRECT, ALPHA, BETA, GAMMA, HAFTOL, NOHAF, HALFINC SCALE FACTOR, INITIAL, APPLICATION, TIME INTEGRATOR, "
      "INCREMENTATION, IMPACT");
  read(Role::kStep, Reader::kDynamicOptions, "BULK VISCOSITY", "");
  read(Role::kStep, Reader::kDynamicOptions, "FIXED MASS SCALING", "ELSET, FACTOR, DT, TYPE");
  read(Role::kStep, Reader::kDynamicOptions, "VARIABLE MASS SCALING", "ELSET, DT, TYPE, FREQUENCY, NUMBER INTERVAL");
  read(Role::kStep, Reader::kModelChange, "MODEL CHANGE", "ADD, REMOVE, TYPE, ACTIVATE");
  read(Role::kStep, Reader::kLoads, "CLOAD", "OP, AMPLITUDE, FOLLOWER");
  read(Role::kStep, Reader::kLoads, "DLOAD, DSLOAD", "OP, AMPLITUDE, FOLLOWER, CONSTANT RESULTANT");
  read(Role::kStep, Reader::kOutput, "OUTPUT",
       "FIELD, HISTORY, VARIABLE, FREQUENCY, NUMBER INTERVAL, TIME INTERVAL, TIME POINTS, TIME MARKS, OP, NAME, "
       "DIAGNOSTICS");
  read(Role::kStep, Reader::kOutput, "NODE OUTPUT", "NSET, VARIABLE, GLOBAL, EXTERIOR");
  read(Role::kStep, Reader::kOutput, "ELEMENT OUTPUT", "ELSET, VARIABLE, DIRECTIONS, POSITION, EXTERIOR");
  read(Role::kStep, Reader::kOutput, "ENERGY OUTPUT", "ELSET, VARIABLE");
  read(Role::kStep, Reader::kOutput, "NODE PRINT, NODE FILE", "NSET, FREQUENCY, TOTALS, SUMMARY, GLOBAL, OUTPUT");
  read(Role::kStep, Reader::kOutput, "EL PRINT, EL FILE",
       "ELSET, FREQUENCY, TOTALS, SUMMARY, GLOBAL, OUTPUT, POSITION, DIRECTIONS");
  read(Role::kStep, Reader::kOutput, "ENERGY PRINT, ENERGY FILE", "ELSET, FREQUENCY");
  read(Role::kStep, Reader::kOutput,
       "CONTACT OUTPUT, CONTACT PRINT, CONTACT FILE, INCREMENTATION OUTPUT, INTEGRATED OUTPUT, SECTION PRINT, SECTION "
       "FILE",
       "*");

  read(
      Role::kHarmless, Reader::kNone,
      "PREPRINT, CONTROLS, SOLVER CONTROLS, SOLUTION TECHNIQUE, CONSTRAINT CONTROLS, DOMAIN DECOMPOSITION, SUBCYCLING, "
      "WAVEFRONT MINIMIZATION, PRINT, MONITOR, FILE FORMAT, FILE OUTPUT, DIAGNOSTICS",
      "*");
  // These act only through keywords that are refused.
  read(Role::kHarmless, Reader::kNone,
       "SURFACE INTERACTION, SURFACE BEHAVIOR, FRICTION, CONTACT CONTROLS, CONTACT DAMPING, ADAPTIVE MESH CONTROLS, "
       "DISTRIBUTION TABLE, INTEGRATED OUTPUT SECTION, PHYSICAL CONSTANTS",
       "*");
  read(Role::kHarmless, Reader::kNone, "RESTART", "WRITE, FREQUENCY, NUMBER INTERVAL, TIME MARKS, OVERLAY, SINGLE");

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

}  // namespace

std::vector<Keyword> const& keywords() {
  static std::vector<Keyword> const list = make_keywords();
  return list;
}

}  // namespace highfill
