// The keywords that may follow *MATERIAL. Each file of readers lists its own.
#pragma once

#include <string_view>
#include <vector>

namespace highfill {

class Card;
class MaterialDraft;

struct MaterialOption {
  /// A material has one option that gives its stiffness, and at most one that gives its strength.
  enum Gives { kNeither = 0, kStiffness = 1, kStrength = 2, kBoth = 3 };

  std::string_view name;
  std::string_view parameters;  // comma-separated

  /// Is given the first card of this name. Null where the reader of the parent reads it.
  void (*read)(MaterialDraft&, Card const&) = nullptr;

  Gives gives = kNeither;
  std::string_view parent{};  // the option that it cannot do without
};

using MaterialOptions = std::vector<MaterialOption>;

MaterialOptions elasticity_options();  // with density and damping
MaterialOptions cone_options();
MaterialOptions law_options();
MaterialOptions creep_options();
MaterialOptions user_options();

/// All of them, in the order in which they are read.
MaterialOptions const& material_options();

}  // namespace highfill
