#include "transient/ray.hpp"

#include <stdexcept>

namespace scatterwave::transient {
namespace {

double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

// n!/(2ᵖ p! (n − 2p)!): the ways to choose p pairs among n.
double pairings(int n, int p) { return factorial(n) / (std::ldexp(factorial(p), p) * factorial(n - 2 * p)); }

// The factors of w, w′ and so on in the derivative of w(t − slowness r)/r. With D = (1/r) d/dr, each derivative along
// an axis either brings that coordinate and a D, or takes away a coordinate that another has brought.
std::array<double, kOrders> slopesOfPoint(const Vector& gap, double slowness, const std::array<int, 3>& n) {
  std::array<double, kOrders> factors{};
  const double r = length(gap);
  if (!(r > 1e-9)) return factors;
  for (int i = 0; 2 * i <= n[0]; ++i) {
    for (int j = 0; 2 * j <= n[1]; ++j) {
      for (int k = 0; 2 * k <= n[2]; ++k) {
        const int d = n[0] + n[1] + n[2] - i - j - k;
        double factor = (d % 2 == 0 ? 1 : -1) * pairings(n[0], i) * pairings(n[1], j) * pairings(n[2], k) *
                        std::pow(gap.x, n[0] - 2 * i) * std::pow(gap.y, n[1] - 2 * j) * std::pow(gap.z, n[2] - 2 * k) /
                        std::pow(r, 2 * d + 1);
        for (int order = 0; order <= d; ++order, factor *= slowness * r)
          factors[order] += factor * pairings(2 * d - order, d - order);
      }
    }
  }
  return factors;
}

}  // namespace

ByOrder Ray::at(const Vector& x, int rates, int axis) const {
  ByOrder sums{};
  for (const Term& term : terms) {
    std::array<int, 3> n = term.slopes;
    if (axis >= 0) ++n[axis];
    const int count = n[0] + n[1] + n[2], first = term.order + rates - kLowestOrder;
    if (first < 0 || first + count >= kOrders) throw std::invalid_argument("a ray has too many derivatives");
    if (!isPoint) {
      const Vector k = place * -slowness;
      sums[first + count] =
          sums[first + count] + term.factor * (std::pow(k.x, n[0]) * std::pow(k.y, n[1]) * std::pow(k.z, n[2]));
      continue;
    }
    const std::array<double, kOrders> factors = slopesOfPoint(x - place, slowness, n);
    for (int order = 0; order <= count; ++order)
      sums[first + order] = sums[first + order] + term.factor * factors[order];
  }
  return sums;
}

}  // namespace scatterwave::transient
