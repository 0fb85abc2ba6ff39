// What one source of the layers does at a pack of targets.
#pragma once

#include "layers/layers.hpp"
#include "special/elementary.hpp"
#include "special/exponential.hpp"

namespace scatterwave {

// G(r), G′/r, and (G′/r)′/r. With R = x − y, the gradient at x is slope × R.
template <class T>
struct Radials {
  T value, slope, curve;

  // The kernel of a layer, given n·R, n′·R and n·n′.
  [[nodiscard]] SCATTERWAVE_INLINE T kernel(Layer layer, Pack atTarget, Pack atSource, Pack normals) const {
    if (layer == kSingle) return value;
    if (layer == kHypersingular) return mulSub(curve, atTarget * atSource, slope * -normals);
    return slope * (layer == kAdjoint ? atTarget : -atSource);
  }
};

// Each Green function takes r², and a factor. This one is exp(ikr)/4πr.
struct Oscillating {
  double wavenumber;

  SCATTERWAVE_INLINE Radials<Complex<Pack>> operator()(Pack square, Pack factor) const {
    const Pack inverse = inverseRoot(square), phase = square * inverse * wavenumber, twice = inverse * inverse;
    const auto [sine, cosine] = sineCosine(phase);
    const Complex<Pack> value = Complex<Pack>{cosine, sine} * (inverse * factor * (1 / (4 * kPi)));
    const Complex<Pack> slope = mulAdd(timesI(value), phase, -value) * twice;
    return {value, slope, mulAdd(value, splat(wavenumber * wavenumber), slope * 3.0) * -twice};
  }
};

// exp(−Kr)/4πr.
struct Decaying {
  double decay;

  SCATTERWAVE_INLINE Radials<Pack> operator()(Pack square, Pack factor) const {
    const Pack inverse = inverseRoot(square), exponent = square * inverse * -decay, twice = inverse * inverse;
    const Pack value = exponential(exponent) * inverse * factor * (1 / (4 * kPi));
    const Pack slope = mulAdd(value, exponent, -value) * twice;
    return {value, slope, mulAdd(value, splat(decay * decay), slope * -3.0) * twice};
  }
};

// The densities include the weight.
struct Source {
  Vector point, normal;
  Complex<double> single, dipole;
};

struct Targets {
  Vectors point, normal;
};

struct TracePack {
  Complex<Pack> value, flux;
};

// Without `kSingles` it takes only the dipole.
template <bool kFlux, bool kSingles = true, class T>
SCATTERWAVE_INLINE void addSource(const Radials<T>& g, const Vectors& gap, const Vectors& normal, const Source& source,
                                  TracePack& traces) {
  const Complex<Pack> single = splat(source.single), dipole = splat(source.dipole);
  const Pack against = dot(gap, splat(source.normal));
  traces.value = mulSub(dipole, g.slope * against, traces.value);
  if constexpr (kSingles) traces.value = mulAdd(single, g.value, traces.value);
  if constexpr (kFlux) {
    const Pack along = dot(gap, normal), normals = dot(normal, splat(source.normal));
    traces.flux = mulSub(dipole, mulAdd(g.curve, along * against, g.slope * normals), traces.flux);
    if constexpr (kSingles) traces.flux = mulAdd(single, g.slope * along, traces.flux);
  }
}

// Sources within √excluded of a target are left out.
template <bool kFlux, bool kSingles = true, class GreenFunction>
TracePack sumSources(const GreenFunction& green, const Targets& targets, std::span<const Source> sources,
                     double excluded, const TracePack& before = {}) {
  TracePack traces = before;
  for (const Source& source : sources) {
    const Vectors gap = targets.point - splat(source.point);
    const Pack square = dot(gap, gap);
    const Mask counts = square > excluded;
    addSource<kFlux, kSingles>(green(select(counts, square, splat(1)), select(counts, splat(1), Pack{})), gap,
                               targets.normal, source, traces);
  }
  return traces;
}

inline Complex<double> partsOf(const Entry& z) { return {z.real(), z.imag()}; }
inline Entry entryOf(const Complex<double>& z) { return {z.re, z.im}; }

inline Source sourceAt(const Nodes& nodes, const Sheets& sheets, std::size_t i) {
  const auto weighted = [&](const Values& sheet) { return partsOf(sheet.empty() ? 0 : sheet[i] * nodes.weights[i]); };
  return {nodes.points[i], nodes.normals[i], weighted(sheets.single), weighted(sheets.dipole)};
}

inline std::vector<Source> sourcesOf(const Nodes& nodes, const Sheets& sheets) {
  std::vector<Source> sources(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) sources[i] = sourceAt(nodes, sheets, i);
  return sources;
}

// The nodes from `first` on; spare lanes repeat the one before `end`.
inline Targets targetsAt(const Nodes& nodes, std::size_t first, std::size_t end) {
  Targets targets;
  for (int i = 0; i < kLanes; ++i) {
    setLane(targets.point, i, nodes.points[std::min(first + i, end - 1)]);
    setLane(targets.normal, i, nodes.normals[std::min(first + i, end - 1)]);
  }
  return targets;
}

inline void addLane(const TracePack& pack, int i, std::size_t node, Traces& traces) {
  if (!traces.value.empty()) traces.value[node] += entryOf(lane(pack.value, i));
  if (!traces.flux.empty()) traces.flux[node] += entryOf(lane(pack.flux, i));
}

}  // namespace scatterwave
