// Across a face, G = sρ is continuous for magnetic modes and G = ρ/s + (n+1)(1 − 1/s²)/x for electric ones, where
// ρ = f_{n+1}/f_n; outside, G is ρ itself. So each coefficient is p/(p + iu), with p = ψ_{n+1} − Gψ_n and
// u = χ_{n+1} − Gχ_n. Unlike the form with derivatives this does not cancel at small x, and the Wronskian gives
// absorption without a subtraction: Re a − |a|² = Im G/|p + iu|².
#include "tmatrix/sphere/coefficients.hpp"

#include "tmatrix/sphere/layers.hpp"

namespace scatterwave {
namespace {

template <class Real>
using Pairs = std::vector<std::array<Complex<Real>, 2>>;

// Takes G from the inner face of a layer to its outer face. The core has no inner face.
template <class Real>
void crossLayer(const Optics& layer, const Optics* below, Pairs<Real>& g, Pairs<double>* innerRatios) {
  using C = Complex<Real>;
  const int order = static_cast<int>(g.size());
  const C s = roundedTo<Real>(layer.index), inverseS = reciprocal(s), contrast = contrastOf(s) * inverseS * inverseS;
  const Real x = roundedTo<Real>(layer.size);
  const Ratios<Real> outer(s * x, order, below != nullptr);
  if (below == nullptr) {
    for (int n = 1; n <= order; ++n) g[n - 1] = {outer.r(n), outer.r(n)};
  } else {
    const Real innerX = roundedTo<Real>(below->size);
    const Ratios<Real> inner(s * innerX, order, true);
    const std::vector<C> q = outgoingShares(inner, outer);
    const C shift = contrast * reciprocal(innerX);
    for (int n = 1; n <= order; ++n) {
      const C rho[] = {g[n - 1][0] * inverseS, (g[n - 1][1] - shift * (n + 1.0)) * s};
      if (innerRatios != nullptr) innerRatios->push_back({leading(rho[0]), leading(rho[1])});
      for (int type = 0; type < 2; ++type) g[n - 1][type] = carry(rho[type], inner, outer, q[n], n).ratio;
    }
  }
  const C shift = contrast * reciprocal(x);
  for (int n = 1; n <= order; ++n) g[n - 1] = {g[n - 1][0] * s, mulAdd(g[n - 1][1], inverseS, shift * (n + 1.0))};
}

template <class Real>
SphereSolution solve(std::span<const Optics> layers, int order, bool forFields, const RunControl& run) {
  using C = Complex<Real>;
  SphereSolution solution{{layers.begin(), layers.end()}, std::vector<SphereMode>(order), {}};
  if (forFields) solution.innerRatios.resize(layers.size());
  Pairs<Real> g(order);
  bool lossless = true;
  for (std::size_t l = 0; l < layers.size(); ++l) {
    run.poll();
    crossLayer(layers[l], l > 0 ? &layers[l - 1] : nullptr, g, forFields ? &solution.innerRatios[l] : nullptr);
    // Without loss G is real. Rounding in the complex ξ must not pass for absorption, which may be far smaller.
    lossless = lossless && leading(layers[l].index.re) * leading(layers[l].index.im) == 0;
    for (int n = 0; lossless && n < order; ++n) g[n][0].im = g[n][1].im = Real{};
  }

  const Real x = roundedTo<Real>(layers.back().size), inverseX = reciprocal(x);
  Table<Real> ratios(order + 2, 1);
  psiRatios<Real>({&inverseX, 1}, recurrenceStart({leading(x), 0}, order + 1, kRoundoff<Real>), ratios);
  const SineCosine<Real> trig = sineCosine(x);
  Real psi = psiZero(trig, *ratios[0]) * *ratios[1];
  Real chiBelow = -trig.cosine, chi = nextChi(0, inverseX, chiBelow, trig.sine);
  for (int n = 1; n <= order; ++n) {
    const Real psiAbove = psi * *ratios[n + 1], chiAbove = nextChi(n, inverseX, chi, chiBelow);
    SphereMode& mode = solution.modes[n - 1];
    for (int type = 0; type < 2; ++type) {
      const C& ratio = g[n - 1][type];
      const C p = C{psiAbove} - ratio * psi, u = C{chiAbove} - ratio * chi;
      const Complex<double> inverse = safeReciprocal(leading(p + timesI(u)));
      mode.coefficient[type] = leading(p) * inverse;
      mode.absorbed[type] = leading(ratio.im) * squaredModulus(inverse);
      mode.value[type] = -timesI(inverse);
      mode.slope[type] = mode.value[type] * leading(C{inverseX * (n + 1.0)} - ratio);
    }
    psi = psiAbove;
    chiBelow = chi;
    chi = chiAbove;
  }
  return solution;
}

}  // namespace

SphereSolution solveLayers(std::span<const Optics> layers, int order, int parts, bool forFields,
                           const RunControl& run) {
  return parts == 1 ? solve<double>(layers, order, forFields, run) : solve<DoubleDouble>(layers, order, forFields, run);
}

}  // namespace scatterwave
