// A wave along z with E along x has, with E_n = iⁿ(2n+1)/(n(n+1)) and the radial functions f of z = sx,
//   E_r = cosφ sinθ Σ E_n (−i) n(n+1) π_n f_E/z²,
//   E_θ = cosφ Σ E_n (π_n f_M − i τ_n f′_E)/z,   E_φ = −sinφ Σ E_n (τ_n f_M − i π_n f′_E)/z.
// Across a face, f_M/s and f_E are continuous.
#include "core/thread_pool.hpp"
#include "special/gauss_legendre.hpp"
#include "tmatrix/sphere/angular_sums.hpp"
#include "tmatrix/sphere/layers.hpp"
#include "tmatrix/sphere/outputs.hpp"

namespace scatterwave {
namespace {

using C = Complex<double>;
using Pair = std::array<C, 2>;

ThreeTerms termsOf(int n, const Pair& value, const C& electricSlope, const C& inverseZ) {
  const C weight = timesPowerOfI(inverseZ, n) * ((2 * n + 1) / (n * (n + 1.0)));
  return {weight * value[0], -timesI(weight * electricSlope), -timesI(weight * value[1] * inverseZ) * (n * (n + 1.0))};
}

class RadialFunctions {
 public:
  explicit RadialFunctions(const SphereSolution& sphere) : sphere_(sphere) {
    const int order = sphere.order();
    std::vector<Pair> value;  // f_M/s and f_E at the face reached so far
    for (const SphereMode& mode : sphere.modes) value.push_back(mode.value);
    for (int l = static_cast<int>(sphere.layers.size()) - 1; l >= 0; --l) {
      pollCurrentRun();
      const C s = leading(sphere.layers[l].index);
      const double innerX = leading(sphere.layers[std::max(l - 1, 0)].size);
      Layer& layer = *layers_.insert(
          layers_.begin(), {{s * innerX, order, l > 0}, {s * leading(sphere.layers[l].size), order, l > 0}, value});
      for (int n = 0; n < order; ++n) layer.constant[n][0] = layer.constant[n][0] * s;
      if (l == 0) break;
      const std::vector<C> q = outgoingShares(layer.inner, layer.outer);
      C psiRatio = psiZeroRatio(layer.inner, layer.outer);
      for (int n = 1; n <= order; ++n) {
        psiRatio = psiRatio * layer.inner.r(n - 1) * reciprocal(layer.outer.r(n - 1));
        for (int type = 0; type < 2; ++type) {
          const C inverse =
              reciprocal(carry(sphere.innerRatios[l][n - 1][type], layer.inner, layer.outer, q[n], n).bracket);
          layer.constant[n - 1][type] = layer.constant[n - 1][type] * inverse;
          value[n - 1][type] = value[n - 1][type] * inverse * psiRatio * (layer.inner.r(n) - layer.inner.h[n]);
        }
      }
    }
  }

  // The terms of the total field inside, or of the scattered field outside. A point on a face counts as outside it.
  [[nodiscard]] std::vector<ThreeTerms> at(double x) const {
    std::size_t l = 0;
    while (l < layers_.size() && !inside(x, l)) ++l;
    return l < layers_.size() ? within(l, x) : outside(x);
  }
  [[nodiscard]] bool inside(double x, std::size_t l) const { return x < leading(sphere_.layers[l].size) * (1 - 1e-14); }

 private:
  struct Layer {
    Ratios<double> inner, outer;
    std::vector<Pair> constant;  // f_n = constant × bracket × ψ_n/ψ_n(outer face)
  };

  [[nodiscard]] std::vector<ThreeTerms> within(std::size_t l, double x) const {
    const Layer& layer = layers_[l];
    const Ratios<double> here(leading(sphere_.layers[l].index) * x, sphere_.order(), l > 0);
    const std::vector<C> q = l > 0 ? outgoingShares(layer.inner, here) : std::vector<C>{};
    const C inverseZ = reciprocal(here.z);
    std::vector<ThreeTerms> terms;
    C psiRatio = psiZeroRatio(here, layer.outer);
    for (int n = 1; n <= sphere_.order(); ++n) {
      psiRatio = psiRatio * here.r(n - 1) * reciprocal(layer.outer.r(n - 1));
      Pair value;
      InLayer<double> f{{1, 0}, here.r(n)};
      for (int type = 0; type < 2; ++type) {
        if (l > 0) f = carry(sphere_.innerRatios[l][n - 1][type], layer.inner, here, q[n], n);
        value[type] = layer.constant[n - 1][type] * f.bracket * psiRatio;
      }
      terms.push_back(termsOf(n, value, value[1] * (inverseZ * (n + 1.0) - f.ratio), inverseZ));
    }
    return terms;
  }

  [[nodiscard]] std::vector<ThreeTerms> outside(double x) const {
    const auto [sine, cosine] = sineCosine(x);
    C below{sine, -cosine}, xi = below * (1 / x) - C{cosine, sine};
    std::vector<ThreeTerms> terms;
    for (int n = 1; n <= sphere_.order(); ++n) {
      const auto& [b, a] = sphere_.modes[n - 1].coefficient;
      terms.push_back(termsOf(n, {-b * xi, -a * xi}, -a * (below - xi * (n / x)), {1 / x, 0}));
      const C above = xi * ((2 * n + 1) / x) - below;
      below = xi;
      xi = above;
    }
    return terms;
  }

  const SphereSolution& sphere_;
  std::vector<Layer> layers_;
};

Field fieldAt(const Vector& point, const Direction& frame, const Pair& e, std::span<const ThreeTerms> terms,
              bool inside) {
  const double x = dot(point, frame.theta), y = dot(point, frame.phi), z = dot(point, frame.radial);
  const double rho = std::hypot(x, y), r = std::hypot(rho, z);
  const double cosine = r > 0 ? z / r : 1, sine = r > 0 ? rho / r : 0, cosPhi = rho > 0 ? x / rho : 1,
               sinPhi = rho > 0 ? y / rho : 0;
  ThreeTerms sums{};
  overAxialFunctions(cosine, static_cast<int>(terms.size()), [&](int n, double pi, double tau) {
    const auto& [u, v, w] = terms[n - 1];
    sums = {sums[0] + u * pi + v * tau, sums[1] + u * tau + v * pi, sums[2] + w * pi};
  });
  const C along = e[0] * cosPhi + e[1] * sinPhi, across = e[1] * cosPhi - e[0] * sinPhi;
  const C radial = sums[2] * along * sine, polar = sums[0] * along, azimuthal = sums[1] * across;
  const C outward = radial * sine + polar * cosine;
  const C incident = inside ? C{} : C{std::cos(z), std::sin(z)};
  return inCartesian({outward * cosPhi - azimuthal * sinPhi + e[0] * incident,
                      outward * sinPhi + azimuthal * cosPhi + e[1] * incident, radial * cosine - polar * sine},
                     frame.theta, frame.phi, frame.radial);
}

// |E|² = U|c|² + V|s|², where c and s are the incident components in and across the meridian. Over the azimuth
// |c|² averages to ½, |c|⁴ to ¼ + L²/8 and |cs|² to ¼ − L²/8, L being the degree of linear polarisation.
void addSurfaceMeans(const SphereSolution& sphere, const Request& request, Answer& answer, const RunControl& run) {
  std::vector<ThreeTerms> terms;
  const C inverseX{1 / leading(sphere.layers.back().size), 0};
  for (const SphereMode& mode : sphere.modes)
    terms.push_back(termsOf(static_cast<int>(terms.size()) + 1, mode.value, mode.slope[1], inverseX));
  const auto rule = gaussLegendre<DoubleDouble>(2 * sphere.order() + 2);
  const std::vector<ThreeTerms> sums = sumAxialSeries(terms, rule->nodes, run);
  double mean = 0, sumSquared = 0, differenceSquared = 0;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    const double weight = leading(rule->weights[j]) / 2, sineSquared = leading(1.0 - rule->nodes[j] * rule->nodes[j]);
    const double u = squaredModulus(sums[j][0]) + sineSquared * squaredModulus(sums[j][2]),
                 v = squaredModulus(sums[j][1]);
    mean += weight * (u + v) / 2;
    sumSquared += weight * (u + v) * (u + v);
    differenceSquared += weight * (u - v) * (u - v);
  }
  for (const Wave& wave : request.waves) {
    const double circular = 2 * (wave.polarization[0] * conjugate(wave.polarization[1])).im;
    answer.values[kMeanE2].push_back(mean);
    answer.values[kMeanE4].push_back(sumSquared / 4 + differenceSquared * (1 - circular * circular) / 8);
  }
}

}  // namespace

void sphereNearField(const SphereSolution& sphere, const Request& request, double wavenumber, Answer& answer,
                     const RunControl& run) {
  if (request.surface) addSurfaceMeans(sphere, request, answer, run);
  const RadialFunctions radial(sphere);
  const double core = leading(sphere.layers[0].size);
  for (std::size_t set = 0; set < request.points.size(); ++set) {
    const std::vector<Vector>& points = request.points[set];
    std::vector<double>& values = answer.values[kPointOutputs[set]];
    values.resize(6 * points.size() * request.waves.size());
    parallelFor(points.size(), run, [&](std::size_t p) {
      const Vector point = points[p] * wavenumber;
      const double x = std::max(length(point), 1e-20 * std::min(1.0, core));
      const std::vector<ThreeTerms> terms = radial.at(x);
      for (std::size_t j = 0; j < request.waves.size(); ++j) {
        run.poll();
        const Wave& wave = request.waves[j];
        const Field field = fieldAt(point, request.directions[wave.direction], wave.polarization, terms,
                                    radial.inside(x, sphere.layers.size() - 1));
        store(field, &values[6 * (j * points.size() + p)]);
      }
    });
  }
  // The cosine of a point near the axis is rounded, and the series magnifies that by N².
  for (const Output output : {kMeanE2, kMeanE4, kNearField, kMap}) {
    answer.errors[output] = kRoundoff<double> * (16 + std::pow(sphere.order(), 2.0)) * answer.largest(output);
  }
}

}  // namespace scatterwave
