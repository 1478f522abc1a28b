// Mohr-Coulomb, the cap, clay, the UH model and Duncan-Chang.
#include <fmt/format.h>

#include <utility>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"

namespace highfill {
namespace {

/// A cohesion of 0 is raised to this share of Young's modulus, since PEEQ is plastic work over cohesion.
constexpr double kLeastCohesion = 1e-9;

/// Of pressure against compaction.
Sheet read_compaction(Card const& card, bool from_zero, Diagnostics& diagnostics) {
  Sheet sheet = read_table(
      card, "pressure, compaction", diagnostics, [=](Record const& r, TableRow const& row, TableRow const* last) {
        r.require(row.y > (last == nullptr ? 0 : last->y), "the yield pressure", row.y,
                  "pressures above 0 that rise from line to line");
        r.require(last != nullptr || !from_zero || row.x == 0, "the first plastic strain", row.x, "0");
      });
  double const factor = card.positive_or("SCALESTRESS", 1);
  for (Sheet::Entry& entry : sheet.entries) {
    for (TableRow& row : entry.curve) row = {row.x, factor * row.y, factor * row.slope};
  }
  return sheet;
}

void read_mohr_coulomb(MaterialDraft& draft, Card const& card) {
  auto& law = start_plasticity<MohrCoulombParameters>(draft, card);
  if (draft.parameters.is_porous())
    throw card.problem("it cannot go with *POROUS ELASTIC; use *ELASTIC, or *DRUCKER PRAGER");
  law.eccentricity = eccentricity_of(card);
  law.deviatoric_eccentricity = card.real_or("DEVIATORIC ECCENTRICITY", -1);
  if (card.has("DEVIATORIC ECCENTRICITY") && !(law.deviatoric_eccentricity > 0.5 && law.deviatoric_eccentricity <= 1))
    throw card.problem(
        fmt::format("DEVIATORIC ECCENTRICITY is {}; use a value above 0.5, up to 1", law.deviatoric_eccentricity));
  draft.read(law, card, 2, "phi, psi", [&draft](Record const& r, MohrCoulombParameters& own) {
    own.friction_angle = r.angle(0, "the friction angle");
    own.dilation_angle = r.angle(1, "the dilation angle");
    if (own.dilation_angle > own.friction_angle)
      draft.diagnostics.warning(r.problem("the dilation angle exceeds the friction angle, so flow creates energy"));
  });
  Card const& table = draft.needed_by(card, "MOHR COULOMB HARDENING");
  law.hardening = draft.add_table({read_hardening(table, draft.diagnostics)});
  if (Card const* const cutoff = draft.find("TENSION CUTOFF"))
    law.cutoff = draft.add_table({read_hardening(*cutoff, draft.diagnostics)});
  draft.check([&draft, &table, &law, said = false](TableRow* rows) mutable {
    double const least = kLeastCohesion * std::get<IsotropicElasticity>(draft.parameters.elasticity).young;
    for (TableRow* row = rows; row != rows + law.hardening.count; ++row) {
      if (row->y > 0) continue;
      if (law.friction_angle == 0)
        throw table.problem("with no friction, a cohesion of 0 leaves no strength; raise it");
      row->y = least;
      if (!std::exchange(said, true))
        draft.diagnostics.note(table.problem(fmt::format(
            "a cohesion of 0 is taken as {:.3g}, and PEEQ, which is plastic work over it, is then huge", least)));
    }
  });
}

void read_cap(MaterialDraft& draft, Card const& card) {
  auto& law = start_plasticity<CapParameters>(draft, card);
  Card const& table = draft.needed_by(card, "CAP HARDENING");
  draft.read(law, card, 6, "d, beta, R, initial compaction, alpha, K", [](Record const& r, CapParameters& own) {
    own.cohesion = r.not_negative(0, "the cohesion");
    own.friction_angle = r.angle(1, "the friction angle");
    own.eccentricity = r.real(2, "the cap eccentricity R");
    own.transition_radius = r.real_or(4, 0, "alpha");
    r.require(own.cohesion > 0 || own.friction_angle > 0, "the cohesion", own.cohesion,
              "a value above 0, since there is no friction");
    r.require(own.eccentricity >= 1e-4 && own.eccentricity <= 1000, "the cap eccentricity R", own.eccentricity,
              "0.0001 to 1000");
    r.require(own.transition_radius >= 0 && own.transition_radius < std::cos(own.friction_angle * kRadiansPerDegree),
              "the transition radius alpha", own.transition_radius,
              "0 to less than cos(beta), and usually at most 0.05");
    own.initial_compaction = r.not_negative(3, "the initial compaction");
    own.flow_stress_ratio = flow_stress_ratio_in(r, 5);
  });
  law.hardening = draft.add_table({read_compaction(table, false, draft.diagnostics)});
}

void read_clay(MaterialDraft& draft, Card const& card) {
  auto& law = start_plasticity<ClayParameters>(draft, card);
  Card const* const table = draft.find("CLAY HARDENING");
  bool const tabular =
      card.has("HARDENING") ? card.choice("HARDENING", {"EXPONENTIAL", "TABULAR"}) == 1 : table != nullptr;
  bool const intercept = card.has("INTERCEPT");
  if (tabular && intercept)
    throw card.problem("INTERCEPT goes only with exponential hardening; remove it, or the table");
  if (!tabular && table != nullptr)
    throw table->problem("the hardening is exponential; remove this, or use HARDENING=TABULAR");
  if (!tabular && !draft.parameters.is_porous())
    throw card.problem("exponential hardening needs *POROUS ELASTIC; use that, or *CLAY HARDENING");
  if (intercept) law.intercept = card.positive_or("INTERCEPT", 0);
  char const* const layout = tabular ? "(unused), M, initial compaction, beta, K" : "lambda, M, a0, beta, K";
  draft.read(law, card, 5, layout, [&](Record const& r, ClayParameters& own) {
    if (double const given = r.not_negative(3, "the wet cap's beta"); given > 0) own.wet_cap = given;
    if (own.wet_cap > 1)
      draft.diagnostics.warning(r.problem(fmt::format(
          "the wet cap's beta is {}, and is usually at most 1; check the order of the values", own.wet_cap)));
    if (intercept && own.wet_cap != 1)
      draft.diagnostics.warning(
          r.problem("INTERCEPT takes a0 as half the pressure on the virgin line, so with beta other "
                    "than 1 the surface does not end on that line"));
    if (!tabular) own.lambda = r.positive(0, "lambda");
    own.critical_ratio = r.positive(1, "the critical stress ratio M");
    if (tabular) own.initial_compaction = r.not_negative(2, "the initial compaction");
    if (!tabular && !intercept) own.initial_size = r.positive(2, "the initial size a0");
    own.flow_stress_ratio = flow_stress_ratio_in(r, 4);
  });
  if (tabular) {
    draft.needed_by(card, "CLAY HARDENING").choice("TYPE", {"COMPRESSION"});
    law.hardening = draft.add_table({read_compaction(*table, true, draft.diagnostics)});
    return;
  }
  draft.check([&draft, &card, &law](TableRow* /*rows*/) {
    if (double const kappa = std::get<PorousElasticity>(draft.parameters.elasticity).kappa; law.lambda <= kappa)
      throw card.problem(fmt::format("lambda is {}; use more than kappa, {}", law.lambda, kappa));
  });
}

void read_unified_hardening(MaterialDraft& draft, Card const& card) {
  auto& law = draft.parameters.law.emplace<UnifiedHardeningParameters>();
  law.is_csuh = card.choice("SURFACE", {"FANG", "CSUH"}) == 1;
  auto const fill = [lines = 0](Record const& r, UnifiedHardeningParameters& own) mutable {
    if (++lines > 1) throw r.problem("its constants cannot vary with temperature; keep one set");
    own.critical_ratio = r.positive(0, "M");
    own.lambda = r.positive(1, "lambda");
    own.kappa = r.positive(2, "kappa");
    own.poisson = r.poisson(3);
    own.n = r.positive(4, "N");
    own.z = r.positive(5, "Z");
    own.chi = r.not_negative(6, "chi");
    own.m = r.not_negative(7, "m");
    own.beta = r.not_negative(8, "beta");
    own.t0 = r.positive(9, "t0");
    own.pref = r.positive(10, "pref, which is 1 kPa in the deck's units,");
    r.require(own.critical_ratio < 3, "M", own.critical_ratio, "a value below 3");
    r.require(own.lambda > own.kappa, "lambda", own.lambda, "more than kappa");
    r.require(own.n >= own.z && own.n - own.z < 25 * own.lambda, "N", own.n, "Z or more, and less than Z + 25 lambda");
    r.require(own.chi < 1, "chi", own.chi, "0 to less than 1");
  };
  draft.read(law, card, 11, "M, lambda, kappa, nu, N, Z, chi, m, beta, t0, pref", fill);
}

/// The first line, which both forms share.
void fill_hyperbola(Record const& r, DuncanChangParameters& own) {
  own.k = r.positive(0, "K");
  own.n = r.not_negative(1, "n");
  own.failure_ratio = r.not_negative(2, "Rf");
  own.cohesion = r.not_negative(3, "the cohesion");
  own.friction_angle = r.angle(4, "phi0");
  own.friction_decrease = r.not_negative(5, "dphi");
  own.k_unloading = r.positive(6, "Kur");
  own.pa = r.positive(7, "pa, the atmospheric pressure in the deck's units,");
  r.require(own.n <= 1, "n", own.n, "0 to 1");
  r.require(own.failure_ratio < 1, "Rf", own.failure_ratio, "0 to less than 1");
  r.require(own.cohesion > 0 || own.friction_angle > 0, "the cohesion", own.cohesion,
            "a value above 0, since there is no friction");
  r.require(own.friction_decrease <= own.friction_angle / 2, "dphi", own.friction_decrease, "at most half of phi0");
  r.require(own.k_unloading >= own.k, "Kur", own.k_unloading, "K or more; it is usually 1.5 to 3 times K");
}

void read_duncan_chang(MaterialDraft& draft, Card const& card) {
  constexpr double kUsualConfinement = 0.1;  // of pa, as is usual for dams
  constexpr double kSteepestFriction = 80;   // degrees
  auto& law = draft.parameters.law.emplace<DuncanChangParameters>();
  bool const bulk = law.uses_bulk_modulus = card.choice("TYPE", {"E-B", "E-NU"}) == 0;
  double const given = card.positive_or("MINIMUM CONFINEMENT", 0);
  std::string const layout =
      fmt::format("K, n, Rf, c, phi0, dphi, Kur, pa, and on the next line {}", bulk ? "Kb, m" : "G, F, D");
  draft.read(law, card, bulk ? 10 : 11, layout, [=](Record const& r, DuncanChangParameters& own) {
    fill_hyperbola(r, own);
    own.least_confinement = given > 0 ? given : kUsualConfinement * own.pa;
    double const steepest = own.friction_angle - own.friction_decrease * std::log10(own.least_confinement / own.pa);
    r.require(steepest < kSteepestFriction, "the friction angle at the minimum confinement", steepest,
              "a lower phi0 or dphi, or a higher MINIMUM CONFINEMENT, to keep it below 80 degrees");
    if (bulk) {
      own.k_bulk = r.positive(8, "Kb");
      own.m = r.real_or(9, 0, "m");
      r.require(std::abs(own.m) <= 1, "m", own.m, "-1 to 1");
    } else {
      own.g = r.positive(8, "G");
      own.f = r.real_or(9, 0, "F");
      own.d = r.not_negative(10, "D");
      r.require(own.g < 1, "G, which is Poisson's ratio at s3 = pa,", own.g, "a value below 1; for Kb use TYPE=E-B");
    }
  });
}

}  // namespace

MaterialOptions law_options() {
  using Option = MaterialOption;
  return {{"CAP PLASTICITY", "DEPENDENCIES", read_cap, Option::kStrength},
          {"CAP HARDENING", "SCALESTRESS, DEPENDENCIES", nullptr, Option::kNeither, "CAP PLASTICITY"},
          {"MOHR COULOMB", "ECCENTRICITY, DEVIATORIC ECCENTRICITY, DEPENDENCIES", read_mohr_coulomb, Option::kStrength},
          {"MOHR COULOMB HARDENING", "DEPENDENCIES", nullptr, Option::kNeither, "MOHR COULOMB"},
          {"TENSION CUTOFF", "DEPENDENCIES", nullptr, Option::kNeither, "MOHR COULOMB"},
          {"CLAY PLASTICITY", "HARDENING, INTERCEPT, DEPENDENCIES", read_clay, Option::kStrength},
          {"CLAY HARDENING", "TYPE, DEPENDENCIES", nullptr, Option::kNeither, "CLAY PLASTICITY"},
          {"UH PLASTICITY", "SURFACE", read_unified_hardening, Option::kBoth},
          {"DUNCAN CHANG", "TYPE, MINIMUM CONFINEMENT, DEPENDENCIES", read_duncan_chang, Option::kBoth}};
}

}  // namespace highfill
