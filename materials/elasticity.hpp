// The parameters of elasticity, which most laws combine with their own, and the law that has nothing else.
#pragma once

#include "materials/anisotropic.hpp"
#include "materials/porous.hpp"
#include "materials/table.hpp"

namespace highfill {

struct IsotropicElasticity {
  double young = 0, poisson = 0;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = IsotropicElasticity;
    visit_members(visit, member("young", &Self::young), member("poisson", &Self::poisson));
  }
};

struct EngineeringConstants {
  double e1 = 0, e2 = 0, e3 = 0, nu12 = 0, nu13 = 0, nu23 = 0, g12 = 0, g13 = 0, g23 = 0;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = EngineeringConstants;
    visit_members(visit, member("e1", &Self::e1), member("e2", &Self::e2), member("e3", &Self::e3),
                  member("nu12", &Self::nu12), member("nu13", &Self::nu13), member("nu23", &Self::nu23),
                  member("g12", &Self::g12), member("g13", &Self::g13), member("g23", &Self::g23));
  }

  HIGHFILL_INLINE Anisotropic stiffness() const {
    double const constants[] = {e1, e2, e3, nu12, nu13, nu23, g12, g13, g23};
    return Anisotropic::from_engineering(constants);
  }
};

struct StiffnessMatrix {
  std::array<double, 21> triangle{};  // as Anisotropic has it

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = StiffnessMatrix;
    visit_members(visit, member("triangle", &Self::triangle));
  }
};

struct PorousElasticity {
  double kappa = 0;
  double poisson = 0, shear_modulus = 0;  // the second is 0 where the first is kept
  double tensile_limit = 0;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = PorousElasticity;
    visit_members(visit, member("kappa", &Self::kappa), member("poisson", &Self::poisson),
                  member("shear_modulus", &Self::shear_modulus), member("tensile_limit", &Self::tensile_limit));
  }
};

using Elasticity = std::variant<IsotropicElasticity, EngineeringConstants, StiffnessMatrix, PorousElasticity>;

/// For any elasticity that is not porous.
HIGHFILL_INLINE Anisotropic linear_stiffness(Elasticity const& elasticity) {
  if (auto const* const own = std::get_if<StiffnessMatrix>(&elasticity))
    return Anisotropic::from_stiffness(own->triangle.data());
  if (auto const* const own = std::get_if<EngineeringConstants>(&elasticity)) return own->stiffness();
  auto const* const own = std::get_if<IsotropicElasticity>(&elasticity);
  double const e = own->young, nu = own->poisson, g = e / (2 + 2 * nu);
  return EngineeringConstants{e, e, e, nu, nu, nu, g, g, g}.stiffness();
}

/// What a law's parameters are combined with.
struct LawContext {
  Elasticity const& elasticity;
  TableRow const* rows;    // the material's tables, to read now
  TableRow const* placed;  // where the stress update will read them, which may be on a device
  double reduction;        // divides the shear strength, at any pressure

  HIGHFILL_INLINE PorousElasticity const* porous() const { return std::get_if<PorousElasticity>(&elasticity); }
  HIGHFILL_INLINE bool is_porous() const { return porous() != nullptr; }
  HIGHFILL_INLINE bool is_isotropic() const { return std::get_if<IsotropicElasticity>(&elasticity) != nullptr; }

  HIGHFILL_INLINE Elastic isotropic_law() const {
    auto const* const own = std::get_if<IsotropicElasticity>(&elasticity);
    return own != nullptr ? Elastic::from_young(own->young, own->poisson) : Elastic{};
  }

  HIGHFILL_INLINE PorousElastic porous_law() const {
    PorousElasticity const& own = *porous();
    return {own.kappa, own.tensile_limit, own.shear_modulus, own.shear_modulus > 0 ? 0 : shear_per_bulk(own.poisson)};
  }

  /// 0 if the table is empty.
  HIGHFILL_INLINE double first_value(Span const& table) const { return table.count > 0 ? rows[table.first].y : 0; }

  double largest_value(Span const& table) const {
    double largest = 0;
    for (int i = table.first; i < table.first + table.count; ++i) largest = larger(largest, rows[i].y);
    return largest;
  }

  /// Those that follow from the elasticity, for a law that has this cost when that is linear.
  LawTraits traits(int cost) const {
    constexpr int kPorousCost = 10;
    LawTraits own;
    own.cost = cost + (is_porous() ? kPorousCost : 0);
    own.moduli_vary = own.needs_void_ratio = own.hardens_without_table = is_porous();
    own.needs_confinement = is_porous() && porous()->tensile_limit == 0;
    own.has_axes = !is_porous() && !is_isotropic();
    double const poisson = is_porous() && porous()->shear_modulus == 0 ? larger(porous()->poisson, 0.0) : 1.0 / 3;
    own.at_rest_coefficient = poisson / (1 - poisson);
    return own;
  }
};

/// What most laws leave as it is.
struct LawDefaults : EmptyBase {
  static constexpr bool kYields = true;

  /// Turns the deck's tables into those that the stress update reads. It is called once on each set of rows.
  HIGHFILL_INLINE static void convert_tables(LawContext const& /*context*/, TableRow* /*rows*/) {}

  /// After that, divides any table of cohesion by the context's reduction.
  HIGHFILL_INLINE static void reduce_tables(LawContext const& /*context*/, TableRow* /*rows*/) {}

  /// For strength reduction: takes creep and rate dependence out, with the rows converted to suit.
  static void remove_time(LawContext const& /*context*/, TableRow* /*rows*/) {}

  /// Brings the state up to date with tables that fields have changed.
  template <class T>
  HIGHFILL_INLINE static void follow_tables(TableRow const* /*rows*/, T* /*state*/) {}
};

/// Elasticity alone.
struct NoPlasticity : LawDefaults {
  static constexpr bool kYields = false;
  using Updates = std::variant<Elastic, Anisotropic, Porous<NoYield>>;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& /*visit*/) {}

  template <class Law>
  HIGHFILL_INLINE static Law make(LawContext const& context) {
    if (context.is_porous()) return Porous<NoYield>{context.porous_law(), {}};
    return context.is_isotropic() ? Law(context.isotropic_law()) : Law(linear_stiffness(context.elasticity));
  }

  static LawTraits traits(LawContext const& context) {
    LawTraits own = context.traits(10);
    own.allows_plane_stress = !context.is_porous();
    return own;
  }
};

}  // namespace highfill
