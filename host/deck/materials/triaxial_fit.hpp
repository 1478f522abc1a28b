// The exponent form of Drucker-Prager, a q^b = p + pt, fitted to triaxial tests.
#pragma once

#include <vector>

namespace highfill {

struct TriaxialTest {
  double p, q;  // at yield
};

struct ExponentCone {
  double a, b, pt;
};

/// Finds the constants that are given as negative, by least squares on the relative error of q.
ExponentCone fit_exponent_cone(std::vector<TriaxialTest> const& tests, ExponentCone const& given);

/// The uniaxial one; 0 or huge if there is none.
double compressive_strength(ExponentCone const& cone);

}  // namespace highfill
