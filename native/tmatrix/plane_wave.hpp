// The coefficients of plane waves over a group of azimuthal orders.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "special/angular.hpp"
#include "tmatrix/modes.hpp"

namespace scatterwave {

// Plane waves in the particle's frame. The plane through the axis and the direction of travel is a mirror plane, so
// a cross section is that of the θ polarisation times its share of the intensity, plus that of the φ polarisation.
struct Incidence {
  std::vector<double> cosines, sines, thetaShares;

  [[nodiscard]] int count() const { return static_cast<int>(cosines.size()); }
};

enum Polarization : std::uint8_t { kTheta, kPhi };
inline constexpr Polarization kPolarizations[] = {kTheta, kPhi};

// Where a table of coefficients keeps those of a wave.
constexpr int waveRow(int wave, Polarization polarization, int system) { return 4 * wave + 2 * polarization + system; }

// In the particle's frame, a unit wave at polar angle θ and azimuth 0 has the coefficients √(8π) (−1)^m i^(n−1) v when
// E is along θ̂, with v = A_n π_n for magnetic modes and A_n τ_n for electric ones. Along φ̂ the two swap, and the
// factor gains −i. GroupMatrix absorbs the powers of i, so only the real vectors v are kept.
template <class Real = double>
class PlaneWaveTable {
 public:
  using W = Wide<Real>;

  PlaneWaveTable(Modes modes, int order, std::span<const Real> cosines, std::span<const Real> sines)
      : mirror_(modes.mirror), order_(order), vectors_(4 * static_cast<int>(cosines.size()), modes.count(order)) {
    angularFunctions<Real>(modes.firstM, order, cosines, sines, [&](int n, int wave, const Angular<W>& value) {
      for (const bool electric : {false, true}) {
        const int system = modes.system(n, electric), index = modes.index(n, electric);
        vectors_[waveRow(wave, kTheta, system)][index] = electric ? value.tau : value.pi;
        vectors_[waveRow(wave, kPhi, system)][index] = electric ? value.pi : value.tau;
      }
    });
  }

  // For a matrix of the same azimuthal orders.
  [[nodiscard]] bool covers(const GroupMatrix& t) const { return order_ >= t.order && mirror_ == t.modes.mirror; }
  [[nodiscard]] int rows() const { return vectors_.rows(); }
  [[nodiscard]] const W* vector(int wave, Polarization polarization, int system) const {
    return vectors_[waveRow(wave, polarization, system)];
  }

 private:
  bool mirror_;
  int order_;
  Table<W> vectors_;
};

}  // namespace scatterwave
