#include "host/solver/dynamics/nodal_bound.hpp"

#include <algorithm>

#include "host/parallel/ranks.hpp"

namespace highfill {
namespace {

/// A mesh whose step would grow by less than this factor keeps the bound of its elements, as in Abaqus.
constexpr double kLeastGain = 1.25;

/// An element is irregular if nodes repeat, or if a corner has less than this share of the mean mass.
constexpr double kLightCorner = 0.7;

/// Where the moduli vary, only the constrained one is known. These shares of it are the shear moduli at Poisson's
/// ratios of 0 and 0.49, and the stiffness is greatest at one of the two.
constexpr double kShearShares[] = {0.5, 0.02};

/// At each node's first DOF and the next.
enum { kMass, kStiffness };

bool is_irregular(CornerMasses const& corners) {
  for (int a = 0; a < corners.count; ++a) {
    if (corners.first_at_node_of(a) < a) return true;
  }
  return corners.lightest() * corners.count < kLightCorner * corners.scale * corners.true_mass;
}

class NodalBound {
 public:
  NodalBound(Body const& body, std::function<BoundedElement(int)> const& describe)
      : body_(body), mesh_(body.model.mesh), describe_(describe), at_nodes_(body.layout.dof_count()) {}

  std::vector<float> factors() {
    double const by_elements = sum_masses();
    if (!(by_elements > 0)) return {};
    tighten();
    double const by_nodes = sum_stiffness();
    if (by_elements < squared(kLeastGain) * by_nodes) return {};
    std::vector<float> factors(mesh_.element_count(), 1);
    for_each_on_host(mesh_.element_count(), [&](int element) {
      BoundedElement const own = describe_(element);
      if (own.corners.count > 0) factors[element] = static_cast<float>(factor_of(element, own, by_nodes));
    });
    return factors;
  }

 private:
  /// Described on all threads, and visited in order.
  template <class Visit>
  void for_elements(Visit const& visit) const {
    constexpr int kAtOnce = 2048;
    std::vector<BoundedElement> some;
    for (int first = 0; first < mesh_.element_count(); first += kAtOnce) {
      some.resize(std::min(kAtOnce, mesh_.element_count() - first));
      for_each_on_host(static_cast<int>(some.size()), [&](int i) { some[i] = describe_(first + i); });
      for (int i = 0; i < static_cast<int>(some.size()); ++i) {
        if (some[i].corners.count > 0) visit(first + i, some[i]);
      }
    }
  }

  /// Returns omega^2 by the elements alone; 0 if they are all alike, or if the stiffness of one is not known yet.
  double sum_masses() {
    double fastest = 0, slowest = kHuge;
    for_elements([&](int element, BoundedElement const& own) {
      for (int a = 0; a < own.corners.count; ++a) at_nodes_[own.corners.dofs[a] + kMass] += own.corners.masses[a];
      double const rate = own.stiffness.bound / own.corners.lightest();
      fastest = std::max(fastest, rate);
      slowest = rate > 0 ? std::min(slowest, rate) : 0;
      if (!mesh_.shape_of(element).is_quadratic() && is_irregular(own.corners)) irregular_.push_back(element);
    });
    body_.exchange.sum(at_nodes_);
    fastest = ranks::largest(fastest);
    slowest = -ranks::largest(-slowest);
    return slowest > 0 && fastest > squared(kLeastGain) * slowest ? fastest : 0;
  }

  void tighten() {
    std::vector<Point> const geometry = body_.geometry();
    tight_.resize(irregular_.size());
    for_each_on_host(static_cast<int>(irregular_.size()), [&](int i) {
      int const element = irregular_[i];
      BoundedElement const own = describe_(element);
      ElementBlock const& block = body_.blocks[body_.layout.group_of_place(body_.layout.place_of(element))];
      Diagonal node_masses{};
      for (int a = 0; a < own.corners.count; ++a) node_masses[a] = at_nodes_[own.corners.dofs[a] + kMass];
      auto const cover = [&](Moduli<double> const& moduli) {
        ElasticEnergy energy;
        energy.find(mesh_, geometry, element, moduli, block.form);
        Diagonal const diagonal = diagonal_bound(energy, own.corners, node_masses);
        for (int a = 0; a < own.corners.count; ++a) tight_[i][a] = std::max(tight_[i][a], diagonal[a]);
      };
      if (block.material.map.current_moduli == kAbsent) return cover(block.material.moduli);
      for (double const share : kShearShares)
        cover({(1 - 4 * share / 3) * own.stiffness.constrained, share * own.stiffness.constrained});
    });
  }

  Diagonal diagonal_of(int element, BoundedElement const& own) const {
    auto const found = std::lower_bound(irregular_.begin(), irregular_.end(), element);
    if (found != irregular_.end() && *found == element) return tight_[found - irregular_.begin()];
    Diagonal diagonal{};
    bool const is_weighted = mesh_.shape_of(element).is_quadratic();
    for (int a = 0; a < own.corners.count; ++a) {
      diagonal[own.corners.first_at_node_of(a)] +=
          own.stiffness.bound * (is_weighted ? own.corners.masses[a] / own.corners.lightest() : 1);
    }
    return diagonal;
  }

  /// Returns omega^2 by the nodes.
  double sum_stiffness() {
    std::vector<double> sums(at_nodes_.size());
    for_elements([&](int element, BoundedElement const& own) {
      Diagonal const diagonal = diagonal_of(element, own);
      for (int a = 0; a < own.corners.count; ++a) sums[own.corners.dofs[a]] += diagonal[a];
    });
    body_.exchange.sum(sums);
    double fastest = 0;
    for (std::size_t dof = 0; dof < sums.size(); dof += kDofsPerNode) {
      at_nodes_[dof + kStiffness] = sums[dof];
      if (sums[dof] > 0) fastest = std::max(fastest, sums[dof] / at_nodes_[dof + kMass]);
    }
    return ranks::largest(fastest);
  }

  /// At each node an element gets the mass that it needs for the bound, and its own share of what is left.
  double factor_of(int element, BoundedElement const& own, double bound) const {
    Diagonal const diagonal = diagonal_of(element, own);
    Diagonal masses{};
    for (int a = 0; a < own.corners.count; ++a) masses[own.corners.first_at_node_of(a)] += own.corners.masses[a];
    double rate = 0;
    for (int a = 0; a < own.corners.count; ++a) {
      if (!(diagonal[a] > 0)) continue;
      double const* const node = &at_nodes_[own.corners.dofs[a]];
      double const spare = 1 - node[kStiffness] / (bound * node[kMass]);
      rate = std::max(rate, diagonal[a] / (diagonal[a] / bound + spare * masses[a]));
    }
    return own.stiffness.bound / (rate * own.corners.lightest());
  }

  Body const& body_;
  Mesh const& mesh_;
  std::function<BoundedElement(int)> const& describe_;
  std::vector<double> at_nodes_;
  std::vector<int> irregular_;   // elements, in order
  std::vector<Diagonal> tight_;  // of those
};

}  // namespace

std::vector<float> corner_mass_factors(Body const& body, std::function<BoundedElement(int element)> const& describe) {
  return NodalBound(body, describe).factors();
}

}  // namespace highfill
