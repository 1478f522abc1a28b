#include "host/model/initial_state.hpp"

#include <fmt/format.h>

namespace highfill {

std::string describe(InitialFit fit, Material const& described) {
  bool const cap = described.parameters.is<CapParameters>();
  std::string const& material = described.name;
  switch (fit) {
    case InitialFit::kSurfaceRaised:
      return fmt::format("is outside the {} of {}, which is moved out to it", cap ? "cap" : "yield surface", material);
    case InitialFit::kOutside:
      return fmt::format("is outside the yield surface of {}; the first increment returns it", material);
    case InitialFit::kLoose:
      return fmt::format(
          "and its void ratio lie above the instant compression line of {} (XI < 0), so the soil collapses quickly "
          "once time runs; check the void ratio",
          material);
    case InitialFit::kAboveCapShear:
      return fmt::format("is above the shear line of {}; bring K0 nearer to 1 or raise the strength", material);
    case InitialFit::kBeyondTable:
      return fmt::format("is beyond the last {} of {}; extend its *{} HARDENING", cap ? "cap" : "surface", material,
                         described.compaction_keyword());
    case InitialFit::kUnconfined:
      return fmt::format("leaves {} with no stiffness or strength; give it an initial pressure above 0", material);
    case InitialFit::kTooSteep:
      return fmt::format("has a tensile principal value, or a stress ratio that {} cannot bear; bring K0 nearer to 1",
                         material);
    case InitialFit::kNoVoidRatio:
      return fmt::format(
          "comes with no void ratio, which {} needs; give its nodes one with *INITIAL CONDITIONS, TYPE=RATIO",
          material);
    case InitialFit::kNoStiffness:
      return fmt::format(
          "leaves the subroutine of {} with no stiffness; check its constants, initial stress and state variables",
          material);
    default:
      return "";
  }
}

}  // namespace highfill
