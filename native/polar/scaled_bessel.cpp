#include "polar/scaled_bessel.hpp"

#include "special/radial.hpp"
#include "special/riccati_bessel.hpp"

namespace scatterwave::volume {
namespace {

// Subnormal numbers are slow.
double flushed(double x) { return x < 1e-100 ? 0 : x; }

Entry inverseOf(const Entry& z) { return std::conj(z) * (1 / (z.real() * z.real() + z.imag() * z.imag())); }

}  // namespace

// Ratios of H go upwards and those of J downwards. The Wronskian gives J_l H_l (J_(l+1)/J_l − H_(l+1)/H_l) = 2i/πx.
ScaledBessel::ScaledBessel(double x, int order) : regular(order + 1), outgoing(order + 1), growth(order + 1) {
  double down = 0;
  for (int l = recurrenceStart({x, 0}, order + 1, 1e-17) + 2; l >= 0; --l) {
    down = x / (2.0 * l + 2 - x * down + 1e-100);
    if (l <= order) regular[l] = down;
  }
  const std::vector<Radial> start = outgoingRadial(2, x, 1);
  Entry factor = start[0].value.plain(), up = start[1].value.plain() / factor, phase = 1;
  for (int l = 0; l <= order; ++l) {
    growth[l] = std::sqrt(factor.real() * factor.real() + factor.imag() * factor.imag());
    phase = product(phase, factor) * (1 / growth[l]);
    if (std::abs(phase.real()) < 1e-100) phase.real(0);
    outgoing[l] = phase;
    regular[l] = -2 / (kPi * x) * product(inverseOf(regular[l] - up), std::conj(phase)).imag();
    factor = std::exchange(up, (2.0 * l + 2) / x - inverseOf(up));
    if (std::abs(up.imag()) < 1e-100) up.imag(0);
  }
}

std::vector<double> ScaledBessel::decayFrom(const ScaledBessel& inner) const {
  std::vector<double> decay(growth.size());
  double ratio = 1;
  for (std::size_t l = 0; l < decay.size(); ++l) decay[l] = ratio = flushed(ratio * (growth[l] / inner.growth[l]));
  return decay;
}

std::vector<double> ScaledBessel::inverseSize() const {
  std::vector<double> inverse(growth.size());
  double ratio = 1;
  for (std::size_t l = 0; l < inverse.size(); ++l) inverse[l] = ratio = flushed(ratio / growth[l]);
  return inverse;
}

}  // namespace scatterwave::volume
