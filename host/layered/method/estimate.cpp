#include "host/layered/method/estimate.hpp"

#include "host/layered/method/perturbation.hpp"
#include "host/layered/method/trust.hpp"
#include "mesh/graded_axis.hpp"

namespace highfill::layered {
namespace {

/// The laws are fitted to the elastic strains, and again to the summed ones while the series holds.
std::vector<SoilLaw> fit_and_expand(Problem const& problem, Perturbation& perturbation) {
  constexpr int kMostFits = 4;
  int const count = std::max(3, problem.orders + 1);
  std::vector<SoilLaw> laws = perturbation.fit_laws(1);
  for (int fit = 1;; ++fit) {
    double const before = fit > 1 ? perturbation.orders()[1].size : 0;
    perturbation.expand(laws, count);
    double const now = perturbation.orders()[1].size;
    if (fit == kMostFits || std::abs(now - before) < 0.003 * perturbation.orders()[0].size ||
        worst_ratio(perturbation.orders()) > 1)
      return laws;
    laws = perturbation.fit_laws(count - 1);
  }
}

void lay_out(Problem const& problem, Series const& series, Section& section) {
  constexpr int kColumns = 260;
  Span const box = series.waves[kAcross].box, extent = problem.extent(kAcross).value_or(box);
  double const reach =
      std::max(2 * extent.length(), problem.tunnel ? problem.tunnel->invert() + 2 * problem.tunnel->outer_radius() : 0);
  double const depth = std::min(problem.depth(), reach), margin = std::max(0.7 * depth, 0.2 * extent.length());
  Span const shown{std::max(box.from, extent.from - margin), std::min(box.to, extent.to + margin)};
  for (int i = 0; i <= kColumns; ++i) section.x.push_back(shown.from + shown.length() * i / kColumns);
  std::vector<double> fixed{0, depth};
  for (double const z : problem.interfaces()) fixed.push_back(std::min(z, depth));
  double const height = std::clamp(shown.length() / kColumns, depth / 140, depth / 40);
  section.z = graded_axis(
      fixed, [height](double) { return height; }, 0.1);
  section.cells.resize(kColumns * (section.z.size() - 1));
}

void find_stresses(Problem const& problem, std::vector<Order> const& orders, Threads threads, Estimate& estimate) {
  Section& section = estimate.section;
  std::size_t const columns = section.x.size() - 1;
  std::vector<double> x(columns), z(section.z.size() - 1);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = section.middle(i).x;
  for (std::size_t i = 0; i < z.size(); ++i) z[i] = section.middle(i * columns).z;
  StrainGrid const grid(estimate.series, x, {problem.point(kAlong)}, z, threads);
  std::vector<Tensors> strains(problem.orders);
  for (int order = 0; order < problem.orders; ++order) strains[order] = grid.strains(orders[order].displacement);

  for (std::size_t index = 0; index < section.cells.size(); ++index) {
    Section::Cell& cell = section.cells[index];
    SectionPoint const at = section.middle(index);
    cell.in_ground = !problem.tunnel || std::abs(at.x - problem.tunnel->centre.x) >= problem.tunnel->half_width(at.z);
    if (!cell.in_ground) continue;
    int const stratum = problem.stratum_at(at.z);
    Moduli<double> const moduli = problem.strata[stratum].elasticity.moduli();
    Sym<double> deviators[Problem::kMostOrders], terms[Problem::kMostOrders];
    for (int order = 0; order < problem.orders; ++order) {
      deviators[order] = deviator(strains[order][index]);
      terms[order] = moduli.trial(order > 0 ? estimate.laws[stratum].known_stress(deviators, order) : Sym<double>{},
                                  strains[order][index]);
    }
    for (int step = 1; step <= Section::kSteps; ++step) {
      cell.stress = {};
      for (int order = problem.orders - 1; order >= 0; --order)
        cell.stress = (1.0 * step / Section::kSteps) * (cell.stress + terms[order]);
      cell.utilisation = problem.strata[stratum].utilisation(cell.stress);
      if (cell.utilisation >= 1) cell.first_plastic = std::min(cell.first_plastic, step);
    }
    double const utilisation = problem.strata[stratum].utilisation(terms[0]);
    double const strain = std::sqrt(contract(deviators[0], deviators[0])) / problem.strata[stratum].yield_strain();
    for (int per_cent = 1; per_cent <= 100 && per_cent * strain < 100; ++per_cent)
      section.unseen_area[per_cent] += per_cent * utilisation >= 100 ? section.area(index) : 0;
  }
}

/// Of the load, before the area that yields unseen is larger than the tunnel or than a circle on the narrowest load.
double confined_share(Problem const& problem, Section const& section) {
  double const reach = problem.tunnel ? problem.tunnel->outer_radius() : problem.narrowest_load(kAcross) / 2;
  int per_cent = 0;
  while (per_cent < 100 && section.unseen_area[per_cent + 1] <= M_PI * squared(reach)) ++per_cent;
  return std::max<double>(per_cent, 0.5) / 100;
}

}  // namespace

SectionPoint Section::middle(std::size_t cell) const {
  std::size_t const column = cell % (x.size() - 1), row = cell / (x.size() - 1);
  return {(x[column] + x[column + 1]) / 2, (z[row] + z[row + 1]) / 2};
}

double Section::area(std::size_t cell) const {
  std::size_t const row = cell / (x.size() - 1);
  return (x[1] - x[0]) * (z[row + 1] - z[row]);
}

double Section::plastic_area() const {
  double sum = 0;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) sum += cells[cell].utilisation >= 1 ? area(cell) : 0;
  return sum;
}

Estimate::Estimate(Problem const& problem, int threads) : series(problem), warnings(series.warnings) {
  Ground const ground(problem, series, {threads});
  GroundGrid const grid(problem, series, {threads});
  Perturbation perturbation(problem, ground, grid, {threads});
  laws = fit_and_expand(problem, perturbation);
  std::vector<Order> const& orders = perturbation.orders();

  double const x = problem.point(kAcross), y = problem.point(kAlong);
  Amplitudes sum = ground.no_forces();
  for (int order = 0; order < problem.orders; ++order) {
    terms.push_back(ground.settlement(orders[order].displacement, x, y));
    std::transform(sum.begin(), sum.end(), orders[order].displacement.begin(), sum.begin(), std::plus());
  }
  next_term = ground.settlement(orders[problem.orders].displacement, x, y);
  lay_out(problem, series, section);
  find_stresses(problem, orders, {threads}, *this);
  trough.resize(section.x.size());
  Threads{threads}.for_each(static_cast<int>(trough.size()),
                            [&](int i) { trough[i] = ground.settlement(sum, section.x[i], y); });

  if (problem.tunnel && ground.lining()) {
    Tunnel const& tunnel = *problem.tunnel;
    closure = ground.settlement(sum, tunnel.centre.x, y, tunnel.crown()) -
              ground.settlement(sum, tunnel.centre.x, y, tunnel.invert());
    LiningForce last{tunnel.inset(tunnel.on_arc(0), 0.5)};
    for (int strip = 0; strip < ground.lining()->count(); ++strip) {
      SectionPoint const at = ground.lining()->middle(strip);
      auto const [thrust, moment] = ground.resultants(sum, strip, y);
      last = lining.emplace_back(
          LiningForce{at, last.distance + std::hypot(at.x - last.at.x, at.z - last.at.z), thrust, moment});
    }
  }

  Trust const trust = judge(problem, orders, perturbation.first_yield(), confined_share(problem, section));
  trusted_share = trust.share;
  if (trust.share < 1) warnings.insert(warnings.begin(), trust.warning);
}

Span Estimate::range_of(double LiningForce::*force) const {
  Span range{HUGE_VAL, -HUGE_VAL};
  for (LiningForce const& own : lining) range = {std::min(range.from, own.*force), std::max(range.to, own.*force)};
  return range;
}

double Estimate::settlement(int orders, double load_share) const {
  double sum = 0;
  for (int order = orders - 1; order >= 0; --order) sum = load_share * (sum + terms[order]);
  return sum;
}

}  // namespace highfill::layered
