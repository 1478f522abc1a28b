// A material's numbers as the deck gives them. Fields interpolate these, and the constants of the stress update are
// then derived from them, on the host or at a point on the device.
#pragma once

#include "materials/laws.hpp"

namespace highfill {

struct MaterialParameters {
  Elasticity elasticity{};
  LawParameters law{};
  bool plane_stress = false;  // the point finds its own strain through the thickness
  double reduction = 1;       // divides the shear strength, at any pressure

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = MaterialParameters;
    visit_members(visit, member("elasticity", &Self::elasticity), member("law", &Self::law),
                  member("plane_stress", &Self::plane_stress), member("reduction", &Self::reduction, kNoPrint));
  }

  template <class Parameters>
  HIGHFILL_INLINE bool is() const {
    return std::get_if<Parameters>(&law) != nullptr;
  }

  HIGHFILL_INLINE bool is_porous() const { return std::get_if<PorousElasticity>(&elasticity) != nullptr; }
  HIGHFILL_INLINE bool yields() const {
    return visit_variant(law, [](auto const& own) { return std::decay_t<decltype(own)>::kYields; });
  }

  HIGHFILL_INLINE LawContext context(TableRow const* rows) const { return {elasticity, rows, rows, reduction}; }

  LawTraits traits(TableRow const* rows) const {
    return visit_variant(law, [&](auto const& own) { return own.traits(context(rows)); });
  }

  /// Takes the deck's tables to those that the stress update reads, with any reduction of strength.
  HIGHFILL_INLINE void prepare_tables(TableRow* rows) const {
    LawContext const given = context(rows);
    visit_variant(law, [&given, rows](auto const& own) {
      own.convert_tables(given, rows);
      if (given.reduction != 1) own.reduce_tables(given, rows);
    });
  }
};

/// The rows are read here. The law will read its own at `placed`, which may be a device's copy.
HIGHFILL_OUT_OF_LINE Law make_law(MaterialParameters const& parameters, TableRow const* rows, TableRow const* placed) {
  LawContext const context{parameters.elasticity, rows, placed, parameters.reduction};
  return visit_variant(parameters.law, [&context](auto const& own) { return own.template make<Law>(context); });
}

}  // namespace highfill
