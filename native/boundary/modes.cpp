#include "boundary/modes.hpp"

#include "core/dense.hpp"

namespace scatterwave::boundary {

Modes::Modes(int dimension, int degree, const Terms& terms, bool isEven)
    : dimension_(dimension),
      degree_(degree),
      stride_(dimension == 2 ? degree + 1
              : isEven       ? 2
                             : 1),
      terms_{dimension == 2 ? degree : terms.orders, terms.sines} {
  for (int term = 0; term < terms_.count(); ++term) {
    for (int n = terms_.orderOf(term); n <= degree; n += stride_) degrees_.push_back(n);
    starts_.push_back(static_cast<int>(degrees_.size()));
  }
}

void Modes::legendre(int order, double cosine, double sine, bool isSlope, double* values) const {
  double value = 1, below = 0, link = 0;  // x P̄ₙ₋₁ = linkₙ P̄ₙ + linkₙ₋₁ P̄ₙ₋₂
  for (int m = 1; m <= order; ++m) value *= sine * std::sqrt(1 + 0.5 / m);
  for (int n = order; n <= degree_; ++n) {
    if ((n - order) % stride_ == 0)
      *values++ = isSlope ? (n * cosine * value - (2 * n + 1) * link * below) / sine : value;
    const double next = std::sqrt((n + 1.0 - order) * (n + 1.0 + order) / ((2 * n + 1.0) * (2 * n + 3.0)));
    below = std::exchange(value, (cosine * value - link * below) / next);
    link = next;
  }
}

void Modes::evaluate(const Vector& direction, double* values) const {
  const Vector unit = direction * (1 / length(direction));
  if (dimension_ == 2) return terms_.evaluate(unit.x, unit.y, values);
  const double sine = std::hypot(unit.y, unit.z);
  Reals around(terms_.count());
  terms_.evaluate(sine > 0 ? unit.y / sine : 1, sine > 0 ? unit.z / sine : 0, around.data());
  for (int term = 0; term < terms_.count(); ++term) {
    legendre(terms_.orderOf(term), unit.x, sine, false, values + starts_[term]);
    for (int i = starts_[term]; i < starts_[term + 1]; ++i) values[i] *= around[term];
  }
}

Reals Latitudes::tableAt(const Modes& modes, int order, std::span<const double> polarAngles, bool isSlope) {
  const std::size_t count = modes.countOf(order);
  Reals table(count * polarAngles.size());
  for (std::size_t row = 0; row < polarAngles.size(); ++row)
    modes.legendre(order, std::cos(polarAngles[row]), std::sin(polarAngles[row]), isSlope, table.data() + row * count);
  return table;
}

Latitudes::Latitudes(Modes modes, int rows, const std::function<Reals(int)>& tableOf)
    : modes_(std::move(modes)), rows_(rows) {
  for (int order = 0; order <= modes_.terms().orders; ++order, pollCurrentRun())
    byMode_.push_back(transposed(byRow_.emplace_back(tableOf(order)), rows));
}

Latitudes::Latitudes(const Modes& modes, std::span<const double> polarAngles, bool isSlope)
    : Latitudes(modes, static_cast<int>(polarAngles.size()),
                [&](int order) { return tableAt(modes, order, polarAngles, isSlope); }) {}

void Latitudes::synthesise(const double* modes, std::size_t batch, double* values) const {
  const auto size = static_cast<std::ptrdiff_t>(batch);
  std::fill_n(values, batch * rows_ * modes_.terms().count(), 0);
  for (int term = 0; term < modes_.terms().count(); ++term) {
    const int order = modes_.terms().orderOf(term), count = modes_.countOf(order);
    addProduct({modes + modes_.firstOf(term) * batch, size, count}, {byRow_[order].data(), count, rows_},
               {values + batch * term * rows_, size, rows_});
  }
}

void Latitudes::addSums(const double* values, std::size_t batch, double* modes) const {
  const auto size = static_cast<std::ptrdiff_t>(batch);
  for (int term = 0; term < modes_.terms().count(); ++term) {
    const int order = modes_.terms().orderOf(term), count = modes_.countOf(order);
    addProduct({values + batch * term * rows_, size, rows_}, {byMode_[order].data(), rows_, count},
               {modes + modes_.firstOf(term) * batch, size, count});
  }
}

}  // namespace scatterwave::boundary
