// Angular Mathieu and prolate spheroidal functions. Each is sinᵖθ w(cosθ), where
// (1 − η²) w″ − 2(α + 1) η w′ + (Λ − c²η²) w = 0. Spheroidal functions of order m have α = p = m; ce has α = −½ and
// p = 0; se has α = ½ and p = 1. With c = 0 they are Legendre's functions, cosines and sines.
#pragma once

#include <vector>

namespace scatterwave {

struct ProlateFamily {
  double alpha;

  static ProlateFamily evenMathieu() { return {-0.5}; }
  static ProlateFamily oddMathieu() { return {0.5}; }
  static ProlateFamily spheroidal(int order) { return {static_cast<double>(order)}; }

  [[nodiscard]] bool isMathieu() const { return alpha == -0.5 || alpha == 0.5; }
  // p, which is also the degree of the first member.
  [[nodiscard]] int power() const { return static_cast<int>(2 * alpha + 1) / 2; }
  // Of −Δ + c²η² on the unit circle or sphere, from Λ. It is Mathieu's characteristic value plus c²/2.
  [[nodiscard]] double separation(double lambda) const { return lambda + power() * (isMathieu() ? 1 : alpha + 1); }
};

// The members of a family whose w has `first` zeros, and so on. Each has ∫ (1 − η²)^α w² dη = 1, and w(1) > 0.
class ProlateAngular {
 public:
  ProlateAngular(ProlateFamily family, double c, int first, int count);

  [[nodiscard]] int size() const { return static_cast<int>(members_.size()); }
  [[nodiscard]] double eigenvalue(int member) const { return members_[member].lambda; }
  // `factor` times each w(η), and each w′(η) if there is room for them.
  void evaluate(double eta, double factor, double* values, double* slopes = nullptr) const;

 private:
  // In the orthonormal polynomials of degrees `lowest`, `lowest` + 2, ...
  struct Member {
    double lambda;
    int lowest;
    std::vector<double> terms;
  };

  [[nodiscard]] Member memberWith(int zeros, double alpha, double c) const;

  double constant_;                       // p₀
  std::vector<double> links_, inverses_;  // η pⱼ = aⱼ₊₁ pⱼ₊₁ + aⱼ pⱼ₋₁
  std::vector<Member> members_;
  int polynomials_ = 1;
};

}  // namespace scatterwave
