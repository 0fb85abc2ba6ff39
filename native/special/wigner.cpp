#include "special/wigner.hpp"

#include <algorithm>

namespace scatterwave {

PolarAngles::PolarAngles(std::span<const double> radians)
    : count(static_cast<int>(radians.size())), halfCosine(packs()), halfSine(packs()) {
  for (int j = 0; j < packs() * kLanes; ++j) {
    const double half = radians[std::min(j, count - 1)] / 2;
    halfCosine[j / kLanes][j % kLanes] = std::cos(half);
    halfSine[j / kLanes][j % kLanes] = std::sin(half);
  }
}

void wignerD(int m, int k, int order, const PolarAngles& angles, Table<Pack>& d) {
  const int packs = angles.packs(), lowest = std::max(std::abs(m), std::abs(k));
  d.reshape(order + 1, packs);
  std::fill_n(d[0], std::min(lowest, order + 1) * packs, Pack{});
  if (lowest > order) return;

  // d = ±√((a+b)!/a!b!) sinᵃ(θ/2) cosᵇ(θ/2) at the lowest degree, with a = |m − k| and b = |m + k|.
  const int a = std::abs(m - k), b = std::abs(m + k);
  std::fill_n(d[lowest], packs, splat(k < m && a % 2 == 1 ? -1 : 1));
  for (int j = 1; j <= std::max(a, b); ++j) {
    const double binomial = j <= a ? std::sqrt((b + j) / static_cast<double>(j)) : 1;
    for (int v = 0; v < packs; ++v) {
      if (j <= a) d[lowest][v] *= angles.halfSine[v] * binomial;
      if (j <= b) d[lowest][v] *= angles.halfCosine[v];
    }
  }
  const auto root = [m, k](double n) { return std::sqrt((n * n - m * m) * (n * n - k * k)); };
  for (int degree = lowest; degree < order; ++degree) {
    const double n = degree, next = (2 * n + 1) * (n + 1) / root(n + 1);
    const double shift = degree == 0 ? 0 : m * k / (n * (n + 1));
    const double back = degree == lowest ? 0 : root(n) / (n * (2 * n + 1));
    for (int v = 0; v < packs; ++v) {
      const Pack cosine = (angles.halfCosine[v] - angles.halfSine[v]) * (angles.halfCosine[v] + angles.halfSine[v]);
      d[degree + 1][v] = ((cosine - shift) * d[degree][v] - d[std::max(degree - 1, lowest)][v] * back) * next;
    }
  }
}

// The recurrence of Schulten and Gordon (1975), J A(J+1) f(J+1) + B(J) f(J) + (J+1) A(J) f(J−1) = 0, is stable only
// where f grows or oscillates. So it runs up to the first maximum from below, and down to it from above.
int wigner3j(int n, int k, int m1, int m2, std::span<double> symbols) {
  const double m3 = -m1 - m2, gap = n - k, top = n + k + 1;
  const int lowest = std::max(std::abs(n - k), std::abs(m1 + m2)), highest = n + k;
  const auto a = [&](double j) { return std::sqrt((j * j - gap * gap) * (top * top - j * j) * (j * j - m3 * m3)); };
  const auto b = [&](double j) { return (2 * j + 1) * (j * (j + 1) * (m2 - m1) - gap * top * m3); };
  constexpr double kSeed = 1e-100;  // f can grow by 1e200, and is squared below
  double* f = symbols.data();

  int peak = lowest;
  f[lowest] = kSeed;
  for (double below = 0; peak > 0 && peak < highest; ++peak) {
    const double above = -(b(peak) * f[peak] + (peak + 1) * a(peak) * below) / (peak * a(peak + 1));
    if (std::abs(above) <= std::abs(f[peak])) break;
    below = f[peak];
    f[peak + 1] = above;
  }
  const double fromBelow = f[peak];

  f[highest + 1] = 0;
  f[highest] = (n - k + m1 + m2) % 2 == 0 ? kSeed : -kSeed;
  double aAbove = 0;
  for (int j = highest; j > peak; --j) {
    const double aHere = a(j), inverse = -1 / ((j + 1) * aHere);
    f[j - 1] = (b(j) * inverse) * f[j] + (j * aAbove * inverse) * f[j + 1];
    aAbove = aHere;
  }
  const double match = f[peak] / fromBelow;
  for (int j = lowest; j < peak; ++j) f[j] *= match;

  double norm = 0;
  for (int j = lowest; j <= highest; ++j) norm += (2 * j + 1) * f[j] * f[j];
  const double factor = 1 / std::sqrt(norm);
  for (int j = lowest; j <= highest; ++j) f[j] *= factor;
  return lowest;
}

}  // namespace scatterwave
