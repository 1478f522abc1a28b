// A step's boundary conditions, slot by slot.
#pragma once

#include <vector>

#include "host/planning/elimination.hpp"
#include "host/solver/host_motion.hpp"
#include "host/solver/step_context.hpp"
#include "kernels/loads.hpp"

namespace highfill {

class Supports {
 public:
  explicit Supports(StepContext const& context);

  DeviceArray<Freedom> const& freedom() const { return freedom_; }

  // On any rank.
  bool drives() const { return drives_; }
  bool jumps() const { return jumps_; }

  /// The amplitudes that the driven slots follow.
  std::vector<int> amplitudes() const;

  /// Whether the motion of these prescribed slots obeys the equation.
  bool satisfies(SlotEquation const& condition) const;

  /// Writes the motion of the driven slots between two stages, over `per`. Returns whether there is any.
  bool write_motion(Stage const& from, Stage const& to, double per, Field const& target);

  /// Writes the acceleration that gives them, in this time, their mean velocity between two step times.
  void accelerate(double from, double to, double time, Field const& velocity, Field const& imposed);

  /// Conditions act on the nodes of removed elements too, and so place them before those come back (Abaqus Analysis
  /// User's Guide 11.2.1).
  void move_absent_nodes(double time) const { absent_.move_to(context_, time); }

  /// Sets a nodal field to zero where the last step had a condition.
  void clear_earlier_supports(Field const& field) const;

  /// Where the prescribed slots were when the step began. The constructor loads it.
  void save(BodyArchive& archive) const;

 private:
  struct Function {
    Boundary::Kind kind;
    int amplitude;
  };

  bool holds(Boundary const& boundary) const;
  DrivenSlot drive_of(Boundary const& boundary, Slot slot, double displacement);
  void check_user_start();
  Field user_changes(Stage const& from, Stage const& to, double per, bool& moves) const;
  double change_of(Function const& function, double from, double to) const {
    return unit_change(context_, function.kind, function.amplitude, from, to);
  }
  void set_changes(double from, double to, double per);

  StepContext context_;
  std::vector<Function> functions_, anywhere_;  // on this rank and on all
  std::vector<DrivenSlot> by_slot_;
  DeviceArray<Freedom> freedom_;
  DeviceArray<DrivenSlot> driven_;
  Field changes_;
  HostMotion by_routine_, absent_;
  SparseField start_;  // the displacement of the prescribed slots that had one
  bool drives_ = false, jumps_ = false;
};

}  // namespace highfill
