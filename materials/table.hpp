// A hardening table: linear between its rows and constant outside them.
#pragma once

#include "materials/members.hpp"

namespace highfill {

/// The straight piece of a table that starts at (x, y).
template <class T>
struct Segment {
  T x, y, slope;

  HIGHFILL_INLINE T at(T where) const { return y + slope * (where - x); }
};

using TableRow = Segment<double>;

struct Table {
  TableRow const* rows = nullptr;  // x ascending, the last slope zero; in the memory of whoever runs the law
  int count = 0;

  /// The segment that starts at the last row for which passed(row) holds, with all rows before it.
  template <class T, class Passed>
  HIGHFILL_INLINE Segment<T> find(Passed const& passed) const {
    Segment<T> found{splat<T>(rows[0].x), splat<T>(rows[0].y), T{}};
    Mask<T> going = passed(rows[0]);
    for (int i = 0; any(going);) {
      found = {select(going, splat<T>(rows[i].x), found.x), select(going, splat<T>(rows[i].y), found.y),
               select(going, splat<T>(rows[i].slope), found.slope)};
      if (++i == count) break;
      going = going & passed(rows[i]);
    }
    return found;
  }

  template <class T>
  HIGHFILL_INLINE Segment<T> segment(T x) const {
    return find<T>([x](TableRow const& row) { return row.x <= x; });
  }

  template <class T>
  HIGHFILL_INLINE T at(T x) const {
    return count == 1 ? splat<T>(rows[0].y) : segment(x).at(x);
  }

  /// The first dx > 0 at which the falling line height - fall dx meets y(x + dx), or 0 if it starts below the table.
  template <class T>
  HIGHFILL_INLINE T distance_to_line(T x, T height, T fall) const {
    if (count == 1) return larger(height - rows[0].y, T{}) * (1.0 / fall);
    Mask<T> const above = height > at(x);
    Segment<T> const met =
        find<T>([=](TableRow const& row) { return (row.x <= x) | (above & (height - fall * (row.x - x) > row.y)); });
    return select(above, (height - met.at(x)) / select(above, fall + met.slope, splat<T>(1)), T{});
  }

  /// Where the area under the table, from x on, reaches `work`.
  template <class T>
  HIGHFILL_INLINE T after_work(T x, T work) const {
    work = larger(work, T{});
    for (int i = 0; i + 1 < count && any(work > 0.0); ++i) {
      Mask<T> const here = (x < rows[i + 1].x) & (work > 0.0);
      if (!any(here)) continue;
      T const y = rows[i].y + rows[i].slope * (x - rows[i].x), area = 0.5 * (y + rows[i + 1].y) * (rows[i + 1].x - x);
      T const within = x + 2.0 * work / (y + root(larger(y * y + 2 * rows[i].slope * work, T{})));
      x = select(here, select(work < area, within, splat<T>(rows[i + 1].x)), x);
      work = select(here, larger(work - area, T{}), work);
    }
    return x + work * (1 / larger(rows[count - 1].y, kTiny));
  }
};

/// A table among a material's rows.
struct Span {
  int first = 0, count = 0;

  HIGHFILL_INLINE Table in(TableRow const* rows) const { return {rows + first, count}; }

  HIGHFILL_INLINE void divide(TableRow* rows, double divisor) const {
    for (int i = first; i < first + count; ++i) rows[i] = {rows[i].x, rows[i].y / divisor, rows[i].slope / divisor};
  }

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = Span;
    visit_members(visit, member("first", &Self::first), member("count", &Self::count));
  }
};

}  // namespace highfill
