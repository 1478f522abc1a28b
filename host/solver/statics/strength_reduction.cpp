// *STRENGTH REDUCTION: weakens the soil until it has no equilibrium, shows how it fails, and puts everything back
// (Zienkiewicz, Humpheson and Lewis 1975; Dawson, Roth and Drescher 1999).
#include <fmt/format.h>

#include <utility>

#include "host/model/strength.hpp"
#include "host/solver/conditions/loading.hpp"
#include "host/solver/conditions/supports.hpp"
#include "host/solver/recorder.hpp"
#include "host/solver/statics/equilibrium.hpp"
#include "host/solver/statics/factor_search.hpp"
#include "host/solver/statics/precision.hpp"
#include "host/solver/statics/rigid_motion.hpp"
#include "host/solver/statics/thin_mechanism.hpp"
#include "host/solver/steps.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {
namespace {

class StrengthReduction {
 public:
  explicit StrengthReduction(StepContext const& context)
      : context_(context),
        body_(context.body),
        before_(body_),
        velocity_(moves_at_start() ? copy_of(body_.velocity) : Field()),
        load_(copy_of(body_.external)),
        accepted_residual_(body_.accepted_residual),
        supports_(context),
        constraints_(context, supports_),
        terms_(context),
        loading_(context, terms_),
        recorder_(context),
        problem_(context, terms_, constraints_, supports_.status()),
        equilibrium_(problem_),
        search_(context.step.factor_tolerance) {
    std::vector<int> const& weakened = context.step.weakened;
    for (Group const& group : body_.layout.groups())
      weakens_.push_back(body_.element_active(group.sample) &&
                         std::binary_search(weakened.begin(), weakened.end(), group.sample));
  }

  void solve() {
    read_moduli();
    if (context_.resumed != nullptr) {
      resume(*context_.resumed);
    } else {
      begin();
    }
    for (;;) {
      weaken(search_.trial());
      EquilibriumResult const result = seek_equilibrium();
      FactorSearch::Trial const kind = search_.kind();
      FactorSearch::Verdict const verdict = verdict_of(result);
      record_trial(result);
      if (!search_.go_on(verdict)) return conclude(result);
      bool const is_round = kind == FactorSearch::Trial::kConfirming && search_.kind() == kind;
      if (verdict == FactorSearch::Verdict::kStands || is_round) {
        equilibrium_.commit();
        if (kind != FactorSearch::Trial::kConfirming) last_motion_ = motion_norm(body_, problem_.increment);
      } else {
        equilibrium_.discard();
      }
    }
  }

 private:
  static constexpr LoadTime kLoaded{1, 1};
  static constexpr char const* kVelocityTable = "/step/before/velocity";

  /// A rough trial gets so many times the sweeps of the slowest that stood, and the last one so many, before it is
  /// given up. Trials further from the limit decide sooner, so waiting longer does not pay.
  static constexpr double kPatience = 2, kLastPatience = 5, kLeastSweeps = 60;

  bool moves_at_start() const {
    return context_.resumed != nullptr ? context_.resumed->has(kVelocityTable)
                                       : dot_product(body_, body_.velocity, body_.velocity) > 0;
  }

  FactorSearch::Verdict verdict_of(EquilibriumResult const& result) const {
    if (result.outcome == Outcome::kConverged) return FactorSearch::Verdict::kStands;
    return result.outcome == Outcome::kOverdue && search_.may_pass() ? FactorSearch::Verdict::kUndecided
                                                                     : FactorSearch::Verdict::kFalls;
  }

  /// The limit does not depend on them, so a material whose moduli vary gets its greatest throughout.
  void read_moduli() {
    moduli_.resize(context_.model.materials.size());
    for (std::size_t i = 0; i < weakens_.size(); ++i) {
      Group const& group = body_.layout.groups()[i];
      ElementBlock const& block = body_.blocks[i];
      if (!weakens_[i] || !needs_substitute_law(context_.model.material_of(group.sample))) continue;
      int const current_moduli = block.material.map.current_moduli;
      Moduli<double>& most = moduli_[context_.model.material_of_element[group.sample]];
      most.bulk = std::max(most.bulk, current_moduli == kAbsent
                                          ? block.material.moduli.bulk
                                          : largest_state(block, group.places, current_moduli + kCurrentBulk));
      most.shear = std::max(most.shear, current_moduli == kAbsent
                                            ? block.material.moduli.shear
                                            : largest_state(block, group.places, current_moduli + kCurrentShear));
    }
    for (Moduli<double>& most : moduli_) most = {ranks::largest(most.bulk), ranks::largest(most.shear)};
  }

  void weaken(double factor) {
    std::map<int, Material> materials;
    std::vector<Material const*> of_block(weakens_.size());
    for (std::size_t i = 0; i < weakens_.size(); ++i) {
      int const index = context_.model.material_of_element[body_.layout.groups()[i].sample];
      if (!weakens_[i]) continue;
      if (materials.count(index) == 0)
        materials[index] = reduced(context_.model.materials[index], factor, moduli_[index]);
      of_block[i] = &materials[index];
    }
    body_.change_laws(of_block);
  }

  void begin() {
    if (context_.index == 0) show(0, true, true);
    // A substitute law keeps its plastic strain where the law had something else.
    Field const zeros("highfill::zeros", body_.layout.place_count());
    for (std::size_t i = 0; i < weakens_.size(); ++i) {
      Group const& group = body_.layout.groups()[i];
      if (!weakens_[i] || !needs_substitute_law(context_.model.material_of(group.sample))) continue;
      for (int point = 0; point < body_.blocks[i].layout.points; ++point)
        write_field(body_.blocks[i], group.places, body_.blocks[i].layout.point(point) + FieldLayout::kState, zeros);
    }
    weaken(FactorSearch::kLeast);
    problem_.begin();
    choose_methods();
    if (equilibrium_.has_conjugate_gradients()) search_.begin_roughly();
  }

  void choose_methods() {
    loading_.apply(kLoaded);
    if (expect_held(context_, supports_.status())) equilibrium_.use_conjugate_gradients();
  }

  void resume(BodyArchive& archive) {
    serialize(archive);
    if (equilibrium_.is_under_way()) return loading_.apply(kLoaded);
    context_.observer.detail(fmt::format("step {}: the open increment is begun again", context_.step.name));
    weaken(search_.trial());
    problem_.reopen();
    choose_methods();
  }

  EquilibriumResult seek_equilibrium() {
    bool const first = search_.stood() == 0;
    problem_.set_clock(context_.model.clock(context_.index, 0).lasting(1));
    if (!equilibrium_.is_under_way()) {
      problem_.measure_added_force();
      Kokkos::deep_copy(problem_.increment, 0.0);
      prescribed_ = first && supports_.write_motion({0, 0}, kLoaded, 1, problem_.increment);
    }
    EquilibriumRequest request;
    bool const is_rough = search_.kind() == FactorSearch::Trial::kRough;
    bool const confirms = search_.kind() == FactorSearch::Trial::kConfirming;
    request.precision = is_rough   ? precision_of_rough_trial()
                        : confirms ? precision_of_confirming(last_motion_)
                                   : precision_of_fine_trial();
    request.steers = is_rough;
    if (search_.may_pass() && search_.stood() > 0)
      request.most_steps =
          static_cast<int>(std::max(kLeastSweeps, (search_.last_chance() ? kLastPatience : kPatience) * usual_sweeps_));
    request.loaded = confirms || (first && loading_.changes({0, 0}, kLoaded));
    request.prescribed = prescribed_;
    request.last_chance = search_.last_chance();
    request.progress = {context_.index, search_.share_done(), context_.report.increments + context_.report.cutbacks + 1,
                        0, 0};
    request.between_sweeps = [this] {
      context_.offer_checkpoint([this](BodyArchive& archive) { serialize(archive); });
    };
    return equilibrium_.solve(request);
  }

  /// Always in the middle of a trial.
  void serialize(BodyArchive& archive) {
    auto const number = archive.numbers("/step");
    number("driven", prescribed_);
    number("logged_sweeps", logged_sweeps_);
    number("accepted_residual_before", accepted_residual_);
    search_.serialize(archive.numbers("/step/search"));
    if (!archive.loads() || archive.has("/step/search/kinds")) {
      auto const of_kinds = archive.numbers("/step/search/kinds");
      search_.serialize_kinds(of_kinds);
      of_kinds("last_motion", last_motion_);
      of_kinds("usual_sweeps", usual_sweeps_);
    }
    before_.serialize(archive, "/step/before");
    if (velocity_.size() > 0) archive.nodal(kVelocityTable, velocity_);
    archive.nodal("/step/before/load", load_);
    terms_.serialize(archive);
    equilibrium_.serialize(archive);
    if (!archive.loads()) supports_.save(archive);
  }

  void record_trial(EquilibriumResult const& result) {
    bool const stands = result.outcome == Outcome::kConverged;
    ++(stands ? context_.report.increments : context_.report.cutbacks);
    if (stands) context_.report.residual = result.residual;
    long long const sweeps =
        context_.report.force_evaluations - std::exchange(logged_sweeps_, context_.report.force_evaluations);
    if (stands && search_.kind() == FactorSearch::Trial::kRough)
      usual_sweeps_ = std::max(usual_sweeps_, static_cast<double>(sweeps));
    context_.observer.detail(fmt::format("step {}, factor {:.4f}: {} sweeps, residual {:.2e}: {}", context_.step.name,
                                         search_.trial(), sweeps, result.residual, name_of(result.outcome)));
  }

  void show(double time, bool frame, bool history) {
    // With no motion the forces are those of the state as it is.
    context_.sum_forces(body_.sweep(Purpose::kTrial, body_.nodal_field("highfill::still")));
    constraints_.condense(body_.force);
    recorder_.record({context_.index, time, context_.step.start_time, frame, history},
                     nodes_at_rest(body_, supports_.status()));
  }

  void conclude(EquilibriumResult const& last) {
    std::string const where = context_.describe_node(largest_motion(body_, problem_.increment).node);
    if (last.outcome == Outcome::kFault) {
      equilibrium_.discard();
    } else {
      equilibrium_.commit();
    }
    show(1, true, false);
    if (search_.stood() == 0) {
      throw AnalysisFailure(context_.at(
          0, fmt::format("no equilibrium, even with a hundred times the strength; the ground is moving most at {}",
                         where)));
    }
    context_.report.safety_factor = search_.stood();
    context_.report.load_fraction = 1;
    context_.observer.detail(fmt::format("step {}: the ground moves most at {}", context_.step.name, where));
    if (last.outcome == Outcome::kConverged) {
      context_.warn(
          "the ground stands with a hundredth of its strength, so the safety factor is above the 100 that is given");
    } else if (last.outcome != Outcome::kCollapsed) {
      context_.warn(
          fmt::format("beyond a factor of {:.3f} no equilibrium was found, but the ground did not clearly collapse "
                      "either, so that is a lower bound; it is moving most at {}",
                      search_.stood(), where));
    }
    if (last.outcome != Outcome::kConverged && is_thin_mechanism(body_, problem_.increment)) {
      context_.warn(fmt::format(
          "the mechanism is only one or two elements thick, so the safety factor is too high; refine the mesh near {}",
          where));
    }
    body_.change_laws(std::vector<Material const*>(weakens_.size()));
    before_.restore(body_);
    body_.accepted_residual = accepted_residual_;
    Kokkos::deep_copy(body_.external, load_);
    velocity_.size() > 0 ? Kokkos::deep_copy(body_.velocity, velocity_) : Kokkos::deep_copy(body_.velocity, 0.0);
    show(1, false, true);
  }

  StepContext context_;
  Body& body_;
  Savepoint before_;
  Field velocity_, load_;  // likewise; the first is empty for a body at rest
  double accepted_residual_;
  Supports supports_;
  Constraints constraints_;
  ForceTerms terms_;
  Loading loading_;
  Recorder recorder_;
  EquilibriumProblem problem_;
  EquilibriumSolver equilibrium_;
  FactorSearch search_;
  std::vector<bool> weakens_;           // each block
  std::vector<Moduli<double>> moduli_;  // of each material's substitute law
  bool prescribed_ = false;
  long long logged_sweeps_ = 0;
  double last_motion_ = 0;   // the norm of the last increment that stood
  double usual_sweeps_ = 0;  // the most in a rough trial that stood
};

}  // namespace

void find_safety_factor(StepContext const& context) { StrengthReduction(context).solve(); }

}  // namespace highfill
