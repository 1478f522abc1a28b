// The constants of the equilibrium iterations, with the reason for each. docs/method.md has the equations.
#pragma once

namespace highfill {

struct EquilibriumControls {
  struct Convergence {
    /// A residual below this share of the forces is only rounding.
    double rounding = 1e-12;

    /// Most of a residual is in short waves, which move little and are the first to go in the next increment. So it may
    /// be this many times the share of its increment that the motion may be.
    double residual_over_motion = 3;

    /// A change of force below this many roundings does not count as creep or as a change of the fields.
    double roundings_of_change = 1e4;

    /// An increment counts as adding no load if it starts within this factor of the residual that the last was allowed.
    double inherited_residual = 2;

    /// At a limit load the reactions stop changing, so prescribed motion counts as adding this share of its reaction,
    /// or its own share of the step if that is less.
    double share_of_reaction = 0.1;

    /// Where supports move, a stall is no sign of collapse. It is accepted at this share of the internal force.
    double pushed_residual_at_stall = 1e-3;

    /// A check of the final state costs a few sweeps, so one that fails is not repeated sooner than this.
    int sweeps_between_checks = 5;
  } convergence;

  struct Collapse {
    /// Soil has collapsed if it flows with a secant stiffness below this share of the elastic one.
    double secant_stiffness_ratio = 0.01;

    /// The same, where the answer only steers a search.
    double ratio_to_steer = 0.05;

    /// What flows may be this many times as stiff as the softest material before that ratio is lowered.
    double usual_contrast = 10;

    /// Or if one increment gives this plastic strain, whatever the stiffness.
    double plastic_strain = 1;

    /// Or if the displacement has grown by this factor since the iteration stalled.
    double growth_after_stall = 10;

    /// Before a run is ended, the plastic strain has to pass this many times the end of every hardening table.
    double margin_on_hardening = 2;

    /// The strain that stands for that end where a law has no table, or where a change of shape may stop the flow.
    double unseen_hardening = 0.1;

    /// Soil may snap through a little as its hourglass stress gives way. So the plastic strain also has to pass this,
    /// unless the increment has strained the whole model more than its stress does.
    double strain_of_snap = 0.02;

    /// A mechanism is still elastic, in that its squared stress change is above this share of the elastic one, and it
    /// moves with a lower frequency than this. The highest frequency of the scaled masses is about 2.
    double elastic_share = 0.25, least_frequency = 1e-6;

    /// A load just at the limit takes very long to decide, and loads beside it decide sooner. So an increment is given
    /// up after this many times the sweeps of the step's first real one, but never before the second number.
    int overdue_factor = 20, least_overdue_sweeps = 5000;

    /// An increment with fewer sweeps than this did no real work, and is no measure for the others.
    int least_usual_sweeps = 10;
  } collapse;

  struct Relaxation {
    /// The nodes also move by this share of residual/mass. That damps the highest modes, which non-associated flow
    /// excites, for 5 % more sweeps.
    double lead = 0.05;

    /// Mass over the bound on stiffness. The update is stable above (1 + 2 lead)/4, and this has 2 % to spare.
    double mass_scale = 1.02 * (1 + 2 * lead) / 4;

    /// Every start from rest looks like flow, until the load has had this many sweeps to spread.
    int sweeps_to_spread = 30;

    /// For ConvergenceMonitor::stalls(): at first, after a stall, and when failure would end the run.
    int patience = 1, patience_after_stall = 5, last_patience = 15;

    /// After a stall. It is a whole number of batches for every sweeper.
    int sweeps_between_commits = 10;

    /// So many increases of mass in one increment mean that the stiffness grows without limit.
    int most_mass_increases = 300;
  } relaxation;

  struct ConjugateGradients {
    /// The additive preconditioner overshoots by up to its number of levels.
    double first_step_length = 0.4;

    /// The force is known only along the trial step, so the line search stays within these multiples of it.
    double longest_step = 3, shortest_step = 0.02;

    /// In flowing soil no stiffness limits the momentum, beta.
    double most_momentum = 3;

    /// With a non-symmetric tangent, beta is multiplied by `brake` after this many steps without progress.
    int steps_before_braking = 5;
    double brake = 0.6;

    /// Progress is a fall of r.z to this share, or growth of the displacement by this factor, which may be collapse.
    double work_progress = 0.8, fast_growth = 1.05;

    /// The tangent counts as non-symmetric if z does this share of r.z as work on the last residual. If it were
    /// symmetric, z would do none.
    double asymmetry = 1e-3;

    /// Limits on the factor by which each step is taken to be shorter than the last. It is not trusted in the first
    /// few.
    double fastest_rate = 0.6, slowest_rate = 0.9999;
    int steps_to_know_rate = 4;

    /// A check of the final state waits until it is almost sure to pass: until these multiples of the expected and of
    /// the measured residual are both within the limit.
    double margin_on_expected = 1.05, share_of_measured = 0.5;

    /// The residual of conjugate gradients rises and falls while the energy only falls. So it is progress too if the
    /// increment grows by this share.
    double least_travel = 1e-3;

    /// Relaxation takes over after this many steps without progress, and no fewer than this share of all. Steps on
    /// a linear, symmetric tangent always lower the energy, so they count as this share of one.
    int most_idle_steps = 50;
    double share_of_idle_steps = 0.3, idleness_of_descent = 0.01;

    /// Relaxation recognises collapse by the doubling of the displacement. So if that has been doubling, it starts
    /// again from the prediction, unless the residual is already below this share of the first.
    double settled_share = 0.3;
  } conjugate_gradients;
};

}  // namespace highfill
