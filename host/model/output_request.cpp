#include "host/model/output_request.hpp"

namespace highfill {

std::vector<VariableKind> const& variable_kinds() {
  static std::vector<std::string_view> const scalar{""}, vector{"1", "2", "3"},
      tensor{"11", "22", "33", "12", "13", "23"};
  static std::vector<VariableKind> const kinds = {
      {Variable::kU, "U", Site::kNode, vector},
      {Variable::kV, "V", Site::kNode, vector},
      {Variable::kA, "A", Site::kNode, vector},
      {Variable::kRF, "RF", Site::kNode, vector},
      {Variable::kS, "S", Site::kElement, tensor},
      {Variable::kPEEQ, "PEEQ", Site::kElement, scalar},
      {Variable::kMISES, "MISES", Site::kElement, scalar},
      {Variable::kPRESS, "PRESS", Site::kElement, scalar},
      {Variable::kEVOL, "EVOL", Site::kElement, scalar},
      {Variable::kPEEQT, "PEEQT", Site::kElement, scalar},
      {Variable::kCEEQ, "CEEQ", Site::kElement, scalar},
      {Variable::kCohesionCEEQ, "CEEQ_COHESION", Site::kElement, scalar},
      {Variable::kConsolidationCEEQ, "CEEQ_CONSOLIDATION", Site::kElement, scalar},
      {Variable::kCESW, "CESW", Site::kElement, scalar},
      {Variable::kTEMP, "TEMP", Site::kElement, scalar},
      {Variable::kVOIDR, "VOIDR", Site::kElement, scalar},
      {Variable::kXI, "XI", Site::kElement, scalar},
      {Variable::kE, "E", Site::kElement, tensor},
      {Variable::kLE, "LE", Site::kElement, tensor},
      {Variable::kPE, "PE", Site::kElement, tensor},
      {Variable::kSP, "SP", Site::kElement, vector},
      {Variable::kTRESC, "TRESC", Site::kElement, scalar},
      {Variable::kCOORD, "COORD", Site::kNode, vector},
      {Variable::kALLIE, "ALLIE", Site::kModel, scalar},
      {Variable::kALLSE, "ALLSE", Site::kModel, scalar},
      {Variable::kALLPD, "ALLPD", Site::kModel, scalar},
      {Variable::kALLAE, "ALLAE", Site::kModel, scalar},
      {Variable::kALLKE, "ALLKE", Site::kModel, scalar},
      {Variable::kALLVD, "ALLVD", Site::kModel, scalar},
      {Variable::kALLWK, "ALLWK", Site::kModel, scalar},
      {Variable::kALLMW, "ALLMW", Site::kModel, scalar},
      {Variable::kETOTAL, "ETOTAL", Site::kModel, scalar},
  };
  return kinds;
}

std::string name_of_family(Variable family) {
  return family == Variable::kFV ? "FV" : family == Variable::kSDV ? "SDV" : "UVARM";
}

VariableKind const& kind_of(Variable variable) {
  if (variable < Variable::kFV) return variable_kinds()[static_cast<int>(variable)];
  static std::vector<VariableKind> const families = [] {
    std::vector<VariableKind> kinds;
    for (Variable own = Variable::kFV; own < numbered(Variable::kUVARM, kMostUserStates); own = numbered(own, 1))
      kinds.push_back({own, name_of_family(family_of(own)) + std::to_string(number_of(own) + 1), Site::kElement, {""}});
    return kinds;
  }();
  return families[static_cast<int>(variable) - static_cast<int>(Variable::kFV)];
}

}  // namespace highfill
