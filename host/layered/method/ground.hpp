// The elastic ground with its tunnel, factorised once.
//
// Above and below the tunnel each pair of harmonics is a chain of small matrices, which is eliminated towards it. In
// its own layers the opening and the lining couple the harmonics across it, though not the even with the odd.
#pragma once

#include <memory>

#include "host/layered/method/lining.hpp"
#include "host/support/threads.hpp"

namespace highfill::layered {

class Ground {
 public:
  /// The first two must outlive it.
  Ground(Problem const& problem, Series const& series, Threads threads);
  Ground(Ground const&) = delete;
  Ground& operator=(Ground const&) = delete;
  ~Ground();

  std::optional<Lining> const& lining() const { return lining_; }

  Amplitudes no_forces() const;
  Amplitudes loads() const;
  Amplitudes displacement_under(Amplitudes forces) const;

  double settlement(Amplitudes const& displacement, double x, double y, double z = 0) const;

  /// As Lining::resultants, where the section at y cuts the strip.
  std::array<double, 2> resultants(Amplitudes const& displacement, int strip, double y) const;

 private:
  struct Factors;
  class Coupler;

  /// A sum of amplitudes, as their indices and weights.
  using Terms = std::vector<std::pair<std::size_t, double>>;

  /// The strip's eight amplitudes in one harmonic along, from the even harmonics across or from the odd.
  std::array<Terms, 8> strip_terms(int along, int parity, int strip) const;
  int layer_of(int strip) const;
  int parities() const { return series_.waves[kAcross].symmetric ? 1 : 2; }
  std::size_t rotation(int along, int parity, int line) const;

  void factorise(int along, int parity, Factors& factors) const;
  void solve(int along, int parity, Factors const& factors, Amplitudes& forces) const;

  Problem const& problem_;
  Series const& series_;
  Threads threads_;
  std::optional<Lining> lining_;
  int first_coupled_, end_coupled_;  // the tunnel's layers; both at the rock if there is none
  std::vector<Factors> factors_;     // for each harmonic along and parity across
};

}  // namespace highfill::layered
