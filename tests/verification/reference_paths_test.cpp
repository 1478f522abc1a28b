// The stress paths of an independent integrator: to 0.5 % at a point, and to 2 % as an element.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <regex>
#include <sstream>
#include <utility>

#include "host/deck/read_deck.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test {
namespace {

/// Each lasts one unit of time, and changes 11, 22, 33 and 12.
struct Leg {
  std::array<bool, 4> by_stress{};
  std::array<double, 4> change{};
};

constexpr std::array<char const*, 4> kStrains{"e11", "e22", "e33", "g12"}, kStresses{"s11", "s22", "s33", "s12"};

struct Path {
  std::string material;
  std::array<double, 4> initial{};
  std::vector<Leg> legs;
  std::map<std::string, std::vector<double>> columns;

  explicit Path(std::string const& name) {
    std::istringstream file(read_file(source_path("tests/reference/" + name + ".csv")));
    std::vector<std::string> names;
    std::regex const setting("d?([seg])(11|22|33|12)=([-.0-9]+)");
    for (std::string line; std::getline(file, line);) {
      bool const is_leg = line.rfind("# leg", 0) == 0;
      if (is_leg) legs.emplace_back();
      int component = 0;
      for (std::sregex_iterator match(line.begin(), line.end(), setting), end; match != end; ++match, ++component) {
        (is_leg ? legs.back().change : initial).at(component) = std::stod((*match)[3]);
        if (is_leg) legs.back().by_stress.at(component) = (*match)[1] == "s";
      }
      if (line.rfind("#   ", 0) == 0) material += line.substr(4) + "\n";
      if (line[0] == '#') continue;
      std::istringstream fields(line);
      bool const is_header = names.empty();
      std::string field;
      for (std::size_t i = 0; std::getline(fields, field, ','); ++i)
        is_header ? names.push_back(field) : columns[names[i]].push_back(std::stod(field));
    }
  }

  /// Stress errors are scaled by the file's largest stress, and likewise strain and PEEQ.
  void expect_matched_by(Solution const& solution, double tolerance) const {
    for (std::vector<std::string> const& group :
         {std::vector<std::string>(kStrains.begin(), kStrains.end()), {kStresses.begin(), kStresses.end()}, {"PEEQ"}}) {
      double scale = 0;
      for (std::string const& name : group) scale = std::max(scale, largest_magnitude(columns.at(name)));
      for (std::string const& name : group) {
        for (std::size_t row = 0; row < columns.at("time").size(); ++row) {
          double const time = columns.at("time")[row];
          ASSERT_NEAR(solution.at_time(time, name), columns.at(name)[row], tolerance * scale) << name << " at " << time;
        }
      }
    }
  }
};

/// Newton's method on the strains whose stresses are given, with a differenced tangent.
Solution drive_point(Path const& path) {
  constexpr int kSteps = 4000;
  Material const material = read_material_text("M", path.material, "path.csv", 2);
  Sym<double> stress{path.initial[0], path.initial[1], path.initial[2], 0, 0, 0};
  auto state = initial_state(material, stress).state;
  Eigen::Vector4d strain = Eigen::Vector4d::Zero(), target(path.initial.data());
  Solution solution;
  auto const note = [&](double time) {
    solution.history["total_time"].push_back(time);
    double const stresses[] = {stress.xx, stress.yy, stress.zz, stress.xy};
    for (int i = 0; i < 4; ++i) {
      solution.history[kStrains[i]].push_back(strain[i]);
      solution.history[kStresses[i]].push_back(stresses[i]);
    }
    solution.history["PEEQ"].push_back(state[0]);
  };
  note(0);
  for (int step = 0; step < kSteps * static_cast<int>(path.legs.size()); ++step) {
    Leg const& leg = path.legs[step / kSteps];
    Eigen::Vector4d const change = Eigen::Vector4d(leg.change.data()) / kSteps;
    Sym<double> new_stress{};
    auto new_state = state;
    auto const residual = [&](Eigen::Vector4d const& de) {
      new_stress = stress;
      new_state = state;
      std::visit(
          [&](auto const& law) {
            law.update(Sym<double>{de[0], de[1], de[2], de[3] / 2, 0, 0}, new_stress, new_state.data());
          },
          material.law());
      Eigen::Vector4d result(new_stress.xx, new_stress.yy, new_stress.zz, new_stress.xy);
      for (int i = 0; i < 4; ++i)
        result[i] = leg.by_stress[i] ? result[i] - target[i] - change[i] : 1e4 * (de[i] - change[i]);
      return result;
    };
    Eigen::Vector4d de = Eigen::Vector4d::Zero();
    for (int iteration = 0; iteration < 200 && residual(de).norm() > 1e-7; ++iteration) {
      Eigen::Matrix4d tangent;
      for (int i = 0; i < 4; ++i)
        tangent.col(i) =
            (residual(de + 1e-10 * Eigen::Vector4d::Unit(i)) - residual(de - 1e-10 * Eigen::Vector4d::Unit(i))) / 2e-10;
      de -= tangent.fullPivLu().solve(residual(de));
    }
    EXPECT_LE(residual(de).norm(), 1e-7) << step;
    stress = new_stress;
    state = new_state;
    strain += de;
    target += change;
    note((step + 1.0) / kSteps);
  }
  return solution;
}

/// A unit cube, with pressure where stress is given and velocity where strain is.
Solution drive_element(Path const& path, std::string const& type, std::string const& procedure) {
  bool const shears = path.legs[0].change[3] != 0;
  std::string deck = unit_cube(type).of("*DENSITY\n2e-4\n" + path.material);
  deck += fmt::format("*INITIAL CONDITIONS, TYPE=STRESS\nALL, {}\n", fmt::join(path.initial, ", "));
  deck += shears ? "*BOUNDARY\nALL, 2, 3\nY0, 1\n" : kSymmetry;
  std::string first_step = "*DLOAD\n";
  for (int i = 0; i < 3; ++i) {
    double stress = path.initial[i];
    deck += fmt::format("*AMPLITUDE, NAME=A{}, TIME=TOTAL TIME\n0, {}\n", i, -stress);
    for (std::size_t leg = 0; leg < path.legs.size(); ++leg) {
      if (path.legs[leg].by_stress[i]) stress += path.legs[leg].change[i];
      deck += fmt::format("{}, {}\n", leg + 1, -stress);
    }
    if (!shears) first_step += fmt::format("*DLOAD, AMPLITUDE=A{}\nALL, P{}, 1\n", i, "452"[i]);
  }
  first_step +=
      "*OUTPUT, HISTORY, NUMBER INTERVAL=360\n*ELEMENT OUTPUT, ELSET=ALL\nS, PEEQ\n*NODE OUTPUT, NSET=X1\nU1\n*NODE "
      "OUTPUT, NSET=Y1\nU\n*NODE OUTPUT, NSET=Z1\nU3\n";
  for (Leg const& leg : path.legs) {
    deck += "*STEP, NLGEOM=NO\n" + procedure + std::exchange(first_step, "") + "*BOUNDARY, TYPE=VELOCITY\n";
    for (int i = 0; i < 3 && !shears; ++i) {
      if (!leg.by_stress[i]) deck += fmt::format("{0}1, {1}, {1}, {2}\n", "XYZ"[i], i + 1, leg.change[i]);
    }
    if (shears) deck += fmt::format("Y1, 1, 1, {}\n", leg.change[3]);
    deck += "*END STEP\n";
  }
  Solution solution = solve(deck);
  auto& history = solution.history;
  for (std::string const name : {"11", "22", "33", "12"}) history["s" + name] = history.at("S" + name + "@ALL");
  history["PEEQ"] = history.at("PEEQ@ALL");
  history["e11"] = history["g12"] = std::vector<double>(history["step"].size());
  history[shears ? "g12" : "e11"] = history.at(shears ? "U1@Y1" : "U1@X1");
  history["e22"] = history.at("U2@Y1");
  history["e33"] = history.at("U3@Z1");
  return solution;
}

class ReferencePath : public testing::TestWithParam<std::string> {
 protected:
  Path const path_{GetParam()};
};

TEST_P(ReferencePath, HoldsAtAPoint) { path_.expect_matched_by(drive_point(path_), 0.005); }

TEST_P(ReferencePath, HoldsInStaticSteps) {
  for (char const* type : {"C3D8R", "C3D8"}) path_.expect_matched_by(drive_element(path_, type, "*STATIC\n"), 0.02);
}

TEST_P(ReferencePath, HoldsInSlowDynamicSteps) {
  path_.expect_matched_by(drive_element(path_, "C3D8R", "*DYNAMIC, EXPLICIT\n, 1\n"), 0.02);
}

INSTANTIATE_TEST_SUITE_P(Paths, ReferencePath,
                         testing::Values("04_dp_linear_drained_compression", "05_dp_linear_k08_simple_shear",
                                         "08_cap_oedometer", "09_cap_drained_extension"),
                         [](auto const& info) { return info.param; });

}  // namespace
}  // namespace highfill::test
