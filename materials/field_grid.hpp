// Parameters that depend on temperature or field variables: their numbers at every node of a grid, linear between them
// and constant outside.
#pragma once

#include "materials/material_parameters.hpp"

namespace highfill {

constexpr int kMostFields = 6;
constexpr int kMostFieldSlots = kMostFields + 1;  // where there is a temperature, it comes before the fields
constexpr int kMostVaryingRows = 64;              // a point blends its tables on its own stack

struct FieldGrid {
  int fields = 0, rows = 0;                   // the temperature counts among the fields
  std::array<int, kMostFieldSlots> counts{};  // of the grid's lines along each field
  bool moduli_vary = false;
  int temperatures = 0;  // 1 if the first field is the temperature
  int values = 0;        // how many numbers the parameters have

  /// The lines of each field in turn; then node after node, with the first field running fastest, the numbers of the
  /// parameters and the x, y and slope of each row.
  double const* numbers = nullptr;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = FieldGrid;
    visit_members(visit, member("fields", &Self::fields), member("rows", &Self::rows), member("counts", &Self::counts),
                  member("moduli_vary", &Self::moduli_vary), member("temperatures", &Self::temperatures),
                  member("values", &Self::values, kNoPrint), member("numbers", &Self::numbers, kNoPrint));
  }

  HIGHFILL_INLINE int node_size() const { return values + 3 * rows; }

  HIGHFILL_INLINE void blend(double const* at, MaterialParameters& parameters, TableRow* blended) const {
    int first = 0, strides[kMostFieldSlots], spanned = 0;
    double shares[kMostFieldSlots];
    double const* lines = numbers;
    for (int field = 0, stride = node_size(); field < fields; stride *= counts[field], lines += counts[field++]) {
      int below = 0;
      while (below + 1 < counts[field] && lines[below + 1] <= at[field]) ++below;
      first += below * stride;
      if (below + 1 == counts[field] || !(at[field] > lines[below])) continue;
      strides[spanned] = stride;
      shares[spanned++] = (at[field] - lines[below]) / (lines[below + 1] - lines[below]);
    }
    // As differences from the first corner, so that what does not vary keeps its bits.
    double const* const base = lines + first;
    double sums[sizeof(MaterialParameters) / sizeof(double)];
    for (int i = 0; i < values; ++i) sums[i] = base[i];
    double const* const base_rows = base + values;
    for (int i = 0; i < rows; ++i) blended[i] = {base_rows[3 * i], base_rows[3 * i + 1], base_rows[3 * i + 2]};
    for (int corner = 1; corner < 1 << spanned; ++corner) {
      double weight = 1;
      int offset = 0;
      for (int k = 0; k < spanned; ++k) {
        bool const far = (corner >> k & 1) != 0;
        weight *= far ? shares[k] : 1 - shares[k];
        offset += far ? strides[k] : 0;
      }
      for (int i = 0; i < values; ++i) sums[i] += weight * (base[offset + i] - base[i]);
      for (int i = 0; i < rows; ++i) {
        blended[i].y += weight * (base_rows[offset + 3 * i + 1] - base_rows[3 * i + 1]);
        blended[i].slope += weight * (base_rows[offset + 3 * i + 2] - base_rows[3 * i + 2]);
      }
    }
    double const* next = sums;
    for_each_number(parameters, [&next](double& value) { value = *next++; });
  }
};

}  // namespace highfill
