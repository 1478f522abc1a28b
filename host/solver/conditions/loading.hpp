// A step's loads as nodal forces. Loads that share a function of time are summed once into a pattern, so that setting
// the loads at a time costs only as much as there are loads that vary.
#pragma once

#include <optional>
#include <vector>

#include "host/solver/conditions/follower_pressure.hpp"
#include "host/solver/conditions/user_loads.hpp"
#include "host/solver/step_context.hpp"
#include "kernels/loads.hpp"

namespace highfill {

class Loading {
 public:
  /// Adds any follower pressure to the terms, which have to be complete apart from that.
  Loading(StepContext const& context, ForceTerms& terms);

  /// Adds a force that is there just before the step and gone by its end: that of removed elements or supports, or
  /// of initial stress that nothing balances.
  void release(Field const& force, Blend blend);

  /// Sets body.external to the loads and the force terms.
  void apply(LoadTime const& load_time);

  /// Whether any of the deck's loads differs between two load times.
  bool changes(LoadTime const& from, LoadTime const& to) const;

  /// Whether anything changes at once at the start of the step.
  bool jumps() const;

  std::vector<Timing> const& timings() const { return timings_; }

  /// The force that is being released. All else follows from the deck.
  void serialize(BodyArchive& archive);

 private:
  struct Pattern {
    Timing timing;
    bool is_release;
    SparseField forces;
  };

  bool acts_on(Load const& load, int element) const;
  static Timing timing_on_added(Load const& load);
  Timing timing_on(Load const& load, int element) const {
    return just_added_[element] ? timing_on_added(load) : load.timing;
  }
  bool is_new(int node) const { return context_.adds && context_.body.active_set().node_is_new(node); }
  void make_user_loads();
  LoadTime effective(LoadTime const& load_time) const;
  void find_timings();
  void add_load(Load const& load, Timing const& timing, std::vector<double>& forces) const;
  void make_followers();
  void separate_steady();
  double factor(Timing const& timing, LoadTime const& load_time, bool is_release) const;
  bool is_steady(Pattern const& pattern) const;

  StepContext context_;
  ForceTerms& terms_;
  bool follows_;        // there is pressure that follows the faces
  bool weighs_masses_;  // body loads are shared as mass is
  std::vector<bool> just_added_;
  std::vector<Point> geometry_;  // while the patterns are made
  std::vector<Timing> timings_;
  std::vector<Pattern> patterns_;
  FollowerPressure* followers_ = nullptr;  // among the terms
  std::optional<UserLoads> user_loads_;
  SparseField steady_part_;  // what body.external holds besides, on the DOFs that vary
};

}  // namespace highfill
