#include "special/gauss_legendre.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "core/run_control.hpp"

namespace scatterwave {
namespace {

template <class T>
struct Legendre {
  T value;
  T slope;
};

template <class T>
Legendre<T> legendre(int degree, const T& x) {
  T previous = T{} + 1.0;
  T value = x;
  for (int n = 1; n < degree; ++n) {
    const T next = (value * x * (2.0 * n + 1) - previous * static_cast<double>(n)) / (n + 1.0);
    previous = value;
    value = next;
  }
  return {value, (previous - value * x) * static_cast<double>(degree) / ((1.0 - x) * (x + 1.0))};
}

template <class T>
T newtonSteps(int degree, T x, int steps) {
  for (int step = 0; step < steps; ++step) {
    const auto [value, slope] = legendre(degree, x);
    x = x - value / slope;
  }
  return x;
}

template <class Real>
QuadratureRule<Real> computeRule(int count) {
  QuadratureRule<Real> rule{std::vector<Real>(count), std::vector<Real>(count)};
  const int half = (count + 1) / 2;
  for (int first = 0; first < half; first += kLanes) {
    pollCurrentRun();
    Pack guess{};
    for (int i = 0; i < kLanes; ++i) guess[i] = std::cos(kPi * (std::min(first + i, half - 1) + 0.75) / (count + 0.5));
    const Wide<Real> x = newtonSteps(count, Wide<Real>{newtonSteps(count, guess, 4)}, kParts<Real>);
    const Wide<Real> slope = legendre(count, x).slope;
    const Wide<Real> weight = 2.0 / ((1.0 - x) * (x + 1.0) * slope * slope);
    for (int i = first; i < std::min(first + kLanes, half); ++i) {
      rule.nodes[count - 1 - i] = -lane(x, i - first);
      rule.nodes[i] = lane(x, i - first);
      rule.weights[i] = rule.weights[count - 1 - i] = lane(weight, i - first);
    }
  }
  return rule;
}

}  // namespace

template <class Real>
std::shared_ptr<const QuadratureRule<Real>> gaussLegendre(int count) {
  constexpr int kMostKept = 1 << 19;  // nodes in all: about 20 MB
  struct Kept {
    std::mutex mutex;
    std::map<int, std::shared_ptr<const QuadratureRule<Real>>> rules;
    int nodes = 0;
  };
  static Kept& kept = *new Kept;  // never destroyed: a solve may outlive the host's exit handlers
  std::unique_lock lock(kept.mutex);
  if (const auto found = kept.rules.find(count); found != kept.rules.end()) return found->second;
  lock.unlock();
  auto rule = std::make_shared<const QuadratureRule<Real>>(computeRule<Real>(count));
  lock.lock();
  if ((kept.nodes += count) > kMostKept) {
    kept.rules.clear();
    kept.nodes = count;
  }
  return kept.rules[count] = std::move(rule);
}

QuadratureRule<double> gaussLegendreOn(double from, double to, int count) {
  const auto exact = gaussLegendre<DoubleDouble>(count);
  const double half = (to - from) / 2;
  QuadratureRule<double> rule;
  for (int j = 0; j < count; ++j) {
    rule.nodes.push_back(from + half * leading(1.0 - exact->nodes[j]));
    rule.weights.push_back(half * leading(exact->weights[j]));
  }
  return rule;
}

template std::shared_ptr<const QuadratureRule<DoubleDouble>> gaussLegendre(int);
template std::shared_ptr<const QuadratureRule<TripleDouble>> gaussLegendre(int);

QuadratureRule<double> polarRule(int count) {
  const auto exact = gaussLegendre<DoubleDouble>(count);
  QuadratureRule<double> rule;
  for (int j = 0; j < count; ++j) {
    const DoubleDouble& x = exact->nodes[j];
    rule.nodes.push_back(2 * std::atan2(std::sqrt(leading(1.0 - x)), std::sqrt(leading(x + 1.0))));
    rule.weights.push_back(leading(exact->weights[j]));
  }
  return rule;
}

}  // namespace scatterwave
