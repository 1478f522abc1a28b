#include "host/solver/conditions/field_variables.hpp"

#include <algorithm>

#include "kernels/block_fields.hpp"

namespace highfill {
namespace {

constexpr NodalShape kShape = NodalShape::of_width(kMostFieldSlots);

}  // namespace

FieldVariables::FieldVariables(StepContext const& context) : context_(context) {
  if (context.step.fields.empty()) return;
  nodal_.emplace(context.model, context.index);
  on_device_ = context.body.nodal_field("highfill::nodal_fields", kShape);
}

bool FieldVariables::jumps() const { return nodal_ && ranks::any(nodal_->at(1, 0) != nodal_->at_start()); }

void FieldVariables::apply(LoadTime const& load_time) {
  if (!nodal_) return;
  std::vector<double> values = nodal_->at(load_time.jump, load_time.time);
  if (values == applied_) return;
  applied_ = std::move(values);
  Body const& body = context_.body;
  std::size_t const count = nodal_->width();
  auto const by_dof = mirror_of(on_device_);
  for (int node = 0; node < context_.model.mesh.node_count(); ++node)
    std::copy_n(&applied_[node * count], count, &by_dof(kShape.start_of(body.layout.dof_of(node))));
  send(by_dof, on_device_);
  for (std::size_t i = 0; i < body.blocks.size(); ++i) {
    Group const& group = body.layout.groups()[i];
    if (body.blocks[i].material.map.field_count > 0 && body.element_active(group.sample))
      write_point_fields(body.blocks[i], group.places, on_device_);
  }
}

}  // namespace highfill
