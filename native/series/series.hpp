// Partial-wave series for concentric spheres and circles. A wave is expanded about its own axis: its direction, or the
// line from the centre to its source.
#pragma once

#include <memory>

#include "core/run_control.hpp"
#include "series/layers.hpp"
#include "waves/request.hpp"

namespace scatterwave {

// The series of one wave.
class PartialWaves {
 public:
  virtual ~PartialWaves() = default;

  [[nodiscard]] virtual Field far(const Vector& direction) const = 0;
  // The scattered field, at a point outside the core.
  [[nodiscard]] virtual Field near(const Vector& x) const = 0;
  [[nodiscard]] virtual Field incident(const Vector& x) const = 0;
  // On the core, where its normal is `direction`.
  [[nodiscard]] virtual Field density(const Vector& direction) const = 0;
  // Of a plane wave: ∫|f|², and what the optical theorem leaves over.
  [[nodiscard]] virtual std::array<double, 2> powers() const = 0;
};

std::unique_ptr<PartialWaves> soundExpansion(const Onion& onion, const RadialModes& modes, const Incident& wave,
                                             int order);
// `modes` are the magnetic and the electric ones. A source lies in the background or in the core.
std::unique_ptr<PartialWaves> lightExpansion(const Onion& onion, std::span<const RadialModes> modes,
                                             const Incident& wave, int order);

// In two dimensions, vectors have z = 0.
void solveSeries(const Onion& onion, int order, const WaveRequest& request, WaveAnswer& answer, const RunControl& run);

inline Scaled::Plain plainOf(const Complex<double>& z) { return {z.re, z.im}; }
inline Complex<double> complexOf(Scaled::Plain z) { return {z.real(), z.imag()}; }
inline Scaled::Plain powerOfI(int power) { return plainOf(timesPowerOfI(Complex<double>{1, 0}, power)); }
// Any direction will do for the zero vector.
inline Vector unitAlong(const Vector& a) { return length(a) > 0 ? a * (1 / length(a)) : Vector{1, 0, 0}; }

}  // namespace scatterwave
