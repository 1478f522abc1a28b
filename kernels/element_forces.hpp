// The element kernel: nodes in, strain, stress, forces out. Every element and law goes through it.
#pragma once

#include "kernels/assumed_strain.hpp"
#include "kernels/element_sweep.hpp"
#include "kernels/kinematics.hpp"
#include "kernels/lane_tally.hpp"
#include "kernels/material_points.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

/// What a sweep does, known at run time.
struct Options {
  static constexpr bool knows_assumed_strain = true, knows_stiffness_control = true;
  bool finite_strain, dynamic, keeps_state, assesses;

  HIGHFILL_INLINE explicit Options(ElementSweep const& sweep)
      : finite_strain(sweep.finite_strain),
        dynamic(sweep.purpose == Purpose::kDynamic),
        keeps_state(dynamic || sweep.purpose == Purpose::kCommit),
        assesses(sweep.purpose == Purpose::kAssess) {}
};

/// The same, known at compile time, for the two purposes that take the time. Dynamics has a kernel for each
/// hourglass control, since both together would cost it registers.
template <bool Dynamic, bool FiniteStrain, bool KnowsAssumedStrain = true>
struct HotOptions {
  static constexpr bool finite_strain = FiniteStrain, dynamic = Dynamic, keeps_state = Dynamic, assesses = false;
  static constexpr bool knows_assumed_strain = KnowsAssumedStrain,
                        knows_stiffness_control = !(Dynamic && KnowsAssumedStrain);
};

/// Returns choose(the HotOptions of this block and sweep).
template <bool WithDynamics, class Choose>
auto for_hot_options(ElementBlock const& block, ElementSweep const& sweep, Choose const& choose) {
  if constexpr (WithDynamics) {
    if (sweep.purpose == Purpose::kDynamic && block.form.assumed_strain)
      return sweep.finite_strain ? choose(HotOptions<true, true>()) : choose(HotOptions<true, false>());
    if (sweep.purpose == Purpose::kDynamic)
      return sweep.finite_strain ? choose(HotOptions<true, true, false>()) : choose(HotOptions<true, false, false>());
  }
  return sweep.finite_strain ? choose(HotOptions<false, true>()) : choose(HotOptions<false, false>());
}

/// The block's, but known to the compiler where it can be.
template <class T, class Element, class Material>
HIGHFILL_INLINE FieldLayout layout_of(ElementBlock const& block, Material const& material) {
  return {Element::kFixed ? Element::kPoints : block.layout.points, material.states(), kPackWidth<T>,
          Element::kFixed ? Element::kHourglassFields : block.layout.own};
}

template <class T, class Element, class Material, class Choices>
class ElementKernel {
  using Point = typename Material::template Point<T>;

 public:
  HIGHFILL_INLINE ElementKernel(ElementBlock const& block, Material const& material, Choices const& options,
                                ElementSweep const& sweep, ElementTally& tally)
      : block_(block), material_(material), options_(options), sweep_(sweep), tally_(tally) {}

  /// Works on the element at this index in the block, or the pack that starts with it. `count` lanes are real.
  HIGHFILL_INLINE void operator()(int index, int count) {
    FieldLayout const layout = layout_of<T, Element>(block_, material_);
    Fields<T> const fields = layout.fields_at<T>(block_.fields, index);
    Dof const* const dofs = block_.corner_dofs<T>(index, 0);
    int const place = block_.first_place + index;
    T live = live_lanes<T>(count);
    if constexpr (Material::kOnHost) {
      deleted_ = block_.deleted(fields);
      live = select(deleted_, T{}, live);
    }
    double const dt = options_.dynamic ? sweep_.dt : 1.0;

    Vector<T> position[kNodes], motion[kNodes];
    HIGHFILL_UNROLL
    for (int a = 0; a < kNodes; ++a) {
      if (!Element::kFixed && a >= block_.nodes) break;
      position[a] = NodeAccess<T>::gather(sweep_.position, dofs + std::ptrdiff_t{a} * kPackWidth<T>);
      motion[a] = NodeAccess<T>::gather(sweep_.motion, dofs + std::ptrdiff_t{a} * kPackWidth<T>);
      if (options_.finite_strain && !options_.dynamic) position[a] = position[a] + motion[a];
    }
    if constexpr (Material::kGeneral) {
      if (block_.strain_ramp.rate > 0) ramp_strain(dofs, position, motion);
    }
    Element element(block_, position, motion);

    Point points[kPoints];
    T viscosity{};
    if (options_.dynamic && kFindsStepFirst)
      viscosity = find_stable_step(element, points, fields.get(layout.inverse_corner_mass()));
    Sym<T> stress[kPoints];
    Tensor<T> rotation{};
    Mask<T> sound = element.volume(0) > 0.0;
    for (int i = 0; i < point_count(); ++i) {
      Tensor<T> gradient = dt * element.gradient(i);
      stress[i] = fields.get_sym(layout.point(i) + FieldLayout::kStress);
      if (options_.finite_strain) {
        gradient = options_.dynamic ? short_midpoint_gradient(gradient) : midpoint_gradient(gradient);
        rotation = rotation_of(gradient);
        stress[i] = rotated(rotation, stress[i]);
      }
      points[i].strain = symmetric_part(gradient);
      if (options_.finite_strain && !options_.dynamic)
        points[i].strain = rotated(rotation_of(0.5 * gradient), points[i].strain);
      if constexpr (Element::kKernel == Formulation::Kernel::kPlane) {
        if (!block_.form.axisymmetric)
          points[i].strain.zz = block_.form.thinning * (points[i].strain.xx + points[i].strain.yy);
      }
      points[i].stress = stress[i];
      if constexpr (Material::kOnHost)
        material_.locate(points[i], i, position, gradient, rotation, whole_volume(element), place, count);
      for (int s = 0; s < layout.states; ++s)
        points[i].state[s] = fields.get(layout.point(i) + FieldLayout::kState + s);
      if constexpr (Material::kGeneral) {
        if (options_.finite_strain) material_.turn_state(points[i], rotation);
      }
      sound = sound & (element.volume(i) > 0.0);
    }
    if (kPoints > 1 && block_.form.b_bar) {
      T const dilation = mean(element, [&](int i) { return trace(points[i].strain); });
      for (int i = 0; i < point_count(); ++i)
        points[i].strain = add_isotropic(points[i].strain, (dilation - trace(points[i].strain)) / 3.0);
    }
    if constexpr (Material::kOnHost) sound = sound | deleted_;
    if (options_.finite_strain && any(!sound)) note_fault<T>(tally_, Fault::kInverted, !sound, place);

    if (options_.assesses) assess(element, points, live, place);
    auto const elastic = material_.before(points[0]);
    Sym<T> const stress_before = stress[0];
    material_.update(points, point_count(), sweep_.clock);

    for (int i = 0; i < point_count(); ++i) {
      if (any(points[i].response.failed)) note_fault<T>(tally_, Fault::kNoReturn, points[i].response.failed, place);
      if (options_.keeps_state) {
        account(points[i], stress[i], live * element.volume(i), place);
        if constexpr (Material::kGeneral) {
          if (!sweep_.clock.discards_strain) material_.keep_strain(points[i], stress[i]);
        }
        serialize(points[i], element.volume(i), fields, layout.point(i));
      } else if constexpr (Material::kGeneral) {
        if (material_.check_moduli(points[i], fields, layout.point(i) + FieldLayout::kState)) tally_.outgrown = true;
      }
      stress[i] = points[i].stress;
    }
    if (options_.dynamic) {
      if (!kFindsStepFirst) viscosity = find_stable_step(element, points, fields.get(layout.inverse_corner_mass()));
      add_viscosity(element, points, viscosity, live, stress);
    }
    if constexpr (Element::kHourglassFields > 0) {
      T const retained = live * points[0].response.shear_retained;
      T const power = has_assumed_strain()
                          ? element.resist_bending(fields.from(layout.hourglass()), options_.keeps_state, elastic, dt,
                                                   hourglass_return(points[0], stress_before, elastic, live))
                          : element.resist_hourglassing(fields, layout.hourglass(), options_, elastic.shear * dt,
                                                        rotation, retained);
      if (options_.keeps_state) lanes_.hourglass_work += dt * live * power;
    }

    Vector<T> force[kNodes];
    for (int i = 0; i < point_count(); ++i) stress[i] = live * stress[i];
    element.forces(stress, force);
    HIGHFILL_UNROLL
    for (int a = 0; a < kNodes; ++a) {
      if (!Element::kFixed && a >= block_.nodes) break;
      pass_to_node(sweep_, dofs + std::ptrdiff_t{a} * kPackWidth<T>, force[a]);
    }
  }

  HIGHFILL_INLINE void finish() const { lanes_.add_to(tally_); }

 private:
  static constexpr int kNodes = Element::kNodes, kPoints = Element::kPoints;  // at most

  /// With fixed moduli a CPU can take the roots of the stable step while it finds the stress. A GPU lacks the
  /// registers, but under assumed strain it spills unless it does so.
  static constexpr bool kFindsStepFirst =
      !Material::kGeneral && (kLanesOf<T> != 1 || !Choices::knows_stiffness_control);

  HIGHFILL_INLINE int point_count() const { return Element::kFixed ? kPoints : block_.layout.points; }

  HIGHFILL_INLINE bool has_assumed_strain() const {
    return Choices::knows_assumed_strain && (!Choices::knows_stiffness_control || block_.form.assumed_strain);
  }

  template <class S>
  HIGHFILL_INLINE HourglassReturn<T> hourglass_return(Point const& point, Sym<T> const& before,
                                                      Moduli<S> const& elastic, T live) const {
    Moduli<S> mean = elastic;
    T scale = live;
    if constexpr (Material::kGeneral) {
      mean = {0.5 * (elastic.bulk + point.moduli.bulk), 0.5 * (elastic.shear + point.moduli.shear)};
      if (material_.keeps_elastic_strain()) scale *= point.moduli.shear / elastic.shear;
    }
    return {block_.material.envelope, mean, before, point.strain, point.stress, point.response.shear_retained, scale};
  }

  /// With a the ramp, the element's own displacement is a u, and that changes by a0 du + (a1 - a0) u1 (Abaqus Analysis
  /// User's Guide 11.2.1).
  HIGHFILL_INLINE void ramp_strain(Dof const* dofs, Vector<T>* position, Vector<T>* motion) const {
    StrainRamp const& ramp = block_.strain_ramp;
    double const before = ramp.rate * sweep_.clock.step_time, rise = ramp.rate * sweep_.clock.dt;
    HIGHFILL_UNROLL
    for (int a = 0; a < kNodes; ++a) {
      if (!Element::kFixed && a >= block_.nodes) break;
      Vector<T> whole = NodeAccess<T>::gather(ramp.base, dofs + std::ptrdiff_t{a} * kPackWidth<T>);
      if (options_.finite_strain) {
        whole = position[a] - whole;
        position[a] = position[a] - (1 - before - rise) * whole;
      } else if (!options_.dynamic) {
        whole = whole + motion[a];
      }
      motion[a] = before * motion[a] + (options_.dynamic ? ramp.rate : rise) * whole;
    }
  }

  HIGHFILL_INLINE T whole_volume(Element const& element) const {
    T volume{};
    for (int i = 0; i < point_count(); ++i) volume += element.volume(i);
    return volume;
  }

  template <class OfPoint>
  HIGHFILL_INLINE T mean(Element const& element, OfPoint const& value) const {
    if constexpr (kPoints == 1) return value(0);
    T sum{}, volume{};
    for (int i = 0; i < point_count(); ++i) {
      sum += element.volume(i) * value(i);
      volume += element.volume(i);
    }
    return sum / volume;
  }

  HIGHFILL_INLINE void serialize(Point& point, T volume, Fields<T> const& fields, int first) const {
    if constexpr (Material::kGeneral) material_.store_moduli(point);
    fields.set_sym(first + FieldLayout::kStress, point.stress);
    fields.set(first + FieldLayout::kVolume, volume);
    for (int s = 0; s < material_.states(); ++s) fields.set(first + FieldLayout::kState + s, point.state[s]);
  }

  /// Work by the trapezium rule, and the part of it that elasticity stores.
  HIGHFILL_INLINE void account(Point const& point, Sym<T> const& before, T volume, int place) {
    auto elastic = material_.before(point);
    if constexpr (Material::kGeneral)
      elastic = {0.5 * (elastic.bulk + point.moduli.bulk), 0.5 * (elastic.shear + point.moduli.shear)};
    Sym<T> const sum = before + point.stress, change = point.stress - before;
    T const work = contract(sum, point.strain);
    T const stored = contract(sum, change) - (elastic.lame() / (3 * elastic.bulk)) * trace(sum) * trace(change);
    lanes_.stress_work += 0.5 * volume * work;
    lanes_.elastic_work += material_.stores_all_work() ? 0.5 * volume * work : (0.25 / elastic.shear) * volume * stored;
    Mask<T> const broken = !(magnitude(stored) < kHuge * kHuge);
    if (any(broken)) note_fault<T>(tally_, Fault::kNotFinite, broken, place);
  }

  HIGHFILL_INLINE auto stiffest(Point const* points) const {
    auto elastic = material_.after(points[0]);
    for (int i = 1; i < point_count(); ++i) {
      auto const other = material_.after(points[i]);
      elastic = {larger(elastic.bulk, other.bulk), larger(elastic.shear, other.shear)};
    }
    return elastic;
  }

  HIGHFILL_INLINE T volume_rate_of(Element const& element) const {
    return mean(element, [&](int i) { return trace(symmetric_part(element.gradient(i))); });
  }

  /// Notes the stable step, and returns the bulk viscosity.
  HIGHFILL_INLINE T find_stable_step(Element const& element, Point const* points, T inverse_mass) {
    Damping const damping{sweep_.linear_viscosity, sweep_.quadratic_viscosity, block_.stiffness_damping};
    StableTimeStep<T> own = stable_time_step(element.stiffness(stiffest(points), has_assumed_strain()), inverse_mass,
                                             damping, volume_rate_of(element));
    if constexpr (Material::kOnHost)
      own = {select(deleted_, T{}, own.viscosity), select(deleted_, T{}, own.decay),
             select(deleted_, T{}, own.undamped_squared)};
    if (any(own.exceeds(lanes_.fastest))) lanes_.fastest = larger(lanes_.fastest, own.rate());
    return own.viscosity;
  }

  /// Bulk viscosity and Rayleigh damping act on the nodes, but are no part of the stress that is kept.
  HIGHFILL_INLINE void add_viscosity(Element const& element, Point const* points, T viscosity, T live, Sym<T>* stress) {
    auto const elastic = stiffest(points);
    double const beta = block_.stiffness_damping;
    T const volume_rate = volume_rate_of(element);
    for (int i = 0; i < point_count(); ++i) {
      T tension = viscosity * volume_rate, power{};
      if (beta > 0) {
        Sym<T> const rate = deviator(symmetric_part(element.gradient(i)));
        stress[i] = stress[i] + (2 * beta * elastic.shear) * rate;
        tension += beta * elastic.bulk * volume_rate;
        power = 2 * beta * elastic.shear * contract(rate, rate);
      }
      stress[i] = add_isotropic(stress[i], tension);
      lanes_.viscous_work += sweep_.dt * live * element.volume(i) * (power + tension * volume_rate);
    }
  }

  /// The integration error is the difference between taking the increment whole and in two halves.
  HIGHFILL_INLINE void assess(Element const& element, Point const* points, T live, int place) {
    Clock const half = sweep_.clock.lasting(0.5 * sweep_.clock.dt);
    for (int i = 0; i < point_count(); ++i) {
      Point tries[2] = {points[i], points[i]};
      tries[1].strain = 0.5 * points[i].strain;
      material_.update(tries, 1, sweep_.clock);
      if constexpr (Material::kOnHost) Material::take_half(tries[1], true);
      if constexpr (Material::kGeneral) material_.aim_fields(tries[1], points[i], 0.5);
      material_.update(tries + 1, 1, half);
      Sym<T> bend = tries[1].stress - 0.5 * (points[i].stress + tries[0].stress);
      if constexpr (Material::kGeneral) {
        material_.aim_fields(tries[1], points[i], 1);
        // Moduli that follow a field bend the path of stress, but while it is elastic the path does not matter.
        if (material_.keeps_elastic_strain()) bend = select(tries[0].response.shear_retained < 1.0, bend, Sym<T>{});
      }
      if constexpr (Material::kOnHost) Material::take_half(tries[1], false);
      material_.update(tries + 1, 1, half.after());
      auto const elastic = material_.after(tries[0]);
      Sym<T> const trial = elastic.trial(points[i].stress, tries[0].strain);
      auto const size = [](Sym<T> const& a) { return contract(a, a); };
      T const volume = live * element.volume(i);
      lanes_.error += volume * size(tries[1].stress - tries[0].stress);
      if (options_.finite_strain) {
        // The midpoint rule errs with the size of the strain and the spin, even in an elastic material.
        Tensor<T> const& l = element.gradient(i);
        lanes_.error +=
            0.05 * volume * (dot(l.x, l.x) + dot(l.y, l.y) + dot(l.z, l.z)) * size(tries[0].stress - points[i].stress);
      }
      if constexpr (Material::kGeneral)
        lanes_.error +=
            volume * squared(material_.path_error(points[i], tries[0])) * size(tries[0].stress - points[i].stress);
      lanes_.bend += volume * size(bend);
      // With a floor, so that an increment that is only rounding shows no error.
      lanes_.change += volume * (size(tries[0].stress - points[i].stress) + 1e-14 * size(points[i].stress));
      lanes_.elastic_change += volume * size(trial - points[i].stress);
      lanes_.carried += volume * size(points[i].stress);

      Sym<T> const relieved = trial - tries[0].stress;
      T const flow = larger(mises(relieved) / (3 * elastic.shear), magnitude(pressure(relieved)) / elastic.bulk);
      note_fault<T>(tally_, Fault::kNotFinite, !(size(trial) < kHuge * kHuge), place);
      for (int l = 0; l < kLanesOf<T>; ++l) {
        if (!(lane(flow, l) > tally_.largest_flow)) continue;
        tally_.largest_flow = lane(flow, l);
        tally_.flow_place = place + l;
      }
    }
  }

  ElementBlock const& block_;
  Material const material_;
  Choices const options_;
  ElementSweep const sweep_;
  ElementTally& tally_;
  LaneTally<T> lanes_;
  Mask<T> deleted_{};  // of the elements in hand, where a user's routine can delete them
};

}  // namespace highfill
