// The surface integrals of the extended boundary condition method, in the form of Somerville, Auguié and Le Ru (2013).
//
// With z = ψ they give P and with z = χ they give U; then Q = P + iU and T = −PQ⁻¹. Every entry here is theirs times
// s i^(k−n−1), which makes it real for a real index. ⟨f⟩ = ∫ f sinθ dθ, ν = n(n+1), κ = k(k+1); the degree n goes with
// the argument x and k with sx. Radial factors are computed across nodes, then spread over the azimuthal orders.
#pragma once

#include <array>
#include <vector>

#include "core/run_control.hpp"
#include "tmatrix/ebcm/products.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

template <class Real>
class Assembler {
 public:
  using W = Wide<Real>;
  using C = Complex<W>;
  // An entry of U, and of P if Count is 2. Their integrals share one pass over the nodes.
  template <int Count>
  using Entry = std::array<C, Count>;

  // Calls store(n, rowIsElectric, k, columnIsElectric, entry) for n, k ≤ order. P is left out above `orderOfP`.
  template <class Store>
  void assemble(const Surface<Real>& surface, const RadialTables<Real>& radial, Product irregular, int order,
                int orderOfP, const RunControl& run, Store store) {
    surface_ = &surface;
    radial_ = &radial;
    factors_.resize(surface.packs());
    const int first = surface.modes.firstDegree();
    products_[0].start(surface, radial, irregular, first - 1, order + 1);
    products_[1].start(surface, radial, Product::Regular, first - 1, orderOfP + 1);
    blend_ = irregular == Product::PositivePart && radial.smallestInside() > 3;
    if (blend_) whole_.start(surface, radial, Product::Irregular, first - 1, order + 1);
    for (int k = first - 2; k <= order; ++k) {
      run.poll();
      for (ProductColumns<Real>& products : products_) products.compute(k + 1);
      if (blend_) whole_.compute(k + 1);
      if (k < first) continue;
      for (int n = first; n <= orderOfP; ++n) entries<2>(n, k, store);
      for (int n = orderOfP + 1; n <= order; ++n) entries<1>(n, k, store);
    }
  }

 private:
  using Polar = typename Surface<Real>::Polar;
  using Sources = std::array<const ProductColumns<Real>*, 2>;
  using Factors = std::array<std::array<C, 3>, 2>;  // three radial factors for U, and three for P

  // Where x is large all over the surface, the negative powers are far larger than the whole product, and so is F⁺.
  // Both integrands give the same integral: take the smaller, which loses less to rounding.
  [[nodiscard]] bool wholeIsSmaller(int n, int k) const {
    if (n < k + 2) return false;
    const int row = (n + k) % 2 == 0 ? n + 1 : n;  // of the neighbour with the most negative powers
    const double whole = whole_.size(row, k - 1);
    return std::isfinite(whole) && !(products_[0].size(row, k - 1) <= whole);
  }

  template <int Count, class Store>
  SCATTERWAVE_INLINE void entries(int n, int k, Store& store) {
    const Sources sources{blend_ && wholeIsSmaller(n, k) ? &whole_ : &products_[0], &products_[1]};
    const double sign = ((k - n) & 2) == 0 ? 1 : -1;  // (−1)^⌊(k−n)/2⌋
    const bool even = (n + k) % 2 == 0, mirror = surface_->modes.mirror;
    Entry<Count> magnetic, electric;  // by the type of the row
    // Without a mirror plane the other parity appears too, a quarter turn out of phase.
    const auto turn = [&]() {
      for (int i = 0; i < Count; ++i) magnetic[i] = timesI(magnetic[i]), electric[i] = timesI(electric[i]);
    };
    if (even || !mirror) {
      n == k ? diagonal<Count>(n, magnetic, electric) : alike<Count>(sources, n, k, sign, magnetic, electric);
      if (!even) turn();
      store(n, false, k, false, magnetic);
      store(n, true, k, true, electric);
    }
    if (!even || !mirror) {
      mixed<Count>(sources, n, k, even ? -sign : sign, magnetic, electric);
      if (even) turn();
      store(n, false, k, true, magnetic);
      store(n, true, k, false, electric);
    }
  }

  // Calls add(t, factor) at each node t, where factor(i, j) is radial factor j of U or P in all lanes.
  template <class Add>
  SCATTERWAVE_INLINE void overNodes(Add add) const {
    const int nodes = surface_->nodes;
    const Factors* factors = factors_.data();
    for (int t = 0; t < nodes; ++factors) {
      const int count = std::min(kLanes, nodes - t);
#pragma GCC unroll 1
      for (int at = 0; at < count; ++at, ++t) {
        add(t, [&](int i, int j) SCATTERWAVE_INLINE_LAMBDA { return splat(lane((*factors)[i][j], at)); });
      }
    }
  }

  // (s² − 1)/(ν − κ) times ⟨x_θ (ν d_nτ_k − κ τ_n d_k) z_nψ_k⟩, and times νL⁸ − κL⁷, where
  // L⁷ = ⟨x_θ τ_n d_k (z′_nψ′_k + ν z_nψ_k/sx²)⟩ and L⁸ = ⟨x_θ d_nτ_k (z′_nψ′_k + κ z_nψ_k/sx²)⟩.
  // Bessel's recurrences turn those two brackets into the diagonal neighbours of F_nk.
  template <int Count>
  SCATTERWAVE_INLINE void alike(const Sources& sources, double n, double k, double sign, Entry<Count>& magnetic,
                                Entry<Count>& electric) {
    const int row = static_cast<int>(n), column = static_cast<int>(k);
    const Pack total = splat(n + k + 1), gap = splat(n - k);
    const W a7{total * (n + 1)}, b7{total * n}, c7{gap * (n + 1)}, d7{gap * n};
    const W a8{total * (k + 1)}, b8{total * k}, c8{gap * -k}, d8{gap * -(k + 1)};
    for (int i = 0; i < Count; ++i) {
      const Table<C>&left = (*sources[i])[column - 1], &right = (*sources[i])[column + 1];
      const C *here = (*sources[i])[column][row], *lowLow = left[row - 1], *highHigh = right[row + 1];
      const C *highLow = left[row + 1], *lowHigh = right[row - 1];
      for (int v = 0, packs = surface_->packs(); v < packs; ++v) {
        factors_[v][i] = {here[v],
                          mulAdd(lowLow[v], a7, mulAdd(highHigh[v], b7, mulAdd(lowHigh[v], c7, highLow[v] * d7))),
                          mulAdd(lowLow[v], a8, mulAdd(highHigh[v], b8, mulAdd(lowHigh[v], c8, highLow[v] * d8)))};
      }
    }
    const Polar *ofRow = surface_->polar[row], *ofColumn = surface_->polar[column];
    Entry<Count> l5{}, l7{}, l8{};
    overNodes([&](int t, auto factor) SCATTERWAVE_INLINE_LAMBDA {
      const W tauD = ofRow[t].tau * ofColumn[t].nuD, dTau = ofRow[t].nuD * ofColumn[t].tau, both = dTau - tauD;
#pragma GCC unroll 2
      for (int i = 0; i < Count; ++i) {
        l5[i] = mulAdd(factor(i, 0), both, l5[i]);
        l7[i] = mulAdd(factor(i, 1), tauD, l7[i]);
        l8[i] = mulAdd(factor(i, 2), dTau, l8[i]);
      }
    });
    const double difference = sign * (n - k) * (n + k + 1);
    const W for11 = splat(reciprocal(Real{difference}));
    const W for22 = splat(reciprocal(Real{difference * (2 * n + 1) * (2 * k + 1)}));
    for (int i = 0; i < Count; ++i) {
      magnetic[i] = l5[i] * for11;
      electric[i] = (l8[i] - l7[i]) * for22;
    }
  }

  // (s² − 1) times ⟨x_θ π_n d_k z_nψ′_k⟩, and times −⟨x_θ π_n d_k z′_nψ_k⟩.
  template <int Count>
  SCATTERWAVE_INLINE void mixed(const Sources& sources, double n, double k, double sign, Entry<Count>& magnetic,
                                Entry<Count>& electric) {
    const int row = static_cast<int>(n), column = static_cast<int>(k);
    for (int i = 0; i < Count; ++i) {
      const C *left = (*sources[i])[column - 1][row], *right = (*sources[i])[column + 1][row];
      const C *up = (*sources[i])[column][row - 1], *down = (*sources[i])[column][row + 1];
      for (int v = 0, packs = surface_->packs(); v < packs; ++v) {
        const W inverseSine = surface_->inverseSine[v];
        factors_[v][i][0] = mulSub(right[v], inverseSine * k, left[v] * (inverseSine * (k + 1)));
        factors_[v][i][1] = mulSub(up[v], inverseSine * (n + 1), down[v] * (inverseSine * n));
      }
    }
    const Polar *ofRow = surface_->polar[row], *ofColumn = surface_->polar[column];
    Entry<Count> k1{}, k2{};
    overNodes([&](int t, auto factor) SCATTERWAVE_INLINE_LAMBDA {
      const W dD = ofRow[t].nuD * ofColumn[t].nuD;
#pragma GCC unroll 2
      for (int i = 0; i < Count; ++i) {
        k1[i] = mulAdd(factor(i, 0), dD, k1[i]);
        k2[i] = mulAdd(factor(i, 1), dD, k2[i]);
      }
    });
    const double nuKappa = sign * n * (n + 1) * k * (k + 1);
    const W for12 = surface_->m * splat(reciprocal(Real{nuKappa * (2 * k + 1)}));
    const W for21 = surface_->m * splat(reciprocal(Real{nuKappa * (2 * n + 1)}));
    for (int i = 0; i < Count; ++i) {
      magnetic[i] = k1[i] * for12;
      electric[i] = k2[i] * for21;
    }
  }

  // −⟨(π² + τ²)(z′ψ − s zψ′)⟩ and −⟨(π² + τ²)(s z′ψ − zψ′)⟩ − (s² − 1) ν ⟨x_θ τ d zψ/sx²⟩, all of degree n.
  // Derivatives go by z′_n = (n+1) z_n/x − z_{n+1}, so that the leading terms of the first bracket cancel exactly.
  template <int Count>
  void diagonal(int n, Entry<Count>& magnetic, Entry<Count>& electric) {
    const RadialTables<Real>& r = *radial_;
    const C s = splat(r.index), contrastOverS = splat(contrastOf(r.index) * reciprocal(r.index));
    for (int v = 0; v < surface_->packs(); ++v) {
      const Pack step = r.step[n + 1][v], square = r.scale[n][v] * r.scale[n][v];
      const W z[] = {r.chi[n][v], scaled(r.psi[n][v], square)};
      const W zNext[] = {scaled(r.chi[n + 1][v], 1 / step), scaled(r.psi[n + 1][v], square * step)};
      const C inside = r.inside[n][v] * surface_->weight[v];
      const C insideNext = r.inside[n + 1][v] * scaled(surface_->weight[v], step);
      for (int i = 0; i < Count; ++i) {
        const C level = inside * (z[i] * r.inverseX[v]) * contrastOverS;
        const C raisedInside = insideNext * z[i], raisedOutside = inside * zNext[i];
        factors_[v][i] = {mulSub(s, raisedInside, raisedOutside),
                          mulAdd(s, raisedOutside, level * -(n + 1.0)) - raisedInside, level * -surface_->slope[v]};
      }
    }
    const Polar* polar = surface_->polar[n];
    const W mOverNu = surface_->m * splat(reciprocal(Real{n * (n + 1.0)}));
    Entry<Count> l1{}, l2{}, l3{};
    overNodes([&](int t, auto factor) SCATTERWAVE_INLINE_LAMBDA {
      const W pi = polar[t].nuD * mOverNu * splat(lane(surface_->inverseSine[t / kLanes], t % kLanes));
      const W norm = mulAdd(pi, pi, polar[t].tau * polar[t].tau), tilt = polar[t].tau * polar[t].nuD;
#pragma GCC unroll 2
      for (int i = 0; i < Count; ++i) {
        l1[i] = mulAdd(factor(i, 0), norm, l1[i]);
        l2[i] = mulAdd(factor(i, 1), norm, l2[i]);
        l3[i] = mulAdd(factor(i, 2), tilt, l3[i]);
      }
    });
    for (int i = 0; i < Count; ++i) {
      magnetic[i] = l1[i];
      electric[i] = l2[i] + l3[i];
    }
  }

  const Surface<Real>* surface_ = nullptr;
  const RadialTables<Real>* radial_ = nullptr;
  ProductColumns<Real> products_[2];  // for U and for P
  ProductColumns<Real> whole_;        // for U, with the negative powers
  bool blend_ = false;
  std::vector<Factors> factors_;
};

}  // namespace scatterwave
