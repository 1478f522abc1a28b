// *CREEP, *DRUCKER PRAGER CREEP and *CAP CREEP.
#include <fmt/format.h>

#include "host/deck/materials/material_draft.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

enum LawChoice { kStrainLaw, kTimeLaw, kPowerLaw, kTimePowerLaw, kUserLaw, kSinghMitchellLaw };

void read_creep_constants(MaterialDraft& draft, Card const& card, int law, CreepMechanism mechanism) {
  bool const by_reference = law == kPowerLaw || law == kTimePowerLaw, singh = law == kSinghMitchellLaw;
  draft.parameters.creep[mechanism] = singh                                   ? CreepForm::kSinghMitchell
                                      : law == kStrainLaw || law == kPowerLaw ? CreepForm::kStrain
                                                                              : CreepForm::kTime;
  draft.parameters.creep_has_reference[mechanism] = by_reference;
  char const* const layout = singh ? "A, alpha, m, t1" : by_reference ? "q0, n, m, reference rate" : "A, n, m";
  auto const read = [&](Record const& r) {
    double const m = r.real_or(2, 0, "the time exponent m");
    r.require(singh ? m >= 0 && m <= 1 : m > -1, "the time exponent m", m, singh ? "0 to 1" : "a value above -1");
    if (!singh && m > 0)
      draft.diagnostics.warning(r.problem(fmt::format(
          "the time exponent m is {}, so creep gets faster with time; for creep that slows down, use -1 < m < 0", m)));
    return std::vector{r.positive(0, by_reference ? "q0" : "A"),
                       r.positive(1, singh ? "alpha" : "the stress exponent n"), m,
                       singh || by_reference ? r.positive(3, singh ? "t1" : "the reference rate") : 0};
  };
  draft.read_values(mechanism == kShearCreep ? MaterialParameters::kShearCreep : MaterialParameters::kCapCreep, card,
                    singh || by_reference ? 4 : 3, layout, read);
}

void read_mechanism(MaterialDraft& draft, Card const& card, CreepMechanism mechanism) {
  MaterialParameters& parameters = draft.parameters;
  std::vector<std::string_view> names{"STRAIN", "TIME", "POWER LAW", "TIME POWER LAW", "USER"};
  if (!card.is("CREEP")) names.emplace_back("SINGHM");
  int const law = card.choice("LAW", names);
  if (parameters.creep[mechanism] != CreepForm::kNone) throw card.problem("this mechanism is given twice; keep one");
  if (parameters.elasticity != Elasticity::kIsotropic) throw card.problem("creep needs isotropic *ELASTIC; use that");
  if (parameters.rate != RateLaw::kNone) throw card.problem("creep cannot go with rate dependence; keep one of them");
  parameters.on_creep_time[mechanism] = card.choice("TIME", {"TOTAL", "CREEP"}) == 1;
  if (law == kUserLaw) {
    card.expect_no_rows();
    if (user_routines().creep == nullptr) throw card.problem(missing_routine("CREEP"));
    parameters.creep[mechanism] = CreepForm::kUser;
    draft.material.user.creeps = true;
  } else {
    read_creep_constants(draft, card, law, mechanism);
  }
  draft.check([&card, mechanism](MaterialParameters const& at, TableRow* /*rows*/) {
    bool const cap = at.plasticity == Plasticity::kCap;
    if (at.flow_stress_ratio() != 1) throw card.problem("creep needs the flow stress ratio K to be 1; change that");
    if (cap && at.plastic()[4] != 0) throw card.problem("creep needs the transition radius alpha to be 0; change that");
    if (cap && mechanism == kShearCreep && tan_degrees(at.plastic()[1]) >= 3)
      throw card.problem("cohesion creep needs a friction angle below 71.5 degrees; lower it");
  });
}

}  // namespace

void read_creep(MaterialDraft& draft) {
  MaterialParameters& parameters = draft.parameters;
  if (Card const* const card = draft.find("CREEP")) {
    if (draft.find("PLASTIC") == nullptr) {
      if (parameters.plasticity != Plasticity::kNone || draft.find("ELASTIC") == nullptr)
        throw card->problem(
            "it goes only with *ELASTIC and *PLASTIC; for soil use *DRUCKER PRAGER CREEP or *CAP CREEP");
      parameters.plasticity = Plasticity::kLinearCone;
      parameters.hardening = draft.add_table({constant_sheet(*card, {}, {{0, Material::kNeverYields, 0}})});
    }
    read_mechanism(draft, *card, kShearCreep);
  }
  if (Card const* const card = draft.find("DRUCKER PRAGER CREEP")) {
    if (parameters.plasticity != Plasticity::kLinearCone)
      throw card->problem("creep needs SHEAR CRITERION=LINEAR; use that");
    read_mechanism(draft, *card, kShearCreep);
  }
  for (Card const* card : draft.all("CAP CREEP")) {
    if (parameters.plasticity == Plasticity::kCap)
      read_mechanism(draft, *card,
                     static_cast<CreepMechanism>(card->choice("MECHANISM", {"COHESION", "CONSOLIDATION"})));
  }
}

}  // namespace highfill
