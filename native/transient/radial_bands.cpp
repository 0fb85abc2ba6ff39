#include "transient/radial_bands.hpp"

namespace scatterwave::transient {
namespace {

using elements::Line;

// The weights r² and r widen the bands to 5 and 4. The plane's 1/r is no polynomial, but its Legendre series falls
// geometrically: a band that reaches rounding keeps the matrix symmetric, which the paper's further factor r² does not.
int widthOf(int dimension, const Reals& radii) {
  const double root = std::sqrt(radii.front() / radii.back()), decay = std::log((1 + root) / (1 - root));
  return static_cast<int>(std::min(static_cast<double>(radii.size() - 1), dimension == 3 ? 5 : 4 + 37 / decay));
}

// The functions, or their slopes, at some points.
Line tableOf(const Reals& radii, const Reals& points, bool isSlope) {
  const double half = (radii.back() - radii.front()) / 2;
  Line table{static_cast<int>(points.size()), static_cast<int>(radii.size()), {}};
  for (const double r : points) {
    const double x = std::clamp((r - radii.front()) / half - 1, -1.0, 1.0);
    for (const int sign : {-1, 1}) table.entries.push_back(isSlope ? sign / (2 * half) : (1 + sign * x) / 2);
    double below = 1, last = x;
    for (int k = 2; k < table.columns; ++k) {
      const double next = ((2 * k - 1) * x * last - (k - 1) * below) / k;
      table.entries.push_back(isSlope ? (2 * k - 1) * last / half : next - below);
      below = std::exchange(last, next);
    }
  }
  return table;
}

}  // namespace

void Band::factor(bool skipsFirst) {
  Band& a = *this;
  Reals scaled(size_);
  for (int i = 0; i < size_; ++i) {
    double pivot = a(i, i);
    for (int j = firstIn(i); j < i; ++j) {
      scaled[j] = a(i, j);
      for (int k = firstIn(i); k < j; ++k) scaled[j] -= scaled[k] * a(j, k);
      a(i, j) = scaled[j] * a(j, j);
      pivot -= scaled[j] * a(i, j);
    }
    a(i, i) = i == 0 && skipsFirst ? 0 : 1 / pivot;
  }
}

void Band::solve(double* x) const {
  const Band& a = *this;
  for (int i = 0; i < size_; ++i) {
    double total = x[i];
    for (int j = firstIn(i); j < i; ++j) total = mulSub(a(i, j), x[j], total);
    x[i] = total;
  }
  for (int i = 0; i < size_; ++i) x[i] *= a(i, i);
  for (int i = size_; i-- > 0;) {
    const double known = x[i];
    for (int j = firstIn(i); j < i; ++j) x[j] = mulSub(a(i, j), known, x[j]);
  }
}

RadialBands::RadialBands(int dimension, const Reals& radii, const Reals& points, const Reals& measures)
    : values_(tableOf(radii, radii, false)),
      mass_(values_.columns, widthOf(dimension, radii)),
      radial_(mass_),
      angular_(mass_) {
  const Line values = tableOf(radii, points, false), slopes = tableOf(radii, points, true);
  for (int i = 0; i < values.columns; ++i, pollCurrentRun()) {
    for (int j = mass_.firstIn(i); j <= i; ++j) {
      for (int q = 0; q < values.rows; ++q) {
        const double product = measures[q] * values(q, i) * values(q, j);
        mass_(i, j) += product;
        angular_(i, j) += product / (points[q] * points[q]);
        radial_(i, j) += measures[q] * slopes(q, i) * slopes(q, j);
      }
    }
  }
}

Band RadialBands::matrix(double stiffness, double eigenvalue, double inner, double outer) const {
  Band sum = mass_;
  sum.add(stiffness, radial_);
  sum.add(stiffness * eigenvalue, angular_);
  sum(0, 0) += inner;
  sum(1, 1) += outer;
  return sum;
}

}  // namespace scatterwave::transient
