// One vector register of floats, for sums that need few digits. Each function is right to about two roundoffs.
#pragma once

#include <array>

#include "core/simd.hpp"

namespace scatterwave {

using Floats = float __attribute__((vector_size(8 * kLanes)));
using FloatMask = decltype(Floats{} < Floats{});

namespace floats {

SCATTERWAVE_INLINE Floats all(double x) { return static_cast<float>(x) - Floats{}; }
SCATTERWAVE_INLINE Floats all(float x) { return x - Floats{}; }

// c + ab
SCATTERWAVE_INLINE Floats fused(Floats a, Floats b, Floats c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_ps(a, b, c);
#elif defined(__AVX2__) && defined(__FMA__)
  return _mm256_fmadd_ps(a, b, c);
#else
  return a * b + c;
#endif
}

SCATTERWAVE_INLINE bool anyBelow(Floats x, Floats bound) {
#if defined(__AVX512F__)
  return _mm512_cmp_ps_mask(x, bound, _CMP_LT_OQ) != 0;
#elif defined(__AVX2__)
  return _mm256_movemask_ps(__builtin_bit_cast(Floats, x < bound)) != 0;
#else
  return any(__builtin_bit_cast(Mask, x < bound));
#endif
}

SCATTERWAVE_INLINE Floats root(Floats x) {
  for (int i = 0; i < 2 * kLanes; ++i) x[i] = std::sqrt(x[i]);
  return x;
}

template <std::size_t kCount>
SCATTERWAVE_INLINE Floats polynomial(const std::array<double, kCount>& coefficients, Floats x) {
  Floats total = all(coefficients[kCount - 1]);
#pragma GCC unroll 8
  for (int j = kCount - 2; j >= 0; --j) total = fused(total, x, all(coefficients[j]));
  return total;
}

inline constexpr float kToWhole = 0x1.8p23F;  // adding it leaves a whole number in the low bits

// 2ˣ for |x| < 120. Here and below the polynomial interpolates at Chebyshev's nodes.
SCATTERWAVE_INLINE Floats powerOfTwo(Floats x) {
  constexpr std::array kSeries{1.000000075e+00, 6.931471880e-01, 2.402210749e-01,
                               5.550357114e-02, 9.676031918e-03, 1.339086336e-03};
  const Floats shifted = x + kToWhole, series = polynomial(kSeries, x - (shifted - kToWhole));
  return __builtin_bit_cast(
      Floats, __builtin_bit_cast(FloatMask, series) + ((__builtin_bit_cast(FloatMask, shifted) & 0x1ff) << 23));
}

// cos πx and sin πx.
SCATTERWAVE_INLINE std::array<Floats, 2> halfTurns(Floats x) {
  constexpr std::array kCosine{9.999999530e-01, -4.934792802e+00, 4.058410791e+00, -1.331872973e+00, 2.196824236e-01};
  constexpr std::array kSine{3.141592640e+00, -5.167710077e+00, 2.550077387e+00, -5.982904113e-01, 7.765591225e-02};
  const Floats shifted = x + kToWhole, rest = x - (shifted - kToWhole), square = rest * rest;
  const FloatMask sign = (__builtin_bit_cast(FloatMask, shifted) & 1) << 31;
  const auto flipped = [sign](Floats y) SCATTERWAVE_INLINE_LAMBDA {
    return __builtin_bit_cast(Floats, __builtin_bit_cast(FloatMask, y) ^ sign);
  };
  return {flipped(polynomial(kCosine, square)), flipped(polynomial(kSine, square) * rest)};
}

}  // namespace floats
}  // namespace scatterwave
