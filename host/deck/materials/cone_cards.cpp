// Drucker-Prager in its three forms, Mises plasticity, which is a cone with no friction, and their rate dependence.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/triaxial_fit.hpp"
#include "materials/make_law.hpp"

namespace highfill {
namespace {

using Values = std::vector<double>;

void read_rate_law(MaterialDraft& draft, Card const& card) {
  MaterialParameters& parameters = draft.parameters;
  if (parameters.rate != RateLaw::kNone)
    throw card.problem("the hardening is given for several rates already; keep one of the two");
  parameters.rate = static_cast<RateLaw>(1 + card.choice("TYPE", {"POWER LAW", "YIELD RATIO", "JOHNSON COOK"}));
  if (parameters.rate == RateLaw::kYieldRatio) {
    parameters.rates = draft.add_table({read_table(
        card, "ratio, strain rate", draft.diagnostics, [](Record const& r, TableRow const& row, TableRow const* last) {
          if (last == nullptr && (row.x != 0 || row.y != 1))
            throw r.problem("the table has to start with the ratio 1 at the rate 0; add that line");
          r.require(row.y > 0, "the ratio", row.y, "a value above 0");
        })});
    return;
  }
  bool const power = parameters.rate == RateLaw::kPowerLaw;
  draft.read_values(MaterialParameters::kRate, card, 2, power ? "D, n" : "C, reference rate", [=](Record const& r) {
    return Values{power ? r.positive(0, "D") : r.not_negative(0, "C"),
                  r.positive(1, power ? "n" : "the reference rate")};
  });
}

/// One curve, or one for each RATE.
void read_curves(MaterialDraft& draft, std::vector<Card const*> const& cards) {
  std::vector<Sheet> curves;
  std::vector<TableRow> rates;
  for (Card const* card : cards) {
    double const rate = card->real_or("RATE", 0);
    if (rates.empty() ? rate < 0 : rate <= rates.back().x)
      throw card->problem(fmt::format("RATE is {}; use rates that rise from 0", rate));
    auto const test = static_cast<HardeningTest>(card->choice("TYPE", {"COMPRESSION", "TENSION", "SHEAR"}));
    if (!rates.empty() && test != draft.parameters.test)
      throw card->problem("its TYPE differs from that of the first curve; give all the same");
    draft.parameters.test = test;
    rates.push_back({rate, static_cast<double>(rates.size()), 0});
    curves.push_back(read_hardening(*card, draft.diagnostics));
  }
  draft.parameters.hardening = draft.add_table(curves);
  if (curves.size() == 1) return;
  draft.parameters.rate = RateLaw::kCurves;
  set_slopes(rates.data(), static_cast<int>(rates.size()));
  draft.parameters.rates = draft.add_table({constant_sheet(*cards[0], {}, rates)});
}

ExponentCone fit_of(Card const& data) {
  std::vector<TriaxialTest> tests;
  for (int i = 0; i < data.row_count(); ++i) {
    Row const row = data.row(i);
    if (row.size() == 0) continue;
    row.expect_at_most(2, "confining stress, axial stress");
    double const confining = row.real_or(0, 0, "the confining stress"), axial = row.real(1, "the axial stress");
    if (confining == axial) throw row.problem("the two stresses are equal, so there is no shear; remove the line");
    tests.push_back({-(2 * confining + axial) / 3, std::abs(confining - axial)});
  }
  ExponentCone const given{data.positive_or("A", -1), data.real_or("B", -1), data.real_or("PT", -1)};
  if ((data.has("B") && given.b < 1) || (data.has("PT") && given.pt < 0))
    throw data.problem("B has to be 1 or more, and PT 0 or more; correct them");
  std::size_t const unknowns = (given.a < 0 ? 1 : 0) + (given.b < 0 ? 1 : 0) + (given.pt < 0 ? 1 : 0);
  if (tests.size() < unknowns)
    throw data.problem(
        fmt::format("{} tests cannot fix {} constants; add tests, or give A, B or PT", tests.size(), unknowns));
  if (!tests.empty() && std::all_of(tests.begin(), tests.end(), [](TriaxialTest const& test) { return test.p < 0; }))
    throw data.problem("every test has a mean tension; give compression as negative");
  return fit_exponent_cone(tests, given);
}

void read_test_data(MaterialDraft& draft, Card const& card) {
  Card const& data = draft.needed_by(card, "TRIAXIAL TEST DATA");
  ExponentCone const cone = fit_of(data);
  bool const has_table = draft.find("DRUCKER PRAGER HARDENING") != nullptr;
  double const yield = compressive_strength(cone);
  if (!(cone.a > 0 && (has_table || (yield > 0 && yield < 1e30))))
    throw data.problem(
        fmt::format("the fit a = {:.6g}, b = {:.6g}, pt = {:.6g} has no uniaxial strength; give PT above 0", cone.a,
                    cone.b, cone.pt));
  draft.diagnostics.note(
      data.problem(fmt::format("the fit is a = {:.6g}, b = {:.6g}, pt = {:.6g}{}", cone.a, cone.b, cone.pt,
                               has_table ? "; the hardening table gives pt in its place" : "")));
  draft.read_values(MaterialParameters::kPlastic, card, 4, "(unused), (unused), (unused), psi",
                    [&cone](Record const& r) {
                      return Values{cone.a, cone.b, 0, r.angle(3, "the dilation angle")};
                    });
  if (has_table) return read_curves(draft, draft.all("DRUCKER PRAGER HARDENING"));
  draft.parameters.hardening = draft.add_table({constant_sheet(data, {}, {{0, yield, 0}})});
}

void read_constants_of(MaterialDraft& draft, Card const& card) {
  Plasticity const form = draft.parameters.plasticity;
  bool const linear = form == Plasticity::kLinearCone, exponent = form == Plasticity::kExponentCone;
  char const* const layout = linear     ? "beta, K, psi"
                             : exponent ? "a, b, (unused), psi"
                                        : "beta, tensile strength, (unused), psi";
  draft.read_values(MaterialParameters::kPlastic, card, linear ? 3 : 4, layout, [&](Record const& r) {
    if (!linear && r.real_or(2, 0, "the unused field") != 0)
      throw r.problem(
          fmt::format("field 3 is not used, and the dilation angle is field 4; the line holds: {}", layout));
    double const psi = r.angle(linear ? 2 : 3, "the dilation angle"),
                 beta = exponent ? 0 : r.angle(0, "the friction angle");
    r.require(draft.parameters.test != HardeningTest::kCompression || tan_degrees(std::max(beta, psi)) < 3, "an angle",
              std::max(beta, psi), "less than 71.5 degrees, or hardening of TYPE=SHEAR");
    if (psi > beta && !exponent)
      draft.diagnostics.warning(r.problem("the dilation angle exceeds the friction angle, so flow creates energy"));
    if (linear) return Values{beta, flow_stress_ratio_in(r, 1), psi};
    if (!exponent) return Values{beta, r.real(1, "the hydrostatic tensile strength"), 0, psi};
    double const b = r.real(1, "the exponent b");
    return Values{r.positive(0, "a"), r.require(b >= 1, "the exponent b", b, "1 or more"), 0, psi};
  });
}

void check_cone(MaterialParameters const& at, TableRow const* rows, Card const& card, Card const& table) {
  int const count = at.hardening.count * (at.rate == RateLaw::kCurves ? at.rates.count : 1);
  bool const linear = at.plasticity == Plasticity::kLinearCone;
  for (TableRow const* row = rows; row != rows + count; ++row) {
    if (row->y == 0 && linear && at.plastic()[0] == 0)
      throw table.problem("with no friction, a yield stress of 0 leaves no strength; raise it");
    if (row->y == 0 && (!linear || at.creeps()))
      throw table.problem("with a curved meridian or creep, the yield stress has to stay above 0; raise it");
    if (at.plasticity == Plasticity::kExponentCone &&
        at.plastic()[0] * std::pow(row->y, at.plastic()[1]) < (1 - 1e-9) * test_pressure(at) * row->y)
      throw table.problem(fmt::format(
          "the yield stress {} gives a hydrostatic tensile strength below 0; check a, which has units, and b", row->y));
  }
  if (at.plasticity != Plasticity::kHyperbolicCone) return;
  if (double const reach = hyperbolic_reach(at, rows->y); !(reach > 0 && reach <= (1 + 1e-9) * rows->y)) {
    throw card.problem(
        fmt::format("no hyperbola has the friction angle {}, the tensile strength {} and the yield stress {}; {} the "
                    "tensile strength",
                    at.plastic()[0], at.plastic()[1], rows->y, reach > 0 ? "lower" : "raise the angle or"));
  }
}

void finish_cone(MaterialDraft& draft, Card const& card, Card const& table) {
  if (Card const* const rate = draft.find("RATE DEPENDENT")) read_rate_law(draft, *rate);
  draft.check([&card, &table](MaterialParameters const& at, TableRow* rows) { check_cone(at, rows, card, table); });
}

}  // namespace

void read_drucker_prager(MaterialDraft& draft, Card const& card) {
  constexpr Plasticity kForms[] = {Plasticity::kLinearCone, Plasticity::kHyperbolicCone, Plasticity::kExponentCone};
  draft.parameters.plasticity = kForms[card.choice("SHEAR CRITERION", {"LINEAR", "HYPERBOLIC", "EXPONENT FORM"})];
  if (card.has("TEST DATA")) {
    if (draft.parameters.plasticity != Plasticity::kExponentCone)
      throw card.problem("TEST DATA goes only with SHEAR CRITERION=EXPONENT FORM; add that");
    read_test_data(draft, card);
    Card const* const table = draft.find("DRUCKER PRAGER HARDENING");
    return finish_cone(draft, card, table != nullptr ? *table : card);
  }
  if (Card const* const data = draft.find("TRIAXIAL TEST DATA"))
    throw data->problem("*DRUCKER PRAGER does not ask for it; add TEST DATA there");
  Card const& table = draft.needed_by(card, "DRUCKER PRAGER HARDENING");
  draft.parameters.test = static_cast<HardeningTest>(table.choice("TYPE", {"COMPRESSION", "TENSION", "SHEAR"}));
  bool const sound = draft.diagnostics.attempt([&] { read_curves(draft, draft.all("DRUCKER PRAGER HARDENING")); });
  read_constants_of(draft, card);
  if (!sound) draft.parameters.hardening = draft.add_table({constant_sheet(table, {}, {{0, kHuge, 0}})});
  if (sound) finish_cone(draft, card, table);
}

void read_mises(MaterialDraft& draft, Card const& card) {
  card.choice("HARDENING", {"ISOTROPIC"});
  draft.parameters.plasticity = Plasticity::kLinearCone;
  read_curves(draft, draft.all("PLASTIC"));
  finish_cone(draft, card, card);
}

}  // namespace highfill
