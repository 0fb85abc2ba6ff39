// Real harmonics of the circle, or of the sphere about the x axis, each with a mean square of 1. On the sphere a mode
// is P̄ₙᵐ(x) times a Fourier term in the azimuth from y towards z; they go by term, and then by degree.
#pragma once

#include <functional>

#include "boundary/fourier.hpp"
#include "geometry/vector.hpp"

namespace scatterwave::boundary {

class Modes {
 public:
  // On a circle `terms` gives only whether there are sines. `isEven` keeps a sphere's modes that are even in x.
  Modes(int dimension, int degree, const Terms& terms, bool isEven);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] int size() const { return starts_.back(); }
  [[nodiscard]] const std::vector<int>& degrees() const { return degrees_; }
  [[nodiscard]] int firstOf(int term) const { return starts_[term]; }
  [[nodiscard]] int countOf(int order) const { return order > degree_ ? 0 : (degree_ - order) / stride_ + 1; }

  void evaluate(const Vector& direction, double* values) const;
  // P̄ₙᵐ of one order's modes, or their derivatives by the polar angle.
  void legendre(int order, double cosine, double sine, bool isSlope, double* values) const;

 private:
  int dimension_, degree_, stride_;
  Terms terms_;
  std::vector<int> starts_{0}, degrees_;
};

// From a sphere's modes to each Fourier term's values on some circles of latitude, and back.
class Latitudes {
 public:
  // tableOf(order) goes by row, and then by the modes of that order.
  Latitudes(Modes modes, int rows, const std::function<Reals(int)>& tableOf);
  Latitudes(const Modes& modes, std::span<const double> polarAngles, bool isSlope = false);

  static Reals tableAt(const Modes& modes, int order, std::span<const double> polarAngles, bool isSlope);

  void synthesise(const double* modes, std::size_t batch, double* values) const;
  void addSums(const double* values, std::size_t batch, double* modes) const;

 private:
  Modes modes_;
  int rows_;
  std::vector<Reals> byRow_, byMode_;
};

}  // namespace scatterwave::boundary
