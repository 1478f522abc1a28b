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

}  // namespace highfill
