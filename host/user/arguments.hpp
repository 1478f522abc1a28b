// The arguments that user subroutines share, in Abaqus's conventions.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "host/model/material.hpp"
#include "materials/host_law.hpp"

namespace highfill {

using Matrix = Tensor<double>;
using Six = std::array<double, 6>;
using Nine = std::array<double, 9>;
constexpr Matrix kIdentity{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

inline Matrix product(Matrix const& a, Matrix const& b) { return times_transposed(a, transpose(b)); }
inline Matrix inverse(Matrix const& a) { return (1 / dot(a.x, cross(a.y, a.z))) * transpose(cofactors(a)); }

inline Nine by_columns(Matrix const& a) { return {a.x.x, a.y.x, a.z.x, a.x.y, a.y.y, a.z.y, a.x.z, a.y.z, a.z.z}; }
inline Matrix from_columns(double const* a) { return {{a[0], a[3], a[6]}, {a[1], a[4], a[7]}, {a[2], a[5], a[8]}}; }
inline Six standard(Sym<double> const& a, double shear = 1) {
  return {a.xx, a.yy, a.zz, shear * a.xy, shear * a.xz, shear * a.yz};
}
inline Six in_vumat_order(Sym<double> const& a) { return {a.xx, a.yy, a.zz, a.xy, a.yz, a.xz}; }
inline Nine in_vumat_order(Matrix const& a) { return {a.x.x, a.y.y, a.z.z, a.x.y, a.y.z, a.z.x, a.y.x, a.z.y, a.x.z}; }

constexpr std::size_t kNameLength = 80;

/// With blanks, as Fortran has a name.
std::array<char, kNameLength> padded(std::string const& name);

/// A copy of a routine's array with room to spare, since routines often write past what the deck has declared.
class Roomy {
 public:
  Roomy(std::vector<double>& storage, double const* values, int count);

  double* data() { return storage_.data(); }

  /// Whether the routine has written past the end.
  bool overflows() const;

  /// For state variables. Throws a UserStop if the routine has set more than a *DEPVAR gives, and warns if there is
  /// none.
  void give_back(double* values) const;

 private:
  int spare() const { return count_ == 0 ? 256 : 64; }  // that is cleared and watched

  std::vector<double>& storage_;
  int count_;
};

/// The kinematics of one increment at a point, in global axes.
struct Increment {
  Increment(Material const& material, HostPoint const& point)
      : history(point.state + material.map.history),
        strain_before(sym_at(history + Material::kTotalStrain)),
        before(from_columns(history + Material::kDeformation)),
        after(before + point.where.gradient),
        axes(material.is_oriented() ? axes_at(point.state + material.map.axes) : kIdentity),
        axes_before(material.is_oriented() ? product(axes, point.where.rotation) : kIdentity) {
    if (!point.where.finite_strain) return;
    Matrix const half = 0.5 * point.where.gradient;
    after = product(product(inverse(kIdentity - half), kIdentity + half), before);
    strain_before = rotated(point.where.rotation, strain_before);
  }

  void commit(Sym<double> const& strain, Clock const& clock) const {
    if (clock.discards_strain) return;
    put(strain_before + strain, history + Material::kTotalStrain);
    Nine const columns = by_columns(after);
    std::copy(columns.begin(), columns.end(), history + Material::kDeformation);
  }

  double* history;
  Sym<double> strain_before;
  Matrix before, after;      // the deformation gradient
  Matrix axes, axes_before;  // the material's, by rows
};

/// What the routines at a point are all told. Nothing is const to Fortran.
struct Common {
  Common(Material const& material, HostPoint const& point, Clock const& clock);

  std::array<char, kNameLength> name;
  double position[3], time[2], end_time[2], dt[3], length, shortening = 1e36;
  double fields_before[16] = {}, fields_after[16] = {}, field_changes[16] = {};
  double temperature = 0, next_temperature = 0, warming = 0;
  int three = 3, one = 1, dimension, shears, components, states, constants, fields, element, number, step[4], increment;
};

}  // namespace highfill
