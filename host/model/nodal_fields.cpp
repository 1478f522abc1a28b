#include "host/model/nodal_fields.hpp"

namespace highfill {

NodalFields::NodalFields(Model const& model, int step)
    : model_(model), step_(step), start_(model.mesh.node_count() * width()) {
  for (FieldSetting const& setting : model.initial_fields) {
    for (int const node : *setting.nodes) start_[node * width() + (setting.field + 1)] = setting.value;
  }
  for (int i = 0; i < step; ++i) {
    if (!model.steps[i].fields.empty()) start_ = within(model.steps[i], 1, model.steps[i].period);
  }
}

std::vector<double> NodalFields::within(Step const& step, double jump, double time) const {
  std::vector<double> values = start_;
  for (FieldSetting const& setting : step.fields) {
    bool const ramps = setting.amplitude == kNoAmplitude && (!step.sudden || step.key == kExplicitKey);
    double const share = ramps ? time / step.period : jump;
    double const target = setting.value * model_.amplitude_at(setting.amplitude, step, time);
    for (int const node : *setting.nodes) {
      std::size_t const place = node * width() + (setting.field + 1);
      values[place] = share == 1 ? target : start_[place] + share * (target - start_[place]);
    }
  }
  return values;
}

}  // namespace highfill
