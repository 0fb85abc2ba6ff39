#include "transient/angles.hpp"

#include "special/gauss_legendre.hpp"

namespace scatterwave::transient {
namespace {

int pointsFor(const boundary::Terms& terms, int more) {
  if (terms.orders == 0) return 1;
  return terms.sines ? Fft::fastSize(2 * terms.orders + 2 + more) : terms.orders + 1 + more / 2;
}

}  // namespace

Angles::Angles(const boundary::Terms& terms)
    : grid_(terms, pointsFor(terms, 2)), fields_(terms.count()), polar_{kPi / 2}, weights_{1.0 / grid_.points()} {}

Angles::Angles(const boundary::Modes& modes)
    : grid_(modes.terms(), pointsFor(modes.terms(), modes.terms().orders / 3 + 2)),
      fields_(modes.size()),
      polar_{kPi / 2},
      weights_{1.0 / grid_.points()} {
  if (modes.dimension() == 2) return;
  const QuadratureRule<double> rule = polarRule(modes.degree() * 7 / 6 + 2);
  polar_ = rule.nodes;
  weights_ = rule.weights;
  for (double& weight : weights_) weight /= 2 * grid_.points();
  values_.emplace(modes, polar_);
  slopes_.emplace(modes, polar_, true);
}

void Angles::differentiate(Reals& terms, std::size_t batch, double sign) const {
  Reals slopes(terms.size());
  grid_.terms().differentiate(terms.data(), batch * polar_.size(), sign, slopes.data());
  for (std::size_t line = 0; values_ && line * batch < slopes.size(); ++line) {
    const double factor = 1 / std::sin(polar_[line % polar_.size()]);
    for (std::size_t i = 0; i < batch; ++i) slopes[line * batch + i] *= factor;
  }
  terms.swap(slopes);
}

void Angles::synthesise(const double* fields, std::size_t batch, double* values, Part part) const {
  if (!values_ && part == kValue) return grid_.synthesise(fields, batch, values);
  Reals terms(batch * polar_.size() * grid_.terms().count());
  if (values_) (part == kDown ? slopes_ : values_)->synthesise(fields, batch, terms.data());
  if (!values_) std::copy_n(fields, terms.size(), terms.begin());
  if (part == kAround) differentiate(terms, batch, 1);
  grid_.synthesise(terms.data(), batch * polar_.size(), values);
}

void Angles::addSums(const double* values, std::size_t batch, double* fields, Part part) const {
  if (!values_ && part == kValue) return grid_.addSums(values, batch, fields);
  Reals terms(batch * polar_.size() * grid_.terms().count());
  grid_.addSums(values, batch * polar_.size(), terms.data());
  if (part == kAround) differentiate(terms, batch, -1);
  if (values_) (part == kDown ? slopes_ : values_)->addSums(terms.data(), batch, fields);
  if (!values_) addScaled(1, terms, fields);
}

}  // namespace scatterwave::transient
