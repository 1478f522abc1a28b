#include "host/solver/conditions/dashpots.hpp"

#include "host/solver/state/far_field.hpp"

namespace highfill {
namespace {

/// Only the diagonal of each node's matrix is taken here.
class Dashpots : public ForceTerm {
 public:
  Dashpots(Body const& body, std::vector<int> elements) : body_(body), elements_(std::move(elements)) {}

  Acts acts() const override {
    Acts own;
    own.damping = true;
    return own;
  }

  void add_damping(std::vector<double>& coefficients) const override {
    for (int const element : elements_) {
      Side const inner = body_.model.mesh.side_of({element, 0});
      auto node = inner.nodes.begin();
      for (Sym<double> const& own : dashpots_of(body_.model, element)) {
        Dof const dof = body_.layout.dof_of(*node++);
        NodeAccess<double>::add(coefficients.data(), &dof, {own.xx, own.yy, own.zz});
      }
    }
  }

 private:
  Body const& body_;
  std::vector<int> elements_;
};

}  // namespace

std::unique_ptr<ForceTerm> make_dashpots(StepContext const& context) {
  if (context.step.procedure != Procedure::kDynamic) return nullptr;
  std::vector<int> elements;
  for (int element = 0; element < context.model.mesh.element_count(); ++element) {
    if (context.body.element_active(element) && context.model.mesh.kind_at(element).infinite)
      elements.push_back(element);
  }
  if (!ranks::any(!elements.empty())) return nullptr;
  return std::make_unique<Dashpots>(context.body, std::move(elements));
}

}  // namespace highfill
