#include "polar/sweeps.hpp"

#include "core/thread_pool.hpp"
#include "polar/scaled_bessel.hpp"
#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::volume {
namespace {

constexpr Entry kFactor(0, kPi / 2);
// The integrals start this share of the first node's radius from the origin.
constexpr double kStart = 1e-8;

// The highest mode peaks at an end like (r/R)^±modes, so the parts double in ln r from each end.
std::vector<double> partsBetween(double low, double high, int modes) {
  const double span = std::log(high / low), first = std::min(0.5, 3.0 / modes);
  std::vector<double> radii{low, high};
  if (span > first) radii.push_back(std::sqrt(low * high));
  for (double at = first; at < span / 2;) {
    radii.insert(radii.end(), {low * std::exp(at), high * std::exp(-at)});
    at += std::min(at, 1.0);
  }
  std::ranges::sort(radii);
  return radii;
}

// Between two neighbouring nodes: what each basis function adds to A at the upper one, and to B at the lower.
struct Moments {
  Table<double> up;
  Table<Entry> down;
  std::vector<double> decay;
};

}  // namespace

Sweeps::Sweeps(const std::vector<Ring>& rings, int modes, int order, double k, const RunControl& run)
    : rings_(static_cast<int>(rings.size())), order_(order), links_((modes + 1) * rings_, order * (order + 4) + 1) {
  parallelFor(rings.size(), run, [&](std::size_t i) { linkRing(rings[i], static_cast<int>(i), modes, k); });
}

void Sweeps::linkRing(const Ring& ring, int number, int modes, double k) {
  const int n = order_;
  std::vector<double> places = chebyshevZeros(n), values(n), radii;
  const Lagrange basis(places);
  places.insert(places.begin(), number == 0 ? ring.place(kStart * ring.radius(places[0])) : -1);
  places.push_back(1);
  std::vector<ScaledBessel> at;
  at.reserve(places.size());
  radii.reserve(places.size());
  for (const double x : places)
    at.emplace_back(k * radii.emplace_back(std::max(ring.radius(x), kStart * ring.radius(places[1]))), modes);

  const QuadratureRule<double> rule = gaussLegendreOn(0, 1, 8);
  std::vector<Moments> gaps;
  for (int j = 0; j <= n; ++j) {
    Moments& gap = gaps.emplace_back(Moments{{modes + 1, n}, {modes + 1, n}, at[j + 1].decayFrom(at[j])});
    std::vector<double> cuts = partsBetween(radii[j], radii[j + 1], modes);
    for (double& cut : cuts) cut = ring.place(cut);
    cuts.front() = places[j];
    cuts.back() = places[j + 1];
    for (std::size_t node = 0; node < (cuts.size() - 1) * rule.nodes.size(); ++node, pollCurrentRun()) {
      const std::size_t part = node / rule.nodes.size(), own = node % rule.nodes.size();
      const double width = cuts[part + 1] - cuts[part], x = cuts[part] + width * rule.nodes[own],
                   r = std::max(ring.radius(x), radii[0]);
      basis.evaluate(x, values.data());
      for (double& value : values) value *= rule.weights[own] * width * r * ring.slope(x);
      const ScaledBessel bessel(k * r, modes);
      const std::vector<double> rising = at[j + 1].decayFrom(bessel), falling = bessel.decayFrom(at[j]);
      for (int l = 0; l <= modes; ++l) {
        const double up = bessel.regular[l] * rising[l];
        const Entry down = bessel.outgoing[l] * falling[l];
        for (int i = 0; i < n; ++i) gap.up[l][i] += up * values[i];
        for (int i = 0; i < n; ++i) gap.down[l][i] += down * values[i];
      }
    }
  }

  const FlushToZero flush;
  for (int l = 0; l <= modes; ++l) {
    const Link<Entry> link(links_[l * rings_ + number], n);
    double below = 1, above = 1;
    for (int j = 0; j <= n; ++j) {
      const Moments &lower = gaps[j], &upper = gaps[n - j];
      for (int i = 0; i < n; ++i) {
        link.up[i] = link.up[i] * lower.decay[l] + lower.up[l][i];
        link.down[i] = link.down[i] * upper.decay[l] + upper.down[l][i];
      }
      below *= lower.decay[l];
      above *= upper.decay[l];
      if (j == n) break;
      const Entry outgoing = kFactor * at[j + 1].outgoing[l], regular = kFactor * at[n - j].regular[l];
      link.fromBelow[j] = outgoing * below;
      link.fromAbove[n - 1 - j] = regular * above;
      for (int i = 0; i < n; ++i) {
        link.local[i * n + j] += product(outgoing, link.up[i]);
        link.local[i * n + n - 1 - j] += product(regular, link.down[i]);
      }
    }
    *link.rest = below;
  }
}

Entry Sweeps::convolve(int l, const Entry* q, Entry* field) const {
  const FlushToZero flush;
  const long n = order_;
  Values above(rings_);
  for (int p = rings_ - 1; p > 0; --p)
    above[p - 1] = above[p] * link(l, p).rest->real() + dotOf(link(l, p).down, q + p * n, order_);
  Entry below;
  for (int p = 0; p < rings_; ++p) {
    applyLink(link(l, p), q + p * n, below, above[p], order_, field + p * n);
    below = below * link(l, p).rest->real() + dotOf(link(l, p).up, q + p * n, order_);
  }
  return kFactor * below;
}

}  // namespace scatterwave::volume
