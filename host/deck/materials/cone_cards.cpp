// Drucker-Prager in its three forms, Mises plasticity, which is a cone with no friction, and their rate dependence.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"
#include "host/deck/materials/triaxial_fit.hpp"

namespace highfill {
namespace {

using Meridian = Cone::Meridian;

void read_rate_law(MaterialDraft& draft, Card const& card, RateParameters& rate) {
  if (rate.law != RateLaw::kNone)
    throw card.problem("the hardening is given for several rates already; keep one of the two");
  rate.law = static_cast<RateLaw>(1 + card.choice("TYPE", {"POWER LAW", "YIELD RATIO", "JOHNSON COOK"}));
  if (rate.law == RateLaw::kYieldRatio) {
    rate.table = draft.add_table({read_table(
        card, "ratio, strain rate", draft.diagnostics, [](Record const& r, TableRow const& row, TableRow const* last) {
          if (last == nullptr && (row.x != 0 || row.y != 1))
            throw r.problem("the table has to start with the ratio 1 at the rate 0; add that line");
          r.require(row.y > 0, "the ratio", row.y, "a value above 0");
        })});
    return;
  }
  bool const power = rate.law == RateLaw::kPowerLaw;
  draft.read(rate, card, 2, power ? "D, n" : "C, reference rate", [=](Record const& r, RateParameters& own) {
    own.multiplier = power ? r.positive(0, "D") : r.not_negative(0, "C");
    own.exponent = r.positive(1, power ? "n" : "the reference rate");
  });
}

/// The readers of the laws that it goes with have read it.
void check_rate_dependent(MaterialDraft& draft, Card const& card) {
  if (draft.find("DRUCKER PRAGER") == nullptr && draft.find("PLASTIC") == nullptr)
    throw card.problem("it goes only with *DRUCKER PRAGER or *PLASTIC; remove it");
}

/// One curve, or one for each RATE.
void read_curves(MaterialDraft& draft, std::vector<Card const*> const& cards, ConeParameters& cone) {
  std::vector<Sheet> curves;
  std::vector<TableRow> rates;
  for (Card const* card : cards) {
    double const rate = card->real_or("RATE", 0);
    if (rates.empty() ? rate < 0 : rate <= rates.back().x)
      throw card->problem(fmt::format("RATE is {}; use rates that rise from 0", rate));
    auto const test = static_cast<HardeningTest>(card->choice("TYPE", {"COMPRESSION", "TENSION", "SHEAR"}));
    if (!rates.empty() && test != cone.test)
      throw card->problem("its TYPE differs from that of the first curve; give all the same");
    cone.test = test;
    rates.push_back({rate, static_cast<double>(rates.size()), 0});
    curves.push_back(read_hardening(*card, draft.diagnostics));
  }
  cone.hardening = draft.add_table(curves);
  if (curves.size() == 1) return;
  cone.rate.law = RateLaw::kCurves;
  set_slopes(rates.data(), static_cast<int>(rates.size()));
  cone.rate.table = draft.add_table({constant_sheet(*cards[0], {}, rates)});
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

void read_test_data(MaterialDraft& draft, Card const& card, ConeParameters& cone) {
  Card const& data = draft.needed_by(card, "TRIAXIAL TEST DATA");
  ExponentCone const fit = fit_of(data);
  bool const has_table = draft.find("DRUCKER PRAGER HARDENING") != nullptr;
  double const yield = compressive_strength(fit);
  if (!(fit.a > 0 && (has_table || (yield > 0 && yield < 1e30))))
    throw data.problem(fmt::format(
        "the fit a = {:.6g}, b = {:.6g}, pt = {:.6g} has no uniaxial strength; give PT above 0", fit.a, fit.b, fit.pt));
  draft.diagnostics.note(
      data.problem(fmt::format("the fit is a = {:.6g}, b = {:.6g}, pt = {:.6g}{}", fit.a, fit.b, fit.pt,
                               has_table ? "; the hardening table gives pt in its place" : "")));
  cone.a = fit.a;
  cone.b = fit.b;
  draft.read(cone, card, 4, "(unused), (unused), (unused), psi",
             [](Record const& r, ConeParameters& own) { own.dilation_angle = r.angle(3, "the dilation angle"); });
  if (has_table) return read_curves(draft, draft.all("DRUCKER PRAGER HARDENING"), cone);
  cone.hardening = draft.add_table({constant_sheet(data, {}, {{0, yield, 0}})});
}

void read_constants_of(MaterialDraft& draft, Card const& card, ConeParameters& cone) {
  bool const linear = cone.is_linear(), exponent = cone.meridian == Meridian::kExponent;
  char const* const layout = linear     ? "beta, K, psi"
                             : exponent ? "a, b, (unused), psi"
                                        : "beta, tensile strength, (unused), psi";
  draft.read(cone, card, linear ? 3 : 4, layout, [&](Record const& r, ConeParameters& own) {
    if (!linear && r.real_or(2, 0, "the unused field") != 0)
      throw r.problem(
          fmt::format("field 3 is not used, and the dilation angle is field 4; the line holds: {}", layout));
    own.dilation_angle = r.angle(linear ? 2 : 3, "the dilation angle");
    own.friction_angle = exponent ? 0 : r.angle(0, "the friction angle");
    double const steepest = std::max(own.friction_angle, own.dilation_angle);
    r.require(own.test != HardeningTest::kCompression || tan_degrees(steepest) < 3, "an angle", steepest,
              "less than 71.5 degrees, or hardening of TYPE=SHEAR");
    if (own.dilation_angle > own.friction_angle && !exponent)
      draft.diagnostics.warning(r.problem("the dilation angle exceeds the friction angle, so flow creates energy"));
    if (linear) {
      own.flow_stress_ratio = flow_stress_ratio_in(r, 1);
    } else if (exponent) {
      own.b = r.real(1, "the exponent b");
      own.a = r.positive(0, "a");
      r.require(own.b >= 1, "the exponent b", own.b, "1 or more");
    } else {
      own.tensile_strength = r.real(1, "the hydrostatic tensile strength");
    }
  });
}

void check_cone(ConeParameters const& cone, TableRow const* rows, Card const& card, Card const& table) {
  int const count = cone.hardening.count * (cone.rate.law == RateLaw::kCurves ? cone.rate.table.count : 1);
  for (TableRow const* row = rows; row != rows + count; ++row) {
    if (row->y == 0 && cone.is_linear() && cone.friction_angle == 0)
      throw table.problem("with no friction, a yield stress of 0 leaves no strength; raise it");
    if (row->y == 0 && (!cone.is_linear() || cone.creep.is_given()))
      throw table.problem("with a curved meridian or creep, the yield stress has to stay above 0; raise it");
    if (cone.meridian == Meridian::kExponent &&
        cone.a * std::pow(row->y, cone.b) < (1 - 1e-9) * cone.test_pressure() * row->y)
      throw table.problem(fmt::format(
          "the yield stress {} gives a hydrostatic tensile strength below 0; check a, which has units, and b", row->y));
  }
  if (cone.meridian != Meridian::kHyperbolic) return;
  if (double const reach = cone.hyperbolic_reach(rows->y); !(reach > 0 && reach <= (1 + 1e-9) * rows->y)) {
    throw card.problem(
        fmt::format("no hyperbola has the friction angle {}, the tensile strength {} and the yield stress {}; {} the "
                    "tensile strength",
                    cone.friction_angle, cone.tensile_strength, rows->y, reach > 0 ? "lower" : "raise the angle or"));
  }
}

void finish_cone(MaterialDraft& draft, Card const& card, Card const& table, ConeParameters& cone) {
  if (Card const* const rate = draft.find("RATE DEPENDENT")) read_rate_law(draft, *rate, cone.rate);
  draft.check([&](TableRow* rows) { check_cone(cone, rows, card, table); });
}

void read_drucker_prager(MaterialDraft& draft, Card const& card) {
  constexpr Meridian kMeridians[] = {Meridian::kLinear, Meridian::kHyperbolic, Meridian::kExponent};
  auto& cone = start_plasticity<ConeParameters>(draft, card);
  cone.eccentricity = eccentricity_of(card);
  cone.meridian = kMeridians[card.choice("SHEAR CRITERION", {"LINEAR", "HYPERBOLIC", "EXPONENT FORM"})];
  if (card.has("TEST DATA")) {
    if (cone.meridian != Meridian::kExponent)
      throw card.problem("TEST DATA goes only with SHEAR CRITERION=EXPONENT FORM; add that");
    read_test_data(draft, card, cone);
    Card const* const table = draft.find("DRUCKER PRAGER HARDENING");
    return finish_cone(draft, card, table != nullptr ? *table : card, cone);
  }
  if (Card const* const data = draft.find("TRIAXIAL TEST DATA"))
    throw data->problem("*DRUCKER PRAGER does not ask for it; add TEST DATA there");
  Card const& table = draft.needed_by(card, "DRUCKER PRAGER HARDENING");
  cone.test = static_cast<HardeningTest>(table.choice("TYPE", {"COMPRESSION", "TENSION", "SHEAR"}));
  bool const sound =
      draft.diagnostics.attempt([&] { read_curves(draft, draft.all("DRUCKER PRAGER HARDENING"), cone); });
  read_constants_of(draft, card, cone);
  if (sound) return finish_cone(draft, card, table, cone);
  cone.hardening = draft.add_table({constant_sheet(table, {}, {{0, kHuge, 0}})});
}

void read_mises(MaterialDraft& draft, Card const& card) {
  auto& cone = start_plasticity<ConeParameters>(draft, card);
  cone.is_mises = true;
  card.choice("HARDENING", {"ISOTROPIC"});
  read_curves(draft, draft.all("PLASTIC"), cone);
  finish_cone(draft, card, card, cone);
}

}  // namespace

MaterialOptions cone_options() {
  using Option = MaterialOption;
  return {{"DRUCKER PRAGER", "SHEAR CRITERION, ECCENTRICITY, TEST DATA, DEPENDENCIES", read_drucker_prager,
           Option::kStrength},
          {"DRUCKER PRAGER HARDENING", "TYPE, RATE, DEPENDENCIES", nullptr, Option::kNeither, "DRUCKER PRAGER"},
          {"TRIAXIAL TEST DATA", "A, B, PT", nullptr, Option::kNeither, "DRUCKER PRAGER"},
          {"PLASTIC", "HARDENING, RATE, DEPENDENCIES", read_mises, Option::kStrength},
          {"RATE DEPENDENT", "TYPE, DEPENDENCIES", check_rate_dependent}};
}

}  // namespace highfill
