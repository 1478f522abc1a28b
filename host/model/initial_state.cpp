#include "host/model/initial_state.hpp"

#include <fmt/format.h>

namespace highfill {

std::string describe(InitialFit fit, Material const& material) {
  bool const cap = material.parameters.is<CapParameters>();
  std::string const& name = material.name;
  switch (fit) {
    case InitialFit::kSurfaceRaised:
      return fmt::format("is outside the {} of {}, which is moved out to it", cap ? "cap" : "yield surface", name);
    case InitialFit::kOutside:
      return fmt::format("is outside the yield surface of {}; the first increment returns it", name);
    case InitialFit::kLoose:
      return fmt::format(
          "and its void ratio lie above the instant compression line of {} (XI < 0), so the soil collapses quickly "
          "once time runs; check the void ratio",
          name);
    case InitialFit::kAboveCapShear:
      return fmt::format("is above the shear line of {}; bring K0 nearer to 1 or raise the strength", name);
    case InitialFit::kBeyondTable:
      return fmt::format("is beyond the last {} of {}; extend its *{} HARDENING", cap ? "cap" : "surface", name,
                         material.compaction_keyword());
    case InitialFit::kUnconfined:
      return fmt::format("leaves {} with no stiffness or strength; give it an initial pressure above 0", name);
    case InitialFit::kTooSteep:
      return fmt::format("has a tensile principal value, or a stress ratio that {} cannot bear; bring K0 nearer to 1",
                         name);
    case InitialFit::kNoVoidRatio:
      return fmt::format(
          "comes with no void ratio, which {} needs; give its nodes one with *INITIAL CONDITIONS, TYPE=RATIO", name);
    case InitialFit::kNoStiffness:
      return fmt::format(
          "leaves the subroutine of {} with no stiffness; check its constants, initial stress and state variables",
          name);
    default:
      return "";
  }
}

}  // namespace highfill
