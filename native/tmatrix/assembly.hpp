// The surface integrals of the extended boundary condition method, in the form of Somerville, Auguié and Le Ru (2013).
//
// With z = ψ they give P and with z = χ they give U; then Q = P + iU and T = −PQ⁻¹. Every entry here is theirs times
// s i^(k−n−1), which makes it real for a real index. ⟨f⟩ = ∫ f sinθ dθ, ν = n(n+1), κ = k(k+1); the degree n goes with
// the argument x and k with sx. Radial factors are computed across nodes, then spread over the azimuthal orders.
#pragma once

#include <vector>

#include "core/run_control.hpp"
#include "tmatrix/products.hpp"

namespace scatterwave {

template <class Real>
class Assembler {
 public:
  using W = Wide<Real>;
  using C = Complex<W>;

  // Calls store(n, rowIsElectric, k, columnIsElectric, entry) for the degrees n ≤ rowOrder and k ≤ order.
  template <class Store>
  void assemble(const Surface<Real>& surface, const RadialTables<Real>& radial, Product product, int rowOrder,
                int order, const RunControl& run, Store store) {
    surface_ = &surface;
    factors_.resize(surface.packs());
    const Complex<Real>& s = radial.index;
    const Complex<Real> contrast = (s + -1.0) * (s + 1.0);
    const int first = surface.modes.firstDegree();
    const bool mirror = surface.modes.mirror;
    const C timesM = splat(contrast) * W{countingFrom(surface.modes.firstM)};

    products_.start(surface, radial, product, first - 1, rowOrder + 1);
    products_.compute(first - 1);
    products_.compute(first);
    for (int k = first; k <= order; ++k) {
      run.poll();
      products_.compute(k + 1);
      for (int n = first; n <= rowOrder; ++n) {
        const double sign = ((k - n) & 2) == 0 ? 1 : -1;  // (−1)^⌊(k−n)/2⌋
        const bool even = (n + k) % 2 == 0;
        if (n == k) {
          const auto [magnetic, electric] = diagonal(radial, product, n, contrast);
          store(n, false, k, false, magnetic);
          store(n, true, k, true, electric);
        } else if (even || !mirror) {
          C factor = splat(contrast * (Real{sign} / static_cast<double>((n - k) * (n + k + 1))));
          if (!even) factor = timesI(factor);
          const auto [magnetic, electric] = alike(n, k);
          store(n, false, k, false, magnetic * factor);
          store(n, true, k, true, electric * factor);
        }
        if (!even || !mirror) {
          C factor = scaled(timesM, splat(sign));
          if (even) factor = -timesI(factor);
          const auto [magneticRow, electricRow] = mixed(n, k);
          store(n, false, k, true, magneticRow * factor);
          store(n, true, k, false, electricRow * factor);
        }
      }
    }
  }

 private:
  using Polar = typename Surface<Real>::Polar;
  struct Pair {
    C magnetic, electric;  // by the type of the row
  };
  struct Factors {
    C first, second, third;
  };

  // Calls add(t, first, second, third) with the radial factors of each node t in all lanes.
  template <class Add>
  SCATTERWAVE_INLINE void overNodes(Add add) const {
    const auto one = [&add](int t, const Factors& f, int i) __attribute__((always_inline)) {
      add(t, splat(lane(f.first, i)), splat(lane(f.second, i)), splat(lane(f.third, i)));
    };
    const int nodes = surface_->nodes;
    const Factors* f = factors_.data();
    for (int t = 0; t < nodes; ++f) {
      const int count = std::min(kLanes, nodes - t);
#pragma GCC unroll 1
      for (int i = 0; i < count; ++i, ++t) one(t, *f, i);
    }
  }

  // ⟨x_θ (ν d_nτ_k − κ τ_n d_k) z_nψ_k⟩, and νL⁸ − κL⁷ with L⁷ = ⟨x_θ τ_n d_k (z′_nψ′_k + ν z_nψ_k/sx²)⟩ and
  // L⁸ = ⟨x_θ d_nτ_k (z′_nψ′_k + κ z_nψ_k/sx²)⟩. Bessel's recurrences turn the brackets into neighbours of F_nk.
  Pair alike(int n, int k) {
    const C *here = products_[k][n], *lowLow = products_[k - 1][n - 1], *highHigh = products_[k + 1][n + 1];
    const C *highLow = products_[k - 1][n + 1], *lowHigh = products_[k + 1][n - 1];
    const auto whole = [](int value) { return W{splat(static_cast<double>(value))}; };
    const int total = n + k + 1, gap = n - k;
    const W a7 = whole(total * (n + 1)), b7 = whole(total * n), c7 = whole(gap * (n + 1)), d7 = whole(gap * n);
    const W a8 = whole(total * (k + 1)), b8 = whole(total * k), c8 = whole(-gap * k), d8 = whole(-gap * (k + 1));
    for (int v = 0; v < surface_->packs(); ++v) {
      factors_[v] = {here[v],
                     mulAdd(lowLow[v], a7, mulAdd(highHigh[v], b7, mulAdd(lowHigh[v], c7, highLow[v] * d7))),
                     mulAdd(lowLow[v], a8, mulAdd(highHigh[v], b8, mulAdd(lowHigh[v], c8, highLow[v] * d8)))};
    }
    const Polar *row = surface_->polar[n], *column = surface_->polar[k];
    C l1{}, l2{}, l7{}, l8{};
    overNodes([&](int t, const C& plain, const C& for7, const C& for8) __attribute__((always_inline)) {
      const W tauD = row[t].tau * column[t].d, dTau = row[t].d * column[t].tau;
      l1 = mulAdd(plain, tauD, l1);
      l2 = mulAdd(plain, dTau, l2);
      l7 = mulAdd(for7, tauD, l7);
      l8 = mulAdd(for8, dTau, l8);
    });
    const W nu = whole(n * (n + 1)), kappa = whole(k * (k + 1));
    return {mulSub(l1, kappa, l2 * nu), mulSub(l7, kappa, l8 * nu) * splat(reciprocal(Real{(2.0 * n + 1) * (2 * k + 1)}))};
  }

  // ⟨x_θ π_n d_k z_nψ′_k⟩ and −⟨x_θ π_n d_k z′_nψ_k⟩, both without the factor m of π_n.
  Pair mixed(int n, int k) {
    const C *left = products_[k - 1][n], *right = products_[k + 1][n];
    const C *up = products_[k][n - 1], *down = products_[k][n + 1];
    for (int v = 0; v < surface_->packs(); ++v) {
      const W& inverseSine = surface_->inverseSine[v];
      factors_[v].first = mulSub(right[v], inverseSine * static_cast<double>(k), left[v] * (inverseSine * (k + 1.0)));
      factors_[v].second = mulSub(up[v], inverseSine * (n + 1.0), down[v] * (inverseSine * static_cast<double>(n)));
    }
    const Polar *row = surface_->polar[n], *column = surface_->polar[k];
    C k1{}, k2{};
    overNodes([&](int t, const C& for1, const C& for2, const C&) __attribute__((always_inline)) {
      const W dD = row[t].d * column[t].d;
      k1 = mulAdd(for1, dD, k1);
      k2 = mulAdd(for2, dD, k2);
    });
    return {k1 * splat(reciprocal(Real{2.0 * k + 1})), k2 * splat(reciprocal(Real{2.0 * n + 1}))};
  }

  // −⟨(π² + τ²)(z′ψ − s zψ′)⟩ and −⟨(π² + τ²)(s z′ψ − zψ′)⟩ − (s² − 1) ν ⟨x_θ τ d zψ/sx²⟩, all of degree n.
  // Derivatives go by z′_n = (n+1) z_n/x − z_{n+1}, so that the leading terms of the first bracket cancel exactly.
  Pair diagonal(const RadialTables<Real>& r, Product product, int n, const Complex<Real>& contrast) {
    const C s = splat(r.index), contrastOverS = splat(contrast * reciprocal(r.index));
    for (int v = 0; v < surface_->packs(); ++v) {
      const Pack step = r.step[n + 1][v], square = r.scale[n][v] * r.scale[n][v];
      const bool regular = product == Product::Regular;
      const W z = surface_->weight[v] * (regular ? scaled(r.psi[n][v], square) : r.chi[n][v]);
      const W zNext =
          surface_->weight[v] * (regular ? scaled(r.psi[n + 1][v], square * step) : scaled(r.chi[n + 1][v], 1 / step));
      const C level = r.inside[n][v] * (z * r.inverseX[v]) * contrastOverS;
      const C raisedInside = r.inside[n + 1][v] * scaled(z, step), raisedOutside = r.inside[n][v] * zNext;
      factors_[v] = {mulSub(s, raisedInside, raisedOutside), mulAdd(s, raisedOutside, level * -(n + 1.0)) - raisedInside,
                     level * (surface_->slope[v] * -(n * (n + 1.0)))};
    }
    const Polar* polar = surface_->polar[n];
    const W m{countingFrom(surface_->modes.firstM)};
    C magnetic{}, electric{}, tilt{};
    overNodes([&](int t, const C& for11, const C& for22, const C& forTilt) __attribute__((always_inline)) {
      const W pi = polar[t].d * m * splat(lane(surface_->inverseSine[t / kLanes], t % kLanes));
      const W norm = mulAdd(pi, pi, polar[t].tau * polar[t].tau);
      magnetic = mulAdd(for11, norm, magnetic);
      electric = mulAdd(for22, norm, electric);
      tilt = mulAdd(forTilt, polar[t].tau * polar[t].d, tilt);
    });
    return {magnetic, electric + tilt};
  }

  const Surface<Real>* surface_ = nullptr;
  ProductColumns<Real> products_;
  std::vector<Factors> factors_;
};

}  // namespace scatterwave
