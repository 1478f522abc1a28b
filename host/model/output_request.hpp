// What the deck asks to have written, and when.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>
#include "materials/members.hpp"

namespace highfill {

/// Node or element indices, ascending, shared by all that name the set.
using IndexSet = std::shared_ptr<std::vector<int> const>;

enum class Variable {
  kU,
  kV,
  kA,
  kRF,  // at nodes
  kS,
  kPEEQ,
  kMISES,
  kPRESS,
  kEVOL,
  kPEEQT,
  kCEEQ,
  kCohesionCEEQ,
  kConsolidationCEEQ,
  kCESW,
  kTEMP,
  kVOIDR,
  kXI,
  kE,
  kLE,
  kPE,
  kSP,
  kTRESC,  // in elements
  kCOORD,  // at nodes
  kALLIE,
  kALLSE,
  kALLPD,
  kALLAE,
  kALLKE,
  kALLVD,
  kALLWK,
  kALLMW,
  kETOTAL,  // of the whole model

  // The first of each numbered family, in elements.
  kFV = 100,
  kSDV = 200,
  kUVARM = 10200,
};

constexpr int kMostUserStates = 10000;
constexpr Variable kFamilies[] = {Variable::kFV, Variable::kSDV, Variable::kUVARM};

// Numbers count from 0.
inline Variable family_of(Variable variable) {
  return variable >= Variable::kUVARM ? Variable::kUVARM
         : variable >= Variable::kSDV ? Variable::kSDV
         : variable >= Variable::kFV  ? Variable::kFV
                                      : variable;
}
inline int number_of(Variable variable) { return static_cast<int>(variable) - static_cast<int>(family_of(variable)); }
inline Variable numbered(Variable family, int number) {
  return static_cast<Variable>(static_cast<int>(family) + number);
}

inline bool is_strain(Variable variable) { return variable >= Variable::kE && variable <= Variable::kPE; }

/// Whether it is one of the points' state variables.
inline bool is_state(Variable variable) {
  return variable == Variable::kPEEQ || (variable >= Variable::kPEEQT && variable <= Variable::kXI) ||
         variable >= Variable::kFV;
}

enum class Site { kNode, kElement, kModel };

struct VariableKind {
  Variable variable;
  std::string name;
  Site site;
  std::vector<std::string_view> components;  // suffixes; one empty suffix for a scalar
};

/// Every variable but the numbered ones, in the order of the enumeration.
std::vector<VariableKind> const& variable_kinds();

VariableKind const& kind_of(Variable variable);

/// Without its number: FV, SDV or UVARM.
std::string name_of_family(Variable family);

/// When output is due within a step. The end of the step is always due.
struct Cadence {
  int every = 0;              // increments; 0 for never
  std::vector<double> times;  // step times, ascending
  bool exact = true;          // an increment ends at each of those times

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Cadence;
    visit_members(visit, member("every", &Self::every), member("times", &Self::times), member("exact", &Self::exact));
  }
};

struct HistoryColumn {
  std::string name;
  Variable variable = Variable::kU;
  int component = 0;
  IndexSet members;        // null for the whole model's energies
  bool of_member = false;  // one of a small set's columns for each member
};

}  // namespace highfill
