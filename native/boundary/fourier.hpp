// Real Fourier series in 1, √2 cos φ, √2 sin φ, √2 cos 2φ and so on, each of which has a mean square of 1.
#pragma once

#include <memory>

#include "core/fft.hpp"
#include "core/reals.hpp"

namespace scatterwave::boundary {

struct Terms {
  int orders = 0;
  bool sines = false;  // without them the series is even

  [[nodiscard]] int count() const { return 1 + orders * (sines ? 2 : 1); }
  [[nodiscard]] int orderOf(int term) const { return sines ? (term + 1) / 2 : term; }
  // By the recurrence of the angles' sums.
  void evaluate(double cosine, double sine, double* values) const;
  // The terms of d/dφ times `factor`, for a series with sines. Here and below `batch` values stand at each place.
  void differentiate(const double* terms, std::size_t batch, double factor, double* slopes) const;
};

// At equal steps: of the whole circle from 0, or for an even series, at the middles of steps from 0 to π.
class FourierGrid {
 public:
  FourierGrid(const Terms& terms, int points);

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] int points() const { return points_; }
  [[nodiscard]] double angle(int point) const;

  void synthesise(const double* terms, std::size_t batch, double* values) const;
  // Adds the transpose of that.
  void addSums(const double* values, std::size_t batch, double* terms) const;

 private:
  Terms terms_;
  int points_;
  // An FFT if that is faster, and otherwise the functions by point and by term.
  std::shared_ptr<const Fft> fft_;
  Reals byPoint_, byTerm_;
};

// Of a matrix with so many `rows` that follow each other.
Reals transposed(const Reals& matrix, std::size_t rows);

}  // namespace scatterwave::boundary
