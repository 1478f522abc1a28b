// The definition of update_points, for the files that instantiate it.
#pragma once

#include "materials/point.hpp"

namespace highfill {

template <class Chosen, class T>
HIGHFILL_OUT_OF_LINE void update_by(Chosen const& given, Clock const& clock, MaterialPoint<T>& point) {
  Chosen const law = given;  // a copy, which no store to the point can change
  Sym<T> stress = point.stress;
  T state[Chosen::kStates + 1];
  for (int i = 0; i < Chosen::kStates; ++i) state[i] = point.state[i];
  point.response = law.update(Sym<T>(point.strain), stress, state, clock);
  point.moduli = law.moduli(stress, state).template as<T>();
  point.stress = stress;
  for (int i = 0; i < Chosen::kStates; ++i) point.state[i] = state[i];
}

/// Calls visit(parameters, rows, lanes) for each set of field values that a pack has.
template <class T, class Visit>
HIGHFILL_INLINE void for_each_parameter_set(ConstitutiveModel const& material, T const* fields, Visit const& visit) {
  MaterialParameters parameters = material.parameters;
  TableRow rows[kMostVaryingRows];
  Mask<T> done{};
  for (int i = 0; i < kLanesOf<T>; ++i) {
    if (lane(done, i)) continue;
    double at[kMostFieldSlots];
    Mask<T> alike = every_lane<T>();
    for (int field = 0; field < material.grid.fields; ++field)
      alike = alike & (fields[field] == (at[field] = lane(fields[field], i)));
    material.grid.blend(at, parameters, rows);
    visit(parameters, rows, alike);
    done = done | alike;
  }
}

/// When linear moduli change, the elastic strain is kept.
template <class T>
HIGHFILL_OUT_OF_LINE void follow_moduli(ConstitutiveModel const& material, MaterialPoint<T>& point) {
  T const* const before = point.state + material.map.fields + material.first_grid_field();
  T const* const after = before + material.map.field_count;
  Mask<T> changed{};
  for (int i = 0; i < material.grid.fields; ++i) changed = changed | (before[i] != after[i]);
  if (!any(changed)) return;
  bool const one_sided = material.parameters.is<OneSidedParameters>();
  Sym<T> linear = one_sided ? sym_at(point.state) : point.stress;
  for_each_parameter_set(material, before, [&](MaterialParameters const& parameters, TableRow*, Mask<T> lanes) {
    Sym<T> strain = linear;
    linear_stiffness(parameters.elasticity).solve(strain);
    linear = select(Mask<T>(lanes & changed), strain, linear);
  });
  for_each_parameter_set(material, after, [&](MaterialParameters const& parameters, TableRow*, Mask<T> lanes) {
    linear = select(Mask<T>(lanes & changed), linear_stiffness(parameters.elasticity).stress_of(linear), linear);
  });
  if (one_sided) {
    put(linear, point.state);
  } else {
    point.stress = linear;
  }
}

template <class T>
HIGHFILL_OUT_OF_LINE void update_with_fields(ConstitutiveModel const& material, Clock const& clock,
                                             MaterialPoint<T>& point) {
  if (material.grid.moduli_vary && !material.parameters.is_porous()) follow_moduli(material, point);
  for_each_parameter_set(material, point.state + material.map.next_fields() + material.first_grid_field(),
                         [&](MaterialParameters const& parameters, TableRow* rows, Mask<T> lanes) {
                           parameters.prepare_tables(rows);
                           MaterialPoint<T> own;
                           own.strain = point.strain;
                           own.stress = point.stress;
                           for (int i = 0; i < material.map.of_law; ++i) own.state[i] = point.state[i];
                           visit_variant(parameters.law, [&](auto const& law) { law.follow_tables(rows, own.state); });
                           visit_variant(make_law(parameters, rows, rows),
                                         [&](auto const& law) { update_by(law, clock, own); });
                           point.stress = select(lanes, own.stress, point.stress);
                           for (int i = 0; i < material.map.of_law; ++i)
                             point.state[i] = select(lanes, own.state[i], point.state[i]);
                           point.response = {select(lanes, own.response.shear_retained, point.response.shear_retained),
                                             Mask<T>(point.response.failed | (lanes & own.response.failed))};
                           point.moduli = {select(lanes, own.moduli.bulk, point.moduli.bulk),
                                           select(lanes, own.moduli.shear, point.moduli.shear)};
                         });
}

template <class T>
HIGHFILL_INLINE void update_in_own_axes(ConstitutiveModel const& material, Clock const& clock,
                                        MaterialPoint<T>& point) {
  if (material.grid.fields > 0) {
    point.response = Response<T>{};
    point.moduli = Moduli<T>{};
    update_with_fields(material, clock, point);
  } else {
    visit_variant(material.law, [&](auto const& law) { update_by(law, clock, point); });
  }
}

/// Finds the strain through the thickness that leaves no stress there, by iterating around the solid's law (Dodds
/// 1987). The point comes with a first guess at it.
template <class T>
HIGHFILL_OUT_OF_LINE void update_in_plane_stress(ConstitutiveModel const& material, Clock const& clock,
                                                 MaterialPoint<T>& point) {
  constexpr double kTolerance = 100 * kReturnTolerance;  // above the noise of the law's own iteration
  Sym<T> const stress = point.stress;
  T state[kMostLawStates];
  for (int i = 0; i < material.map.of_law; ++i) state[i] = point.state[i];
  update_in_own_axes(material, clock, point);

  T const guess = point.strain.zz, sign = select(point.stress.zz > 0.0, splat<T>(1), splat<T>(-1));
  T const modulus = point.moduli.constrained_modulus();
  T const scale = root(contract(stress, stress)) + modulus * root(contract(point.strain, point.strain)) +
                  magnitude(point.stress.zz) + kTiny;
  Mask<T> const failed = find_root(T{}, modulus, kTolerance * scale, [&](T thinning) {
    if (any(guess - sign * thinning != point.strain.zz)) {
      point.strain.zz = guess - sign * thinning;
      point.stress = stress;
      for (int i = 0; i < material.map.of_law; ++i) point.state[i] = state[i];
      update_in_own_axes(material, clock, point);
    }
    return sign * point.stress.zz;
  });
  point.stress.zz = T{};
  point.response.failed = point.response.failed | failed;
}

template <class T>
HIGHFILL_ON_BOTH void update_points(ConstitutiveModel const& material, Clock const& clock, MaterialPoint<T>* points,
                                    int count) {
  StateMap const& map = material.map;
  for (MaterialPoint<T>* point = points; point != points + count; ++point) {
    Sym<T> strain = point->strain;
    if (map.axes != kAbsent) {
      Tensor<T> const axes = axes_at(point->state + map.axes);
      point->strain = rotated(axes, strain);
      point->stress = rotated(axes, point->stress);
    }
    if (material.parameters.plane_stress) {
      update_in_plane_stress(material, clock, *point);
      strain.zz = point->strain.zz;  // the material's third axis is normal to the plane
    } else {
      update_in_own_axes(material, clock, *point);
    }
    if (map.axes != kAbsent) point->stress = rotated(transpose(axes_at(point->state + map.axes)), point->stress);
    point->strain = strain;
    for (int i = 0; i < map.field_count; ++i) point->state[map.fields + i] = point->state[map.next_fields() + i];
    if (map.void_ratio != kAbsent && !clock.discards_strain)
      point->state[map.void_ratio] +=
          (1.0 + point->state[map.void_ratio]) * trace(strain) * secant_of_exp(trace(strain));
  }
}

}  // namespace highfill
