// What a caller asks of the particle solvers, and what they answer at each wavelength.
#pragma once

#include <cstdint>
#include <limits>

#include "core/complex.hpp"

namespace scatterwave {

// A particle at one wavelength, to more digits than a double so that forming these numbers loses nothing.
struct Optics {
  DoubleDouble size;            // the wavenumber in the medium times the outer radius
  Complex<DoubleDouble> index;  // relative to the medium

  // The same, moved by a few roundoffs. A solve repeated here shows how much the result hangs on its last digits.
  [[nodiscard]] Optics nudged(int parts) const {
    const DoubleDouble factor = DoubleDouble{1} + 2 * roundoffOf(parts == 1 ? 1 : 2);
    return {size * factor, index * factor};
  }
  // Then nothing scatters, and no error is relative to nothing.
  [[nodiscard]] bool transparent() const { return magnitude(index + -1.0) == 0; }
};

// s² − 1, accurate in both parts when s is near 1 and when it is near the imaginary axis.
template <class Real>
Complex<Real> contrastOf(const Complex<Real>& s) {
  return {mulSub(s.im, s.im, (s.re - 1.0) * (s.re + 1.0)), s.re * s.im * 2.0};
}

enum class Integrands : std::uint8_t { Stable, Textbook };

inline constexpr int kAutomatic = -1;

// Results are doubles, each summed from many terms.
inline constexpr double kResultRounding = 2e-15;

struct Settings {
  double tolerance = 0;  // 0 runs once and estimates nothing
  Integrands integrands = Integrands::Stable;
  int parts = kAutomatic;  // the doubles in each number: 1, 2 or 3
  int order = kAutomatic;
  int besselOrder = kAutomatic;
  int nodes = kAutomatic;
  int azimuthalOrder = kAutomatic;
  bool spareThread = false;  // a second thread is free to help
  bool wholeMatrix = false;  // T itself must meet the tolerance, in the Frobenius norm

  // The error to aim at. Without a tolerance it still guides the parameters that are not given.
  [[nodiscard]] double target() const {
    return tolerance > 0 ? std::fmax(tolerance - kResultRounding, 2 * kResultRounding) : 1e-12;
  }
};

// What stopped a search short of the tolerance.
enum class Obstacle : std::uint8_t { None, Rounding, Order, Fixed, Series };

struct Report {
  double error = 0;  // relative; infinite if there is no result
  Obstacle obstacle = Obstacle::None;
  int order = 0;
  int outputOrder = 0;
  int besselOrder = 0;
  int nodes = 0;
  int azimuthalOrder = 0;
  int parts = 1;
  int extendedOrders = 0;  // how many azimuthal orders took more than one part
};

}  // namespace scatterwave
