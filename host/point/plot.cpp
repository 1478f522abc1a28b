#include "host/point/plot.hpp"

#include <algorithm>

#include "host/output/chart.hpp"

namespace highfill {
namespace {

struct View {
  Quantity x, y;
  bool logarithmic = false;
};

/// Over the largest of its kind, so that rounding does not count.
double variation(std::vector<Readings> const& all, Quantity quantity) {
  auto const kind = [](Quantity q) {
    return q == Quantity::kTime || q == Quantity::kVoidRatio ? static_cast<int>(q) : q < Quantity::kQ ? -1 : -2;
  };
  double range = 0, largest = kTiny;
  for (Readings const& readings : all) {
    for (auto const& [own, values] : readings.columns) {
      auto const [low, high] = range_of(values);
      if (low > high) continue;
      if (kind(own) == kind(quantity)) largest = std::max({largest, -low, high});
      if (own == quantity) range = std::max(range, high - low);
    }
  }
  return range / largest;
}

}  // namespace

std::string plot_test(std::vector<Readings> const& curves, std::vector<Readings> const& data, bool against_time) {
  using Q = Quantity;
  auto const varies = [&curves](Q quantity) { return variation(curves, quantity) > 1e-6; };
  bool const shears = varies(Q::kShearStrain), has_voids = curves[0].columns.count(Q::kVoidRatio) > 0;
  Q const strain = shears ? Q::kShearStrain : Q::kAxialStrain, stress = shears ? Q::kShearStress : Q::kQ;
  std::vector<View> views{{strain, stress}, {Q::kP, Q::kQ}};
  if (varies(Q::kQ) || shears) views.push_back({strain, Q::kVolumeStrain});
  if (variation(curves, Q::kVolumeStrain) > 0.9)
    views.push_back({Q::kAxialStress, has_voids ? Q::kVoidRatio : Q::kAxialStrain, true});
  if (against_time)
    views.insert(views.end(), {{Q::kTime, strain, true}, {Q::kTime, stress, true}, {Q::kTime, Q::kVoidRatio, true}});
  views.erase(
      std::remove_if(views.begin(), views.end(), [&](View const& view) { return !varies(view.x) || !varies(view.y); }),
      views.end());

  // Data that no chart would show get one of their own.
  std::vector<Readings> all = curves;
  for (Readings const& own : data) {
    all.push_back(own);
    auto const shows = [&own](View const& view) {
      return own.columns.count(view.x) > 0 && own.columns.count(view.y) > 0;
    };
    if (std::none_of(views.begin(), views.end(), shows))
      views.push_back({own.columns.begin()->first, own.columns.rbegin()->first});
  }
  if (views.empty()) views.push_back({Q::kTime, strain});

  std::vector<Series> series;
  for (int i = 0; i < static_cast<int>(all.size()); ++i) {
    int const count = static_cast<int>(curves.size());
    series.push_back(
        {all[i].name, i >= count && data.size() == curves.size() && count > 1 ? i - count : i, i >= count});
  }
  std::vector<Chart> charts;
  for (View const& view : views) {
    bool const settles = view.y == Q::kAxialStrain || view.y == Q::kVolumeStrain;
    Chart& chart =
        charts.emplace_back(Chart{{label_of(view.x), view.logarithmic}, {label_of(view.y), false, settles}, {}});
    for (int i = 0; i < static_cast<int>(all.size()); ++i) {
      auto const& columns = all[i].columns;
      if (columns.count(view.x) > 0 && columns.count(view.y) > 0)
        chart.curves.push_back({columns.at(view.x), columns.at(view.y), i});
    }
  }
  return draw_charts(charts, series);
}

}  // namespace highfill
