// I(ω) = ∫ f(t) exp(iωt) dt from 0 to b, with an error that does not grow with ω: only f is interpolated. This is the
// rule in Appendix B of Hyde and Bruno (2005).
#pragma once

#include <functional>

#include "core/dense.hpp"

namespace scatterwave {

class FilonRule {
 public:
  // `degree` is 2 or 4, for the order 4 or 6. f is also taken up to degree − 1 steps beyond each end.
  FilonRule(const std::function<double(double)>& f, double end, int degree, int steps);

  [[nodiscard]] Entry operator()(double omega) const;

 private:
  [[nodiscard]] double sample(int j) const { return samples_[j + degree_]; }

  int degree_, steps_;
  double step_;
  std::vector<double> samples_;
  // The cardinal function ψ(j + t) for t in [0, 1], in powers of t.
  std::vector<std::vector<double>> pieces_;
  // Σ f_j exp(iθ(j − steps/2)) from θ = 0 to 2π, and a little further both ways.
  std::vector<Entry> sums_;
};

}  // namespace scatterwave
