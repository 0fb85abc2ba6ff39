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
  [[nodiscard]] Optics nudged(double roundoff) const {
    const DoubleDouble factor = DoubleDouble{1} + 2 * roundoff;
    return {size * factor, index * factor};
  }
};

enum class Integrands : std::uint8_t { Stable, Textbook };
enum class Precision : std::uint8_t { Automatic, Double, Extended };

inline constexpr int kAutomatic = -1;

struct Settings {
  double tolerance = 0;  // 0 runs once and estimates nothing
  Integrands integrands = Integrands::Stable;
  Precision precision = Precision::Automatic;
  int order = kAutomatic;
  int besselOrder = kAutomatic;
  int nodes = kAutomatic;
  int azimuthalOrder = kAutomatic;
  double memory = std::numeric_limits<double>::infinity();  // bytes, for one thread
};

// What stopped a search short of the tolerance.
enum class Obstacle : std::uint8_t { None, Rounding, Order, Fixed };

struct Report {
  double error = 0;  // relative; infinite if there is no result
  Obstacle obstacle = Obstacle::None;
  int order = 0;
  int besselOrder = 0;
  int nodes = 0;
  int azimuthalOrder = 0;
  int extendedOrders = 0;  // how many azimuthal orders took double-double
};

// Results are doubles, each summed from many terms.
inline constexpr double kResultRounding = 2e-15;

}  // namespace scatterwave
