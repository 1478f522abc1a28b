#include "host/point/legs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr std::array<char const*, 6> kComponents{"11", "22", "33", "12", "13", "23"};

Leg leg_of(std::string const& kind, bool by_load, double amount) {
  Leg leg;
  if (kind == "simple-shear") {
    leg.by_stress[1] = true;
    leg.by_stress[3] = by_load;
    leg.change[3] = amount;
    return leg;
  }
  leg.by_stress[1] = by_load;
  leg.change[1] = -amount;
  if (kind == "oedometer") return leg;
  leg.by_stress[0] = leg.by_stress[2] = kind != "undrained" && (by_load || kind != "isotropic");
  leg.change[0] = leg.change[2] = kind == "undrained" ? amount / 2 : kind == "isotropic" ? -amount : 0;
  return leg;
}

}  // namespace

bool Leg::holds() const {
  auto const is_zero = [](double value) { return value == 0; };
  return std::all_of(change.begin(), change.end(), is_zero) &&
         std::all_of(field_change.begin(), field_change.end(), is_zero);
}

std::vector<double> parse_numbers(std::string const& text, std::string const& option) {
  std::vector<double> numbers;
  for (std::string_view const part : between_commas(text)) {
    auto const number = parse_real(part);
    if (!number) throw InputError(fmt::format("{}: \"{}\" is not a number; give numbers between commas", option, part));
    numbers.push_back(*number);
  }
  return numbers;
}

Leg parse_leg(std::string const& text) {
  auto const problem = [&text](std::string const& cause) {
    return InputError(fmt::format("--leg '{}': {}", text, cause));
  };
  Leg leg;
  std::set<double const*> given;
  for (std::string_view const part : between_commas(text)) {
    std::size_t const equals = std::min(part.find('='), part.size());
    std::string const name = upper_case(trimmed(part.substr(0, equals)));
    double* place = name == "DURATION" ? &leg.duration : nullptr;
    for (int i = 0; i < 6; ++i) {
      bool const stress = name == fmt::format("DS{}", kComponents[i]);
      if (!stress && name != fmt::format("D{}{}", i < 3 ? 'E' : 'G', kComponents[i])) continue;
      place = &leg.change[i];
      leg.by_stress[i] = stress;
    }
    for (int i = 0; i < kMostFields; ++i) place = name == fmt::format("DF{}", i + 1) ? &leg.field_change[i] : place;
    if (place == nullptr)
      throw problem(fmt::format(
          "\"{}\" is not known; use duration, ds11 to ds23, de11 to de33, dg12 to dg23 or df1, each with =", part));
    auto const value = parse_real(trimmed(part.substr(std::min(equals + 1, part.size()))));
    if (!value) throw problem(fmt::format("\"{}\" has no number; write it as name=number", part));
    if (!given.insert(place).second)
      throw problem(fmt::format("\"{}\" controls something a second time; keep one", part));
    *place = *value;
  }
  for (int i = 0; i < 3; ++i) {
    if (given.count(&leg.change[i]) == 0)
      throw problem(fmt::format("nothing controls {0}; add ds{0}=0 or de{0}=0", kComponents[i]));
  }
  if (leg.duration <= 0) throw problem(fmt::format("the duration is {}; use a value above 0", leg.duration));
  return leg;
}

std::vector<std::string> const& laboratory_tests() {
  static std::vector<std::string> const kinds{"drained",   "undrained",    "oedometer",
                                              "isotropic", "simple-shear", "creep"};
  return kinds;
}

std::vector<Leg> legs_of(LaboratoryTest const& test) {
  auto const problem = [&test](char const* cause) {
    return InputError(fmt::format("--test {}: {}", test.kind, cause));
  };
  bool const by_load = !test.loads.empty();
  if (by_load && !test.strains.empty()) throw problem("it has both --strain and --load; keep one");
  if (test.rate > 0 && (test.duration > 0 || test.kind == "creep"))
    throw problem("--rate cannot go with --duration or creep; keep one");
  std::vector<Leg> legs;
  if (test.kind == "creep") {
    if (test.duration == 0 || !test.strains.empty())
      throw problem("it takes --duration, and a --load for any stage, and no --strain");
    for (double const load : by_load ? test.loads : std::vector{0.0}) {
      if (load != 0) legs.emplace_back(leg_of("drained", true, load)).duration = 1e-9 * test.duration;
      legs.emplace_back(leg_of("drained", true, 0)).duration = test.duration;
    }
    return legs;
  }
  if (by_load && test.kind == "undrained") throw problem("it is driven by strain; give --strain");
  if (!by_load && test.strains.empty()) throw problem("it does not say how far to go; give --strain or --load");
  for (double const amount : by_load ? test.loads : test.strains) {
    if (amount == 0 && test.rate > 0) throw problem("a change of 0 takes no time at any --rate; give --duration");
    legs.emplace_back(leg_of(test.kind, by_load, amount)).duration = test.rate > 0       ? std::abs(amount) / test.rate
                                                                     : test.duration > 0 ? test.duration
                                                                                         : 1;
  }
  return legs;
}

}  // namespace highfill
