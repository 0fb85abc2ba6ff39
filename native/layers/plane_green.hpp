// Green functions in the plane. Each is −(1/4π) J ln r² plus a smooth function, where J is the regular solution that
// is 1 at the origin. Kress's rule adds `excess` to that logarithm.
#pragma once

#include "layers/pair.hpp"
#include "waves/incident.hpp"

namespace scatterwave {
namespace detail {

// Of all terms, or of the first `kTerms`.
template <std::size_t kTerms = 0, std::size_t kAll>
SCATTERWAVE_INLINE Pack polynomial(const std::array<double, kAll>& coefficients, Pack x) {
  constexpr int kCount = kTerms > 0 ? kTerms : kAll;
  Pack total = splat(coefficients[kCount - 1]);
#pragma GCC unroll 32
  for (int j = kCount - 2; j >= 0; --j) total = mulAdd(total, x, splat(coefficients[j]));
  return total;
}

struct CylinderSeries {
  // In z = ∓x²/4: J = Σ zʲ/j!², the same with the harmonic numbers as factors, and their derivatives.
  std::array<double, 27> regular{}, harmonic{}, regularSlope{}, harmonicSlope{};
  // For x ≥ 8, H_ν = √(2/πx) exp(i(x − νπ/2 − π/4)) (P + iQ/x), with P and Q in 64/x².
  std::array<std::array<double, 10>, 2> p{}, q{};
  // For x ≥ 10, K_ν = √(π/2x) exp(−x) times these in 1/x.
  std::array<std::array<double, 14>, 2> decaying{};

  CylinderSeries();
};

const CylinderSeries& cylinderSeries();

// The value and the slope of −(1/2π)((ln(x/2) + γ + shift) J − Σ), and those of J. `rate` is ∓k².
SCATTERWAVE_INLINE std::array<Pack, 4> nearOrigin(const CylinderSeries& s, double rate, Pack square, Pack shift) {
  const Pack z = square * (rate / 4), log = logarithm(magnitude(z)) * 0.5 + (shift + std::numbers::egamma);
  const Pack regular = polynomial(s.regular, z), slope = polynomial(s.regularSlope, z) * (rate / 2);
  return {(log * regular - polynomial(s.harmonic, z)) * (-1 / (2 * kPi)),
          (regular / square + log * slope - polynomial(s.harmonicSlope, z) * (rate / 2)) * (-1 / (2 * kPi)), regular,
          slope};
}

}  // namespace detail

// (i/4) H₀(kr).
struct PlaneOscillating {
  double wavenumber;
  const detail::CylinderSeries& series = detail::cylinderSeries();

  SCATTERWAVE_INLINE Radials<Complex<Pack>> operator()(Pack square, Pack factor, Pack excess = Pack{}) const {
    const Pack inverse = inverseRoot(square), x = square * inverse * wavenumber;
    const Mask near = x < 8;
    Complex<Pack> value{}, slope{};
    if (any(~near)) {
      const Pack over = inverse * (1 / wavenumber), y = over * over * 64;
      const auto [sine, cosine] = sineCosine(x);
      const Complex<Pack> wave = Complex<Pack>{cosine - sine, cosine + sine} * squareRoot(over * (1 / (16 * kPi)));
      const auto setFrom = [&]<std::size_t kTerms>() SCATTERWAVE_INLINE_LAMBDA {
        using detail::polynomial;
        value = wave * Complex<Pack>{polynomial<kTerms>(series.p[0], y), polynomial<kTerms>(series.q[0], y) * over};
        slope = wave * Complex<Pack>{polynomial<kTerms>(series.p[1], y), polynomial<kTerms>(series.q[1], y) * over};
      };
      // From x = 100 on, the fifth term is below 1e-15.
      any(x < 100) ? setFrom.operator()<0>() : setFrom.operator()<4>();
      slope = timesI(slope) * (inverse * wavenumber);
    }
    if (any(near)) {
      const auto parts = detail::nearOrigin(series, -wavenumber * wavenumber, square, Pack{});
      value = select(near, Complex<Pack>{parts[0], parts[2] * 0.25}, value);
      slope = select(near, Complex<Pack>{parts[1], parts[3] * 0.25}, slope);
    }
    const auto weighted = [&](const Complex<Pack>& g) SCATTERWAVE_INLINE_LAMBDA {
      return Complex<Pack>{mulSub(excess * (1 / kPi), g.im, g.re), g.im} * factor;
    };
    value = weighted(value);
    slope = weighted(slope);
    return {value, slope, mulAdd(value, splat(wavenumber * wavenumber), slope * 2.0) * -(inverse * inverse)};
  }
};

// In the plane a point source is H₀(kr).
inline Incident::Sound soundIn(int dimension, const Incident& wave, const Vectors& x, double k) {
  if (dimension == 3 || wave.type == Incident::kPlane) return wave.sound(x, k);
  const Vectors gap = x - splat(wave.place);
  const auto g = PlaneOscillating{k}(dot(gap, gap), splat(-4));
  return {timesI(g.value), times(gap, timesI(g.slope))};
}

// K₀(Kr)/2π; or for K = 0, −ln(r/span)/2π. I₀ grows, so the window exp(−(Kr/4)⁴) confines the excess.
struct PlaneDecaying {
  double decay, span;
  const detail::CylinderSeries& series = detail::cylinderSeries();

  // Beyond this Kr it is below every rounding.
  static constexpr double kRange = 34;

  SCATTERWAVE_INLINE Radials<Pack> operator()(Pack square, Pack factor, Pack excess = Pack{}) const {
    const Pack twice = 1.0 / square, x = squareRoot(square) * decay;
    const Mask near = x < 10;
    Pack value{}, slope{};
    if (decay == 0) {
      value = (logarithm(square * (1 / (span * span))) + excess) * (-1 / (4 * kPi));
      slope = twice * (-1 / (2 * kPi));
    } else if (any(near)) {
      const Pack quarter = x * x * (1.0 / 16);
      const auto parts =
          detail::nearOrigin(series, decay * decay, square, excess * exponential(-quarter * quarter) * 0.5);
      value = parts[0];
      slope = parts[1];
    }
    if (any(~near)) {
      const Pack over = 1.0 / x, size = exponential(-x) * squareRoot(over * (1 / (8 * kPi)));
      value = select(near, value, size * detail::polynomial(series.decaying[0], over));
      slope = select(near, slope, size * detail::polynomial(series.decaying[1], over) * over * -(decay * decay));
    }
    return {value * factor, slope * factor, (value * (decay * decay) - slope * 2.0) * twice * factor};
  }
};

}  // namespace scatterwave
