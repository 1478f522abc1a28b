#include "host/solver/recorder.hpp"

#include <algorithm>

#include "host/solver/gathered_results.hpp"

namespace highfill {

NodalState nodes_at_rest(Body const& body, DeviceArray<DofStatus> const& status) {
  NodalState state;
  state.update.moved = body.displacement.data();
  state.update.force = body.force.data();
  state.update.external = body.external.data();
  state.status = status.data();
  return state;
}

Recorder::Recorder(StepContext const& context)
    : context_(context),
      frames_(context.step.frames, context.step.period),
      history_(context.step.history, context.step.period) {}

Moment Recorder::moment(long long increment, double time) {
  bool const always = time >= context_.step.period || (context_.index == 0 && increment == 0);
  return {context_.index, time, context_.step.total_time(time), frames_.due(increment, time) || always,
          history_.due(increment, time) || always};
}

double Recorder::next_stop(double time) const { return std::min(frames_.next_stop(time), history_.next_stop(time)); }

void Recorder::pass(double time) {
  frames_.pass(time);
  history_.pass(time);
}

void Recorder::record(Moment const& moment, NodalState const& nodes) const {
  if (!moment.frame && !moment.history) return;
  Body const& body = context_.body;
  look_at_whole(body.subdomain, body.whole_active_set(), BodyResults(body, nodes),
                [&](Results const& whole) { context_.observer.record(moment, whole); });
}

}  // namespace highfill
