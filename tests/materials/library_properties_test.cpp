// Every law, with random constants, under random increments of strain and time of any size.
#include <gtest/gtest.h>

#include <random>

#include "host/deck/materials/material_file.hpp"
#include "host/user/point_law.hpp"
#include "tests/support/soils.hpp"

namespace highfill::test::library_properties_test {
namespace {

using Stress = Sym<double>;
using Point = MaterialPoint<double>;

double norm(Stress const& a) { return std::sqrt(contract(a, a)); }

struct Specimen {
  Specimen(std::string const& kind, unsigned seed, double unit)
      : soil(random_soil(kind, seed, unit)), material(read_material_text("M", soil.keywords, "soil.inp", 2)) {
    PointStart start;
    start.stress = add_isotropic(Stress{}, -100 * unit);
    start.void_ratio = 0.8;
    PointState state;
    EXPECT_LT(PointLaw(material).start(start, state), InitialFit::kAboveCapShear);
    point.stress = state.stress;
    std::copy(state.state.begin(), state.state.end(), point.state);
  }

  Point updated(Point own, Stress const& strain, Clock const& clock) const {
    own.strain = strain;
    update_points(material.constitutive_model(), clock, &own, 1);
    return own;
  }

  RandomSoil soil;
  Material material;
  Point point{};
};

class LibraryProperty : public testing::TestWithParam<std::string> {
 protected:
  static constexpr int kSoils = 150, kIncrements = 12;

  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  bool one_in(int count) { return between(0, count) < 1; }

  /// At times none, hydrostatic, or on a meridian.
  Stress strain(double largest) {
    double const size = std::pow(10, between(-7, std::log10(largest))), a = between(-1, 1), b = between(-1, 1);
    if (one_in(12)) return {};
    if (one_in(8)) return size * Stress{a, a, a, 0, 0, 0};
    if (one_in(6)) return size * Stress{a, a, b, 0, 0, 0};
    return size * Stress{a, b, between(-1, 1), between(-1, 1), between(-1, 1), between(-1, 1)};
  }

  /// Calls check(specimen before, strain, clock, point after, the size of the stresses) along random paths.
  template <class Check>
  void for_cases(double largest, Check const& check) {
    int failures = 0;
    for (seed_ = 0; seed_ < kSoils && !HasFailure(); ++seed_) {
      Specimen specimen(GetParam(), seed_, 1);
      Clock clock{0, 0, 0, 0, true};
      for (int i = 0; i < kIncrements && !HasFailure(); ++i) {
        SCOPED_TRACE(specimen.soil.keywords + "seed " + std::to_string(seed_) + ", increment " + std::to_string(i));
        clock = clock.after().lasting(std::pow(10, between(-6, 6)));
        Stress const step = strain(largest);
        Point const after = specimen.updated(specimen.point, step, clock);
        failures += after.response.failed ? 1 : 0;
        if (after.response.failed) continue;
        double const scale = norm(after.stress) + norm(specimen.point.stress) + 1 +
                             1e-2 * after.moduli.constrained_modulus() * norm(step);
        check(specimen, step, clock, after, scale);
        specimen.point = after;
      }
    }
    // Only a pressure beyond all reason may be refused.
    bool const exponential = GetParam().find("Porous") == 0 || GetParam() == "Unified";
    EXPECT_LE(failures, exponential && largest > 0.1 ? kSoils * kIncrements / 20 : 0);
  }

  unsigned seed_ = 0;

 private:
  std::mt19937_64 random_{7331};
};

TEST_P(LibraryProperty, TheStateIsFiniteAndTheStressAdmissible) {
  for (double const largest : {0.02, 1.0}) {
    for_cases(largest, [](Specimen const& specimen, Stress const&, Clock const&, Point const& after, double scale) {
      EXPECT_TRUE(std::isfinite(norm(after.stress)));
      for (int i = 0; i < specimen.material.map.count; ++i) EXPECT_TRUE(std::isfinite(after.state[i])) << i;
      EXPECT_GT(std::min(after.moduli.bulk, after.moduli.shear), 0);
      EXPECT_NEAR(after.response.shear_retained, 0.5, 0.5 + 1e-9);
      EXPECT_LE(specimen.soil.excess(after.stress, after.state[0], after.state[1]), 1e-7 * scale);
    });
  }
}

TEST_P(LibraryProperty, TheAnswerDoesNotDependOnTheFrame) {
  for_cases(0.02, [this](Specimen const& specimen, Stress const& step, Clock const& clock, Point const& after,
                         double scale) {
    Orientation const frame{
        Orientation::System::kRectangular, {between(0.1, 1), between(-1, 1), between(-1, 1)}, {0, between(-1, 1), 1}};
    Tensor<double> const rotation = frame.axes_at({});
    Point turned = specimen.point;
    turned.stress = rotated(rotation, turned.stress);
    if (int const axes = specimen.material.map.axes; axes != kAbsent)
      put_axes(transpose(rotation), turned.state + axes);
    EXPECT_LE(norm(specimen.updated(turned, rotated(rotation, step), clock).stress - rotated(rotation, after.stress)),
              1e-7 * scale);
  });
}

TEST_P(LibraryProperty, TheAnswerDoesNotDependOnUnits) {
  std::unique_ptr<Specimen> other;
  unsigned its_seed = kSoils;
  double unit = 1;
  for_cases(0.02, [&](Specimen const&, Stress const& step, Clock const& clock, Point const& after, double scale) {
    if (its_seed != seed_)
      other = std::make_unique<Specimen>(GetParam(), its_seed = seed_, unit = one_in(2) ? 1e6 : 1e-9);
    other->point = other->updated(other->point, step, clock);
    EXPECT_LE(norm((1 / unit) * other->point.stress - after.stress), 1e-6 * scale);  // errors add up along the path
  });
}

TEST_P(LibraryProperty, EachLaneOfAPackMatchesTheScalarResult) {
  for_cases(0.02, [this](Specimen const& specimen, Stress const&, Clock const& clock, Point const& after,
                         double scale) {
    StateMap const& map = specimen.material.map;
    MaterialPoint<Pack> pack{};
    Pack strains[6], stresses[6];
    std::vector<Point> expected;
    for (int i = 0; i < kLanes; ++i) {
      Point own = i % 2 == 0 ? specimen.point : after;
      if (map.field_count > 0) own.state[map.next_fields()] = i % 3 == 0 ? 0 : between(-2, 2);
      expected.push_back(specimen.updated(own, strain(0.02), clock));
      double values[12];
      put(expected.back().strain, values);
      put(own.stress, values + 6);
      for (int c = 0; c < 6; ++c) strains[c][i] = values[c], stresses[c][i] = values[6 + c];
      for (int s = 0; s < map.count; ++s) pack.state[s][i] = own.state[s];
    }
    pack.strain = sym_at(strains);
    pack.stress = sym_at(stresses);
    update_points(specimen.material.constitutive_model(), clock, &pack, 1);
    for (int i = 0; i < kLanes; ++i) {
      Sym<Pack> const& s = pack.stress;
      double const size =
          scale + norm(expected[i].stress) + 1e-2 * after.moduli.constrained_modulus() * norm(expected[i].strain);
      EXPECT_EQ(lane(pack.response.failed, i), expected[i].response.failed);
      EXPECT_LE(norm(Stress{s.xx[i], s.yy[i], s.zz[i], s.xy[i], s.xz[i], s.yz[i]} - expected[i].stress), 1e-7 * size);
      for (int k = 0; k < map.of_law; ++k)
        EXPECT_NEAR(pack.state[k][i], expected[i].state[k], 1e-5 * (1 + std::abs(expected[i].state[k]))) << k;
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Laws, LibraryProperty, testing::ValuesIn(soil_kinds()),
                         [](auto const& info) { return info.param; });

}  // namespace
}  // namespace highfill::test::library_properties_test
