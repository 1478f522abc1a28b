#include "host/solver/recorder.hpp"

#include <algorithm>
#include <optional>

namespace highfill {
namespace {

/// Times within this share of the period are the same time.
constexpr double kSameTime = 1e-10;

class BodyResults : public Results {
 public:
  BodyResults(Body const& body, NodalState const& nodes) : body_(body), nodes_(nodes) {}

  std::vector<double> values(Variable variable, std::vector<int> const& members) const override {
    return kind_of(variable).site == Site::kNode ? at_nodes(variable, members) : in_elements(variable, members);
  }

  double energy(Variable variable) const override {
    if (!energies_) {
      bool const dynamic = nodes_.update.velocity != nullptr;
      energies_ =
          dynamic ? energies_at(body_, motion_energy(nodes_.update, body_.layout.slot_count())) : body_.energies;
    }
    Energies const& e = *energies_;
    double const all[] = {e.internal(),     e.elastic_work,      e.stress_work - e.elastic_work,
                          e.hourglass_work, e.kinetic,           e.viscous_work,
                          e.external_work,  e.mass_scaling_work, e.total()};
    return all[static_cast<int>(variable) - static_cast<int>(Variable::kALLIE)];
  }

  bool is_active(Site site, int member) const override {
    return site == Site::kNode ? body_.node_active(member) : body_.element_active(member);
  }

 private:
  std::vector<double> at_nodes(Variable variable, std::vector<int> const& nodes) const {
    static_assert(static_cast<int>(Variable::kRF) == static_cast<int>(NodalQuantity::kReaction));
    std::vector<Slot> slots(nodes.size());
    std::transform(nodes.begin(), nodes.end(), slots.begin(), [this](int node) { return body_.layout.slot_of(node); });
    Field const values = uninitialised<double>("highfill::node_results", 3 * nodes.size());
    read_nodes(nodes_, static_cast<NodalQuantity>(variable), uploaded("highfill::result_nodes", slots), values);
    return downloaded(values);
  }

  std::vector<double> in_elements(Variable variable, std::vector<int> const& elements) const {
    std::vector<ElementAddress> addresses;
    addresses.reserve(elements.size());
    for (int const element : elements) {
      int const place = body_.layout.place_of(element);
      ElementBlock const& block = body_.blocks[body_.layout.group_of_place(place)];
      addresses.push_back(
          {block.layout.fields_at<double>(block.fields, place - block.first_place).first, block.layout});
    }
    auto const on_device = uninitialised<ElementResult>("highfill::element_results", elements.size());
    read_elements(uploaded("highfill::result_elements", addresses), on_device);
    auto const results = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), on_device);

    std::vector<double> values;
    values.reserve(elements.size() * kind_of(variable).components.size());
    for (std::size_t i = 0; i < elements.size(); ++i) {
      ElementResult const own = body_.element_active(elements[i]) ? results(i) : ElementResult{};
      Sym<double> const& s = own.stress;
      if (variable == Variable::kS) values.insert(values.end(), {s.xx, s.yy, s.zz, s.xy, s.xz, s.yz});
      if (variable == Variable::kPEEQ) values.push_back(own.peeq);
      if (variable == Variable::kMISES) values.push_back(std::sqrt(1.5 * contract(deviator(s), deviator(s))));
      if (variable == Variable::kPRESS) values.push_back(pressure(s));
      if (variable == Variable::kEVOL) values.push_back(own.volume);
    }
    return values;
  }

  Body const& body_;
  NodalState nodes_;
  mutable std::optional<Energies> energies_;
};

}  // namespace

Timetable::Timetable(std::vector<Cadence> const& cadences, double period) : period_(period) {
  for (Cadence const& cadence : cadences) {
    if (cadence.every > 0) frequencies_.push_back(cadence.every);
    for (double const time : cadence.times) {
      if (time <= kSameTime * period || time >= (1 - kSameTime) * period) continue;
      times_.push_back(time);
      if (cadence.exact) stops_.push_back(time);
    }
  }
  std::sort(times_.begin(), times_.end());
  std::sort(stops_.begin(), stops_.end());
}

bool Timetable::due(long long increment, double time) {
  std::size_t const before = next_;
  while (next_ < times_.size() && times_[next_] <= time + kSameTime * period_) ++next_;
  return next_ > before || std::any_of(frequencies_.begin(), frequencies_.end(),
                                       [=](int every) { return increment > 0 && increment % every == 0; });
}

double Timetable::next_stop(double time) const {
  auto const next = std::upper_bound(stops_.begin(), stops_.end(), time + kSameTime * period_);
  return next == stops_.end() ? period_ : *next;
}

Recorder::Recorder(StepContext const& context)
    : context_(context),
      frames_(context.step.frames, context.step.period),
      history_(context.step.history, context.step.period) {}

Moment Recorder::moment(long long increment, double time) {
  bool const always = time >= context_.step.period || (context_.index == 0 && increment == 0);
  return {context_.index, time, context_.step.start_time + time, frames_.due(increment, time) || always,
          history_.due(increment, time) || always};
}

double Recorder::next_stop(double time) const { return std::min(frames_.next_stop(time), history_.next_stop(time)); }

void Recorder::record(Moment const& moment, NodalState const& nodes) const {
  if (moment.frame || moment.history) context_.observer.record(moment, BodyResults(context_.body, nodes));
}

Energies energies_at(Body const& body, MotionEnergy const& motion) {
  Energies energies = body.energies;
  energies.kinetic = motion.kinetic;
  energies.external_work += motion.external_work;
  energies.viscous_work += motion.damping_work;
  return energies;
}

}  // namespace highfill
