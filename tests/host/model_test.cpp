// A Model that no deck made, and what the lists of members give: checks, fingerprints and parts.
#include <gmock/gmock.h>

#include <set>

#include "host/checkpoint/fingerprint.hpp"
#include "host/deck/materials/material_file.hpp"
#include "host/deck/materials/material_options.hpp"
#include "host/deck/syntax/keywords.hpp"
#include "host/validation/validate.hpp"
#include "tests/support/soils.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::model_test {
namespace {

using testing::Contains;
using testing::Field;
using testing::HasSubstr;

// A list that leaves out any member is caught, with a base and without.
static_assert(takes_one_more<Term, int, int>(0) && !takes_one_more<Term, int, int, double>(0));
static_assert(takes_one_more<OneSidedParameters>(0) && !takes_one_more<OneSidedParameters, bool>(0));

IndexSet set_of(std::vector<int> indices) { return std::make_shared<std::vector<int> const>(std::move(indices)); }

/// A unit cube with E = 1000 and nu = 0, under a force of 10.
Model cube() {
  Model model;
  for (int node = 0; node < 8; ++node)
    model.mesh.add_node(node + 1,
                        {node % 4 == 1 || node % 4 == 2 ? 1.0 : 0.0, node % 4 > 1 ? 1.0 : 0.0, node > 3 ? 1.0 : 0.0});
  int const corners[] = {0, 1, 2, 3, 4, 5, 6, 7};
  model.mesh.add_element(1, ElementType::kC3D8, corners);
  model.mesh.instances = {{}};
  Material& material = model.materials.emplace_back();
  material.name = "SOIL";
  material.parameters.elasticity = IsotropicElasticity{1000, 0};
  material.lay_out();
  model.material_of_element = {0};
  Step& step = model.steps.emplace_back();
  step.name = "LOAD";
  for (int direction = 0; direction < 3; ++direction)
    step.boundaries.push_back({Boundary::Kind::kHold, set_of({0, 1, 2, 3}), direction});
  step.loads.push_back({Load::Kind::kPoint, set_of({4, 5, 6, 7}), nullptr, {0, 0, -2.5}, {Blend::kRampIn}});
  step.history = {{}};
  model.history_columns.push_back({"U3", Variable::kU, 2, set_of({6})});
  return model;
}

TEST(ModelWithNoDeck, IsCheckedAndSolved) {
  EXPECT_THAT(validate(cube()), testing::IsEmpty());
  EXPECT_NEAR(try_to_solve(cube()).last("U3"), -0.01, 1e-7);
}

TEST(ModelWithNoDeck, HasItsFaultsNamed) {
  auto const expect_error = [](char const* text, auto const& spoil) {
    Model model = cube();
    spoil(model);
    EXPECT_THAT(validate(model), Contains(testing::AllOf(Field(&Finding::severity, Finding::Severity::kError),
                                                         Field(&Finding::text, HasSubstr(text)))))
        << text;
  };
  expect_error("element 1 has volume -1", [](Model& m) { m.mesh.reorder_nodes(0, {4, 5, 6, 7, 0, 1, 2, 3}); });
  expect_error("SOIL needs a density", [](Model& m) { m.steps[0].procedure = Procedure::kDynamic; });
  expect_error("nodes holds the index 8", [](Model& m) { m.steps[0].boundaries[0].nodes = set_of({8}); });
  expect_error("nodes is a null set", [](Model& m) { m.steps[0].boundaries[0].nodes = nullptr; });
  expect_error("targets holds the index 4", [](Model& m) { m.steps[0].loads[0].kind = Load::Kind::kBody; });
  expect_error("amplitude holds the index 0", [](Model& m) { m.steps[0].loads[0].timing.amplitude = 0; });
  expect_error("material_of_element has 0 values", [](Model& m) { m.material_of_element.clear(); });
  expect_error("material_of_element holds the index 1", [](Model& m) { m.material_of_element = {1}; });
  expect_error("void_ratio_of_node has 1 values, and needs 8", [](Model& m) { m.void_ratio_of_node = {0.5}; });
  expect_error("node holds the index -1", [](Model& m) { m.equations = {{{0, 0, 1}, {-1, 0, 1}}}; });
}

TEST(FingerprintProperty, EveryNumberOfEveryLawCountsAndNamesDoNot) {
  for (std::string const& kind : soil_kinds()) {
    Model model = cube();
    model.materials[0] = read_material_text("M", random_soil(kind, 3).keywords, "soil.inp", 2);
    Fingerprint const first = fingerprint_of(model);
    model.materials[0].name = model.steps[0].name = model.title = "another name";
    EXPECT_EQ(obstacle_to_resuming(first, fingerprint_of(model), model), "");
    std::set<std::string> prints{first.model[1]};
    for_each_number(model.materials[0].parameters, [&](double& number) {
      double const given = std::exchange(number, number * (1 + 1e-8) + 1e-8);
      EXPECT_TRUE(prints.insert(fingerprint_of(model).model[1]).second) << kind;
      number = given;
    });
    EXPECT_GE(prints.size(), 3);
  }
}

TEST(Keywords, EachThatIsReadHasAReader) {
  for (Keyword const& keyword : keywords()) {
    bool const is_ignored = !keyword.supported || keyword.role == Role::kHarmless ||
                            (keyword.role == Role::kMaterial && keyword.parameters == "*");
    EXPECT_EQ(keyword.reader == Reader::kNone, is_ignored) << keyword.name;
  }
  for (MaterialOption const& option : material_options())
    EXPECT_TRUE(option.read != nullptr || find_keyword(option.parent) != nullptr) << option.name;
}

}  // namespace
}  // namespace highfill::test::model_test
