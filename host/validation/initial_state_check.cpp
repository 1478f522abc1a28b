// Shows how each point that appears before the steps, or in one, suits its law.
#include <fmt/format.h>

#include <deque>
#include <tuple>

#include <map>
#include "host/support/text.hpp"
#include "host/user/point_starts.hpp"
#include "host/user/utilities.hpp"
#include "host/validation/checks.hpp"

namespace highfill {
namespace {

class StartCheck {
 public:
  StartCheck(Model const& model, Findings& findings) : model_(model), findings_(findings) {
    for (Material const& material : model_.materials) laws_.emplace_back(material);
  }

  void run() {
    std::vector<bool> at_start(model_.mesh.element_count(), true);
    if (!model_.steps.empty()) {
      for (int const element : model_.steps[0].removed) at_start[element] = false;
    }
    PointStarts const initial(model_, PointStarts::kBeforeTheSteps);
    for (int element = 0; element < model_.mesh.element_count(); ++element) {
      if (at_start[element]) look(initial, element, false);
    }
    for (int step = 0; step < static_cast<int>(model_.steps.size()); ++step) {
      if (model_.steps[step].added.empty()) continue;
      PointStarts const placed(model_, step);
      for (int const element : model_.steps[step].added) look(placed, element, true);
    }
    for (auto const& [key, cases] : misfits_)
      std::apply([&, &own = cases](auto... parts) { report(parts..., own); }, key);
  }

 private:
  struct Cases {
    int first = 0, last = -1;
    long long count = 0;
    Sym<double> stress{};
    std::string complaint;
  };

  void look(PointStarts const& starts, int element, bool placed) {
    bool const is_initial = starts.is_initial(element);
    int const line =
        is_initial && !model_.stress_field_of_element.empty() ? model_.stress_field_of_element[element] : -1;
    bool const stressed = line >= 0 || (is_initial && model_.stress_by_routine);

    int const index = model_.material_of_element[element];
    if (index < 0 || model_.mesh.kind_at(element).infinite ||
        !(stressed || model_.void_ratio_by_routine || model_.materials[index].traits.needs_void_ratio ||
          model_.materials[index].user.calls_any()))
      return;
    for (int point = 0; point < kind_of(model_.mesh.types[element]).points(); ++point) {
      InitialFit const fit = laws_[index].start(starts.at(element, point), state_);
      if (fit == InitialFit::kInside) continue;
      Cases& cases = misfits_[{line, index, fit, placed}];
      if (cases.count == 0)
        cases = {element, -1, 0, state_.stress, fit == InitialFit::kNoStiffness ? last_complaint() : ""};
      cases.count += cases.last != element ? 1 : 0;
      cases.last = element;
    }
  }

  void report(int line, int index, InitialFit fit, bool placed, Cases const& cases) const {
    Material const& material = model_.materials[index];
    std::string const element = model_.mesh.element_name(cases.first);
    std::string text = fmt::format("the stress in element {}{} (p = {:.6g}, q = {:.6g}; {} elements in all) {}",
                                   element, placed ? " as it is placed" : "", pressure(cases.stress) + 0.0,
                                   mises(cases.stress) > 1e-100 ? mises(cases.stress) : 0, grouped(cases.count),
                                   describe(fit, material));
    if (placed && fit == InitialFit::kUnconfined)
      text += ", which for an added element comes from gravity or a body force on it";
    if (!cases.complaint.empty())
      text = fmt::format("at the start, in element {} of {}, {}", element, material.name, cases.complaint);
    using Severity = Finding::Severity;
    Severity const severity = fit == InitialFit::kSurfaceRaised  ? Severity::kNote
                              : fit < InitialFit::kAboveCapShear ? Severity::kWarning
                                                                 : Severity::kError;
    findings_.list.push_back(
        {severity, line >= 0 ? Subject::kInitialStress : Subject::kMaterial, line >= 0 ? line : index, text});
  }

  Model const& model_;
  Findings& findings_;
  std::deque<PointLaw> laws_;
  PointState state_;
  std::map<std::tuple<int, int, InitialFit, bool>, Cases> misfits_;
};

}  // namespace

void check_initial_state(Model const& model, Findings& findings) { StartCheck(model, findings).run(); }

}  // namespace highfill
