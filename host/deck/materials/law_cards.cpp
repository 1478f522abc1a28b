// Mohr-Coulomb, the cap, clay and the UH model.
#include <fmt/format.h>

#include <utility>

#include "host/deck/materials/material_draft.hpp"

namespace highfill {
namespace {

using Values = std::vector<double>;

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
  MaterialParameters& parameters = draft.parameters;
  parameters.plasticity = Plasticity::kMohrCoulomb;
  if (parameters.is_porous()) throw card.problem("it cannot go with *POROUS ELASTIC; use *ELASTIC, or *DRUCKER PRAGER");
  parameters.deviatoric_eccentricity = card.real_or("DEVIATORIC ECCENTRICITY", -1);
  if (card.has("DEVIATORIC ECCENTRICITY") &&
      !(parameters.deviatoric_eccentricity > 0.5 && parameters.deviatoric_eccentricity <= 1))
    throw card.problem(fmt::format("DEVIATORIC ECCENTRICITY is {}; use a value above 0.5, up to 1",
                                   parameters.deviatoric_eccentricity));
  draft.read_values(MaterialParameters::kPlastic, card, 2, "phi, psi", [&draft](Record const& r) {
    Values values{r.angle(0, "the friction angle"), r.angle(1, "the dilation angle")};
    if (values[1] > values[0])
      draft.diagnostics.warning(r.problem("the dilation angle exceeds the friction angle, so flow creates energy"));
    return values;
  });
  Card const& table = draft.needed_by(card, "MOHR COULOMB HARDENING");
  parameters.hardening = draft.add_table({read_hardening(table, draft.diagnostics)});
  if (Card const* const cutoff = draft.find("TENSION CUTOFF"))
    parameters.cutoff = draft.add_table({read_hardening(*cutoff, draft.diagnostics)});
  draft.check([&draft, &table, said = false](MaterialParameters const& at, TableRow* rows) mutable {
    double const least = kLeastCohesion * at.elastic()[0];
    for (TableRow* row = rows; row != rows + at.hardening.count; ++row) {
      if (row->y > 0) continue;
      if (at.plastic()[0] == 0) throw table.problem("with no friction, a cohesion of 0 leaves no strength; raise it");
      row->y = least;
      if (!std::exchange(said, true))
        draft.diagnostics.note(table.problem(fmt::format(
            "a cohesion of 0 is taken as {:.3g}, and PEEQ, which is plastic work over it, is then huge", least)));
    }
  });
}

void read_cap(MaterialDraft& draft, Card const& card) {
  draft.parameters.plasticity = Plasticity::kCap;
  Card const& table = draft.needed_by(card, "CAP HARDENING");
  draft.read_values(
      MaterialParameters::kPlastic, card, 6, "d, beta, R, initial compaction, alpha, K", [](Record const& r) {
        double const cohesion = r.not_negative(0, "the cohesion"), beta = r.angle(1, "the friction angle");
        double const eccentricity = r.real(2, "the cap eccentricity R"), alpha = r.real_or(4, 0, "alpha");
        r.require(cohesion > 0 || beta > 0, "the cohesion", cohesion, "a value above 0, since there is no friction");
        r.require(eccentricity >= 1e-4 && eccentricity <= 1000, "the cap eccentricity R", eccentricity,
                  "0.0001 to 1000");
        r.require(alpha >= 0 && alpha < std::cos(beta * kRadiansPerDegree), "the transition radius alpha", alpha,
                  "0 to less than cos(beta), and usually at most 0.05");
        return Values{cohesion,     beta,
                      eccentricity, r.not_negative(3, "the initial compaction"),
                      alpha,        flow_stress_ratio_in(r, 5)};
      });
  draft.parameters.hardening = draft.add_table({read_compaction(table, false, draft.diagnostics)});
}

void read_clay(MaterialDraft& draft, Card const& card) {
  MaterialParameters& parameters = draft.parameters;
  parameters.plasticity = Plasticity::kClay;
  Card const* const table = draft.find("CLAY HARDENING");
  bool const tabular =
      card.has("HARDENING") ? card.choice("HARDENING", {"EXPONENTIAL", "TABULAR"}) == 1 : table != nullptr;
  bool const intercept = card.has("INTERCEPT");
  if (tabular && intercept)
    throw card.problem("INTERCEPT goes only with exponential hardening; remove it, or the table");
  if (!tabular && table != nullptr)
    throw table->problem("the hardening is exponential; remove this, or use HARDENING=TABULAR");
  if (!tabular && !parameters.is_porous())
    throw card.problem("exponential hardening needs *POROUS ELASTIC; use that, or *CLAY HARDENING");
  if (intercept) parameters.intercept = card.positive_or("INTERCEPT", 0);
  draft.read_values(
      MaterialParameters::kPlastic, card, 5,
      tabular ? "(unused), M, initial compaction, beta, K" : "lambda, M, a0, beta, K", [&](Record const& r) {
        double const given = r.not_negative(3, "the wet cap's beta"), beta = given > 0 ? given : 1;
        if (beta > 1)
          draft.diagnostics.warning(r.problem(
              fmt::format("the wet cap's beta is {}, and is usually at most 1; check the order of the values", beta)));
        if (intercept && beta != 1)
          draft.diagnostics.warning(
              r.problem("INTERCEPT takes a0 as half the pressure on the virgin line, so with beta other "
                        "than 1 the surface does not end on that line"));
        return Values{tabular ? 0 : r.positive(0, "lambda"), r.positive(1, "the critical stress ratio M"),
                      tabular     ? r.not_negative(2, "the initial compaction")
                      : intercept ? 0
                                  : r.positive(2, "the initial size a0"),
                      beta, flow_stress_ratio_in(r, 4)};
      });
  if (tabular) {
    draft.needed_by(card, "CLAY HARDENING").choice("TYPE", {"COMPRESSION"});
    parameters.hardening = draft.add_table({read_compaction(*table, true, draft.diagnostics)});
    return;
  }
  draft.check([&card](MaterialParameters const& at, TableRow* /*rows*/) {
    if (at.plastic()[0] <= at.elastic()[0])
      throw card.problem(fmt::format("lambda is {}; use more than kappa, {}", at.plastic()[0], at.elastic()[0]));
  });
}

void read_unified_hardening(MaterialDraft& draft, Card const& card) {
  draft.parameters.plasticity = Plasticity::kUnifiedHardening;
  draft.parameters.csuh = card.choice("SURFACE", {"FANG", "CSUH"}) == 1;
  draft.read_values(MaterialParameters::kPlastic, card, 11, "M, lambda, kappa, nu, N, Z, chi, m, beta, t0, pref",
                    [lines = 0](Record const& r) mutable {
                      if (++lines > 1) throw r.problem("its constants cannot vary with temperature; keep one set");
                      Values v{r.positive(0, "M"),
                               r.positive(1, "lambda"),
                               r.positive(2, "kappa"),
                               r.poisson(3),
                               r.positive(4, "N"),
                               r.positive(5, "Z"),
                               r.not_negative(6, "chi"),
                               r.not_negative(7, "m"),
                               r.not_negative(8, "beta"),
                               r.positive(9, "t0"),
                               r.positive(10, "pref, which is 1 kPa in the deck's units,")};
                      r.require(v[0] < 3, "M", v[0], "a value below 3");
                      r.require(v[1] > v[2], "lambda", v[1], "more than kappa");
                      r.require(v[4] >= v[5] && v[4] - v[5] < 25 * v[1], "N", v[4],
                                "Z or more, and less than Z + 25 lambda");
                      r.require(v[6] < 1, "chi", v[6], "0 to less than 1");
                      return v;
                    });
}

}  // namespace

Sheet read_hardening(Card const& card, Diagnostics& diagnostics) {
  return read_table(card, "stress, strain", diagnostics,
                    [](Record const& r, TableRow const& row, TableRow const* last) {
                      r.require(last != nullptr || row.x == 0, "the first plastic strain", row.x, "0");
                    });
}

double flow_stress_ratio_in(Record const& record, int field) {
  double const ratio = record.real_or(field, 0, "the flow stress ratio K");
  if (ratio > 0 && ratio < 0.778)
    throw record.problem(fmt::format("flow stress ratio {} makes the surface concave; use 0.778 to 1", ratio));
  record.require(ratio >= 0 && ratio <= 1, "the flow stress ratio K", ratio, "0.778 to 1");
  return ratio == 0 ? 1 : ratio;
}

void read_plasticity(MaterialDraft& draft) {
  constexpr std::pair<std::string_view, void (*)(MaterialDraft&, Card const&)> kReaders[] = {
      {"DRUCKER PRAGER", read_drucker_prager}, {"PLASTIC", read_mises},
      {"MOHR COULOMB", read_mohr_coulomb},     {"CAP PLASTICITY", read_cap},
      {"CLAY PLASTICITY", read_clay},          {"UH PLASTICITY", read_unified_hardening}};
  MaterialParameters& parameters = draft.parameters;
  for (auto const& [keyword, reader] : kReaders) {
    Card const* const card = draft.find(keyword);
    if (card == nullptr) continue;
    if (parameters.elasticity != Elasticity::kIsotropic && !parameters.is_porous())
      throw card->problem("plasticity needs isotropic elasticity; change the TYPE of *ELASTIC");
    parameters.eccentricity = card->real_or("ECCENTRICITY", -1);
    if (card->has("ECCENTRICITY") && parameters.eccentricity < 0)
      throw card->problem(fmt::format("ECCENTRICITY is {}; use 0 or more", parameters.eccentricity));
    reader(draft, *card);
    break;
  }
  if (Card const* const card = draft.find("RATE DEPENDENT"); card != nullptr && parameters.rate == RateLaw::kNone)
    throw card->problem("it goes only with *DRUCKER PRAGER or *PLASTIC; remove it");
}

}  // namespace highfill
