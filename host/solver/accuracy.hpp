// The relative error that static steps aim for in the results.
#pragma once

namespace highfill {

/// The flag sets both. A test of exact values may ask for equilibrium alone.
struct Accuracy {
  static constexpr double kUsual = 0.005, kFinest = 1e-10, kCoarsest = 0.05;

  double integration = kUsual;  // sets the length of the increments
  double equilibrium = kUsual;  // and how finely each is solved
};

}  // namespace highfill
