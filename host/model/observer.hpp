// What the solver tells the outside. Nothing here needs Kokkos.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "host/model/output_request.hpp"
#include "materials/tensor.hpp"

namespace highfill {

/// The state at one time. It can be read only while the observer is being told of it.
class Results {
 public:
  Results() = default;
  Results(Results const&) = delete;
  Results& operator=(Results const&) = delete;
  virtual ~Results() = default;

  /// The components of a node or element variable, member by member. Inactive elements give zeros.
  virtual std::vector<double> values(Variable variable, std::vector<int> const& members) const = 0;
  virtual double energy(Variable variable) const = 0;
  virtual bool is_active(Site site, int member) const = 0;

  /// A copy of these fields that one other thread may read, for consecutive members, while the solver goes on. It must
  /// be destroyed on this thread. Null where that would not be faster than reading them now.
  virtual std::unique_ptr<Results const> detach(std::set<Variable> const& /*variables*/) const { return nullptr; }
};

struct Moment {
  int step = 0;  // from 0
  double step_time = 0, total_time = 0;
  bool frame = false, history = false;  // which outputs are due
};

struct Progress {
  int step = 0;
  double fraction = 0;  // of the step
  long long increment = 0;
  double residual = -1;  // negative in dynamics
  double dt = 0;
};

struct StepReport {
  std::string name;
  long long increments = 0, force_evaluations = 0;
  long long cutbacks = 0, stalls = 0;
  double residual = 0;       // out-of-balance force over the forces carried; in dynamics, the energy balance's error
  double load_fraction = 0;  // how much of the step was completed
  double safety_factor = 0;  // once one has been found; it is not among the members
  double seconds = 0;
  double element_steps = 0;  // active elements, summed over the force evaluations

  /// Shows the visitor each number, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("increments", increments);
    visit("force_evaluations", force_evaluations);
    visit("cutbacks", cutbacks);
    visit("stalls", stalls);
    visit("residual", residual);
    visit("load_fraction", load_fraction);
    visit("seconds", seconds);
    visit("element_steps", element_steps);
  }
};

class Observer {
 public:
  Observer() = default;
  Observer(Observer const&) = delete;
  Observer& operator=(Observer const&) = delete;
  virtual ~Observer() = default;

  virtual void record(Moment const& /*moment*/, Results const& /*results*/) {}
  virtual void progress(Progress const& /*progress*/) {}

  /// Also for a step that failed or was interrupted.
  virtual void step_ended(StepReport const& /*report*/) {}
  virtual void warn(std::string const& /*message*/) {}
  virtual void detail(std::string const& /*message*/) {}
};

}  // namespace highfill
