// The weight of its own lift on each added element whose law needs confinement.
#include <algorithm>
#include <map>

#include "host/deck/reading.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// The body force on a unit of volume of each added element, at the end of the step.
std::vector<Point> unit_weights(Model const& model, Step const& step) {
  std::vector<Point> weights(step.added.size());
  for (Load const& load : step.loads) {
    if (!load.is_weight() || load.timing.fades() || load.user) continue;
    double const amplitude = model.amplitude_at(load.timing.amplitude, step, step.period);
    for (std::size_t i = 0; i < step.added.size(); ++i) {
      if (!std::binary_search(load.targets->begin(), load.targets->end(), step.added[i])) continue;
      double const density = load.kind == Load::Kind::kGravity ? model.material_of(step.added[i]).density : 1;
      for (int axis = 0; axis < 3; ++axis) weights[i][axis] += amplitude * density * load.vector[axis];
    }
  }
  return weights;
}

/// The lift's elements, filed by where they lie seen along an axis.
class Columns {
 public:
  Columns(std::vector<Box> const& boxes, int axis)
      : boxes_(boxes), axis_(axis), across_{(axis + 1) % 3, (axis + 2) % 3} {
    for (Box const& box : boxes) {
      for (int k = 0; k < 2; ++k)
        cell_[k] += (box.high[across_[k]] - box.low[across_[k]]) / static_cast<double>(boxes.size());
    }
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      Cell const low = cell_of(boxes[i].low), high = cell_of(boxes[i].high);
      for (long long a = low.first; a <= high.first; ++a) {
        for (long long b = low.second; b <= high.second; ++b) members_[{a, b}].push_back(i);
      }
    }
  }

  /// From a point within the lift to its surface, going the way of the sign.
  double cover(Point const& point, double sign) const {
    double cover = 0;
    for (std::size_t const i : members_.at(cell_of(point))) {
      Box const& box = boxes_[i];
      auto const spans = [&](int k) { return box.low[k] <= point[k] && point[k] <= box.high[k]; };
      if (spans(across_[0]) && spans(across_[1]))
        cover = std::max(cover, sign > 0 ? box.high[axis_] - point[axis_] : point[axis_] - box.low[axis_]);
    }
    return cover;
  }

 private:
  using Cell = std::pair<long long, long long>;

  Cell cell_of(Point const& point) const {
    return {std::llrint(point[across_[0]] / (cell_[0] + kTiny)), std::llrint(point[across_[1]] / (cell_[1] + kTiny))};
  }

  std::vector<Box> const& boxes_;
  int axis_, across_[2];
  double cell_[2] = {};
  std::map<Cell, std::vector<std::size_t>> members_;
};

}  // namespace

void find_lift_stresses(Model const& model, Step& step) {
  auto const has_none = [&model](int element) { return model.material_of_element[element] < 0; };
  auto const needs = [&model](int element) { return model.material_of(element).traits.needs_confinement; };
  if (std::any_of(step.added.begin(), step.added.end(), has_none) ||
      std::none_of(step.added.begin(), step.added.end(), needs))
    return;
  std::vector<Point> const weights = unit_weights(model, step);
  std::vector<Box> boxes;
  boxes.reserve(step.added.size());
  for (int const element : step.added) boxes.push_back(element_box(model.mesh, element));
  std::map<int, Columns> of_axis;
  for (std::size_t i = 0; i < step.added.size(); ++i) {
    Point weight = weights[i];
    auto const axis = static_cast<int>(
        std::max_element(weight.begin(), weight.end(), [](double a, double b) { return std::abs(a) < std::abs(b); }) -
        weight.begin());
    if (!needs(step.added[i]) || weight[axis] == 0) continue;
    double const cover = of_axis.try_emplace(axis, boxes, axis).first->second.cover(boxes[i].centre(), -weight[axis]);
    for (double& component : weight) component *= cover;
    step.lift_stresses.push_back({step.added[i], weight});
  }
}

}  // namespace highfill
