#include "tmatrix/near/azimuth_rules.hpp"

#include <algorithm>
#include <complex>

#include "special/gauss_legendre.hpp"

namespace scatterwave {
namespace {

constexpr int kFarthest = 12, kNearest = -120;

}  // namespace

const AzimuthRule& AzimuthRules::near(double closeness) {
  if (rules_.empty()) rules_.resize(kFarthest - kNearest + 1);
  const int exponent = std::clamp(std::ilogb(closeness), kNearest, kFarthest);
  AzimuthRule& rule = rules_[kFarthest - exponent];
  if (rule.count == 0) rule = make(exponent);
  return rule;
}

// The midpoint rule, or Gauss's in t with ψ = ε sinh βt, whichever needs fewer nodes.
AzimuthRule AzimuthRules::make(int exponent) const {
  const double epsilon = 2 * std::asinh(std::sqrt(std::ldexp(1.0, exponent)) / 2), beta = std::asinh(kPi / epsilon);
  const double midpoints = (demand_ / epsilon + bandwidth_ + std::cbrt(bandwidth_ * demand_ * demand_)) / 2;
  const double bernstein = std::acosh(std::complex<double>(-1, kPi / beta)).real();
  const double gaussPoints = demand_ / (2 * bernstein) + 0.8 * bandwidth_ * std::sqrt(beta) + demand_ / 8;

  AzimuthRule rule;
  rule.count = static_cast<int>(std::min(midpoints, gaussPoints)) + 1;
  QuadratureRule<double> line;
  if (midpoints < gaussPoints) {
    for (int j = 0; j < rule.count; ++j) line.nodes.push_back(kPi * (j + 0.5) / rule.count);
    line.weights.assign(rule.count, kPi / rule.count);
  } else {
    line = gaussLegendreOn(0, beta, rule.count);
    for (int j = 0; j < rule.count; ++j) {
      line.weights[j] *= epsilon * std::cosh(line.nodes[j]);
      line.nodes[j] = epsilon * std::sinh(line.nodes[j]);
    }
  }

  rule.versine.assign(packsFor(rule.count), splat(1));
  rule.weights.reshape(groups_, rule.count);
  for (int j = 0; j < rule.count; ++j) {
    const double psi = line.nodes[j], weight = 2 * line.weights[j], versine = 2 * std::pow(std::sin(psi / 2), 2);
    rule.versine[j / kLanes][j % kLanes] = versine;
    for (int m = 0; m < groups_ * kLanes; ++m) {
      AzimuthRule::Weights& weights = rule.weights[m / kLanes][j];
      weights.plain[m % kLanes] = weight * std::cos(m * psi);
      weights.bent[m % kLanes] = weight * std::cos(m * psi) * versine;
      weights.odd[m % kLanes] = weight * std::sin(m * psi) * std::sin(psi);
    }
  }
  return rule;
}

}  // namespace scatterwave
