// The Riccati-Bessel functions at every node of a surface, one node in each lane.
#pragma once

#include <vector>

#include "special/riccati_bessel.hpp"
#include "tmatrix/ebcm/surface.hpp"

namespace scatterwave {

// At small x, χ_n overflows and ψ_n underflows long before their products do. So the tables hold ψ_n/g_n and χ_n g_n,
// with g_n = step_1 ⋯ step_n, and step_n a power of two near min(1, x/(2n+1)), chosen for each node.
template <class Real>
struct RadialTables {
  using W = Wide<Real>;

  Complex<Real> index;  // s
  std::vector<W> x, inverseX;
  Table<Pack> step;
  Table<Pack> scale;         // g_n, which may underflow
  Table<W> psi;              // of x, up to `besselOrder`
  Table<W> chi;              // of x, up to order + 1
  Table<Complex<W>> inside;  // ψ of sx, up to order + 1

  // `size` is the wavenumber in the medium times the outer radius.
  void compute(const Surface<Real>& surface, const Real& size, const Complex<Real>& s, int order, int besselOrder) {
    const int packs = surface.packs();
    index = s;
    x.resize(packs);
    inverseX.resize(packs);
    inverseInside_.resize(packs);
    const Complex<W> inverseIndex = splat(reciprocal(s));
    for (int v = 0; v < packs; ++v) {
      x[v] = surface.radius[v] * splat(size);
      inverseX[v] = reciprocal(x[v]);
      inverseInside_[v] = inverseIndex * inverseX[v];
    }

    step.reshape(besselOrder + 1, packs);
    scale.reshape(order + 2, packs);
    psi.reshape(besselOrder + 1, packs);
    chi.reshape(order + 2, packs);
    inside.reshape(order + 2, packs);
    const Complex<double> largest = leading(s) * leading(size);
    psiRatios<W>(inverseX, recurrenceStart({leading(size), 0}, besselOrder, kRoundoff<Real>), psi);
    psiRatios<Complex<W>>(inverseInside_, recurrenceStart(largest, order + 1, kRoundoff<Real>), inside);

    for (int v = 0; v < packs; ++v) {
      const SineCosine<W> trig = sineCosine(x[v]);
      step[0][v] = scale[0][v] = splat(1);
      psi[0][v] = psiZero(trig, psi[0][v]);
      inside[0][v] = psiZero(sineCosine(splat(s) * x[v]), inside[0][v]);
      chi[0][v] = -trig.cosine;
      W below = trig.sine;
      for (int n = 1; n <= besselOrder; ++n) {
        const Pack wanted = leading(x[v]) * (1.5 / (2 * n + 1));
        const Pack down = step[n][v] = select(wanted < 1, powerOfTwoBelow(wanted), splat(1));
        const Pack up = 1 / down;
        psi[n][v] = scaled(psi[n][v], up) * psi[n - 1][v];
        if (n > order + 1) continue;
        scale[n][v] = scale[n - 1][v] * down;
        inside[n][v] = scaled(inside[n][v], up) * inside[n - 1][v];
        chi[n][v] = scaled(nextChi(n - 1, inverseX[v], chi[n - 1][v], below), down);
        below = scaled(chi[n - 1][v], down);
      }
    }
  }

  // The least |sx| on the surface.
  [[nodiscard]] double smallestInside() const {
    double least = leading(x[0])[0];
    for (const W& pack : x) {
      for (int i = 0; i < kLanes; ++i) least = std::min(least, leading(pack)[i]);
    }
    return least * std::sqrt(squaredModulus(leading(index)));
  }

 private:
  std::vector<Complex<W>> inverseInside_;
};

}  // namespace scatterwave
