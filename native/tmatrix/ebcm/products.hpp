// The radial part of every off-diagonal integrand, F_nk = x z_n(x) ψ_k(sx), one column k at a time.
//
// On a spheroid the negative powers of x in x χ_n ψ_k integrate to zero, and summing them loses every digit.
// Somerville, Auguié and Le Ru (2013) integrate only the rest, F⁺. We get it from Neumann's expansion
//
//   x² ψ_k(sx) = Σ K_j ψ_j(x),   j = k + 2 + 2q,   K_j = (2j+1)(j+k+1) s^(k+1) P_q^(k+1/2, 1)(1 − 2s²)   (Jacobi).
//
// F⁺ obeys Bessel's recurrence in n with its own constant term, −K_n/(2n+1), as a source. Hence
//
//   x F⁺_nk = χ_n Σ_{j>n} K_j ψ_j + ψ_n Σ_{j≤n} K_j χ_j.
//
// The first sum is also x² ψ_k(sx) less the terms j ≤ n. One of the two forms is always free of cancellation.
#pragma once

#include <vector>

#include "tmatrix/ebcm/radial.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

enum class Product : std::uint8_t {
  Regular,       // z = ψ, for P
  Irregular,     // z = χ, for U by the textbook
  PositivePart,  // z = χ without the negative powers, for U on a spheroid
};

template <class Real>
class ProductColumns {
 public:
  using W = Wide<Real>;
  using C = Complex<W>;

  // Prepares for columns with the rows firstRow..lastRow. Each entry carries its node's weight · (s² − 1) x_θ/x.
  void start(const Surface<Real>& surface, const RadialTables<Real>& radial, Product product, int firstRow,
             int lastRow) {
    radial_ = &radial;
    product_ = product;
    firstRow_ = firstRow;
    lastRow_ = lastRow;
    stride_ = surface.modes.mirror ? 2 : 1;
    packs_ = surface.packs();
    for (Table<C>& column : columns_) column.reshape(lastRow + 1, packs_);
    nodeFactor_.resize(packs_);
    for (int v = 0; v < packs_; ++v) nodeFactor_[v] = surface.weight[v] * surface.slope[v];
    const Complex<Real> contrast = contrastOf(radial.index);
    contrast_ = splat(contrast);
    powers_.assign(1, radial.index * contrast);
  }

  // Only the last three columns computed are kept; with a mirror plane, only their rows with n + k even.
  const Table<C>& operator[](int k) const { return columns_[k % 3]; }

  // The integral of the entry's magnitude.
  [[nodiscard]] double size(int n, int k) const {
    Pack total{};
    for (int v = 0; v < packs_; ++v) total += magnitude((*this)[k][n][v]);
    return sum(total);
  }

  void compute(int k) {
    Table<C>& column = columns_[k % 3];
    const int first = firstRow_ + (stride_ == 2 ? (firstRow_ + k) % 2 : 0);
    if (product_ == Product::Regular) {
      regular(k, first, column);
    } else if (product_ == Product::Irregular || lastRow_ < k + 4) {
      irregular(k, first, lastRow_, column);
    } else {
      irregular(k, first, k + 2, column);
      positivePart(k, column);
    }
  }

 private:
  void regular(int k, int first, Table<C>& column) const {
    const RadialTables<Real>& r = *radial_;
    for (int v = 0; v < packs_; ++v) {
      const C inside = scaled(r.inside[k][v], r.scale[k][v]) * contrast_ * (nodeFactor_[v] * r.x[v]);
      for (int n = first; n <= lastRow_; n += stride_) column[n][v] = inside * scaled(r.psi[n][v], r.scale[n][v]);
    }
  }

  void irregular(int k, int first, int last, Table<C>& column) const {
    const RadialTables<Real>& r = *radial_;
    for (int v = 0; v < packs_; ++v) {
      const C inside = r.inside[k][v] * contrast_ * (nodeFactor_[v] * r.x[v]);
      Pack ratio = splat(1);  // g_k/g_n
      for (int n = k; n >= first; n -= stride_) {
        column[n][v] = inside * scaled(r.chi[n][v], ratio);
        if (n > first) ratio *= stride_ == 2 ? r.step[n][v] * r.step[n - 1][v] : r.step[n][v];
      }
      ratio = splat(1);
      for (int n = k + stride_; n <= last; n += stride_) {
        ratio /= stride_ == 2 ? r.step[n][v] * r.step[n - 1][v] : r.step[n][v];
        column[n][v] = inside * scaled(r.chi[n][v], ratio);
      }
    }
  }

  void neumannCoefficients(int k, int count) {
    const Complex<Real>& s = radial_->index;
    while (static_cast<int>(powers_.size()) <= k) powers_.push_back(powers_.back() * s);
    const Complex<Real> argument = s * s * -2.0 + 1.0;
    const double alpha = k + 0.5;
    coefficients_.resize(count);
    Complex<Real> below{}, jacobi = powers_[k];
    for (int q = 0; q < count; ++q) {
      const double j = k + 2 + 2 * q;
      coefficients_[q] = jacobi * ((2 * j + 1) * (j + k + 1));
      // Jacobi's recurrence with β = 1. Its factors are exact in double.
      const double c = 2 * q + alpha + 1;
      const Real inverse = reciprocal(Real{2 * (q + 1) * (q + alpha + 2) * c});
      const Complex<Real> factor = (argument * ((c + 1) * (c + 2) * c) + (c + 1) * (alpha * alpha - 1)) * inverse;
      const Complex<Real> next = mulAdd(factor, jacobi, below * (inverse * (-2 * (q + alpha) * (q + 1) * (c + 2))));
      below = jacobi;
      jacobi = next;
    }
  }

  void positivePart(int k, Table<C>& column) {
    const RadialTables<Real>& r = *radial_;
    const int count = (r.psi.rows() - 1 - k) / 2;
    neumannCoefficients(k, count);
    tails_.resize(count);
    for (int v = 0; v < packs_; ++v) {
      // Each form of the first sum comes with the sum of its terms' sizes, which bounds its rounding error.
      Sum tail{};
      for (int q = count - 1; q > 0; --q) {
        const int j = k + 2 + 2 * q;
        tails_[q] = tail;
        const C term = splat(coefficients_[q]) * r.psi[j][v];
        const Pack down = r.step[j][v] * r.step[j - 1][v];
        tail = {scaled(tail.value + term, down), (tail.size + magnitude(term)) * down};
      }
      Sum rest{r.inside[k][v] * contrast_ * (r.x[v] * r.x[v])};
      rest.size = magnitude(rest.value);
      C head{};
      const W factor = nodeFactor_[v] * r.inverseX[v];
      for (int q = 0, n = k + 2; n <= lastRow_; ++q, n += 2) {
        const C coefficient = splat(coefficients_[q]);
        const C term = coefficient * r.psi[n][v];
        const Pack down = r.step[n][v] * r.step[n - 1][v];
        const Pack up = 1 / down;
        rest = {scaled(rest.value, up) - term, mulAdd(rest.size, up, magnitude(term))};
        head = mulAdd(coefficient, r.chi[n][v], scaled(head, down));
        if (q == 0) continue;
        const C above = select(rest.size < tails_[q].size, rest.value, tails_[q].value);
        column[n][v] = mulAdd(above, r.chi[n][v], head * r.psi[n][v]) * factor;
      }
    }
  }

  struct Sum {
    C value{};
    Pack size{};
  };

  const RadialTables<Real>* radial_ = nullptr;
  Product product_ = Product::Regular;
  int firstRow_ = 0, lastRow_ = 0, stride_ = 2, packs_ = 0;
  C contrast_;
  Table<C> columns_[3];
  std::vector<W> nodeFactor_;
  std::vector<Complex<Real>> powers_;  // (s² − 1) s^(k+1)
  std::vector<Complex<Real>> coefficients_;
  std::vector<Sum> tails_;
};

}  // namespace scatterwave
