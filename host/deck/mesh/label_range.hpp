// A line of a set with GENERATE. It may be far longer than the mesh, whose labels may have gaps.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

namespace highfill {

struct LabelRange {
  int first, last, stride;  // the first and the stride are above 0

  long long count() const { return last < first ? 0 : (0LL + last - first) / stride + 1; }
  bool holds(int label) const { return label >= first && label <= last && (label - first) % stride == 0; }

  /// Those of its labels that the map has, ascending. It walks whichever of the two is shorter.
  std::vector<int> among(std::unordered_map<int, int> const& defined) const {
    std::vector<int> found;
    if (count() <= static_cast<long long>(defined.size())) {
      for (long long label = first; label <= last; label += stride) {
        if (defined.count(static_cast<int>(label)) > 0) found.push_back(static_cast<int>(label));
      }
      return found;
    }
    for (auto const& entry : defined) {
      if (holds(entry.first)) found.push_back(entry.first);
    }
    std::sort(found.begin(), found.end());
    return found;
  }
};

}  // namespace highfill
