#include "host/solver/conjugate_steps.hpp"

#include <algorithm>
#include <cmath>

#include "host/solver/coarse_stiffness.hpp"
#include "kernels/readout.hpp"

namespace highfill {
namespace {

/// The response to a force overshoots by up to the number of levels.
constexpr double kFirstPush = 0.4;

/// The force is known only along the trial step, so the nodes go no further than so many times that.
constexpr double kLongestStep = 3, kShortestStep = 0.02;

/// In flowing soil there is no stiffness to hold it down.
constexpr double kMostCarry = 3;

/// Moduli that change are gauged again after so many steps, which cost far more than that.
constexpr int kOldestModuli = 150;

}  // namespace

ConjugateSteps::ConjugateSteps(StepContext const& context, Constraints const& constraints,
                               DeviceArray<Freedom> const& freedom, Field const& increment, bool stiffens)
    : context_(context),
      constraints_(constraints),
      freedom_(freedom),
      increment_(increment),
      start_(context.body.nodal_field("highfill::predicted_increment")),
      residual_(context.body.nodal_field("highfill::residual")),
      stiffens_(stiffens) {}

void ConjugateSteps::gauge_moduli() {
  Body const& body = context_.body;
  Field const of_place("highfill::moduli", body.layout.place_count());
  for (auto const& [gauge, values] : {std::pair(kGaugedBulk, &bulk_), std::pair(kGaugedShear, &shear_)}) {
    for (std::size_t i = 0; i < body.blocks.size(); ++i) {
      int const first = body.blocks[i].material.map.gauge;
      if (first != kAbsent) read_mean_state(body.blocks[i], body.layout.groups()[i].places, first + gauge, of_place);
    }
    auto const read = on_host(of_place);
    values->resize(body.model.mesh.element_count());
    for (int element = 0; element < body.model.mesh.element_count(); ++element)
      (*values)[element] = read(body.layout.place_of(element));
  }
  age_ = 0;
}

void ConjugateSteps::build() {
  Body const& body = context_.body;
  Mesh const& mesh = body.model.mesh;
  auto const moduli = [this, &body](int element) {
    Constitution const& material = body.blocks[body.layout.group_of_place(body.layout.place_of(element))].material;
    return material.map.gauge == kAbsent ? material.moduli : Moduli<double>{bulk_[element], shear_[element]};
  };
  CoarseProblem problem{body.subdomain,
                        body.layout,
                        body.presence(),
                        constraints_.elimination(),
                        {},
                        std::vector<bool>(freedom_.size()),
                        std::vector<bool>(mesh.node_count()),
                        moduli,
                        [&body](std::vector<int>& values) { body.exchange.sum_at_nodes(values); },
                        for_each_on_host};
  auto const freedom = on_host(freedom_);
  for (std::size_t slot = 0; slot < freedom.size(); ++slot) problem.free[slot] = freedom(slot) == kFree;
  for (int place = 0; place < body.layout.place_count(); ++place) {
    int const element = body.layout.element_at(place);
    if (body.layout.place_of(element) != place || !body.element_active(element)) continue;
    bool const infinite = mesh.kind_at(element).infinite;
    if (!infinite) problem.elements.push_back(element);
    for (int const node : infinite ? mesh.nodes_of_element(element) : Indices()) problem.pinned[node] = true;
  }
  body.exchange.join(problem.pinned);

  CoarseSpace space(problem);
  CoarseStiffness const stiffness = find_coarse_stiffness(problem, space);
  Field const diagonal = uploaded("highfill::diagonal", stiffness.diagonal);
  body.exchange.sum(diagonal);
  constraints_.lump(diagonal);
  auto const whole = on_host(diagonal);
  for (std::size_t slot = 0; slot < whole.size(); ++slot) {
    CoarseNode& node = space.nodes[slot / kSlotsPerNode];
    float const compliance = whole(slot) > 0 && node.functions[0] > 0 ? static_cast<float>(1 / whole(slot)) : 0;
    node.compliance[slot % kSlotsPerNode] = std::isnormal(compliance) ? compliance : 0;
  }

  nodes_ = uploaded("highfill::coarse_nodes", space.nodes);
  leaf_of_node_ = uploaded("highfill::leaf_of_node", space.leaf_of_node);
  std::size_t const leaf_slots = std::size_t{kSlotsPerLeaf} * space.leaf_count();
  leaves_ = {uploaded("highfill::first_member", space.first_member), uploaded("highfill::members", space.members),
             Field("highfill::leaf_residual", leaf_slots), Field("highfill::leaf_fall", leaf_slots),
             Field("highfill::leaf_sums", std::size_t{ConjugateSums::kCount} * kSlotsPerNode * space.leaf_count())};
  SparseRows const restriction = space.restriction();
  restriction_ = SparseOperator(restriction);
  prolongation_ = SparseOperator(restriction.transposed());
  compliance_ = SparseOperator(stiffness.compliance);
  leaf_motion_ = Field("highfill::leaf_motion", leaf_slots);
  coarse_force_ = Field("highfill::coarse_force", restriction.row_count());
  coarse_motion_ = Field("highfill::coarse_motion", restriction.row_count());
  constexpr std::size_t kModes = kCoarseModes;
  all_tops_ = Field(coarse_force_.data(), kModes * space.tops);
  own_tops_ = Field(coarse_force_.data() + kModes * space.first_own_top, kModes * space.own_tops);
}

void ConjugateSteps::start() {
  if (stiffens_ && (age_ < 0 || age_ > kOldestModuli)) {
    gauge_moduli();
    nodes_ = {};
  }
  Kokkos::deep_copy(start_, increment_);
  Kokkos::deep_copy(residual_, 0.0);
  Kokkos::deep_copy(context_.body.velocity, 0.0);
  moving_ = false;
  steps_ = 0;
  push_ = kFirstPush;
  stride_ = 0;
}

ConjugateFields ConjugateSteps::fields() const {
  Body const& body = context_.body;
  return {increment_.data(),    body.velocity.data(), residual_.data(), body.force.data(),
          body.external.data(), body.mobility.data(), nodes_.data()};
}

void ConjugateSteps::find_coarse_motion() const {
  restriction_.apply(leaves_.residual, coarse_force_);
  if (ranks::count() > 1) upload(ranks::joined(downloaded(own_tops_)), all_tops_);
  compliance_.apply(coarse_force_, coarse_motion_);
  prolongation_.apply(coarse_motion_, leaf_motion_);
}

/// Non-associated flow can feed a flutter that keeps the carry at one. The sign of it is that the response to one
/// residual does work on the last, which in a symmetric problem it never does. While the displacement grows fast the
/// soil may be collapsing, and the carry is what shows that soon.
double ConjugateSteps::brake(double work, double on_last_residual, double size) {
  constexpr int kPatience = 5;
  constexpr double kFastGrowth = 1.05, kBrake = 0.6;
  bool const goes_on = steps_ == 0 || work < 0.8 * least_work_ || size > kFastGrowth * size_mark_;
  idle_ = goes_on ? 0 : idle_ + 1;
  askew_ = !goes_on && (askew_ || std::abs(on_last_residual) > 1e-3 * work);
  bool const brakes = idle_ >= kPatience && askew_;
  if (!goes_on && !brakes) return 1;
  least_work_ = work;
  size_mark_ = size;
  idle_ = 0;
  askew_ = false;
  return brakes ? kBrake : 1;
}

ConjugateSteps::Reading ConjugateSteps::measure() {
  using Sum = ConjugateSums;
  if (nodes_.size() == 0) build();
  auto const sums = ranks::sums(measure_step(fields(), leaves_));
  double const along = sums[Sum::kStepResidual], curvature = sums[Sum::kStepFall];
  double const theta = !moving_                           ? 1
                       : curvature * kLongestStep > along ? std::max(along / curvature, kShortestStep)
                                                          : kLongestStep;
  // Of the new residual, with itself and with the fall.
  auto const with_fall = [&](int first) {
    return sums[first + Sum::kResidualFall] - theta * sums[first + Sum::kFallFall];
  };
  auto const with_itself = [&](int first) {
    return sums[first + Sum::kResidualResidual] - theta * (sums[first + Sum::kResidualFall] + with_fall(first));
  };
  combine(-theta, leaves_.fall, 1, leaves_.residual);
  find_coarse_motion();
  auto const coarse = ranks::sums(coarse_work(leaf_motion_, leaves_));
  double const work = with_itself(Sum::kByCompliance) + coarse[0];

  // The next step does no work on this one's fall (Hestenes and Stiefel). The push goes half way to the best one.
  double const on_fall = with_fall(Sum::kByCompliance) + coarse[1];
  double const carry = !moving_ ? 0 : curvature > 0 ? -push_ * on_fall / curvature : 1, growth = std::sqrt(theta);
  push_ *= growth;
  double const size = std::sqrt(sums[Sum::kIncrement]);
  next_ = {theta, push_,
           growth * std::clamp(carry, 0.0, kMostCarry) * brake(work, moving_ ? work + theta * on_fall : 0, size)};

  // The steps shrink about as the root of the work does, so what is left is a geometric series.
  if (steps_++ == 0) first_work_ = work;
  double const rate = std::clamp(std::pow(std::abs(work) / (first_work_ + kTiny * kTiny), 0.5 / steps_), 0.6, 0.9999);
  stride_ = std::max(rate * rate * stride_, theta * std::sqrt(sums[Sum::kStepStep]));
  age_ += stiffens_ ? 1 : 0;
  return {std::sqrt(sums[Sum::kTrial]), std::sqrt(std::max(0.0, with_itself(Sum::kByMobility))),
          size, steps_ < 4 ? kHuge : stride_ * rate / (1 - rate),
          std::sqrt(sums[Sum::kDrivenForce])};
}

void ConjugateSteps::move() {
  move_conjugately(fields(), leaf_of_node_, leaf_motion_, next_);
  constraints_.spread(increment_);
  moving_ = next_.push > 0;
}

void ConjugateSteps::stop() {
  next_.push = next_.carry = 0;
  move();
}

void ConjugateSteps::keep(BodyArchive& archive) {
  auto const number = archive.numbers("/step/conjugate");
  number("moving", moving_);
  number("steps", steps_);
  number("push", push_);
  number("first_work", first_work_);
  number("stride", stride_);
  number("least_work", least_work_);
  number("size_mark", size_mark_);
  number("idle", idle_);
  number("askew", askew_);
  number("age", age_);
  archive.nodal("/step/conjugate/start", start_);
  archive.nodal("/step/conjugate/residual", residual_);
  if (stiffens_) archive.of_elements("/step/conjugate/bulk_modulus", bulk_);
  if (stiffens_) archive.of_elements("/step/conjugate/shear_modulus", shear_);
}

}  // namespace highfill
