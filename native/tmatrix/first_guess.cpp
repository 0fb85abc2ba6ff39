// The constants are least-squares fits to the needs of 900 random spheroids, dielectric and metallic, with aspect
// ratios up to 100, plus a margin. `bench/audit.mjs` shows what a change to them does.
#include "tmatrix/first_guess.hpp"

#include "special/riccati_bessel.hpp"

namespace scatterwave {

FirstGuess::FirstGuess(const Spheroid& shape, const Optics& optics, Integrands integrands, double tolerance)
    : shape_(shape),
      integrands_(integrands),
      tolerance_(std::min(tolerance, 1e-2)),
      size_(leading(optics.size)),
      indexModulus_(std::hypot(optics.index.re.hi, optics.index.im.hi)),
      elongation_(1 - 1 / shape.aspectRatio()) {
  const Complex<double> s = leading(optics.index);
  const double contrast = 0.87 * std::hypot(s.re - 1, s.im) + 0.19 * std::abs(s.im) + 0.37;
  effectiveSize_ = std::min(1e5, size_ * (0.52 + elongation_ * contrast));
}

int FirstGuess::outputOrder(bool averagesOnly) const {
  const int small = orderOfDecay(0.7 * size_, 0, averagesOnly ? tolerance_ : tolerance_ * tolerance_);
  const int large = orderOfDecay(size_, 0, std::pow(tolerance_, 1 - 0.6 * elongation_));
  return std::max(small, large) + 2;
}

int FirstGuess::order() const { return orderOfDecay(effectiveSize_, 0, tolerance_ * tolerance_) + 1; }

int FirstGuess::nodes(int order) const {
  const double h = shape_.aspectRatio();
  // Larger bodies amplify the errors of their integrals, exponentially in the size.
  const double demand = -std::log(tolerance_) + 1.2 * elongation_ * effectiveSize_;
  if (integrands_ == Integrands::Textbook) return static_cast<int>(std::min(1e5, order + 2 + (h - 1) * (demand + order) / 3));
  const double reach = std::acosh(h);
  const double count = shape_.a > shape_.c       ? order * (0.30 + 0.114 * reach) + demand * (0.158 * reach - 0.05) + 2
                       : h <= kNeedleAspectRatio ? order * (0.34 + 0.132 * reach) + demand * (0.197 * reach - 0.035) + 1
                                                 : order * (0.64 + 0.166 * reach) + demand * (0.052 * reach + 0.1) + 3;
  return std::max(static_cast<int>(count) + 2, order / 2 + 2);
}

int FirstGuess::besselOrder(int order, double roundoff) const {
  if (integrands_ == Integrands::Textbook) return order + 1;
  // Term q of column k falls as (|s|² + 1) x²/4q(k + q). The first and the last column bound the others.
  const double reach = std::min(1e7, (indexModulus_ * indexModulus_ + 1) * size_ * size_ / 4);
  int last = order + 1;
  for (const int k : {0, std::max(0, order - 3)}) {
    int q = (order + 1 - k) / 2;
    for (double term = 1; term > roundoff; ++q) term *= std::min(1.0, reach / (q * (k + q + 1.5)));
    last = std::max(last, k + 2 + 2 * q);
  }
  return last;
}

}  // namespace scatterwave
