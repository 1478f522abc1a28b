// *CREEP, *DRUCKER PRAGER CREEP and *CAP CREEP.
#include <fmt/format.h>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

enum LawChoice { kStrainLaw, kTimeLaw, kPowerLaw, kTimePowerLaw, kUserLaw, kSinghMitchellLaw };

void read_creep_constants(MaterialDraft& draft, Card const& card, int law, CreepParameters& creep) {
  bool const by_reference = law == kPowerLaw || law == kTimePowerLaw, singh = law == kSinghMitchellLaw;
  creep.form = singh                                   ? CreepForm::kSinghMitchell
               : law == kStrainLaw || law == kPowerLaw ? CreepForm::kStrain
                                                       : CreepForm::kTime;
  creep.has_reference = by_reference;
  char const* const layout = singh ? "A, alpha, m, t1" : by_reference ? "q0, n, m, reference rate" : "A, n, m";
  draft.read(creep, card, singh || by_reference ? 4 : 3, layout, [&](Record const& r, CreepParameters& own) {
    double const m = r.real_or(2, 0, "the time exponent m");
    r.require(singh ? m >= 0 && m <= 1 : m > -1, "the time exponent m", m, singh ? "0 to 1" : "a value above -1");
    if (!singh && m > 0)
      draft.diagnostics.warning(r.problem(fmt::format(
          "the time exponent m is {}, so creep gets faster with time; for creep that slows down, use -1 < m < 0", m)));
    own.coefficient = r.positive(0, by_reference ? "q0" : "A");
    own.stress_exponent = r.positive(1, singh ? "alpha" : "the stress exponent n");
    own.time_exponent = m;
    own.reference = singh || by_reference ? r.positive(3, singh ? "t1" : "the reference rate") : 0;
  });
}

void read_mechanism(MaterialDraft& draft, Card const& card, CreepParameters& creep, double const& flow_stress_ratio) {
  std::vector<std::string_view> names{"STRAIN", "TIME", "POWER LAW", "TIME POWER LAW", "USER"};
  if (!card.is("CREEP")) names.emplace_back("SINGHM");
  int const law = card.choice("LAW", names);
  if (creep.is_given()) throw card.problem("this mechanism is given twice; keep one");
  if (!draft.parameters.context(nullptr).is_isotropic()) throw card.problem("creep needs isotropic *ELASTIC; use that");
  creep.on_creep_time = card.choice("TIME", {"TOTAL", "CREEP"}) == 1;
  if (law == kUserLaw) {
    card.expect_no_rows();
    if (user_routines().creep == nullptr) throw card.problem(missing_routine("CREEP"));
    creep.form = CreepForm::kUser;
    draft.material.user.creeps = true;
    draft.material.user.source_checksum = user_routines().checksum;
  } else {
    read_creep_constants(draft, card, law, creep);
  }
  draft.check([&card, &flow_stress_ratio](TableRow* /*rows*/) {
    if (flow_stress_ratio != 1) throw card.problem("creep needs the flow stress ratio K to be 1; change that");
  });
}

void read_cone_creep(MaterialDraft& draft, Card const& card) {
  auto* const cone = std::get_if<ConeParameters>(&draft.parameters.law);
  if (cone == nullptr || !cone->is_linear()) throw card.problem("creep needs SHEAR CRITERION=LINEAR; use that");
  if (cone->rate.law != RateLaw::kNone) throw card.problem("creep cannot go with rate dependence; keep one of them");
  read_mechanism(draft, card, cone->creep, cone->flow_stress_ratio);
}

void read_mises_creep(MaterialDraft& draft, Card const& card) {
  if (draft.find("PLASTIC") == nullptr) {
    if (!draft.parameters.is<NoPlasticity>() || draft.find("ELASTIC") == nullptr)
      throw card.problem("it goes only with *ELASTIC and *PLASTIC; for soil use *DRUCKER PRAGER CREEP or *CAP CREEP");
    ConeParameters& cone = draft.parameters.law.emplace<ConeParameters>();
    cone.is_mises = true;
    cone.hardening = draft.add_table({constant_sheet(card, {}, {{0, ConeParameters::kNeverYields, 0}})});
  }
  read_cone_creep(draft, card);
}

void read_cap_creep(MaterialDraft& draft, Card const& /*first*/) {
  auto* const cap = std::get_if<CapParameters>(&draft.parameters.law);
  if (cap == nullptr) return;  // the missing *CAP PLASTICITY has been reported
  for (Card const* card : draft.all("CAP CREEP")) {
    bool const of_cohesion = card->choice("MECHANISM", {"COHESION", "CONSOLIDATION"}) == 0;
    read_mechanism(draft, *card, of_cohesion ? cap->cohesion_creep : cap->consolidation_creep, cap->flow_stress_ratio);
    draft.check([=](TableRow* /*rows*/) {
      if (cap->transition_radius != 0)
        throw card->problem("creep needs the transition radius alpha to be 0; change that");
      if (of_cohesion && tan_degrees(cap->friction_angle) >= 3)
        throw card->problem("cohesion creep needs a friction angle below 71.5 degrees; lower it");
    });
  }
}

}  // namespace

MaterialOptions creep_options() {
  return {
      {"CREEP", "LAW, TIME, DEPENDENCIES", read_mises_creep},
      {"DRUCKER PRAGER CREEP", "LAW, TIME, DEPENDENCIES", read_cone_creep, MaterialOption::kNeither, "DRUCKER PRAGER"},
      {"CAP CREEP", "MECHANISM, LAW, TIME, DEPENDENCIES", read_cap_creep, MaterialOption::kNeither, "CAP PLASTICITY"}};
}

}  // namespace highfill
