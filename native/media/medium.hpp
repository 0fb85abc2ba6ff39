// The contrast m = 1 − n² of regions that lie one over another. A solid replaces what is under it; a profile α
// blends with that, as m + α (own − m).
#pragma once

#include <functional>

#include "core/gmres.hpp"
#include "media/solid.hpp"

namespace scatterwave::volume {

using Counts = std::array<int, 3>;
inline constexpr std::array kAxes{&Vector::x, &Vector::y, &Vector::z};

// Falls smoothly from 1 at x = 0 to 0 at x = 1: the window of Bruno and Kunyansky (2001).
inline double window(double x) { return x <= 0 ? 1 : x >= 1 ? 0 : std::exp(2 * std::exp(-1 / x) / (x - 1)); }

// Values of m on a lattice along the solver's axes, with z fastest.
struct Samples {
  Counts counts;
  Vector first, spacing;
  std::span<const Entry> values;

  // Of a smooth function, which is 0 beyond them.
  [[nodiscard]] Entry interpolate(const Vector& x) const;
};

struct Region {
  // The last two are profiles, and have no solid.
  enum Filling : std::uint8_t { kUniform, kFunction, kVoxels, kGaussian, kBump };

  Filling filling;
  const Solid* solid;
  const Samples* samples;
  Entry contrast;
  double width, plateau;  // a bump ends at its width
  Vector origin;
  std::array<Vector, 3> axes;
  Box box;  // beyond which it adds nothing

  [[nodiscard]] Vector turned(const Vector& d) const { return axes[0] * d.x + axes[1] * d.y + axes[2] * d.z; }
  [[nodiscard]] Vector placed(const Vector& own) const { return origin + turned(own); }
  [[nodiscard]] double distance(const Vector& x) const {
    const Vector gap = x - origin;
    return solid->distance({dot(gap, axes[0]), dot(gap, axes[1]), dot(gap, axes[2])});
  }
  [[nodiscard]] double opacity(const Vector& x) const {
    const double r = length(x - origin);
    return filling == kBump ? window((r - plateau) / (width - plateau)) : std::exp(-r * r / (width * width));
  }
};

// The top at a point is the last region whose solid holds it.
inline constexpr int kOpen = -1;

// A function that depends only on the top, and so is constant between interfaces.
using Paint = std::function<Entry(int top)>;

// The points at which a method wants m, and its way to smooth jumps there.
struct Canvas {
  std::size_t size;
  std::function<Values(const Paint&)> smoothed;
  std::function<Values(const Samples&)> smoothedVoxels;
  // Visits at least the points in a box, by their numbers.
  std::function<void(const Box&, const std::function<void(std::size_t, const Vector&)>&)> visit;
};

struct Medium {
  int dimension;
  std::vector<Region> regions;
  // Surfaces nearer than this coincide.
  double contact;

  [[nodiscard]] int topAt(const Vector& x) const;
  // From the nearest surface, or less.
  [[nodiscard]] double clearance(const Vector& x) const;
  // Just inside `inner` less just inside `outer`. Voxels have jumps of their own, so it is 0 beside them.
  [[nodiscard]] Entry jump(const Vector& x, int inner, int outer) const;
  // m is a sum of paints times smooth functions, and only the paints are smoothed.
  [[nodiscard]] Values paintOn(const Canvas& canvas) const;
};

// A series that ends at the wavenumber S across a jump [m] acts as if it lacked the layer −k² [m]² δ/(3π S³) there.
// That is the sum of −k² |m̂|²/s² over the modes left out, and the leading term of the error.
inline Entry missingLayer(double k, const Entry& jump, double cutoff) {
  return jump * jump * (-k * k / (3 * kPi * cutoff * cutoff * cutoff));
}

}  // namespace scatterwave::volume
