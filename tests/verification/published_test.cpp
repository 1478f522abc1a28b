// Problems of the Abaqus 6.14 Benchmarks (B) and Verification (V) guides, with their published results. Each comparison
// is printed, and docs/benchmarks.md has the table. Every problem keeps its own units.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "mesh/vectors.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::published_test {
namespace {

void compare_within(std::string const& what, double found, double published, double allowed) {
  fmt::print("{}: {:.5g}, published {:g}, {:+.2f} %\n", what, found, published, 100 * (found / published - 1));
  EXPECT_NEAR(found, published, allowed) << what;
}

void compare(std::string const& what, double found, double published, double share) {
  compare_within(what, found, published, share * std::abs(published));
}

int label_at(Grid const& grid, Point const& place) {
  auto const is_there = [&place](Point const& p) { return length_of(vector_of(p) - vector_of(place)) < 1e-9; };
  return static_cast<int>(std::find_if(grid.positions().begin(), grid.positions().end(), is_there) -
                          grid.positions().begin()) +
         1;
}

/// Quadratic infinite elements in the set FAR, along this line of corners.
std::string far_field(Grid const& grid, char const* type, std::vector<Point> const& line, Grid::Move const& outer) {
  std::string nodes = "*NODE\n", elements = fmt::format("*ELEMENT, TYPE={}, ELSET=FAR\n", type);
  for (std::size_t i = 0; i < line.size(); ++i) {
    nodes += fmt::format("{}, {}, {}\n", 9000 + i, outer(line[i])[0], outer(line[i])[1]);
    if (i == 0) continue;
    elements +=
        fmt::format("{0}, {1}, {2}, {3}, {0}, {4}\n", 9000 + i, label_at(grid, line[i]), label_at(grid, line[i - 1]),
                    8999 + i, label_at(grid, point_of(0.5 * (vector_of(line[i]) + vector_of(line[i - 1])))));
  }
  return nodes + elements + "*SOLID SECTION, ELSET=FAR, MATERIAL=FAR\n*MATERIAL, NAME=FAR\n";
}

constexpr char const* kCapTable =
    "*CAP HARDENING\n2.15, 0\n21, 0.0005\n47, 0.001\n80, 0.0015\n126, 0.002\n206, 0.0025\n311, 0.0028\n656, 0.003\n";

// B 1.15.4. The pressures are read off a figure.
TEST(PublishedFooting, RoughAndRigidOnFourSoils) {
  Grid grid({0, 20, 40, 60, 96, 133, 170, 220, 283, 348}, uniform(144, 4), {0}, "CPE8R");
  grid.nodes("FOOTING", [](Point const& p) { return p[1] == 144 && p[0] <= 60; });
  std::string const elastic = "*ELASTIC\n30000, 0.3\n", coulomb = "*MOHR COULOMB HARDENING\n10, 0\n*MOHR COULOMB\n20, ";
  std::vector<Point> edge;
  for (double const y : uniform(144, 4)) edge.push_back({348, y, 0});
  std::string const rest = far_field(grid, "CINPE5R", edge,
                                     [](Point const& p) {
                                       return Point{696, p[1], 0};
                                     }) +
                           elastic +
                           "*BOUNDARY\nY0, 1, 2\nX0, 1\nFOOTING, 1\n*STEP\n*STATIC\n*BOUNDARY\nFOOTING, 2, 2, -5\n"
                           "*OUTPUT, HISTORY, NUMBER INTERVAL=5\n*NODE OUTPUT, NSET=FOOTING\nRF2\n*END STEP\n";
  for (auto const& [name, soil, pressures] :
       std::initializer_list<std::tuple<char const*, std::string, std::vector<double>>>{
           {"Mohr-Coulomb, psi = 0", coulomb + "0\n", {132, 151, 161, 166, 168}},
           {"Mohr-Coulomb, psi = 20", coulomb + "20\n", {161, 179, 180, 181, 181}},
           {"Drucker-Prager",
            "*DRUCKER PRAGER\n30.64, 1, 0\n*DRUCKER PRAGER HARDENING\n20.2, 0\n",
            {126, 148, 158, 164, 167}},
           {"cap",
            std::string("*CAP PLASTICITY\n16.2, 30.64, 0.1, 0.00041, 0.01\n") + kCapTable,
            {119, 143, 156, 163, 166}}}) {
    Solution const solution = solve(grid.of(elastic + soil).append(rest));
    for (int push = 1; push <= 5; ++push)
      compare(fmt::format("{}, at {}", name, push), -solution.at_time(push / 5.0, "RF2@FOOTING") / 60,
              pressures[push - 1], push == 5 ? 0.02 : 0.07);
  }
}

// B 1.15.5. The first curve is also that of Carter, Booker and Davis (1977).
TEST(Published, AStretchToThirtyTimesTheLength) {
  std::string const coulomb = "*MOHR COULOMB HARDENING\n60, 0\n*MOHR COULOMB";
  for (auto const& [name, soil, forces] :
       std::initializer_list<std::tuple<char const*, std::string, std::vector<double>>>{
           {"Drucker-Prager", "*DRUCKER PRAGER\n40, 1, 40\n*DRUCKER PRAGER HARDENING\n120, 0\n", {0.93, 0.76, 0.61}},
           {"Mohr-Coulomb", coulomb + "\n30, 30\n", {0.93, 0.80, 0.68}},
           {"Mohr-Coulomb, e = 1", coulomb + ", DEVIATORIC ECCENTRICITY=1\n30, 22\n", {0.93, 0.76, 0.61}}}) {
    std::string deck = Grid({0, 1}, {0, 1}, {0}, "CPE4").of("*ELASTIC\n30, 0.3\n" + soil) + "*BOUNDARY\nX0, 1\nY0, 2\n";
    int const lengths[] = {7, 15, 30};
    for (int const length : lengths)
      deck += fmt::format("*STEP, NLGEOM\n*STATIC\n*BOUNDARY\nX1, 1, 1, {}\n*NODE PRINT, NSET=X1\nRF1\n*END STEP\n",
                          length - 1);
    Solution const solution = solve(deck);
    for (int i = 0; i < 3; ++i)
      compare_within(fmt::format("{}, P/E at {}", name, lengths[i]), solution.at_end_of(i + 1, "RF1@X1") / 30,
                     forces[i], 0.02);
  }
}

// V 2.2.19.
TEST(Published, OneElementOfTheCapModel) {
  auto const test = [](char const* constants, char const* conditions) {
    return solve(
        unit_cube().of(fmt::format("*ELASTIC\n30000, 0.3\n*CAP PLASTICITY\n{}, 0.01\n{}", constants, kCapTable)) +
        "*STEP\n*STATIC\n*BOUNDARY\n" + conditions + "*EL PRINT, ELSET=ALL\nPRESS, MISES, PEEQ\n*END STEP\n");
  };
  Solution const sheared = test("10, 30, 0.1, 0.002", "ALL, 1, 3\nY1, 1, 1, 0.05\n");
  compare("simple shear, p", largest_magnitude(sheared.history.at("PRESS@ALL")), 31.23, 0.003);
  compare("simple shear, q", largest_magnitude(sheared.history.at("MISES@ALL")), 27.96, 0.003);
  Solution const pressed = test("10, 30, 0.1, 0.002", "X0, 1\nY0, 2\nZ0, 3\nZ1, 3, 3, -0.05\n");
  compare("uniaxial compression, q", largest_magnitude(pressed.history.at("MISES@ALL")), 12.4, 0.003);
  compare_within("uniaxial compression, pb", pressed.last("PEEQ@ALL"), 5,
                 0.02 * 126);  // off a figure that starts at 126
  Solution const pulled =
      test("15, 30, 0.1, 0.0005", "X0, 1\nY0, 2\nZ0, 3\nX1, 1, 1, 0.002\nY1, 2, 2, 0.002\nZ1, 3, 3, 0.002\n");
  compare("tension, p", pulled.last("PRESS@ALL"), -25.98, 0.003);
  compare("tension, pb", pulled.last("PEEQ@ALL"), 2.15, 0.003);
}

// B 3.2.4. The guide's figure has 102 and 127; these values are from a separate integration.
TEST(Published, DrainedTriaxialTestsOnClay) {
  auto const test = [](double strain) {
    return solve(
        Grid({0, 1}, {0, 1}, {0}, "CAX8R").of("*POROUS ELASTIC\n0.026, 0.3\n*CLAY PLASTICITY\n0.174, 1, 58.3, 1, 1\n") +
        "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -100, -100\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, 1.08\n"
        "*BOUNDARY\nX0, 1\nY0, 2\n*STEP\n*GEOSTATIC\n*DLOAD\nALL, P2, 100\nALL, P3, 100\n*END STEP\n" +
        fmt::format(
            "*STEP\n*STATIC\n0.005, 1, , 0.005\n*BOUNDARY\nY1, 2, 2, {}\n*EL PRINT, ELSET=ALL\nMISES\n*END STEP\n",
            strain));
  };
  Solution const compression = test(-0.2);
  compare("compression, q at 0.1", compression.at_time(1.5, "MISES@ALL"), 102.8, 0.005);
  compare("compression, q at 0.2", compression.last("MISES@ALL"), 129.8, 0.005);
  compare("extension, q at 0.1", test(0.1).last("MISES@ALL"), 72.3, 0.005);
}

Solution nafems_nl1(char const* hardening, char const* procedure) {
  std::string deck =
      Grid({0, 1}, {0, 1}, {0}, "CPE4R").of(std::string("*ELASTIC\n250000, 0.25\n*PLASTIC\n5, 0\n") + hardening) +
      "*BOUNDARY\nX0, 1\nY0, 2\n";
  for (auto const& [x, y] : {std::pair(1, 0), {2, 0}, {2, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}, {0, 0}})
    deck += fmt::format("*STEP\n{}\n*BOUNDARY\nX1, 1, 1, {}\nY1, 2, 2, {}\n*EL PRINT, ELSET=ALL\nMISES\n*END STEP\n",
                        procedure, 2.5e-5 * x, 2.5e-5 * y);
  return solve(deck);
}

// B 4.6.1. In its own ten increments a step, the answer should be Abaqus's, and in many it should be the target.
TEST(Published, NafemsNl1) {
  struct Case {
    char const *name, *hardening;
    double share;
    std::vector<double> target, abaqus;
  };
  for (Case const& own : {Case{"perfect", "", 0.025, {5, 5, 5, 5, 5, 5, 3.917, 5}, {5, 5, 5, 5, 5, 5, 3.824, 5}},
                          Case{"hardening",
                               "630, 0.01\n",
                               0.027,
                               {5, 5.862, 5.482, 6.362, 6.640, 7.322, 4.230, 5.673},
                               {5, 5.862, 5.482, 6.359, 6.626, 7.297, 4.114, 5.532}}}) {
    Solution const ten = nafems_nl1(own.hardening, "*STATIC, DIRECT\n0.1, 1"),
                   many = nafems_nl1(own.hardening, "*STATIC, DIRECT\n0.01, 1");
    for (int step = 1; step <= 8; ++step) {
      compare(fmt::format("{}, step {}, against Abaqus", own.name, step), ten.at_end_of(step, "MISES@ALL"),
              own.abaqus[step - 1], own.share);
      compare(fmt::format("{}, step {}, against the target", own.name, step), many.at_end_of(step, "MISES@ALL"),
              own.target[step - 1], own.share);
    }
  }
}

/// A static step of no length, and then creep, with a row at each of these times.
std::string load_and_hold(std::string const& loading, std::string const& requests, char const* times, double period,
                          char const* largest_increment = "") {
  return fmt::format(
      "*TIME POINTS, NAME=T\n{}\n*STEP\n*STATIC\n1e-9, 1e-9\n{}*OUTPUT, HISTORY, TIME POINTS=T\n{}*END STEP\n"
      "*STEP\n*VISCO\n, {}, , {}\n*END STEP\n",
      times, loading, requests, period, largest_increment);
}

// B 3.2.6.
TEST(Published, CreepAndRelaxationInUniaxialStress) {
  std::string const request = "*ELEMENT OUTPUT, ELSET=ALL\nMISES, CEEQ, PE\n";
  for (auto const& [law, early, late] : {std::tuple("TIME", 6156, 4469), {"STRAIN", 6726, 4993}}) {
    std::string const bar =
        unit_cube().of(fmt::format("*ELASTIC\n2e7, 0.3\n*CREEP, LAW={}\n2.5e-27, 5, -0.2\n", law)) + kSymmetry;
    Solution const crept = solve(bar + load_and_hold("*DLOAD\nALL, P2, -20000\n", request, "2e4", 1e5));
    compare(fmt::format("{}, CEEQ", law), crept.last("CEEQ@ALL"), 0.1, 0.01);
    // The guide limits the increments too, by CETOL.
    Solution const relaxed = solve(bar + load_and_hold("*BOUNDARY\nZ1, 3, 3, 0.001\n", request, "2e4", 1e5, "500"));
    compare(fmt::format("{}, q at 2e4", law), relaxed.at_time(2e4, "MISES@ALL"), early, 0.01);
    compare(fmt::format("{}, q at 1e5", law), relaxed.last("MISES@ALL"), late, 0.01);
  }
  Solution const cap =
      solve(unit_cube().of("*ELASTIC\n2e7, 0.3\n*CAP PLASTICITY\n1e5, 30, 0.5\n*CAP HARDENING\n1e6, 0\n"
                           "*CAP CREEP, LAW=SINGHM\n2.5e-5, 1e-4, 0, 1\n") +
            kSymmetry + load_and_hold("*DLOAD\nALL, P2, 20000\n", request, "50", 100));
  compare("cap cohesion creep, at 50", cap.at_time(50, "PE33@ALL"), -0.01847 / 2, 0.01);
  compare("cap cohesion creep, at 100", cap.last("PE33@ALL"), -0.01847, 0.01);
}

constexpr char const* kNafemsCreep = "*ELASTIC\n200000, 0.3\n*CREEP, LAW=TIME\n3.125e-14, 5, 0\n";

// B 4.8.10.
TEST(Published, NafemsCreep5A) {
  Solution const solution = solve(
      Grid({0, 100}, {0, 100}, {0}, "CPE8R").of(kNafemsCreep) + "*BOUNDARY\nX0, 1\nY0, 2\n" +
      load_and_hold("*DLOAD\nALL, P2, -200\nALL, P3, -100\n", "*ELEMENT OUTPUT, ELSET=ALL\nPE\n", "107.58", 1000));
  compare("CE11 at 107.58", solution.at_time(107.58, "PE11@ALL"), 0.0145, 0.01);
  compare("CE22 at 107.58", solution.at_time(107.58, "PE22@ALL"), -0.0142, 0.01);
  compare("CE11 at 1000", solution.last("PE11@ALL"), 0.1321, 0.01);
  compare("CE22 at 1000", solution.last("PE22@ALL"), -0.1318, 0.01);
}

// B 4.8.12 and 4.8.13.
TEST(Published, NafemsCreep6AAnd6B) {
  std::string const cube = Grid({0, 100}, {0, 100}, {0, 100}, "C3D20R").of(kNafemsCreep) + kSymmetry;
  std::string const request = "*ELEMENT OUTPUT, ELSET=ALL\nS, PE, CEEQ\n";
  Solution const loaded =
      solve(cube + load_and_hold("*DLOAD\nALL, P4, -300\nALL, P5, -200\nALL, P2, -100\n", request, "1", 1000));
  compare("6A, CE11", loaded.last("PE11@ALL"), 4.218, 0.01);
  compare("6A, CE33", loaded.last("PE33@ALL"), -4.218, 0.01);
  compare("6A, CEEQ", loaded.last("CEEQ@ALL"), 4.871, 0.01);
  EXPECT_NEAR(loaded.last("PE22@ALL"), 0, 1e-4);
  Solution const held = solve(cube + load_and_hold("*BOUNDARY\nX1, 1, 1, 0.3\nY1, 2, 2, 0.2\nZ1, 3, 3, 0.1\n", request,
                                                   "1, 9.91, 77.02", 1000));
  for (auto const& [time, stress] :
       {std::pair(0.0, 1153.85), {1, 1046.7}, {9.91, 1026.8}, {77.02, 1016.2}, {1000, 1008.4}})
    compare(fmt::format("6B, S11 at {}", time), held.at_time(time + 1e-9, "S11@ALL"), stress, 0.01);
}

// B 4.8.14. Output is the mean over an element, so the values at the nodes come from the cubic through the four means.
TEST(Published, NafemsCreep7) {
  Grid grid(uniform(100, 4, 100), {0, 25}, {0}, "CAX8R");
  grid.surface("BORE", [](Point const& p) { return p[0] == 100; });
  Solution const solution = solve(grid.of(kNafemsCreep) + "*BOUNDARY\nY0, 2\nY1, 2\n" +
                                  load_and_hold("*DSLOAD\nBORE, P, 200\n", "", "1", 1000));
  std::vector<double> const& stress = solution.fields.at(Variable::kS);
  double radii[4];
  for (int i = 0; i < 4; ++i) {
    double const inner = 100 + 25 * i, outer = inner + 25, area = (outer * outer - inner * inner) / 2;
    double const u = std::pow(200, 0.4) * (std::pow(outer, 1.6) - std::pow(inner, 1.6)) / 1.6 / area;
    radii[i] = (std::pow(outer, 3) - std::pow(inner, 3)) / 3 / area;
    for (auto const& [component, share] : {std::pair(0, 1.0), {1, 0.8}, {2, 0.6}})
      EXPECT_NEAR(stress[6 * i + component], 625.96 * (1 - share * u), 0.01 * 200) << i << component;
  }
  for (auto const& [radius, hoop] : {std::pair(100.0, 131.68), {150, 205.12}, {200, 250.67}}) {
    double found = 0;
    for (int i = 0; i < 4; ++i) {
      double weight = 1;
      for (int j = 0; j < 4; ++j) weight *= i == j ? 1 : (radius - radii[j]) / (radii[i] - radii[j]);
      found += weight * stress[6 * i + 2];
    }
    compare(fmt::format("hoop stress at {}, where Abaqus has {}", radius, hoop), found,
            625.96 * (1 - 0.6 * std::pow(200 / radius, 0.4)), 0.01);
  }
}

/// A quarter disc of radius 4 in three patches of 2 by 2, with 4 infinite elements. Nodes 1 to 5 lie down the axis.
Solution point_load(char const* family, double load, char const* conditions) {
  std::string deck =
      "*NODE, NSET=AXIS\n1, 0, 0\n2, 0, -1\n3, 0, -2\n4, 0, -3\n5, 0, -4\n*NODE\n"
      "6, 1, 0\n7, 1, -1\n8, 1, -2\n9, 2, 0\n10, 2, -1\n11, 2, -2\n";
  int const inner[] = {3, 8, 11, 10, 9}, middle[] = {4, 21, 22, 23, 24}, arc[] = {5, 31, 32, 33, 34};
  Point const corners[] = {{0, -2}, {1, -2}, {2, -2}, {2, -1}, {2, 0}};
  std::string finite = fmt::format(
      "*ELEMENT, TYPE=C{}4, ELSET=ALL\n1, 2, 7, 6, 1\n2, 3, 8, 7, 2\n3, 7, 10, 9, 6\n4, 8, 11, 10, 7\n", family);
  std::string infinite = fmt::format("*ELEMENT, TYPE=CIN{}4, ELSET=ALL\n", family);
  for (int i = 0; i < 5; ++i) {
    double const x = 4 * std::sin(i * M_PI / 8), y = -4 * std::cos(i * M_PI / 8);
    deck += fmt::format("{}, {}, {}\n", 40 + i, 2 * x, 2 * y);
    if (i == 0) continue;
    deck += fmt::format("{}, {}, {}\n{}, {}, {}\n", arc[i], x, y, middle[i], (x + corners[i][0]) / 2,
                        (y + corners[i][1]) / 2);
    finite += fmt::format("{}, {}, {}, {}, {}\n", 10 + i, middle[i - 1], middle[i], inner[i], inner[i - 1]) +
              fmt::format("{}, {}, {}, {}, {}\n", 20 + i, arc[i - 1], arc[i], middle[i], middle[i - 1]);
    infinite += fmt::format("{}, {}, {}, {}, {}\n", 30 + i, arc[i], arc[i - 1], 39 + i, 40 + i);
  }
  return solve(
      deck + finite + infinite +
      "*NSET, NSET=OUTER, GENERATE\n40, 44\n*SOLID SECTION, ELSET=ALL, MATERIAL=M\n*MATERIAL, NAME=M\n*ELASTIC\n1, "
      "0.1\n" +
      fmt::format(
          "*BOUNDARY\nAXIS, 1\n40, 1\n{}*STEP\n*STATIC\n*CLOAD\n1, 2, {}\n*NODE PRINT, NSET=AXIS\nU2\n*END STEP\n",
          conditions, -load));
}

// B 2.2.2. Abaqus's figure has 0.24, 0.17 and 0.13 for Boussinesq. The guide's 0.441 for Flamant is that of plane
// stress; plane strain has the factor 1 - nu^2.
TEST(Published, BoussinesqAndFlamant) {
  ExactEquilibrium const exact;
  Solution const point = point_load("AX", 1, ""), line = point_load("PE", 0.5, "OUTER, 1, 2\n");
  for (int depth = 2; depth <= 4; ++depth)
    compare(fmt::format("Boussinesq, w at {}", depth), -point.last(fmt::format("U2@{}", depth + 1)), 0.490 / depth,
            0.06);
  double const difference = line.last("U2@5") - line.last("U2@3");
  compare("Flamant, w(2) - w(4), against Abaqus", difference, 0.42, 0.06);
  compare("Flamant, w(2) - w(4), against theory", difference, 2 * 0.99 / M_PI * std::log(2.0), 0.06);
}

// B 2.2.3.
TEST(Published, ACircularLoadOnAHalfSpace) {
  Grid grid(uniform(10, 4), uniform(10, 4, -10), {0}, "CAX8R");
  grid.surface("LOADED", [](Point const& p) { return p[1] == 0 && p[0] <= 5; });
  std::vector<Point> edge;
  for (int i = 0; i <= 8; ++i) edge.push_back({2.5 * std::min(i, 4), 2.5 * std::max(i, 4) - 20, 0});
  std::string const elastic = "*ELASTIC\n1e5, 0.3\n";
  Solution const solution = solve(
      grid.of(elastic) +
      far_field(grid, "CINAX5R", edge,
                [](Point const& p) {
                  return Point{2 * p[0], 2 * p[1], 0};
                }) +
      elastic +
      "*BOUNDARY\nX0, 1\n9000, 1\n*STEP\n*STATIC\n*DSLOAD\nLOADED, P, 100\n*NODE PRINT, NSET=Y1\nU2\n*END STEP\n");
  for (auto const& [radius, settlement] : {std::pair(0.0, 0.00910), {5, 0.00579}, {10, 0.00235}})
    compare(fmt::format("settlement at {}", radius),
            -solution.last(fmt::format("U2@{}", label_at(grid, {radius, 0, 0}))), settlement, 0.01);
}

}  // namespace
}  // namespace highfill::test::published_test
