// The keywords of the input format: which are read, which change nothing, and which are refused.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace highfill {

enum class Role {
  kStructure,  // opens or closes a part, an instance, a material or a step; or holds nodes or elements
  kModel,      // before the steps
  kAnywhere,   // before the steps or in one
  kMaterial,   // an option of the material above it
  kStep,
  kHarmless,  // steers only Abaqus's own solver or printing, or defines what nothing here can use
};

/// Who reads the cards of a keyword. Each reader takes the cards whose entry names it.
enum class Reader {
  kNone,        // it is refused, or changes nothing
  kScanner,     // scan.cpp
  kWhereNamed,  // a definition, which is read when another card names it
  kMaterial,    // the function in its MaterialOption
  // mesh/
  kSets,
  kSurfaces,
  kSections,
  kEquations,
  kTies,
  // steps/
  kInitialConditions,
  kProcedure,
  kDynamicOptions,
  kModelChange,
  kBoundaries,
  kLoads,
  kFields,
  kOutput,
};

struct Keyword {
  std::string_view name;
  Role role = Role::kModel;
  bool supported = false;
  std::string_view parameters;  // comma-separated; "*" takes any
  std::string_view remedy;      // for one that is refused
  Reader reader = Reader::kNone;
};

/// From keyword_table.cpp.
std::vector<Keyword> const& keywords();

/// Upper case without blanks, which is how keywords, parameters and their values compare.
std::string squeezed(std::string_view text);

/// Among names in capitals, the index of that which the text spells, or is the start of and of no other; else -1.
int match_name(std::string_view text, std::vector<std::string_view> const& names);

/// Null if Abaqus has no such keyword that we know of.
Keyword const* find_keyword(std::string_view text);

std::vector<std::string_view> parameters_of(Keyword const& keyword);
std::vector<std::string> supported_keywords();

}  // namespace highfill
