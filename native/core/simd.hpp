// One vector register of doubles, and the operations that kernels use on it and on a lone double alike.
#pragma once

#include <cmath>
#include <cstdint>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#define SCATTERWAVE_INLINE [[gnu::always_inline]] inline
#define SCATTERWAVE_INLINE_LAMBDA __attribute__((always_inline))

namespace scatterwave {

#if defined(__AVX512F__)
inline constexpr int kLanes = 8;
#elif defined(__AVX2__)
inline constexpr int kLanes = 4;
#else
inline constexpr int kLanes = 2;
#endif

#ifdef __FMA__
inline constexpr bool kHasFma = true;
#else
inline constexpr bool kHasFma = false;
#endif

using Pack = double __attribute__((vector_size(8 * kLanes)));
using Mask = decltype(Pack{} < Pack{});

constexpr int packsFor(int count) { return (count + kLanes - 1) / kLanes; }

SCATTERWAVE_INLINE Pack splat(double x) { return x - Pack{}; }
SCATTERWAVE_INLINE double lane(const Pack& x, int i) { return x[i]; }
SCATTERWAVE_INLINE void setLane(Pack& x, int i, double value) { x[i] = value; }

// The nearest double; extended types overload it.
SCATTERWAVE_INLINE double leading(double x) { return x; }
SCATTERWAVE_INLINE Pack leading(Pack x) { return x; }

// c + ab and c − ab. The build forbids implicit contraction, so these are the only fused operations.
SCATTERWAVE_INLINE double mulAdd(double a, double b, double c) { return kHasFma ? std::fma(a, b, c) : a * b + c; }
SCATTERWAVE_INLINE Pack mulAdd(Pack a, Pack b, Pack c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__) && defined(__FMA__)
  return _mm256_fmadd_pd(a, b, c);
#else
  return a * b + c;
#endif
}
SCATTERWAVE_INLINE double mulSub(double a, double b, double c) { return mulAdd(-a, b, c); }
SCATTERWAVE_INLINE Pack mulSub(Pack a, Pack b, Pack c) {
#if defined(__AVX512F__)
  return _mm512_fnmadd_pd(a, b, c);
#elif defined(__AVX2__) && defined(__FMA__)
  return _mm256_fnmadd_pd(a, b, c);
#else
  return c - a * b;
#endif
}

// x times a power of two (or its negative), which is exact in every number type.
SCATTERWAVE_INLINE double scaled(double x, double power) { return x * power; }
SCATTERWAVE_INLINE Pack scaled(Pack x, Pack power) { return x * power; }

SCATTERWAVE_INLINE double select(bool mask, double a, double b) { return mask ? a : b; }
SCATTERWAVE_INLINE Pack select(Mask mask, Pack a, Pack b) { return mask ? a : b; }

SCATTERWAVE_INLINE double magnitude(double x) { return std::abs(x); }
SCATTERWAVE_INLINE Pack magnitude(Pack x) { return __builtin_bit_cast(Pack, __builtin_bit_cast(Mask, x) & INT64_MAX); }

// The largest power of two that does not exceed |x|.
inline constexpr std::int64_t kExponentBits = 0x7ff0000000000000;
SCATTERWAVE_INLINE double powerOfTwoBelow(double x) {
  return __builtin_bit_cast(double, __builtin_bit_cast(std::int64_t, x) & kExponentBits);
}
SCATTERWAVE_INLINE Pack powerOfTwoBelow(Pack x) {
  return __builtin_bit_cast(Pack, __builtin_bit_cast(Mask, x) & kExponentBits);
}

inline double squareRoot(double x) { return std::sqrt(x); }
inline Pack squareRoot(Pack x) {
  for (int i = 0; i < kLanes; ++i) x[i] = std::sqrt(x[i]);
  return x;
}

// Of a positive normal number. A root and a quotient take 35 cycles together; this refines 14 bits in one step.
SCATTERWAVE_INLINE Pack inverseRoot(Pack x) {
#if defined(__AVX512F__)
  const Pack y = _mm512_maskz_rsqrt14_pd(0xff, x), e = mulSub(x * y, y, splat(1));
  return mulAdd(y * e, mulAdd(mulAdd(e, splat(0.3125), splat(0.375)), e, splat(0.5)), y);
#else
  return 1.0 / squareRoot(x);
#endif
}

SCATTERWAVE_INLINE bool any(Mask mask) {
#if defined(__AVX512F__)
  return _mm512_movepi64_mask(__builtin_bit_cast(__m512i, mask)) != 0;
#elif defined(__AVX2__)
  return _mm256_movemask_pd(__builtin_bit_cast(__m256d, mask)) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}

SCATTERWAVE_INLINE double sum(Pack x) {
  double total = 0;
  for (int i = 0; i < kLanes; ++i) total += x[i];
  return total;
}

// Unlike std::max, lets no NaN slip through.
inline double worse(double a, double b) { return a > b || std::isnan(a) ? a : b; }

// first, first + 1, first + 2, ...
inline Pack countingFrom(int first) {
  Pack x{};
  for (int i = 0; i < kLanes; ++i) x[i] = first + i;
  return x;
}

// Flushes subnormal numbers to zero while it lives: they are noise here, and many times slower on some processors.
class FlushToZero {
#ifdef __SSE2__
 public:
  FlushToZero() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | kFlushAndDenormalsAreZero); }
  ~FlushToZero() { _mm_setcsr(saved_); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

 private:
  static constexpr unsigned kFlushAndDenormalsAreZero = 0x8040;
  unsigned saved_;
#endif
};

}  // namespace scatterwave
