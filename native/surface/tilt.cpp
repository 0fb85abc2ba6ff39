#include "surface/tilt.hpp"

#include <cmath>
#include <numbers>

namespace scatterwave {

Tilt::Tilt(double theta, int degree)
    : degree_(degree),
      halfCosine_(std::cos(theta / 2)),
      halfSine_(std::sin(theta / 2)),
      roots_(2 * degree + 1),
      inverseRoots_(2 * degree + 1) {
  for (auto& d : d_) d.resize((degree + 1UL) * (2 * degree + 1));
  for (auto& mixing : mixing_) mixing.resize((degree + 1UL) * (degree + 1));
}

void Tilt::advance() {
  const int l = ++l_, now = l % 2, before = 1 - now;
  const double n = l - 1, cosine = (halfCosine_ - halfSine_) * (halfCosine_ + halfSine_);
  double *roots = &roots_[degree_], *inverse = &inverseRoots_[degree_];
  for (int k = 1 - l; k < l; ++k) {
    roots[k] = std::sqrt(n * n - k * k);
    inverse[k] = 1 / std::sqrt(1.0 * l * l - k * k);
  }
  for (int m = 0; m < l; ++m) {
    double* d = row(now, m);
    const double* last = row(before, m);
    const double next = (2 * n + 1) * l * inverse[m], shift = m == 0 ? 0 : m / (n * l),
                 back = l == 1 ? 0 : roots[m] / (n * (2 * n + 1));
    for (int k = 1 - l; k < l; ++k)
      d[k] = ((cosine - shift * k) * last[k] - back * roots[k] * d[k]) * next * inverse[k];
  }

  // The last row is (−1)^(l−k) √C(2l, l+k) cos^(l+k)(θ/2) sin^(l−k)(θ/2), and symmetry gives the outer columns.
  double* edge = row(now, l);
  edge[0] = 1;
  if (l > 0) {
    const double* last = row(before, l - 1);
    for (int k = 1 - l; k < l; ++k)
      edge[k] = -std::sqrt(2.0 * l * (2 * l - 1)) * inverse[k] * halfCosine_ * halfSine_ * last[k];
    edge[l] = last[l - 1] * halfCosine_ * halfCosine_;
    edge[-l] = last[1 - l] * halfSine_ * halfSine_;
  }
  for (int m = 0; m < l; ++m) {
    row(now, m)[l] = (l - m) % 2 == 0 ? edge[m] : -edge[m];
    row(now, m)[-l] = edge[-m];
  }

  for (int m = 0; m <= l; ++m) {
    const double* d = row(now, m);
    double *cosines = &mixing_[0][1UL * m * (l + 1)], *sines = &mixing_[1][1UL * m * (l + 1)];
    for (int k = 0; k <= l; ++k) {
      const double mirrored = k % 2 == 0 ? d[-k] : -d[-k];
      cosines[k] = (d[k] + mirrored) * (m == 0 ? std::numbers::sqrt2 / 2 : 1);
      sines[k] = m == 0 ? 0 : d[k] - mirrored;
    }
    cosines[0] *= std::numbers::sqrt2 / 2;
  }
}

}  // namespace scatterwave
