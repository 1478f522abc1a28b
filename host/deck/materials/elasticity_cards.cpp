// *DENSITY, *DAMPING and the kinds of elasticity.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"

namespace highfill {
namespace {

void read_density(MaterialDraft& draft, Card const& card) {
  Sheet const sheet = read_constants(card, 1, "density", draft.diagnostics,
                                     [](Record const& r) { return std::vector{r.positive(0, "the density")}; });
  if (sheet.entries.size() > 1) throw card.problem("the density cannot vary with temperature; keep one line");
  draft.material.density = sheet.entries[0].values[0];
}

void read_damping(MaterialDraft& draft, Card const& card) {
  Material& material = draft.material;
  card.expect_no_rows();
  material.mass_damping = card.real_or("ALPHA", 0);
  material.stiffness_damping = card.real_or("BETA", 0);
  if (double const least = std::min(material.mass_damping, material.stiffness_damping); least < 0)
    throw card.problem(fmt::format("a coefficient is {}; use 0 or more for ALPHA and BETA", least));
}

template <class Constants, class Fill>
void read_moduli(MaterialDraft& draft, Card const& card, int count, char const* layout, Fill const& fill) {
  draft.material.grid.moduli_vary =
      draft.read(draft.parameters.elasticity.emplace<Constants>(), card, count, layout, fill);
}

void expect_positive_definite(Anisotropic const& stiffness, Record const& record, char const* layout) {
  if (Sym<double> any{}; !stiffness.solve(any))
    throw record.problem(
        fmt::format("the stiffness is not positive definite; check the values and their order: {}", layout));
}

/// Engineering constants with no coupling between the thickness and the plane.
void read_lamina(MaterialDraft& draft, Card const& card) {
  read_moduli<EngineeringConstants>(draft, card, 6, "E1, E2, nu12, G12, G13, G23",
                                    [](Record const& r, EngineeringConstants& own) {
                                      double const e1 = r.positive(0, "E1"), e2 = r.positive(1, "E2"),
                                                   nu = r.real_or(2, 0, "nu12"), shear = r.positive(3, "G12");
                                      r.require(nu * nu < e1 / e2, "nu12", nu, "a value whose square is below E1/E2");
                                      own = {e1, e2, e2, nu, 0, 0, shear, shear, shear};
                                    });
}

void read_engineering_constants(MaterialDraft& draft, Card const& card) {
  constexpr char const* kLayout = "E1, E2, E3, nu12, nu13, nu23, G12, G13, G23";
  read_moduli<EngineeringConstants>(draft, card, 9, kLayout, [](Record const& r, EngineeringConstants& own) {
    auto const modulus = [&r](int field) { return r.positive(field, "a modulus"); };
    auto const ratio = [&r](int field) { return r.real_or(field, 0, "a constant"); };
    own = {modulus(0), modulus(1), modulus(2), ratio(3), ratio(4), ratio(5), modulus(6), modulus(7), modulus(8)};
    expect_positive_definite(own.stiffness(), r, kLayout);
  });
}

void read_stiffness_matrix(MaterialDraft& draft, Card const& card, bool orthotropic) {
  char const* const layout = orthotropic ? "D1111, D1122, D2222, D1133, D2233, D3333, D1212, D1313, D2323"
                                         : "the 21 of D1111, D1122, D2222, D1133, ..., D2323";
  int const count = orthotropic ? 9 : 21;
  read_moduli<StiffnessMatrix>(draft, card, count, layout, [=](Record const& r, StiffnessMatrix& own) {
    for (int i = 0; i < count; ++i)
      own.triangle[orthotropic && i > 5 ? Anisotropic::index(i - 3, i - 3) : i] = r.real_or(i, 0, "a constant");
    expect_positive_definite(Anisotropic::from_stiffness(own.triangle.data()), r, layout);
  });
}

void read_elastic(MaterialDraft& draft, Card const& card) {
  enum Type { kIsotropic, kEngineering, kOrthotropic, kAnisotropic, kLamina };
  int const type = card.choice("TYPE", {"ISOTROPIC", "ENGINEERING CONSTANTS", "ORTHOTROPIC", "ANISOTROPIC", "LAMINA"});
  card.choice("MODULI", {"LONG TERM", "INSTANTANEOUS"});  // the same, with no viscoelasticity
  if (type == kLamina) return read_lamina(draft, card);
  if (type == kEngineering) return read_engineering_constants(draft, card);
  if (type != kIsotropic) return read_stiffness_matrix(draft, card, type == kOrthotropic);
  read_moduli<IsotropicElasticity>(draft, card, 2, "E, nu", [](Record const& r, IsotropicElasticity& own) {
    own = {r.positive(0, "Young's modulus"), r.poisson(1)};
  });
}

void read_porous_elastic(MaterialDraft& draft, Card const& card) {
  bool const constant_shear = card.choice("SHEAR", {"POISSON", "G"}) == 1;
  char const* const layout = constant_shear ? "kappa, G, tensile limit" : "kappa, nu, tensile limit";
  read_moduli<PorousElasticity>(draft, card, 3, layout, [=](Record const& r, PorousElasticity& own) {
    own.kappa = r.positive(0, "kappa");
    own.shear_modulus = constant_shear ? r.positive(1, "the shear modulus") : 0;
    own.poisson = constant_shear ? 0 : r.poisson(1);
    own.tensile_limit = r.not_negative(2, "the tensile limit");
  });
}

void read_one_sided(MaterialDraft& draft, Card const& card) {
  card.expect_no_rows();
  draft.needed_by(card, "ELASTIC");
  draft.parameters.law.emplace<OneSidedParameters>().carries_tension = card.is("NO COMPRESSION");
}

}  // namespace

MaterialOptions elasticity_options() {
  return {{"DENSITY", "", read_density},
          {"DAMPING", "ALPHA, BETA", read_damping},
          {"ELASTIC", "TYPE, MODULI, DEPENDENCIES", read_elastic, MaterialOption::kStiffness},
          {"POROUS ELASTIC", "SHEAR, DEPENDENCIES", read_porous_elastic, MaterialOption::kStiffness},
          {"NO TENSION", "", read_one_sided, MaterialOption::kStrength},
          {"NO COMPRESSION", "", read_one_sided, MaterialOption::kStrength}};
}

}  // namespace highfill
