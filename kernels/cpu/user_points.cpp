// The element kernels for a material with user subroutines, which takes a pack's points one by one.
#include <vector>

#include "kernels/cpu/element_packs.hpp"
#include "kernels/formulations.hpp"
#include "materials/host_law.hpp"

namespace highfill {
namespace {

Vector<double> lane_of(Vector<Pack> const& v, int i) { return {v.x[i], v.y[i], v.z[i]}; }
Tensor<double> lane_of(Tensor<Pack> const& a, int i) { return {lane_of(a.x, i), lane_of(a.y, i), lane_of(a.z, i)}; }
Sym<double> lane_of(Sym<Pack> const& a, int i) { return {a.xx[i], a.yy[i], a.zz[i], a.xy[i], a.xz[i], a.yz[i]}; }

struct UserPoint : MaterialPoint<Pack, std::vector<Pack>> {
  PointContext<Pack> where;
  int place = 0, live = 0;
  ModuliEstimate estimate = ModuliEstimate::kNone;
};

class LaneByLaneLaw : public BufferedLaw {
 public:
  static constexpr bool kOnHost = true;

  template <class T>
  using Point = UserPoint;

  LaneByLaneLaw(ElementBlock const& block, ElementSweep const& sweep)
      : BufferedLaw(block),
        block_(block),
        estimate_(sweep.purpose == Purpose::kTrial                    ? ModuliEstimate::kAlongTheStrain
                  : sweep.purpose == Purpose::kCommit || sweep.probes ? ModuliEstimate::kFully
                                                                      : ModuliEstimate::kNone),
        finite_strain_(sweep.finite_strain) {}

  void locate(UserPoint& point, int number, Vector<Pack> const* nodes, Tensor<Pack> const& gradient,
              Tensor<Pack> const& rotation, Pack volume, int place, int live) const {
    Vector<double> const& centre = block_.on_host.centre;
    Vector<Pack> position{splat<Pack>(centre.x), splat<Pack>(centre.y), splat<Pack>(centre.z)};
    for (int a = 0; a < block_.nodes; ++a) position = position + block_.shape_value(number, a) * nodes[a];
    point.where = {position,   length_of(volume, nodes),
                   gradient,   finite_strain_ ? rotation : unturned(),
                   number + 1, finite_strain_};
    point.state.resize(map_.count);
    point.place = place;
    point.live = std::min(live, kLanes);
    point.estimate = estimate_;
  }

  /// The first half of an increment takes all its spin, as the stress has done.
  static void take_half(UserPoint& point, bool first) {
    Tensor<Pack> const half = full(point.strain);
    point.where.gradient = first ? point.where.gradient - half : half;
    if (!first) point.where.rotation = unturned();
  }

  void update(UserPoint* points, int count, Clock const& clock) const {
    thread_local std::vector<double> state;
    state.resize(map_.count);
    for (UserPoint* point = points; point != points + count; ++point) {
      PointContext<Pack> const& where = point->where;
      HostPoint one{};
      Response<double> response{};
      Pack stress[6];
      for (int i = 0; i < kLanes; ++i) {
        if (i < point->live) {  // padding repeats the last
          for (int s = 0; s < map_.count; ++s) state[s] = point->state[s][i];
          one = {{lane_of(where.position, i), where.length[i], lane_of(where.gradient, i), lane_of(where.rotation, i),
                  where.number, where.finite_strain},
                 block_.on_host.labels[point->place + i],
                 lane_of(point->strain, i),
                 lane_of(point->stress, i),
                 state.data(),
                 {}};
          response = block_.on_host.law->update(one, clock, point->estimate);
        }
        double components[6];
        put(one.stress, components);
        for (int c = 0; c < 6; ++c) stress[c][i] = components[c];
        for (int s = 0; s < map_.count; ++s) point->state[s][i] = state[s];
        point->strain.zz[i] = one.strain.zz;  // which plane stress changes
        point->moduli.bulk[i] = one.moduli.bulk;
        point->moduli.shear[i] = one.moduli.shear;
        point->response.shear_retained[i] = response.shear_retained;
        point->response.failed[i] = response.failed ? -1 : 0;
      }
      point->stress = sym_at(stress);
    }
  }

 private:
  /// CELENT. A ring's section is its volume over the circle through its centre (Pappus).
  Pack length_of(Pack volume, Vector<Pack> const* nodes) const {
    double const share = block_.form.masses != nullptr ? 0.5 : 1;  // only quadratic elements have those
    if (block_.form.kernel != Formulation::Kernel::kPlane) return share * exponential(logarithm(volume) / 3.0);
    Pack depth = splat<Pack>(block_.form.axisymmetric ? 0 : block_.form.thickness);
    for (int a = 0; a < block_.nodes && block_.form.axisymmetric; ++a) depth += (2 * M_PI / block_.nodes) * nodes[a].x;
    return share * root(larger(volume / depth, Pack{}));
  }

  static Tensor<Pack> unturned() { return full(add_isotropic(Sym<Pack>{}, splat<Pack>(1))); }

  ElementBlock const& block_;
  ModuliEstimate estimate_;
  bool finite_strain_;
};

template <class Element>
void user_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep, ElementTally& tally) {
  auto const turn = block.on_host.law->turn();
  sweep_packs<Element>(block, LaneByLaneLaw(block, sweep), Options(sweep), run, sweep, tally);
}

}  // namespace

RunKernel user_kernel(ElementBlock const& block) {
  return for_formulation<Pack>(
      block, [](auto* element) -> RunKernel { return user_forces<std::remove_pointer_t<decltype(element)>>; });
}

}  // namespace highfill
