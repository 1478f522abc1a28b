// The options of a *MATERIAL: which go together, and those of its mass and its elasticity.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/reading.hpp"
#include "materials/make_law.hpp"

namespace highfill {
namespace {

using Values = std::vector<double>;

/// A material has at most one from each list.
constexpr std::string_view kStiffnesses[] = {"ELASTIC", "POROUS ELASTIC", "UH PLASTICITY", "USER MATERIAL"};
constexpr std::string_view kStrengths[] = {"DRUCKER PRAGER",  "CAP PLASTICITY", "MOHR COULOMB",
                                           "CLAY PLASTICITY", "PLASTIC",        "NO TENSION",
                                           "NO COMPRESSION",  "UH PLASTICITY",  "USER MATERIAL"};

constexpr std::pair<std::string_view, std::string_view> kParents[] = {{"DRUCKER PRAGER HARDENING", "DRUCKER PRAGER"},
                                                                      {"DRUCKER PRAGER CREEP", "DRUCKER PRAGER"},
                                                                      {"TRIAXIAL TEST DATA", "DRUCKER PRAGER"},
                                                                      {"CAP HARDENING", "CAP PLASTICITY"},
                                                                      {"CAP CREEP", "CAP PLASTICITY"},
                                                                      {"MOHR COULOMB HARDENING", "MOHR COULOMB"},
                                                                      {"TENSION CUTOFF", "MOHR COULOMB"},
                                                                      {"CLAY HARDENING", "CLAY PLASTICITY"}};

template <class Keywords>
void expect_one_of(MaterialDraft const& draft, Keywords const& keywords) {
  Card const* first = nullptr;
  for (std::string_view const keyword : keywords) {
    Card const* const card = draft.find(keyword);
    if (card != nullptr && first != nullptr)
      throw card->problem(fmt::format("the material has *{} too; keep one of them", first->keyword().name));
    if (card != nullptr) first = card;
  }
}

/// Returns whether the options can be read together.
bool check_options(Section const& section, MaterialDraft const& draft) {
  Diagnostics& diagnostics = draft.diagnostics;
  bool sound = true;
  for (Card const& card : section.cards) {
    sound = diagnostics.attempt([&] { card.expect_supported(); }) && sound;
    if (!card.keyword().supported) continue;
    if (card.keyword().parameters == "*") {
      diagnostics.note(
          card.problem("has no effect, since the analysis has no heat flow, thermal strain or pore pressure"));
    } else if (draft.find(card.keyword().name) != &card && !card.has("RATE") && !card.is("CAP CREEP")) {
      diagnostics.error(card.problem("it is given twice; keep one"));
    }
    for (auto const& [option, parent] : kParents) {
      if (card.is(option)) diagnostics.attempt([&, parent = parent] { draft.needed_by(card, parent); });
    }
  }
  if (sound && std::none_of(std::begin(kStiffnesses), std::end(kStiffnesses),
                            [&](auto keyword) { return draft.find(keyword); })) {
    diagnostics.error(
        section.head.problem(fmt::format("material {} has no stiffness; add *ELASTIC", draft.material.name)));
    sound = false;
  }
  return diagnostics.attempt([&] {
    expect_one_of(draft, kStiffnesses);
    expect_one_of(draft, kStrengths);
  }) && sound;
}

void read_mass(MaterialDraft& draft) {
  Material& material = draft.material;
  if (Card const* const card = draft.find("DENSITY")) {
    Sheet const sheet = read_constants(*card, 1, "density", draft.diagnostics,
                                       [](Record const& r) { return Values{r.positive(0, "the density")}; });
    if (sheet.entries.size() > 1) throw card->problem("the density cannot vary with temperature; keep one line");
    material.density = sheet.entries[0].values[0];
  }
  Card const* const card = draft.find("DAMPING");
  if (card == nullptr) return;
  card->expect_no_rows();
  material.mass_damping = card->real_or("ALPHA", 0);
  material.stiffness_damping = card->real_or("BETA", 0);
  if (double const least = std::min(material.mass_damping, material.stiffness_damping); least < 0)
    throw card->problem(fmt::format("a coefficient is {}; use 0 or more for ALPHA and BETA", least));
}

/// Engineering constants with nothing to join the thickness to the plane.
void read_lamina(MaterialDraft& draft, Card const& card) {
  draft.parameters.elasticity = Elasticity::kEngineering;
  draft.read_values(MaterialParameters::kElastic, card, 6, "E1, E2, nu12, G12, G13, G23", [](Record const& r) {
    double const e1 = r.positive(0, "E1"), e2 = r.positive(1, "E2"), nu = r.real_or(2, 0, "nu12"),
                 shear = r.positive(3, "G12");
    r.require(nu * nu < e1 / e2, "nu12", nu, "a value whose square is below E1/E2");
    return Values{e1, e2, e2, nu, 0, 0, shear, shear, shear};
  });
}

void read_linear(MaterialDraft& draft, Card const& card) {
  enum Type { kIsotropic, kEngineering, kOrthotropic, kAnisotropic, kLamina };
  int const type = card.choice("TYPE", {"ISOTROPIC", "ENGINEERING CONSTANTS", "ORTHOTROPIC", "ANISOTROPIC", "LAMINA"});
  card.choice("MODULI", {"LONG TERM", "INSTANTANEOUS"});  // the same, with no viscoelasticity
  if (type == kIsotropic) {
    return draft.read_values(MaterialParameters::kElastic, card, 2, "E, nu", [](Record const& r) {
      return Values{r.positive(0, "Young's modulus"), r.poisson(1)};
    });
  }
  if (type == kLamina) return read_lamina(draft, card);
  draft.parameters.elasticity = type == kEngineering ? Elasticity::kEngineering : Elasticity::kAnisotropic;
  char const* const layouts[] = {"", "E1, E2, E3, nu12, nu13, nu23, G12, G13, G23",
                                 "D1111, D1122, D2222, D1133, D2233, D3333, D1212, D1313, D2323",
                                 "the 21 of D1111, D1122, D2222, D1133, ..., D2323"};
  int const count = type == kAnisotropic ? 21 : 9;
  draft.read_values(MaterialParameters::kElastic, card, count, layouts[type], [=](Record const& r) {
    Values values(21);
    for (int i = 0; i < count; ++i) {
      bool const is_modulus = type == kEngineering && (i < 3 || i > 5);
      values[type == kOrthotropic && i > 5 ? Anisotropic::index(i - 3, i - 3) : i] =
          is_modulus ? r.positive(i, "a modulus") : r.real_or(i, 0, "a constant");
    }
    Sym<double> any{};
    if (!(type == kEngineering ? Anisotropic::from_engineering : Anisotropic::from_stiffness)(values.data()).solve(any))
      throw r.problem(
          fmt::format("the stiffness is not positive definite; check the values and their order: {}", layouts[type]));
    return values;
  });
}

}  // namespace

void read_elasticity(MaterialDraft& draft) {
  if (Card const* const card = draft.find("ELASTIC")) read_linear(draft, *card);
  if (Card const* const card = draft.find("POROUS ELASTIC")) {
    bool const constant = card->choice("SHEAR", {"POISSON", "G"}) == 1;
    draft.parameters.elasticity = constant ? Elasticity::kPorousShear : Elasticity::kPorousPoisson;
    draft.read_values(MaterialParameters::kElastic, *card, 3,
                      constant ? "kappa, G, tensile limit" : "kappa, nu, tensile limit", [=](Record const& r) {
                        return Values{r.positive(0, "kappa"),
                                      constant ? r.positive(1, "the shear modulus") : r.poisson(1),
                                      r.not_negative(2, "the tensile limit")};
                      });
  }
  for (std::string_view const keyword : {"NO TENSION", "NO COMPRESSION"}) {
    Card const* const card = draft.find(keyword);
    if (card == nullptr) continue;
    card->expect_no_rows();
    draft.needed_by(*card, "ELASTIC");
    draft.parameters.plasticity = keyword == "NO TENSION" ? Plasticity::kNoTension : Plasticity::kNoCompression;
  }
}

Material read_material(Section const& section, Diagnostics& diagnostics, bool only_dynamic) {
  MaterialDraft draft(section, diagnostics);
  draft.material.name = upper_case(section.head.text("NAME"));
  bool sound = check_options(section, draft);
  auto const read = [&](auto const& reader) { sound = diagnostics.attempt([&] { reader(draft); }) && sound; };
  read(read_mass);
  read(read_elasticity);
  read(read_plasticity);
  if (sound) read(read_creep);
  read([=](MaterialDraft& own) { read_user_options(own, only_dynamic); });
  if (sound) read([](MaterialDraft& own) { own.finish(); });
  Material material = draft.material;
  if (!sound) {  // so that the rest of the deck can be checked
    material = {material.name, material.density, 0, 0, 1, {}, {}, {}, {}, {}, {}, {}};
    material.user.states = draft.material.user.states;
    material.parameters.values[MaterialParameters::kElastic] = 1;
  }
  material.lay_out();
  return material;
}

}  // namespace highfill
