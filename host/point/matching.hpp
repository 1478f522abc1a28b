// Linear Drucker-Prager constants that match Mohr-Coulomb's c and phi.
#pragma once

#include <string>

namespace highfill {

enum class Match { kPlaneStrain, kPlaneStrainAssociated, kTriaxial };

struct MatchedCone {
  std::string keywords;
  std::string warning;  // empty if there is none
};

MatchedCone match_mohr_coulomb(double cohesion, double phi_degrees, Match match);

}  // namespace highfill
