// Each step is taken whole and in two halves, and their difference sets its length. Within a step, Newton's method
// finds the strains whose stresses are given, with a differenced tangent.
#include "host/point/driver.hpp"

#include <fmt/format.h>

#include <Eigen/QR>
#include <algorithm>
#include <optional>

#include "host/support/errors.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

using Six = Eigen::Matrix<double, 6, 1>;

/// Of one step, over the largest stress and strain so far.
constexpr double kStepTolerance = 3e-7;
constexpr double kShortestStep = 1e-13, kLongestStep = 0.01;  // of a leg
constexpr int kMostSteps = 300000;

Six six_of(Sym<double> const& a) { return (Six() << a.xx, a.yy, a.zz, a.xy, a.xz, a.yz).finished(); }

struct State : PointState {
  Six strain = Six::Zero();
  Moduli<double> moduli{};
};

class Driver {
 public:
  Driver(Material const& material, PointStart const& start, std::vector<Leg> const& legs)
      : material_(material), law_(material) {
    InitialFit const fit = law_.start(start, now_);
    std::string const text = "the initial stress " + describe(fit, material);
    if (fit == InitialFit::kNoStiffness && !last_complaint().empty())
      throw InputError("at the start, " + last_complaint());
    if (fit == InitialFit::kNoVoidRatio)
      throw InputError(fmt::format("material {} needs a void ratio; give --void-ratio", material.name));
    if (fit >= InitialFit::kAboveCapShear) throw InputError(text);
    if (fit != InitialFit::kInside) path.warnings.push_back(text);
    now_.moduli = material.constitutive_model().moduli_at(now_.state.data());
    std::copy_n(start.fields, kMostFields, fields_.begin());
    name_columns(legs, start.stress);
  }

  PointPath path;

  /// Returns whether it got to the end.
  bool follow(Leg const& leg, std::vector<double>::const_iterator& next, std::vector<double>::const_iterator end) {
    leg_ = &leg;
    start_ = now_;
    speed_.setZero();
    double done = 0, length = kLongestStep;
    for (int steps = 0; done < 1 || (next != end && share_at(*next) <= 1); ++steps) {
      if (next != end && share_at(*next) <= done) {
        add_row(*next++);
        continue;
      }
      double const stop = next != end ? std::min(share_at(*next), 1.0) : 1, to = std::min(done + length, stop);
      std::optional<double> const error = try_step(done, to);
      if (error && (*error <= 2 || length <= kShortestStep)) {
        keep_step(to - done);
        length = std::max(to < stop ? 0 : length, (to - done) * std::min(3.0, 0.9 / std::sqrt(*error + 1e-9)));
        done = to;
      } else if (length <= kShortestStep) {
        return fail(done);
      } else {
        length = (to - done) / 4;
      }
      length = std::clamp(length, kShortestStep, kLongestStep);
      if (steps > kMostSteps) return fail(done);
    }
    leg_start_ += leg.duration;
    for (int i = 0; i < kMostFields; ++i) fields_[i] += leg.field_change[i];
    ++clock_.step;
    return true;
  }

 private:
  void name_columns(std::vector<Leg> const& legs, Sym<double> const& stress) {
    path.names = {"time", "e11", "e22", "e33", "g12", "s11", "s22", "s33", "s12", "p", "q"};
    auto const offer = [this](Variable variable, std::string const& name) {
      if (!material_.has(variable)) return false;
      path.names.push_back(name);
      states_.push_back(material_.states_of(variable)[0]);
      return true;
    };
    if (!material_.has(Variable::kXI)) offer(Variable::kPEEQ, "PEEQ");
    offer(Variable::kPEEQT, "PEEQT");
    if (!material_.parameters.is<CapParameters>()) offer(Variable::kCEEQ, "CEEQ");
    offer(Variable::kCohesionCEEQ, "CEEQ_cohesion");
    offer(Variable::kConsolidationCEEQ, "CEEQ_consolidation");
    offer(Variable::kVOIDR, "VOIDR");
    offer(Variable::kXI, "XI");
    for (Variable const family : kFamilies) {
      for (Variable own = family; offer(own, kind_of(own).name);) own = numbered(own, 1);
    }
    all_shears_ =
        stress.xz != 0 || stress.yz != 0 || std::holds_alternative<StiffnessMatrix>(material_.parameters.elasticity) ||
        std::any_of(legs.begin(), legs.end(), [](Leg const& leg) { return leg.change[4] != 0 || leg.change[5] != 0; });
    if (all_shears_) path.names.insert(path.names.end(), {"g13", "g23", "s13", "s23"});
  }

  void add_row(double time) {
    Six const& e = now_.strain;
    Sym<double> const &s = now_.stress, off = deviator(s);
    std::vector<double> row{
        time, e[0], e[1], e[2], e[3], s.xx, s.yy, s.zz, s.xy, pressure(s), std::sqrt(1.5 * contract(off, off))};
    for (int const state : states_) row.push_back(now_.state[state]);
    if (all_shears_) row.insert(row.end(), {e[4], e[5], s.xz, s.yz});
    path.rows.push_back(std::move(row));
  }

  /// A time that was written to a few digits still counts as the leg's end.
  double share_at(double time) const {
    double const share = (time - leg_start_) / leg_->duration;
    return share > 1 && time <= (leg_start_ + leg_->duration) * (1 + 1e-12) ? 1 : share;
  }

  bool fail(double done) {
    std::string const cause = material_.user.calls_any() && !last_complaint().empty()
                                  ? last_complaint()
                                  : "the material cannot follow the path any further; control a strain to pass a peak";
    path.failure = fmt::format("leg {}, t = {:.6g}, at p = {:.6g} and q = {:.6g}: {}", clock_.step,
                               leg_start_ + done * leg_->duration, pressure(now_.stress), mises(now_.stress), cause);
    return false;
  }

  /// Returns whether the law could.
  bool advance(State& state, Six const& strain, double from, double to) const {
    Clock clock = clock_.lasting((to - from) * leg_->duration);
    clock.step_time = from * leg_->duration;
    clock.total_time = clock.creep_time = leg_start_ + clock.step_time;
    StateMap const& map = material_.map;
    for (int i = 0; i < map.numbered_fields(); ++i)
      state.state[map.next_fields() + map.temperatures + i] = fields_[i] + to * leg_->field_change[i];
    Sym<double> const tensor{strain[0], strain[1], strain[2], strain[3] / 2, strain[4] / 2, strain[5] / 2};
    HostPoint point{at_rest(tensor), 1, tensor, state.stress, state.state.data(), {}};
    bool const failed = law_.update(point, clock, ModuliEstimate::kNone).failed;
    state.stress = point.stress;
    state.moduli = point.moduli;
    state.strain += strain;
    return !failed && six_of(state.stress).allFinite();
  }

  std::optional<State> solve(State const& before, double from, double to, Six strain) const {
    constexpr int kMostIterations = 30;
    Six const change(leg_->change.data()), target = six_of(start_.stress) + to * change;
    Six const by_stress = Eigen::Matrix<bool, 6, 1>(leg_->by_stress.data()).cast<double>();
    for (int i = 0; i < 6; ++i)
      strain[i] = leg_->by_stress[i] ? strain[i] : start_.strain[i] + to * change[i] - before.strain[i];
    State state;
    auto const residual = [&](Six const& tried) -> Six {
      state = before;
      return advance(state, tried, from, to) ? Six(by_stress.cwiseProduct(six_of(state.stress) - target))
                                             : Six::Constant(kHuge);
    };
    double const modulus = before.moduli.constrained_modulus();
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      Six const gap = residual(strain);
      double const scale = six_of(state.stress).norm() + six_of(before.stress).norm() + 1e-3 * stress_scale_ +
                           1e-3 * modulus * strain.norm();
      if (gap.norm() <= 1e-11 * scale) return state;
      if (gap.norm() >= kHuge) break;
      double const h = 1e-8 * scale / modulus + 1e-6 * strain.norm() + 1e-3 * gap.norm() / modulus;
      Eigen::MatrixXd tangent = Eigen::MatrixXd::Zero(6, 6);
      for (int i = 0; i < 6; ++i) {
        if (leg_->by_stress[i])
          tangent.col(i) = (residual(strain + h * Six::Unit(i)) - residual(strain - h * Six::Unit(i))) / (2 * h);
      }
      Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> solver(6, 6);
      Six step = solver.setThreshold(1e-8).compute(tangent).solve(Eigen::VectorXd(gap));
      if (step.norm() > 0.1) step *= 0.1 / step.norm();
      int halvings = 0;
      for (; halvings < 12 && !(residual(strain - step).norm() < gap.norm()); ++halvings) step /= 2;
      strain -= halvings < 12 ? step : Six(gap / (2 * modulus));
    }
    return std::nullopt;
  }

  /// The error over the tolerance; nothing if the step cannot be taken.
  std::optional<double> try_step(double from, double to) {
    double const middle = (from + to) / 2;
    std::optional<State> const whole = solve(now_, from, to, (to - from) * speed_);
    if (!whole) return std::nullopt;
    std::optional<State> const half = solve(now_, from, middle, (whole->strain - now_.strain) / 2);
    std::optional<State> const both = half ? solve(*half, middle, to, whole->strain - half->strain) : half;
    if (!both || both->strain.norm() > 10) return std::nullopt;
    tried_ = *both;
    double const stress = std::max(stress_scale_, six_of(both->stress).norm()) + kTiny;
    double const strain =
        std::max({strain_scale_, both->strain.norm(), 0.1 * stress / both->moduli.constrained_modulus()});
    return std::max(six_of(both->stress - whole->stress).norm() / stress,
                    (both->strain - whole->strain).norm() / strain) /
           kStepTolerance;
  }

  void keep_step(double length) {
    speed_ = (tried_.strain - now_.strain) / length;
    now_ = tried_;
    ++clock_.increment;
    stress_scale_ = std::max(stress_scale_, six_of(now_.stress).norm());
    strain_scale_ = std::max(strain_scale_, now_.strain.norm());
    if (int const current_moduli = material_.map.current_moduli; current_moduli != kAbsent) {
      now_.state[current_moduli + kCurrentBulk] = now_.moduli.bulk;
      now_.state[current_moduli + kCurrentShear] = now_.moduli.shear;
    }
  }

  Material const& material_;
  PointLaw law_;
  std::vector<int> states_;  // that have columns
  bool all_shears_ = false;
  Leg const* leg_ = nullptr;
  State start_, now_, tried_;  // the first is that of the leg
  Six speed_;
  Clock clock_{0, 0, 0, 0, true};
  std::array<double, kMostFields> fields_{};
  double leg_start_ = 0, stress_scale_ = 0, strain_scale_ = 0;
};

}  // namespace

std::vector<double> PointPath::column(std::string const& name) const {
  std::size_t const index = std::find(names.begin(), names.end(), name) - names.begin();
  std::vector<double> values;
  for (std::size_t row = 0; index < names.size() && row < rows.size(); ++row) values.push_back(rows[row][index]);
  return values;
}

std::vector<double> usual_times(std::vector<Leg> const& legs) {
  constexpr int kRows = 50;
  std::vector<double> times{0};
  for (Leg const& leg : legs) {
    double const start = times.back();
    for (int i = 1; i <= kRows; ++i)
      times.push_back(start + leg.duration * (leg.holds() ? std::pow(10, (i - kRows) / 7.0) : 1.0 * i / kRows));
  }
  return times;
}

PointPath drive_point(Material const& material, PointStart const& start, std::vector<Leg> const& legs,
                      std::vector<double> const& times) {
  Driver driver(material, start, legs);
  auto next = times.begin();
  for (Leg const& leg : legs) {
    if (!driver.follow(leg, next, times.end())) return driver.path;
  }
  return driver.path;
}

}  // namespace highfill
