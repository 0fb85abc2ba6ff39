#include "boundary/fourier.hpp"

#include <numbers>

#include "core/dense.hpp"
#include "core/extended.hpp"

namespace scatterwave::boundary {
namespace {

constexpr int kLeastForFft = 64;
constexpr double kRootHalf = std::numbers::sqrt2 / 2;

// Two real series share each complex transform.
std::vector<Entry>& rowsFor(std::size_t batch, int points) {
  thread_local std::vector<Entry> rows;
  rows.assign((batch + 1) / 2 * points, 0);
  return rows;
}

Entry pairAt(const double* values, std::size_t batch, std::size_t first) {
  return {values[first], first + 1 < batch ? values[first + 1] : 0};
}

void addPair(const Entry& pair, std::size_t batch, std::size_t first, double* values) {
  values[first] += pair.real();
  if (first + 1 < batch) values[first + 1] += pair.imag();
}

Entry timesI(const Entry& z) { return {-z.imag(), z.real()}; }

}  // namespace

void Terms::evaluate(double cosine, double sine, double* values) const {
  *values++ = 1;
  Entry power = std::numbers::sqrt2;
  for (int m = 1; m <= orders; ++m) {
    power = product(power, {cosine, sine});
    *values++ = power.real();
    if (sines) *values++ = power.imag();
  }
}

void Terms::differentiate(const double* terms, std::size_t batch, double factor, double* slopes) const {
  std::fill_n(slopes, batch, 0);
  for (int m = 1; m <= orders; ++m) {
    const std::size_t cosines = (2 * m - 1) * batch, ofSines = cosines + batch;
    for (std::size_t i = 0; i < batch; ++i) {
      slopes[cosines + i] = factor * m * terms[ofSines + i];
      slopes[ofSines + i] = -factor * m * terms[cosines + i];
    }
  }
}

Reals transposed(const Reals& matrix, std::size_t rows) {
  Reals other(matrix.size());
  const std::size_t columns = rows == 0 ? 0 : matrix.size() / rows;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) other[j * rows + i] = matrix[i * columns + j];
  }
  return other;
}

FourierGrid::FourierGrid(const Terms& terms, int points) : terms_(terms), points_(points) {
  if (terms.sines && points >= kLeastForFft && points > 2 * terms.orders && Fft::available()) {
    fft_ = std::make_shared<const Fft>(points);
    return;
  }
  byPoint_.resize(1UL * points * terms.count());
  for (int j = 0; j < points; ++j)
    terms.evaluate(std::cos(angle(j)), std::sin(angle(j)), &byPoint_[1UL * j * terms.count()]);
  byTerm_ = transposed(byPoint_, points);
}

double FourierGrid::angle(int point) const { return kPi * (terms_.sines ? 2 * point : point + 0.5) / points_; }

void FourierGrid::synthesise(const double* terms, std::size_t batch, double* values) const {
  const auto size = static_cast<std::ptrdiff_t>(batch);
  std::fill_n(values, batch * points_, 0);
  if (points_ == 1) return addScaled(1, {terms, batch}, values);
  if (!fft_)
    return addProduct({terms, size, terms_.count()}, {byPoint_.data(), terms_.count(), points_},
                      {values, size, points_});
  std::vector<Entry>& rows = rowsFor(batch, points_);
  for (std::size_t b = 0; b < batch; b += 2) {
    Entry* row = &rows[b / 2 * points_];
    row[0] = pairAt(terms, batch, b);
    for (int m = 1; m <= terms_.orders; ++m) {
      const Entry even = pairAt(terms + (2 * m - 1) * batch, batch, b),
                  odd = timesI(pairAt(terms + 2 * m * batch, batch, b));
      row[m] = (even - odd) * kRootHalf;
      row[points_ - m] = (even + odd) * kRootHalf;
    }
    fft_->backward(row);
    for (int j = 0; j < points_; ++j) addPair(row[j], batch, b, values + j * batch);
  }
}

void FourierGrid::addSums(const double* values, std::size_t batch, double* terms) const {
  const auto size = static_cast<std::ptrdiff_t>(batch);
  if (points_ == 1) return addScaled(1, {values, batch}, terms);
  if (!fft_)
    return addProduct({values, size, points_}, {byTerm_.data(), points_, terms_.count()},
                      {terms, size, terms_.count()});
  std::vector<Entry>& rows = rowsFor(batch, points_);
  for (std::size_t b = 0; b < batch; b += 2) {
    Entry* row = &rows[b / 2 * points_];
    for (int j = 0; j < points_; ++j) row[j] = pairAt(values + j * batch, batch, b);
    fft_->forward(row);
    addPair(row[0], batch, b, terms);
    for (int m = 1; m <= terms_.orders; ++m) {
      addPair((row[m] + row[points_ - m]) * kRootHalf, batch, b, terms + (2 * m - 1) * batch);
      addPair(timesI(row[m] - row[points_ - m]) * kRootHalf, batch, b, terms + 2 * m * batch);
    }
  }
}

}  // namespace scatterwave::boundary
