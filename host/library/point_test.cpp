#include <algorithm>
#include <cmath>

#include "host/deck/materials/material_file.hpp"
#include "host/library/guard.hpp"
#include "host/point/conditions.hpp"

namespace highfill {

PointOutcome drive(PointTest const& test) {
  return guarded([&test] {
    auto const is_finite = [](double value) { return std::isfinite(value); };
    for (std::vector<double> const* list : {&test.stress, &test.times, &test.fields, &test.state}) {
      if (!std::all_of(list->begin(), list->end(), is_finite))
        throw InputError("the test has a number that is not finite");
    }
    if (!(test.void_ratio >= 0 && is_finite(test.void_ratio))) throw InputError("--void-ratio: give a value above 0");
    if (test.legs.empty()) throw InputError("the test has no leg; give the loading");
    std::vector<Leg> legs(test.legs.size());
    std::transform(test.legs.begin(), test.legs.end(), legs.begin(), parse_leg);
    MaterialFile const read = read_material_file(test.file, test.material);
    PointPath const path =
        test_point(read.material, test.file, {test.stress, test.void_ratio, test.fields, test.state, test.times}, legs);
    PointOutcome outcome{{path.names, {}}, read.warnings, path.failure};
    for (std::string const& name : path.names) outcome.path.columns.push_back(path.column(name));
    outcome.warnings.insert(outcome.warnings.end(), path.warnings.begin(), path.warnings.end());
    return outcome;
  });
}

}  // namespace highfill
