// *CREEP, *DRUCKER PRAGER CREEP and *CAP CREEP.
#include <fmt/format.h>

#include "host/deck/material_draft.hpp"

namespace highfill {
namespace {

void read_mechanism(MaterialDraft& draft, Card const& card, int mechanism) {
  enum Choice { kStrain, kTime, kPower, kTimePower, kSinghMitchell };
  Recipe& recipe = draft.recipe;
  std::vector<std::string_view> names{"STRAIN", "TIME", "POWER LAW", "TIME POWER LAW"};
  if (!card.is("CREEP")) names.emplace_back("SINGHM");
  int const law = card.choice("LAW", names);
  if (recipe.creep[mechanism] != CreepForm::kNone) throw card.problem("this mechanism is given twice; keep one");
  if (recipe.elasticity != Elasticity::kIsotropic) throw card.problem("creep needs isotropic *ELASTIC; use that");
  if (recipe.rate != RateLaw::kNone) throw card.problem("creep cannot go with rate dependence; keep one of them");
  bool const by_reference = law == kPower || law == kTimePower;
  recipe.creep[mechanism] = law == kSinghMitchell             ? CreepForm::kSinghMitchell
                            : law == kStrain || law == kPower ? CreepForm::kStrain
                                                              : CreepForm::kTime;
  recipe.creep_has_reference[mechanism] = by_reference;
  recipe.on_creep_time[mechanism] = card.choice("TIME", {"TOTAL", "CREEP"}) == 1;
  char const* const layout = law == kSinghMitchell ? "A, alpha, m, t1"
                             : by_reference        ? "q0, n, m, reference rate"
                                                   : "A, n, m";
  draft.read_values(mechanism == 0 ? Recipe::kShearCreep : Recipe::kCapCreep, card, law > kTime ? 4 : 3, layout,
                    [=](Record const& r) {
                      double const m = r.real_or(2, 0, "the time exponent m");
                      law == kSinghMitchell
                          ? r.require(m > 0 && m <= 1, "the time exponent m", m, "a value above 0, up to 1")
                          : r.require(m > -1 && m <= 0, "the time exponent m", m, "a value above -1, up to 0");
                      return std::vector{r.positive(0, by_reference ? "q0" : "A"),
                                         r.positive(1, law == kSinghMitchell ? "alpha" : "the stress exponent n"), m,
                                         law > kTime ? r.positive(3, by_reference ? "the reference rate" : "t1") : 0};
                    });
  draft.check([&card, mechanism](Recipe const& at, TableRow* /*rows*/) {
    bool const cap = at.plasticity == Plasticity::kCap;
    if (at.flow_stress_ratio() != 1) throw card.problem("creep needs the flow stress ratio K to be 1; change that");
    if (cap && at.plastic()[4] != 0) throw card.problem("creep needs the transition radius alpha to be 0; change that");
    if (cap && mechanism == 0 && tan_degrees(at.plastic()[1]) >= 3)
      throw card.problem("cohesion creep needs a friction angle below 71.5 degrees; lower it");
  });
}

}  // namespace

void read_creep(MaterialDraft& draft) {
  Recipe& recipe = draft.recipe;
  if (Card const* const card = draft.find("CREEP")) {
    if (draft.find("PLASTIC") == nullptr) {
      if (recipe.plasticity != Plasticity::kNone || draft.find("ELASTIC") == nullptr)
        throw card->problem(
            "it goes only with *ELASTIC and *PLASTIC; for soil use *DRUCKER PRAGER CREEP or *CAP CREEP");
      recipe.plasticity = Plasticity::kLinearCone;
      recipe.hardening = draft.add_table({constant_sheet(*card, {}, {{0, 1e100, 0}})});  // it never yields
    }
    read_mechanism(draft, *card, 0);
  }
  if (Card const* const card = draft.find("DRUCKER PRAGER CREEP")) {
    if (recipe.plasticity != Plasticity::kLinearCone)
      throw card->problem("creep needs SHEAR CRITERION=LINEAR; use that");
    read_mechanism(draft, *card, 0);
  }
  for (Card const* card : draft.all("CAP CREEP")) {
    if (recipe.plasticity == Plasticity::kCap)
      read_mechanism(draft, *card, card->choice("MECHANISM", {"COHESION", "CONSOLIDATION"}));
  }
}

}  // namespace highfill
