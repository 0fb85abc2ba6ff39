// Complex numbers with an exponent of their own, for series whose terms span more than a double can.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>

namespace scatterwave {

class Scaled {
 public:
  using Plain = std::complex<double>;

  Scaled(Plain value = 0, int exponent = 0) : value_(value), exponent_(exponent) {
    const double size = std::abs(value.real()) + std::abs(value.imag());
    if (size == 0) exponent_ = kOfZero;
    if ((size > 0x1p-200 && size < 0x1p200) || size == 0 || !std::isfinite(size)) return;
    value_ = shifted(-std::ilogb(size));
    exponent_ += std::ilogb(size);
  }
  Scaled(double value) : Scaled(Plain(value)) {}

  static Scaled exp(Plain z) {
    const int exponent = std::abs(z.real()) < 100 ? 0 : static_cast<int>(z.real() * 1.4426950408889634);
    // ln 2 in two parts, of which the first times the exponent is exact.
    return {std::exp(z - exponent * 0x1.62e42fp-1 - exponent * 0x1.df473de6af279p-26), exponent};
  }

  [[nodiscard]] Plain plain() const { return shifted(exponent_); }

  friend Scaled operator*(const Scaled& a, const Scaled& b) { return {a.value_ * b.value_, a.exponent_ + b.exponent_}; }
  friend Scaled operator/(const Scaled& a, const Scaled& b) { return {a.value_ / b.value_, a.exponent_ - b.exponent_}; }
  friend Scaled operator+(const Scaled& a, const Scaled& b) {
    const int exponent = std::max(a.exponent_, b.exponent_);
    return {a.shifted(a.exponent_ - exponent) + b.shifted(b.exponent_ - exponent), exponent};
  }
  friend Scaled operator-(const Scaled& a) { return {-a.value_, a.exponent_}; }
  friend Scaled operator-(const Scaled& a, const Scaled& b) { return a + -b; }

 private:
  static constexpr int kOfZero = -(1 << 29);

  [[nodiscard]] Plain shifted(int by) const {
    return by == 0 ? value_ : Plain(std::ldexp(value_.real(), by), std::ldexp(value_.imag(), by));
  }

  Plain value_;
  int exponent_;
};

}  // namespace scatterwave
