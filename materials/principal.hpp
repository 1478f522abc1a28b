// Principal values, and tensors with the same axes, with no eigenvectors and no angles.
//
// The value that stands furthest from the other two is a well-conditioned root of the cubic. What is left when its
// part is taken out gives the gap between the other two to full precision, even where they coincide.
#pragma once

#include "materials/lode.hpp"

namespace highfill {

template <class T>
struct Principal {
  T major, middle, minor;  // the most tensile first
};

template <class T>
class PrincipalAxes {
 public:
  HIGHFILL_INLINE explicit PrincipalAxes(Sym<T> const& tensor) : mean_(trace(tensor) / 3.0) {
    LodeFrame<T> const frame(deviator(deviator(tensor)));  // twice, for the rounding of a large mean
    major_stands_out_ = frame.cos3 >= 0.0;
    T const cos3 = magnitude(frame.cos3);
    T c = 0.866025 + cos3 * (0.16319 + cos3 * (-0.0378 + cos3 * 0.008585));  // cos(acos(cos3)/3), then Newton
    for (int i = 0; i < 2; ++i) c = (8.0 * c * c * c + cos3) / (12.0 * c * c - 3.0);
    T const signed_c = select(major_stands_out_, c, -c);
    along_ = (1.0 / (4.0 * c * c - 1.0)) * (frame.doubled + (2.0 * signed_c) * frame.radial);
    across_ = frame.q * (frame.radial - signed_c * along_);
    odd_ = (2.0 / 3) * frame.q * signed_c;
    half_gap_ = root(0.5 * contract(across_, across_) + kTiny * kTiny);
  }

  HIGHFILL_INLINE Principal<T> values() const {
    T const odd = mean_ + odd_, upper = mean_ - 0.5 * odd_ + half_gap_, lower = mean_ - 0.5 * odd_ - half_gap_;
    return {select(major_stands_out_, odd, upper), select(major_stands_out_, upper, lower),
            select(major_stands_out_, lower, odd)};
  }

  /// The tensor with these axes and other values. Two that were equal have to stay equal.
  HIGHFILL_INLINE Sym<T> with(Principal<T> const& v) const {
    T const mean = (v.major + v.middle + v.minor) / 3.0;
    T const odd = select(major_stands_out_, v.major, v.minor) - mean;
    T const gap = select(major_stands_out_, v.middle - v.minor, v.major - v.middle);
    return add_isotropic((1.5 * odd) * along_ + clamped(0.5 * gap / half_gap_, 0, 1e3) * across_, mean);
  }

 private:
  T mean_, odd_, half_gap_;
  Mask<T> major_stands_out_;
  Sym<T> along_, across_;  // the odd axis's projector less I/3, and the deviator in the plane normal to it
};

}  // namespace highfill
