#include "host/layered/method/perturbation.hpp"

#include <numeric>

namespace highfill::layered {

Perturbation::Perturbation(Problem const& problem, Ground const& ground, GroundGrid const& grid, Threads threads)
    : problem_(problem), ground_(ground), grid_(grid), threads_(threads) {
  deviators_.reserve(Problem::kMostOrders + 1);
  add_order(ground.loads());
}

void Perturbation::add_order(Amplitudes const& forces) {
  Order& order = orders_.emplace_back(Order{ground_.displacement_under(forces)});
  order.size = std::sqrt(std::abs(std::inner_product(forces.begin(), forces.end(), order.displacement.begin(), 0.0)));
}

Tensors const& Perturbation::deviators_of(int order) const {
  while (static_cast<int>(deviators_.size()) <= order) {
    deviators_.push_back(grid_.grid.strains(orders_[deviators_.size()].displacement));
    for (Sym<double>& strain : deviators_.back()) strain = deviator(strain);
  }
  return deviators_[order];
}

void Perturbation::expand(std::vector<SoilLaw> const& laws, int count) {
  orders_.resize(1);
  deviators_.resize(std::min<std::size_t>(deviators_.size(), 1));
  if (std::all_of(laws.begin(), laws.end(), [](SoilLaw const& law) { return law.coefficients.size() == 1; }))
    return orders_.resize(count, {ground_.no_forces()});
  std::size_t const plane_size = grid_.grid.plane_size();
  Tensors stresses(grid_.grid.size());
  for (int known = 1; known < count; ++known) {
    deviators_of(known - 1);
    threads_.for_each(static_cast<int>(grid_.stratum_of_plane.size()), [&](int plane) {
      Sym<double> own[Problem::kMostOrders];
      for (std::size_t point = plane * plane_size; point < (plane + 1) * plane_size; ++point) {
        for (int order = 0; order < known; ++order) own[order] = deviators_[order][point];
        stresses[point] = -grid_.volume(point) * laws[grid_.stratum_of_plane[plane]].known_stress(own, known);
      }
    });
    Amplitudes forces = ground_.no_forces();
    grid_.grid.add_forces(stresses, forces);
    add_order(forces);
  }
}

std::vector<SoilLaw> Perturbation::fit_laws(int count) const {
  std::vector<LawFit> fits;
  fits.reserve(problem_.strata.size());
  for (Stratum const& stratum : problem_.strata) fits.emplace_back(stratum, problem_.terms);
  deviators_of(count - 1);
  for (std::size_t point = 0; point < grid_.grid.size(); ++point) {
    Sym<double> sum{};
    for (int order = 0; order < count; ++order) sum = sum + deviators_[order][point];
    fits[grid_.stratum_of_plane[point / grid_.grid.plane_size()]].add(std::sqrt(contract(sum, sum)),
                                                                      grid_.volume(point));
  }
  std::vector<SoilLaw> laws(fits.size());
  std::transform(fits.begin(), fits.end(), laws.begin(), [](LawFit const& fit) { return fit.law(); });
  return laws;
}

double Perturbation::first_yield() const {
  Tensors const& elastic = deviators_of(0);
  std::size_t const plane_size = grid_.grid.plane_size();
  double most = kTiny;
  for (std::size_t plane = 0; plane < grid_.stratum_of_plane.size(); ++plane) {
    double square = 0;
    for (std::size_t point = plane * plane_size; point < (plane + 1) * plane_size; ++point)
      square = std::max(square, grid_.volume(point) > 0 ? contract(elastic[point], elastic[point]) : 0);
    most = std::max(most, std::sqrt(square) / problem_.strata[grid_.stratum_of_plane[plane]].yield_strain());
  }
  return 1 / most;
}

}  // namespace highfill::layered
