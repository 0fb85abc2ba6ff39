// The exponential and the logarithm in every lane, to about one roundoff.
#pragma once

#include <numbers>

#include "core/simd.hpp"

namespace scatterwave {

// Beyond ±700 it stays at its value there.
SCATTERWAVE_INLINE Pack exponential(Pack x) {
  constexpr double kToWhole = 0x1.8p52;  // adding it leaves a whole number in the low bits
  x = select(x < -700, splat(-700), select(x > 700, splat(700), x));
  const Pack shifted = mulAdd(x, splat(std::numbers::log2e), splat(kToWhole)), power = shifted - kToWhole;
  const Pack r = mulSub(power, splat(0x1.df473de6af279p-26), mulSub(power, splat(0x1.62e42fp-1), x));
  double coefficient = 1.0 / 479001600;
  Pack series = splat(coefficient);
#pragma GCC unroll 12
  for (int j = 12; j > 0; --j) series = mulAdd(series, r, splat(coefficient *= j));
  return __builtin_bit_cast(Pack,
                            __builtin_bit_cast(Mask, series) + ((__builtin_bit_cast(Mask, shifted) & 0xfff) << 52));
}

// Of a positive normal number: ln m = 2 artanh((m − 1)/(m + 1)), for m within √2 of 1.
SCATTERWAVE_INLINE Pack logarithm(Pack x) {
  const Pack scale = powerOfTwoBelow(x * std::numbers::sqrt2), s = (x - scale) / (x + scale), square = s * s;
  const Pack power =
      __builtin_bit_cast(Pack, (__builtin_bit_cast(Mask, scale) >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  Pack series{};
#pragma GCC unroll 11
  for (int j = 21; j > 0; j -= 2) series = mulAdd(series, square, splat(2.0 / j));
  return mulAdd(power, splat(std::numbers::ln2), series * s);
}

}  // namespace scatterwave
