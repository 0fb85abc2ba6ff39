// The constants for spheroids are least-squares fits to the needs of 900 random ones, dielectric and metallic, with
// aspect ratios up to 100, plus a margin. `npm run bench` shows what a change to them does.
#include "tmatrix/ebcm/first_guess.hpp"

#include "geometry/generatrix.hpp"
#include "special/riccati_bessel.hpp"

namespace scatterwave {

FirstGuess::FirstGuess(const Shape& shape, const Optics& optics, const Settings& settings)
    : shape_(shape),
      settings_(settings),
      tolerance_(std::min(settings.target(), 1e-2)),
      size_(leading(optics.size)),
      indexModulus_(std::sqrt(squaredModulus(leading(optics.index)))),
      elongation_(1 - 1 / shape.aspectRatio()) {
  const Complex<double> s = leading(optics.index);
  const double contrast = 0.87 * std::sqrt(squaredModulus(s + -1.0)) + 0.19 * std::abs(s.im) + 0.37;
  effectiveSize_ = std::min(1e5, size_ * (0.52 + elongation_ * contrast));
}

Attempt FirstGuess::attempt(bool averagesOnly, double slack) const {
  const double tolerance = std::min(tolerance_ * slack, 1e-2);
  Attempt attempt{.parts = std::max(1, settings_.parts)};
  const int whenSmall = orderOfDecay(0.8 * size_, 0, averagesOnly ? tolerance : tolerance * tolerance);
  const int whenLarge = orderOfDecay(size_, 0, std::pow(tolerance, averagesOnly ? 1 - 0.6 * elongation_ : 1));
  attempt.outputOrder = std::max(whenSmall + 1, whenLarge + 2) +
                        (averagesOnly ? 0 : static_cast<int>(std::min(size_ / 6, 6.0) * elongation_));

  attempt.order = orderOfDecay(effectiveSize_, 0, 0.1 * tolerance * tolerance);
  if (!averagesOnly && size_ > 3) ++attempt.order;
  attempt.order += std::max(0, attempt.order - 40) / 6;
  if (shape_.type() == Shape::Type::Cylinder) attempt.order += 12;
  if (shape_.type() == Shape::Type::Profile) attempt.order += 2 * step(0);
  attempt.order = settings_.order == kAutomatic ? std::max(attempt.order, attempt.outputOrder + (size_ > 3 ? 3 : 0))
                                                : settings_.order;
  if (settings_.tolerance == 0 || attempt.outputOrder > attempt.order) attempt.outputOrder = attempt.order;

  const int enough = nodes(attempt.order, tolerance);  // for the check, which takes fewer than the solve
  attempt.nodes = settings_.nodes == kAutomatic ? std::min(kMostNodes, enough + 3 + enough / 9) : settings_.nodes;
  return attempt;
}

Attempt FirstGuess::likelyEnd(bool averagesOnly) const {
  Attempt end = attempt(averagesOnly);
  if (settings_.tolerance == 0) return end;
  if (settings_.order == kAutomatic) {
    // At an edge the error falls only as a power of the order.
    const double order = shape_.type() == Shape::Type::Spheroid ? 1.1 * end.order + 3
                         : shape_.type() == Shape::Type::Cylinder
                             ? end.order * std::cbrt(1e-2 / tolerance_) * std::max(1.0, 0.8 * indexModulus_)
                             : 1.5 * end.order;
    end = withOrder(end, std::max(end.order, static_cast<int>(std::min<double>(order, highestOrder()))));
    if (shape_.type() == Shape::Type::Profile && settings_.nodes == kAutomatic)
      end.nodes = std::min(kMostNodes, 3 * end.nodes);
    end.outputOrder = std::min(end.order, end.outputOrder + end.outputOrder / 10);
  }
  if (settings_.parts == kAutomatic) {
    // In natural logarithms; a double holds 36 of them.
    const double lost = settings_.integrands == Integrands::Stable ? 1.2 * elongation_ * effectiveSize_
                                                                   : 0.7 * end.order * std::log(shape_.aspectRatio());
    end.parts = std::min(3, 1 + static_cast<int>((3 + lost - std::log(tolerance_)) / 36));
  }
  return end;
}

Attempt FirstGuess::nextGroup(Attempt attempt, const Attempt& tight, const Attempt& loose) const {
  if (settings_.tolerance > 0) {
    attempt.order -= tight.order - loose.order;
    attempt.nodes = std::max(loose.nodes, attempt.nodes - (tight.nodes - loose.nodes));
    const int rows =
        std::max(attempt.outputOrder - (tight.outputOrder - loose.outputOrder), attempt.firstM + kLanes + 2);
    attempt.outputOrder = std::min({attempt.outputOrder, rows, attempt.order});
  }
  attempt.firstM += kLanes;
  attempt.parts = std::max(1, settings_.parts);
  const int least = attempt.firstM + 2 * step(attempt.firstM);
  if (settings_.order == kAutomatic && attempt.order < least) attempt = withOrder(attempt, least);
  attempt.outputOrder = std::max(attempt.outputOrder, attempt.firstM);
  return attempt;
}

Attempt FirstGuess::withOrder(Attempt attempt, int order) const {
  if (settings_.nodes == kAutomatic && order > attempt.order) {
    attempt.nodes =
        std::min(kMostNodes, attempt.nodes + (nodes(order, tolerance_) - nodes(attempt.order, tolerance_)) * 9 / 8);
  }
  attempt.order = order;
  attempt.outputOrder = std::min(attempt.outputOrder, order);
  return attempt;
}

int FirstGuess::highestOrder() const {
  // Beyond these a solve takes minutes. The textbook integrands lose log₁₀ h digits with each degree, at worst.
  constexpr int kHighest = 320;
  if (settings_.integrands == Integrands::Stable) return kHighest;
  const double affordable = 50 / std::log10(std::max(shape_.aspectRatio(), 1.01)) + 2 * size_;
  return static_cast<int>(std::min(shape_.mirror() ? 0.75 * kHighest : 0.5 * kHighest, affordable));
}

bool FirstGuess::withinReach(const Attempt& attempt) const {
  constexpr double kLargestInside = 3000;  // |sx|
  return size_ * indexModulus_ < kLargestInside && (settings_.order != kAutomatic || attempt.order <= highestOrder());
}

int FirstGuess::step(int order) const {
  // Even, as the two parities converge separately. Lobes couple degrees that far apart, and edges converge slowly.
  if (shape_.type() == Shape::Type::Spheroid) return 2;
  if (shape_.type() == Shape::Type::Cylinder) return 2 * std::max(1, order / 8);
  return 2 * std::max({1, (shape_.lobes() + 1) / 2, order / 16});
}

double FirstGuess::usualRate(int order) const { return std::pow(psiDecay(order, effectiveSize_), 2); }

int FirstGuess::outputOrderIncrease(int outputOrder, double gain) const {
  const int increase = orderOfDecay(size_, outputOrder, std::pow(std::min(gain, 1e20), -2)) - outputOrder;
  return std::min(increase, 2 + outputOrder / 4);
}

int FirstGuess::nodes(int order, double tolerance) const {
  const double h = shape_.aspectRatio();
  // Larger bodies amplify the errors of their integrals, exponentially in the size.
  const double demand = -std::log(tolerance) + 1.2 * elongation_ * effectiveSize_;
  if (settings_.integrands == Integrands::Textbook) {
    // These must integrate the cancelling terms almost exactly.
    double count = order + (h - 1) * (demand + order) / 3;
    if (shape_.type() == Shape::Type::Cylinder) count = (order + demand / 2) * (1 + std::sqrt(h));
    if (shape_.type() == Shape::Type::Profile) count = order + shape_.lobes() * std::sqrt(h - 1) * (demand + order) / 3;
    return static_cast<int>(std::min(1e5, (count + 4) * (shape_.mirror() ? 1 : 2)));
  }
  const double reach = std::acosh(h);
  const double count = !shape_.prolate()         ? order * (0.30 + 0.114 * reach) + demand * (0.158 * reach - 0.05) + 2
                       : h <= kNeedleAspectRatio ? order * (0.34 + 0.132 * reach) + demand * (0.197 * reach - 0.035) + 1
                                                 : order * (0.64 + 0.166 * reach) + demand * (0.052 * reach + 0.1) + 3;
  return std::max(static_cast<int>(std::lround(count + std::max(0, order - 20) * 0.15)),
                  static_cast<int>(order / 2.0 + size_ / 3 + 2));
}

int FirstGuess::besselOrder(int order, int parts) const {
  if (settings_.integrands == Integrands::Textbook) return order + 1;
  // Term q of column k falls as (|s|² + 1) x²/4q(k + q). The first and the last column bound the others.
  const double reach = (indexModulus_ * indexModulus_ + 1) * size_ * size_ / 4;
  int last = order + 1;
  for (const int k : {0, std::max(0, order - 3)}) {
    int q = (order + 1 - k) / 2;
    for (double term = 1; term > roundoffOf(parts); ++q) term *= std::min(1.0, reach / (q * (k + q + 1.5)));
    last = std::max(last, k + 2 + 2 * q);
  }
  return last;
}

}  // namespace scatterwave
