#include "special/prolate_angular.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/run_control.hpp"

namespace scatterwave {
namespace {

// Beyond its own degree a member's terms have died out within so many more.
int reachOf(double c) { return 30 + static_cast<int>(1.1 * c); }

// Symmetric; `beside[i]` links rows i − 1 and i.
struct Tridiagonal {
  std::vector<double> diagonal, beside;

  [[nodiscard]] int size() const { return static_cast<int>(diagonal.size()); }

  static double pivot(double value) { return std::abs(value) < 1e-150 ? -1e-150 : value; }

  // Sturm's count.
  [[nodiscard]] int eigenvaluesBelow(double shift) const {
    int count = 0;
    double last = 1;
    for (int i = 0; i < size(); ++i) {
      last = pivot(diagonal[i] - shift - beside[i] * beside[i] / last);
      count += last < 0 ? 1 : 0;
    }
    return count;
  }

  // One step of Rayleigh's iteration, by the twisted factorisation (Parlett and Dhillon 1997). Each entry of the unit
  // vector comes from ratios, and so is accurate however small it is.
  std::vector<double> improve(double& shift) const {
    const int n = size();
    std::vector<double> down(n), up(n), vector(n);
    for (int i = 0; i < n; ++i)
      down[i] = pivot(diagonal[i] - shift - (i > 0 ? beside[i] * beside[i] / down[i - 1] : 0));
    int twist = 0;
    double least = HUGE_VAL;
    for (int i = n - 1; i >= 0; --i) {
      const double from = i + 1 < n ? beside[i + 1] * beside[i + 1] / up[i + 1] : 0;
      up[i] = pivot(diagonal[i] - shift - from);
      if (std::abs(down[i] - from) < std::abs(least)) std::tie(twist, least) = std::pair(i, down[i] - from);
    }
    vector[twist] = 1;
    for (int i = twist; i > 0; --i) vector[i - 1] = -beside[i] * vector[i] / down[i - 1];
    for (int i = twist + 1; i < n; ++i) vector[i] = -beside[i] * vector[i - 1] / up[i];
    double square = 0;
    for (const double entry : vector) square += entry * entry;
    for (double& entry : vector) entry /= std::sqrt(square);
    shift += least / square;
    return vector;
  }
};

}  // namespace

ProlateAngular::ProlateAngular(ProlateFamily family, double c, int first, int count)
    : links_(first + count + reachOf(c) + 4), inverses_(links_.size()) {
  const double alpha = family.alpha;
  // ∫ (1 − η²)^α dη, from α = −½ or 0 upwards.
  double weight = family.isMathieu() ? std::numbers::pi : 2;
  for (int i = 0; i < family.power(); ++i) weight *= (alpha - i) / (alpha - i + 0.5);
  constant_ = 1 / std::sqrt(weight);
  for (std::size_t i = 1; i < links_.size(); ++i) {
    const auto j = static_cast<double>(i);
    links_[i] = std::sqrt(i == 1 ? 1 / (2 * alpha + 3) : j * (j + 2 * alpha) / (4 * (j + alpha) * (j + alpha) - 1));
    inverses_[i] = 1 / links_[i];
  }
  for (int zeros = first; zeros < first + count; ++zeros) {
    pollCurrentRun();
    const Member& member = members_.emplace_back(memberWith(zeros, alpha, c));
    polynomials_ = std::max(polynomials_, member.lowest + 2 * static_cast<int>(member.terms.size()) - 1);
  }
}

ProlateAngular::Member ProlateAngular::memberWith(int zeros, double alpha, double c) const {
  const auto unperturbed = [alpha](double j) { return j * (j + 2 * alpha + 1); };
  const int parity = zeros % 2;
  Tridiagonal matrix;
  for (int j = parity; j <= zeros + reachOf(c); j += 2) {
    matrix.diagonal.push_back(unperturbed(j) + c * c * (links_[j] * links_[j] + links_[j + 1] * links_[j + 1]));
    matrix.beside.push_back(j < 2 ? 0 : c * c * links_[j] * links_[j - 1]);
  }
  // Bisection cannot jump to another member, as a root finder can. Those of one parity lie over 2 apart.
  double low = unperturbed(zeros), high = low + c * c;
  while (high - low > 1e-2) (matrix.eigenvaluesBelow((low + high) / 2) > zeros / 2 ? high : low) = (low + high) / 2;
  Member member{(low + high) / 2, parity, {}};
  std::vector<double>& terms = member.terms;
  for (int step = 0; step < 4; ++step) terms = matrix.improve(member.lambda);

  // w(1) may be tiny, so the sign is set at η = 0, where w or w′ has the sign of its own polynomial.
  double centre = 0, even = 1, odd = 0;  // p at 0 for an even degree, and p′ for the next
  for (int i = 0, j = 0; i < matrix.size(); ++i, j += 2) {
    odd = (even - links_[j] * odd) * inverses_[j + 1];
    centre += terms[i] * (parity == 0 ? even : odd);
    even *= -links_[j + 1] * inverses_[j + 2];
  }
  if ((centre < 0) != (zeros % 4 > 1)) {
    for (double& term : terms) term = -term;
  }
  const auto matters = [](double term) { return std::abs(term) > 1e-20; };
  terms.erase(std::find_if(terms.rbegin(), terms.rend(), matters).base(), terms.end());
  const auto start = std::ranges::find_if(terms, matters);
  member.lowest += 2 * static_cast<int>(start - terms.begin());
  terms.erase(terms.begin(), start);
  return member;
}

void ProlateAngular::evaluate(double eta, double factor, double* values, double* slopes) const {
  // Entry j + 1 is of degree j.
  thread_local std::vector<double> polynomials, derivatives;
  const auto combine = [&](const std::vector<double>& table, double* sums) {
    for (const Member& member : members_) {
      double total = 0;
      for (std::size_t i = 0; i < member.terms.size(); ++i) total += member.terms[i] * table[member.lowest + 1 + 2 * i];
      *sums++ = total;
    }
  };
  polynomials.assign(polynomials_ + 1, 0);
  polynomials[1] = constant_ * factor;
  for (int j = 1; j < polynomials_; ++j)
    polynomials[j + 1] = (eta * polynomials[j] - links_[j - 1] * polynomials[j - 1]) * inverses_[j];
  combine(polynomials, values);
  if (slopes == nullptr) return;
  derivatives.assign(polynomials_ + 1, 0);
  for (int j = 1; j < polynomials_; ++j)
    derivatives[j + 1] = (polynomials[j] + eta * derivatives[j] - links_[j - 1] * derivatives[j - 1]) * inverses_[j];
  combine(derivatives, slopes);
}

}  // namespace scatterwave
