#include "tests/support/element_test.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "host/deck/materials/material_file.hpp"
#include "host/support/text.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test {
namespace {

std::string loads_of(ElementTest const& test, bool shears, std::string& amplitudes) {
  std::string loads;
  for (int i = 0; i < 3; ++i) {
    double stress = test.stress[i], time = 0;
    amplitudes += fmt::format("*AMPLITUDE, NAME=A{}, TIME=TOTAL TIME\n0, {}\n", i, -stress);
    for (Leg const& leg : test.legs)
      amplitudes += fmt::format("{}, {}\n", time += leg.duration, -(stress += leg.by_stress[i] ? leg.change[i] : 0));
    if (!shears || i == 1) loads += fmt::format("*DLOAD, AMPLITUDE=A{}\nALL, P{}, 1\n", i, "452"[i]);
  }
  return loads;
}

}  // namespace

PointPath ElementTest::at_a_point() const {
  Material own = read_material_text("M", material, "path.csv", 2);
  own.lay_out({0, false, void_ratio > 0});
  PointStart start;
  start.stress = {stress[0], stress[1], stress[2], 0, 0, 0};
  start.void_ratio = void_ratio;
  PointPath path = drive_point(own, start, legs, times);
  EXPECT_EQ(path.failure, "");
  return path;
}

PointPath ElementTest::as_element(std::string const& type, std::string const& procedure) const {
  bool const shears = legs[0].change[3] != 0, dynamic = starts_with(procedure, "*DYNAMIC");
  std::string deck = unit_cube(type).of("*DENSITY\n2e-5\n" + material);
  deck += fmt::format("*INITIAL CONDITIONS, TYPE=STRESS\nALL, {}\n", fmt::join(stress, ", "));
  if (void_ratio > 0) deck += fmt::format("*INITIAL CONDITIONS, TYPE=RATIO\nALL, {}\n", void_ratio);
  std::string const supports = shears ? "ALL, 3\nY0, 1, 2\n" : "X0, 1\nY0, 2\nZ0, 3\n";
  // In simple shear the top stays level, and moves with node 3.
  for (int dof = 1; dof <= 2 && shears; ++dof) {
    for (int const node : {4, 7, 8}) deck += fmt::format("*EQUATION\n2\n{0}, {1}, 1, 3, {1}, -1\n", node, dof);
  }
  std::string first_step = loads_of(*this, shears, deck);
  PointPath path = ElementTest{material, stress, void_ratio, legs, {0}}.at_a_point();
  double start = 0;
  for (std::size_t index = 0; index < legs.size(); start += legs[index++].duration) {
    Leg const& leg = legs[index];
    deck += fmt::format("*STEP, NLGEOM=NO\n{}\n, {}\n{}*TIME POINTS, NAME=T{}\n", procedure, leg.duration,
                        std::exchange(first_step, ""), index);
    for (double const time : times)
      deck += time > start && time < start + leg.duration ? fmt::format("{}\n", time - start) : "";
    deck += fmt::format("{}\n*OUTPUT, HISTORY, TIME POINTS=T{}\n*ELEMENT OUTPUT, ELSET=ALL\nS, PRESS, MISES",
                        leg.duration, index);
    for (std::size_t i = 11; i < path.names.size(); ++i) deck += ", " + path.names[i];
    deck += "\n*NODE OUTPUT, NSET=X1\nU1\n*NODE OUTPUT, NSET=Y1\nU\n*NODE OUTPUT, NSET=Z1\nU3\n*BOUNDARY, OP=NEW\n" +
            supports;
    deck += "*BOUNDARY, OP=NEW, TYPE=VELOCITY\n";
    for (int i = 0; i < 3 && !shears; ++i) {
      if (!leg.by_stress[i])
        deck += fmt::format("{0}1, {1}, {1}, {2}\n", "XYZ"[i], i + 1, leg.change[i] / leg.duration);
    }
    if (shears && !leg.by_stress[1]) deck += "3, 2, 2, 0\n";
    if (shears && !leg.by_stress[3]) deck += fmt::format("3, 1, 1, {}\n", leg.change[3] / leg.duration);
    if (shears && leg.by_stress[3]) {  // at the stress that the legs before have reached
      std::vector<double> const earlier(times.begin(), std::upper_bound(times.begin(), times.end(), start));
      ElementTest const before{
          material, stress, void_ratio, {legs.begin(), legs.begin() + static_cast<int>(index)}, earlier};
      deck += fmt::format("*CLOAD\n3, 1, {}\n", before.as_element(type, procedure).column("s12").back());
    }
    deck += dynamic ? "*OUTPUT, FIELD, NUMBER INTERVAL=1\n*END STEP\n" : "*END STEP\n";
  }
  Solution const solution = solve(deck);
  path.rows.clear();
  for (double const time : times) {
    auto const at = [&](std::string const& column) { return solution.at_time(time, column); };
    std::vector<double> row{time, shears ? 0 : at("U1@X1"), at("U2@Y1"), at("U3@Z1"), shears ? at("U1@Y1") : 0};
    for (char const* name : {"S11", "S22", "S33", "S12", "PRESS", "MISES"})
      row.push_back(at(name + std::string("@ALL")));
    for (std::size_t i = 11; i < path.names.size(); ++i) row.push_back(at(upper_case(path.names[i]) + "@ALL"));
    path.rows.push_back(row);
  }
  return path;
}

void expect_same_path(PointPath const& path, PointPath const& expected, double tolerance) {
  ASSERT_EQ(path.names, expected.names);
  ASSERT_EQ(path.rows.size(), expected.rows.size());
  double worst = 0;
  std::string where;
  auto const group = [](std::size_t column) { return column == 0 || column > 10 ? column : column <= 4 ? 1 : 5; };
  for (std::size_t column = 0; column < path.names.size(); ++column) {
    double scale = kTiny;
    for (std::size_t other = 0; other < path.names.size(); ++other) {
      if (group(other) == group(column)) scale = std::max(scale, largest_magnitude(expected.column(path.names[other])));
    }
    for (std::size_t row = 0; row < path.rows.size(); ++row) {
      double const error = std::abs(path.rows[row][column] - expected.rows[row][column]) / scale;
      if (error <= worst) continue;
      worst = std::isnan(error) ? INFINITY : error;
      where = fmt::format("{} is {}, not {}, at {}", path.names[column], path.rows[row][column],
                          expected.rows[row][column], path.rows[row][0]);
    }
  }
  fmt::print("largest error {:.2g} %\n", 100 * worst);
  EXPECT_LE(worst, tolerance) << where;
}

}  // namespace highfill::test
