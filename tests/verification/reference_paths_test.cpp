// The stress paths of an independent integrator: to 0.5 % at a point, and to 2 % as an element.
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "host/support/text.hpp"
#include "tests/support/element_test.hpp"
#include "tests/support/program.hpp"

namespace highfill::test::reference_paths_test {
namespace {

std::vector<std::string> reference_names() {
  std::vector<std::string> names;
  for (auto const& entry : std::filesystem::directory_iterator(source_path("tests/reference"))) {
    if (entry.path().extension() == ".csv") names.push_back(entry.path().stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

class ReferencePath : public testing::TestWithParam<std::string> {
 protected:
  ReferencePath() {
    std::istringstream file(read_file(source_path("tests/reference/" + GetParam() + ".csv")));
    for (std::string line; std::getline(file, line);) {
      std::string const rest = line.substr(line.find(':') + 1);
      if (starts_with(line, "#   ")) test_.material += line.substr(4) + "\n";
      if (starts_with(line, "# leg")) test_.legs.push_back(parse_leg(rest));
      if (starts_with(line, "# initial void")) test_.void_ratio = std::stod(rest);
      for (int i = 0; i < 3 && starts_with(line, "# initial stress"); ++i)
        test_.stress[i] = std::stod(rest.substr(rest.find("s" + std::to_string(11 * (i + 1))) + 4));
      if (line[0] == '#') continue;
      if (!expected_.names.empty()) expected_.rows.push_back(parse_numbers(line, "a row"));
      std::istringstream fields(expected_.rows.empty() ? line : "");
      for (std::string name; std::getline(fields, name, ',');) expected_.names.push_back(name);
    }
    test_.times = expected_.column("time");
  }

  bool takes_time() const { return GetParam() >= "12"; }

  ElementTest test_;
  PointPath expected_;
};

class TimelessPath : public ReferencePath {};

TEST(ReferencePaths, AreAllThere) { EXPECT_EQ(reference_names().size(), 18); }

TEST_P(ReferencePath, HoldsAtAPoint) { expect_same_path(test_.at_a_point(), expected_, 0.005); }

TEST_P(ReferencePath, HoldsInStaticSteps) {
  for (char const* type : {"C3D8R", "C3D8"})
    expect_same_path(test_.as_element(type, takes_time() ? "*VISCO" : "*STATIC"), expected_, 0.02);
}

TEST_P(TimelessPath, HoldsInSlowDynamicSteps) {
  expect_same_path(test_.as_element("C3D8R", "*DYNAMIC, EXPLICIT"), expected_, 0.02);
}

std::vector<std::string> timeless_names() {
  std::vector<std::string> names = reference_names();
  names.erase(std::lower_bound(names.begin(), names.end(), "12"), names.end());
  return names;
}

INSTANTIATE_TEST_SUITE_P(Paths, ReferencePath, testing::ValuesIn(reference_names()),
                         [](auto const& info) { return info.param; });
INSTANTIATE_TEST_SUITE_P(Paths, TimelessPath, testing::ValuesIn(timeless_names()),
                         [](auto const& info) { return info.param; });

}  // namespace
}  // namespace highfill::test::reference_paths_test
