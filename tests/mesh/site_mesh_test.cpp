// Meshes of random earthworks on random hills.
#include "host/embankment/earthworks/site_mesh.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "host/embankment/verdict/site_findings.hpp"
#include "mesh/geometry.hpp"

namespace highfill::test::site_mesh_test {
namespace {

class SiteMeshProperty : public testing::Test {
 protected:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }

  Earthworks random_earthworks() {
    double const a = between(80, 160), b = between(80, 160), phase = between(0, 6), turn = between(0, 6);
    Terrain const hills{{}, {}, [=](PlanPoint const& p) {
                          return 500 + 18 * std::sin(p.x / a + phase) + 14 * std::cos((p.y + 0.4 * p.x) / b);
                        }};
    Platform const platform{
        {{-20, -50}, {between(320, 360), -between(40, 70)}, {330, 60}, {150, between(35, 90)}, {-30, 45}},
        between(512, 524),
        between(-0.01, 0.01),
        0.01,
        {between(1.5, 2.5), 10, between(0, 3)},
        {1}};
    return {hills, {{4e6, 3e6}, {std::cos(turn), std::sin(turn)}}, platform};
  }

  std::mt19937_64 random_{3};
};

/// Seen from above.
double plan_area(Mesh const& mesh, Face const& face) {
  FaceNodes const nodes = mesh.nodes_of_face(face);
  auto const from_to = [&](int a, int b) {
    return PlanPoint{mesh.coordinates[nodes[b]][0] - mesh.coordinates[nodes[a]][0],
                     mesh.coordinates[nodes[b]][1] - mesh.coordinates[nodes[a]][1]};
  };
  return std::abs(from_to(0, 2).cross(from_to(1, 3))) / 2;
}

TEST(Distortion, AFeatherEdgeMayBeSharpAndNothingMayBeFlat) {
  auto const sharpest = [](char const* type, Point const& apex) {
    Mesh mesh;
    for (Point const& x : {Point{}, Point{1, 0, 0}, apex}) mesh.add_node(mesh.node_count() + 1, x);
    constexpr int kNodes[] = {0, 1, 2, 2};
    return sharpest_corner(mesh, mesh.add_element(1, find_kind(type)->type, kNodes));
  };
  double const rise = std::tan(M_PI / 180);
  EXPECT_NEAR(sharpest("CPE3", {1, rise, 0}), 1, 1e-6);
  EXPECT_NEAR(sharpest("CPE4R", {1, rise, 0}), 90, 1e-6);
  EXPECT_NEAR(sharpest("CPE4R", {0.5, rise / 2, 0}), 2, 1e-6);
}

TEST_F(SiteMeshProperty, ConformsHasNoSliversAndHoldsTheFill) {
  for (int round = 0; round < 6; ++round) {
    SCOPED_TRACE(round);
    Earthworks const earthworks = random_earthworks();
    SitePlan const plan(earthworks, {{6, 50}, 300, 45, between(3, 9), between(3, 4), 60, std::nullopt});
    SiteMesh const site = mesh_site(plan);
    Mesh built;
    built.coordinates = site.mesh.coordinates;
    double fill = 0;
    int bricks = 0;
    for (int element = 0; element < site.mesh.element_count(); ++element) {
      Indices const nodes = site.mesh.nodes_of_element(element);
      ElementVolume const volume = element_volume(site.mesh, element);
      ASSERT_GT(volume.least_jacobian, 0.15);
      int edges = 0;
      for (int a = 0; a < 4; ++a) {
        if (nodes[a] == nodes[a + 4]) continue;
        ASSERT_GT(site.mesh.coordinates[nodes[a + 4]][2] - site.mesh.coordinates[nodes[a]][2],
                  0.249 * std::min(plan.layer, plan.depths[1]));
        ++edges;
      }
      bricks += edges / 4;
      if (element >= site.first_of_lift[0]) fill += volume.total;
      if (element < site.first_cut || element >= site.first_of_lift[0])
        built.add_element(element + 1, ElementType::kC3D8R, nodes.begin());
    }
    EXPECT_NEAR(fill / earthworks.fill_volume, 1, 0.01);
    EXPECT_GT(bricks, 0.8 * site.mesh.element_count());
    EXPECT_NEAR(plan.element_count(), site.mesh.element_count(), 0.05 * site.mesh.element_count());

    // With no gap or overlap inside, the free faces cover the plan once from above and once from below.
    std::vector<int> all(built.element_count());
    std::iota(all.begin(), all.end(), 0);
    double area = 0, upright = 0;
    for (Face const& face : free_faces(built, all)) {
      area += plan_area(built, face);
      Point const &a = built.coordinates[built.nodes_of_face(face)[0]],
                  &b = built.coordinates[built.nodes_of_face(face)[2]];
      auto const at_end = [](double p, double q, std::vector<double> const& lines) {
        return p == q && (p < lines[1] - 0.01 || p > lines.end()[-2] + 0.01);
      };
      upright += face.side > 1 && !at_end(a[0], b[0], plan.x) && !at_end(a[1], b[1], plan.y) ? 1 : 0;
    }
    EXPECT_EQ(upright, 0);
    EXPECT_NEAR(area / (plan.x.back() - plan.x.front()) / (plan.y.back() - plan.y.front()), 2, 1e-5);
  }
}

TEST_F(SiteMeshProperty, SurveyPointsOnAPlaneGiveThatPlaneWithinTheirHullAndNothingOutside) {
  auto const plane = [](double x, double y) { return 100 + 0.1 * (x - 38500000) - 0.3 * (y - 3e6); };
  std::vector<std::array<double, 3>> points;
  for (int i = 0; i < 600; ++i) {
    int const row = i / 11;
    double const x = 38500000 + (i < 121 ? 10 * (i % 11) : between(0, 100)),
                 y = 3e6 + (i < 121 ? 10 * row : between(0, 100));
    points.push_back({x, y, plane(x, y)});
  }
  Terrain const terrain = triangulated(points);
  for (int i = 0; i < 2000; ++i) {
    PlanPoint const at{38500000 + between(-10, 110), 3e6 + between(-10, 110)};
    bool const inside = contains({{38500000, 3e6}, {38500100, 3e6}, {38500100, 3000100}, {38500000, 3000100}}, at);
    ASSERT_TRUE(inside ? std::abs(terrain.height(at) - plane(at.x, at.y)) < 1e-6 : std::isnan(terrain.height(at)));
  }
}

TEST_F(SiteMeshProperty, NoChordOfAProfileIsSteeperThanTheOneFound) {
  for (int round = 0; round < 200; ++round) {
    std::vector<double> x{0}, s{0};
    for (int i = 0; i < 12; ++i) {
      x.push_back(x.back() + between(5, 30));
      s.push_back(between(0, 1));
    }
    double const length = between(1, 59);
    double sampled = 0;
    for (int i = 0; i <= 4000; ++i) {
      double const from = (x.back() - length) * i / 4000;
      sampled = std::max(sampled, std::abs(interpolated(x, s, from + length) - interpolated(x, s, from)) / length);
    }
    double const found = steepest_chord(x, s, length).slope;
    ASSERT_GE(found, sampled - 1e-12);
    ASSERT_LE(found, sampled + 0.04 / length);
  }
}

}  // namespace
}  // namespace highfill::test::site_mesh_test
