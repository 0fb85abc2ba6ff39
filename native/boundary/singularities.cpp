#include "boundary/singularities.hpp"

#include "special/radial.hpp"
#include "special/weighted_gauss.hpp"

namespace scatterwave::boundary {
namespace {

constexpr Entry kI(0, 1);
// Where the zeros' curve crosses the real axis, over ν.
constexpr double kCrossing = 0.6627434193;

// The zeros are −ζ, where H(iζ) = 2 J(iζ). In that quadrant both functions are stable to compute.
Entry polished(int dimension, int degree, Entry zeta) {
  for (int step = 0; step < 20; ++step) {
    const std::vector<Radial> outgoing = outgoingRadial(dimension, kI * zeta, degree);
    const Radial h = outgoing.back(), j = regularRadial(dimension, kI * zeta, outgoing).back();
    const Entry change =
        std::log((h.value / j.value).plain() / 2.0) / (kI * (h.derivative / h.value - j.derivative / j.value).plain());
    zeta -= change;
    if (std::abs(change) < 1e-8) break;
  }
  return zeta;
}

}  // namespace

// Newton's method starts from Debye's expansion: η(ζ/ν) = −(iπ/2)(1 − (2k − ½)/ν) for k = 1, 2, ...
std::vector<Entry> besselZeros(int dimension, int degree) {
  const double order = degree + 0.5 * (dimension - 2);
  std::vector<Entry> zeros;
  Entry t = kCrossing;
  for (int k = static_cast<int>((order + 0.5) / 2); k >= 1; --k) {
    pollCurrentRun();
    const double angle = kPi / 2 * (1 - (2 * k - 0.5) / order);
    for (int step = 0; step < 12; ++step) {
      const Entry root = std::sqrt(1.0 + t * t);
      t -= (root + std::log(t / (1.0 + root)) + kI * angle) * t / root;
    }
    const Entry zeta = polished(dimension, degree, order * t);
    zeros.emplace_back(-zeta.real(), angle == 0 ? 0 : -zeta.imag());
  }
  return zeros;
}

BranchCut::BranchCut(int highestDegree, double horizon, const RunControl& run)
    : horizon_(horizon), masses_(highestDegree + 1) {
  // The density of degree 0 goes as 1/ln²r, and each has poles half a unit from the axis.
  Reals weights;
  for (double from = 0, to = 1e-15 / horizon; from < kCrossing * highestDegree + 22 + 3 * std::sqrt(highestDegree);
       from = std::exchange(to, to + std::min(0.5, to * (to * horizon < 1e-3 ? 4 : 1)))) {
    const QuadratureRule<double> rule = gaussLegendreOn(from, to, 12);
    rates_.insert(rates_.end(), rule.nodes.rbegin(), rule.nodes.rend());
    weights.insert(weights.end(), rule.weights.rbegin(), rule.weights.rend());
  }
  for (Reals& own : masses_) own.resize(rates_.size());
  parallelFor(rates_.size(), run, [&](std::size_t i) {
    const std::vector<Radial> outgoing = outgoingRadial(2, kI * rates_[i], highestDegree);
    const std::vector<Radial> regular = regularRadial(2, kI * rates_[i], outgoing);
    for (int n = 0; n <= highestDegree; ++n) {
      const double square = std::norm(outgoing[n].value.plain()) / 4 + std::norm(regular[n].value.plain());
      masses_[n][i] = square < HUGE_VAL ? weights[i] / (kPi * kPi * square) : 0;
    }
  });
}

// The density is positive, so each band of rates takes its own Gauss rule, which gains a factor of nine for each node.
std::vector<Pole> BranchCut::poles(int degree, double accuracy) const {
  std::vector<Pole> poles;
  for (double from = 0, to = 1 / horizon_; from < rates_.back(); from = std::exchange(to, 4 * to)) {
    QuadratureRule<double> band;
    double mass = 0;
    for (std::size_t i = 0; i < rates_.size(); ++i) {
      if (rates_[i] < from || rates_[i] >= to) continue;
      band.nodes.push_back(rates_[i]);
      mass += band.weights.emplace_back(masses_[degree][i]);
    }
    const double needed = std::log(4 * mass / (std::max(from, 1 / horizon_) * accuracy)) / std::log(9);
    if (!(needed > 0)) continue;
    const QuadratureRule<double> rule = weightedGauss(band, static_cast<int>(std::ceil(needed)));
    for (std::size_t i = 0; i < rule.nodes.size(); ++i)
      poles.push_back({-rule.nodes[i], (degree % 2 == 0 ? mass : -mass) * rule.weights[i]});
  }
  return poles;
}

}  // namespace scatterwave::boundary
