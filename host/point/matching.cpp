#include "host/point/matching.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/errors.hpp"
#include "materials/functions.hpp"

namespace highfill {

MatchedCone match_mohr_coulomb(double cohesion, double phi_degrees, Match match) {
  if (cohesion < 0 || phi_degrees < 0 || phi_degrees >= 90 || cohesion + phi_degrees == 0)
    throw InputError(fmt::format(
        "--mohr-coulomb: c is {} and phi {}; use c of 0 or more and phi of 0 to less than 90 degrees, not both 0",
        cohesion, phi_degrees));
  double const sine = std::sin(phi_degrees * kRadiansPerDegree), cosine = std::cos(phi_degrees * kRadiansPerDegree);
  auto const keywords = [&](char const* how, double tan_beta, double ratio, bool associated, char const* type,
                            double yield) {
    double const beta = std::atan(tan_beta) / kRadiansPerDegree;
    return fmt::format(
        "** Mohr-Coulomb c = {}, phi = {}, matched {}\n*DRUCKER PRAGER\n{:.7g}, {:.7g}, {:.7g}\n*DRUCKER PRAGER "
        "HARDENING, TYPE={}\n{:.7g}, 0\n",
        cohesion, phi_degrees, how, beta, ratio, associated ? beta : 0, type, yield);
  };
  if (match != Match::kTriaxial) {
    bool const associated = match == Match::kPlaneStrainAssociated;
    double const factor = std::sqrt(3 / (associated ? 1 + sine * sine / 3 : 1));
    return {keywords(associated ? "in plane strain with associated flow" : "in plane strain with no dilation",
                     factor * sine, 1, associated, "SHEAR", factor * cohesion * cosine),
            ""};
  }
  double const ratio = (3 - sine) / (3 + sine), held = std::max(ratio, 0.778);
  return {keywords("in triaxial tests, with no dilation", 6 * sine / (3 - sine), held, false, "COMPRESSION",
                   2 * cohesion * cosine / (1 - sine)),
          held == ratio
              ? ""
              : fmt::format("above 22 degrees K has to be held at 0.778, so only compression matches, and at a given "
                            "pressure extension is {:.3g} % too strong; *MOHR COULOMB has no such limit",
                            100 * (held / ratio - 1))};
}

}  // namespace highfill
