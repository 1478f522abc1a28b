// One step being solved: what its parts share, and how they speak of it.
#pragma once

#include <memory>
#include <string>

#include "host/model/observer.hpp"
#include "host/parallel/ranks.hpp"
#include "host/solver/state/body_archive.hpp"
#include "host/support/errors.hpp"
#include "host/user/job.hpp"

namespace highfill {

/// How far a step has come. What changes at once at its start is applied first, in a time of its own.
struct LoadTime {
  double jump = 1;  // 0 just before the step, 1 at its start and after
  double time = 0;
};

/// "node 12 (0, 1, 2)"
std::string node_text(Mesh const& mesh, int node);

struct CoarseLevels;

struct StepContext {
  Body& body;
  Model const& model;
  Step const& step;
  int index;
  Observer& observer;
  StepReport& report;

  /// Null unless the step goes on from a checkpoint. It then loads its own part of that before it sweeps.
  BodyArchive* resumed = nullptr;

  /// A step calls it between sweeps, with what saves its own part, in case a checkpoint is due.
  using Serializer = std::function<void(BodyArchive&)>;
  std::function<void(Serializer const&)> offer_checkpoint = {};

  /// Where static steps may leave their preconditioner for the next.
  std::shared_ptr<CoarseLevels>* kept_levels = nullptr;

  // Elements, on any rank.
  bool removes = ranks::any(!step.removed.empty()), adds = ranks::any(!step.added.empty());
  bool adds_with_strain = adds && ranks::any(!step.strained.empty());

  /// Whether a dynamic step has a force to release: that of elements which come or go, or of supports whose reaction
  /// ramps.
  bool releases_force() const;

  void count_sweep() const {
    report.element_steps += body.active_elements;
    ++report.force_evaluations;
    watch_threads();
  }

  /// Makes the step's *MODEL CHANGE.
  void change_model() const;

  /// At this time in the step, for the increment in hand.
  Clock clock(double time) const;

  /// Runs work that calls user subroutines, on all ranks together. If one gives up, the analysis fails at this time.
  void call_routines(double time, std::function<void()> const& work) const;

  /// Tells UEXTERNALDB or VEXTERNALDB, if there is one. Returns the increment, which the latter may shorten.
  double announce(JobEvent event, Clock const& clock) const;

  /// Sets body.force to the internal forces.
  ElementTally sum_forces(ElementSweep const& sweep) const;

  /// "step LIFT-07, t = 3.41: ..."
  std::string at(double time, std::string const& message) const;
  void warn(std::string const& message) const { observer.warn("step " + step.name + ": " + message); }

  // All ranks ask together, and learn of the lowest rank's. One that has none to name gives -1; if none has, it is
  // empty.
  std::string describe_element(int element) const;
  std::string describe_node(int node) const;
  std::string describe_fault(ElementTally const& tally) const;

  /// Throws an AnalysisFailure if the tally holds a fault.
  void stop_at_fault(ElementTally const& tally, double time) const;
};

}  // namespace highfill
