#include "special/radial.hpp"

#include "special/riccati_bessel.hpp"

namespace scatterwave {
namespace {

using Plain = Scaled::Plain;
constexpr Plain kI(0, 1);

// exp(−ix) H_0(x) and exp(−ix) H_1(x), from H_ν = √(2/πx) exp(i(x − νπ/2 − π/4))/Γ(ν+½) ∫ exp(−s²) s^2ν (1 +
// is²/2x)^(ν−½) ds over the real line. With s = c sinh t the integrand is analytic in a fixed strip, and the trapezoid
// rule exact.
std::array<Plain, 2> hankelStart(Plain x) {
  constexpr double kStep = 0.0625;
  const double c = std::min(1.0, std::sqrt(2 * std::abs(x)));
  Plain zero = 0, one = 0;
  for (int j = static_cast<int>(std::asinh(7 / c) / kStep); j >= 0; --j) {
    const double s = c * std::sinh(j * kStep),
                 weight = (j == 0 ? 1 : 2) * kStep * c * std::cosh(j * kStep) * std::exp(-s * s);
    const Plain root = std::sqrt(1.0 + kI * s * s / (2.0 * x));
    zero += weight / root;
    one += weight * s * s * root;
  }
  const Plain factor = Plain(1, -1) / (kPi * std::sqrt(x));
  return {factor * zero, -2.0 * kI * factor * one};
}

}  // namespace

// Upwards, in which direction they grow.
std::vector<Radial> outgoingRadial(int dimension, Plain x, int order) {
  const std::array<Plain, 2> start = dimension == 2 ? hankelStart(x) : std::array{-kI / x, -(x + kI) / (x * x)};
  const Scaled phase = Scaled::exp(kI * x);
  Scaled value = phase * start[0], next = phase * start[1];
  std::vector<Radial> table(order + 1);
  for (int l = 0; l <= order; ++l) {
    table[l] = {value, value * (1.0 * l / x) - next};
    value = std::exchange(next, next * ((2.0 * l + dimension) / x) - value);
  }
  return table;
}

// Their ratios come downwards, and their size from the Wronskian j h′ − j′ h, which is i/x² or 2i/πx.
std::vector<Radial> regularRadial(int dimension, Plain x, const std::vector<Radial>& outgoing) {
  const int order = static_cast<int>(outgoing.size()) - 1;
  const Scaled wronskian = dimension == 2 ? Scaled(2.0 * kI / (kPi * x)) : Scaled(kI / x) / x;
  std::vector<Radial> table(order + 1);
  Plain ratio = 0;  // of order l + 1 to order l
  for (int l = recurrenceStart({x.real(), x.imag()}, order + 1, 1e-17) + 2; l >= 0; --l) {
    ratio = x / (2.0 * l + dimension - x * ratio + 1e-100);
    if (l > order) continue;
    const Plain logarithmic = 1.0 * l / x - ratio;
    const Scaled value = wronskian / (outgoing[l].derivative - outgoing[l].value * logarithmic);
    table[l] = {value, value * logarithmic};
  }
  return table;
}

}  // namespace scatterwave
