// The coefficients of plane waves over a group of azimuthal orders.
#pragma once

#include <span>
#include <vector>

#include "special/angular.hpp"
#include "tmatrix/modes.hpp"

namespace scatterwave {

// In the particle's frame, a unit wave at polar angle θ and azimuth 0 has the coefficients √(8π) (−1)^m i^(n−1) v when
// E is along θ̂, with v = A_n π_n for magnetic modes and A_n τ_n for electric ones. Along φ̂ the two swap, and the
// factor gains −i. GroupMatrix absorbs the powers of i, so only the real vectors v are kept.
class PlaneWaveTable {
 public:
  enum Polarization : std::uint8_t { kTheta, kPhi };

  PlaneWaveTable(Modes modes, int order, std::span<const double> cosines, std::span<const double> sines)
      : modes_(modes), order_(order), vectors_(4 * static_cast<int>(cosines.size()), modes.count(order)) {
    angularFunctions<double>(modes.firstM, order, cosines, sines, [&](int n, int wave, const Angular<Pack>& value) {
      for (const bool electric : {false, true}) {
        const int system = modes.system(n, electric), index = modes.index(n, electric);
        vectors_[row(wave, kTheta, system)][index] = electric ? value.tau : value.pi;
        vectors_[row(wave, kPhi, system)][index] = electric ? value.pi : value.tau;
      }
    });
  }

  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] const Pack* vector(int wave, Polarization polarization, int system) const {
    return vectors_[row(wave, polarization, system)];
  }

 private:
  static int row(int wave, Polarization polarization, int system) { return 4 * wave + 2 * polarization + system; }

  Modes modes_;
  int order_;
  Table<Pack> vectors_;
};

}  // namespace scatterwave
