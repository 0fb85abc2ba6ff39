#include "sums/pair_sums.hpp"

#include <algorithm>
#include <numbers>

#include "core/floats.hpp"

namespace scatterwave {
namespace {

using floats::all;
using floats::fused;

// Floats leave an error of some 3e-7 in a product.
constexpr double kFloatDigits = 12.5;
// In sides. Closer pairs are large and cancel each other, so they stay in doubles.
constexpr double kClose = 0.125;
// So many terms are added up in floats.
constexpr std::size_t kTerms = 64;

// About the cell's centre, in units of its side.
struct FloatSource {
  std::array<float, 3> point, normal;
  std::array<float, 2> single, dipole;
};

using FloatVectors = std::array<Floats, 3>;

SCATTERWAVE_INLINE Floats dotOf(const FloatVectors& a, const FloatVectors& b) {
  return fused(a[0], b[0], fused(a[1], b[1], a[2] * b[2]));
}

// 4π times the `Radials`, with one part if they are real and two if not.
template <int kParts>
struct FloatRadials {
  std::array<Floats, kParts> value, slope, curve;

  SCATTERWAVE_INLINE FloatRadials(Floats square, double rate) {
    const Floats r = floats::root(square), inverse = 1.0F / r, twice = inverse * inverse, phase = r * all(rate);
    if constexpr (kParts == 1) {
      value[0] = floats::powerOfTwo(r * all(-rate * std::numbers::log2e)) * inverse;
      slope[0] = fused(value[0], phase, value[0]) * -twice;
    } else {
      const auto [cosine, sine] = floats::halfTurns(r * all(rate / kPi));
      value = {cosine * inverse, sine * inverse};
      slope = {fused(value[1], phase, value[0]) * -twice, fused(value[0], phase, -value[1]) * twice};
    }
    for (int i = 0; i < kParts; ++i)
      curve[i] = fused(value[i], all(kParts == 1 ? rate * rate : -rate * rate), slope[i] * -3.0F) * twice;
  }
};

template <int kParts>
SCATTERWAVE_INLINE void addProduct(const std::array<float, 2>& density, const std::array<Floats, kParts>& kernel,
                                   Floats* total) {
  for (int i = 0; i < 2; ++i) total[i] = fused(all(density[i]), kernel[0], total[i]);
  if constexpr (kParts == 2) {
    total[0] = fused(all(density[1]), -kernel[1], total[0]);
    total[1] = fused(all(density[0]), kernel[1], total[1]);
  }
}

// The value and the flux, each in two parts. Sources that come close to a target are listed instead.
template <int kParts, bool kFlux, bool kSingles>
std::array<Floats, 4> sumFloats(std::span<const FloatSource> sources, const FloatVectors& points,
                                const FloatVectors& normals, double rate, double close,
                                std::vector<const FloatSource*>& skipped) {
  std::array<Floats, 4> total{};
  std::array<const FloatSource*, kTerms> left;
  std::size_t count = 0;
  for (const FloatSource& source : sources) {
    const FloatVectors gap{points[0] - source.point[0], points[1] - source.point[1], points[2] - source.point[2]};
    const Floats square = dotOf(gap, gap);
    if (floats::anyBelow(square, all(close * close))) {
      left[count++] = &source;
      continue;
    }
    const FloatRadials<kParts> g(square, rate);
    const FloatVectors own{all(source.normal[0]), all(source.normal[1]), all(source.normal[2])};
    const Floats against = -dotOf(gap, own), along = dotOf(gap, normals), turn = -dotOf(normals, own);
    std::array<Floats, kParts> dipole, adjoint, hypersingular;
    for (int i = 0; i < kParts; ++i) {
      dipole[i] = g.slope[i] * against;
      adjoint[i] = g.slope[i] * along;
      hypersingular[i] = fused(g.curve[i], along * against, g.slope[i] * turn);
    }
    addProduct<kParts>(source.dipole, dipole, &total[0]);
    if constexpr (kSingles) addProduct<kParts>(source.single, g.value, &total[0]);
    if constexpr (kFlux) addProduct<kParts>(source.dipole, hypersingular, &total[2]);
    if constexpr (kFlux && kSingles) addProduct<kParts>(source.single, adjoint, &total[2]);
  }
  skipped.insert(skipped.end(), left.begin(), left.begin() + count);
  return total;
}

template <bool kFlux, bool kSingles, class GreenFunction>
void addInFloats(const PairSums& sums, const GreenFunction& green, PairSums::Parts parts, const Vector& centre,
                 std::span<const Targets> targets, std::span<TracePack> traces, const RunControl& run) {
  constexpr int kParts = std::is_same_v<GreenFunction, Oscillating> ? 2 : 1;
  const double side = sums.side, rate = side * (kParts == 2 ? sums.medium.wavenumber : sums.medium.decay);
  const double close = std::max(kClose, 1.01 * sums.exclusion / side);
  std::vector<const Source*> exact;
  double largest = std::numeric_limits<double>::min();
  for (const std::span<const Source> part : parts) {
    for (const Source& source : part) {
      exact.push_back(&source);
      largest = std::max({largest, magnitude(source.single), magnitude(source.dipole) / side});
    }
  }
  const auto rounded = [](const Vector& v) {
    return std::array{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
  };
  const auto share = [largest](const Complex<double>& z) {
    return std::array{static_cast<float>(z.re / largest), static_cast<float>(z.im / largest)};
  };
  std::vector<FloatSource> sources;
  sources.reserve(exact.size());
  for (const Source* source : exact) {
    sources.push_back({rounded((source->point - centre) * (1 / side)), rounded(source->normal), share(source->single),
                       share(source->dipole * (1 / side))});
  }

  std::vector<const FloatSource*> skipped;
  std::vector<Source> near;
  for (std::size_t first = 0; first < targets.size(); first += 2, run.poll()) {
    const std::size_t halves = std::min<std::size_t>(2, targets.size() - first);
    FloatVectors points{}, normals{};
    for (int i = 0; i < 2 * kLanes; ++i) {
      const Targets& pack = targets[first + i / kLanes % halves];
      const auto point = rounded((lane(pack.point, i % kLanes) - centre) * (1 / side));
      const auto normal = rounded(lane(pack.normal, i % kLanes));
      for (int axis = 0; axis < 3; ++axis) {
        points[axis][i] = point[axis];
        normals[axis][i] = normal[axis];
      }
    }
    std::array<std::array<double, 2UL * kLanes>, 4> total{};
    skipped.clear();
    for (std::size_t at = 0; at < sources.size(); at += kTerms) {
      const auto some = sumFloats<kParts, kFlux, kSingles>(
          std::span(sources).subspan(at, std::min(kTerms, sources.size() - at)), points, normals, rate, close, skipped);
      for (int part = 0; part < 4; ++part) {
        for (int i = 0; i < 2 * kLanes; ++i) total[part][i] += some[part][i];
      }
    }
    near.clear();
    for (const FloatSource* source : skipped) near.push_back(*exact[source - sources.data()]);
    const double unit = largest / (4 * kPi * side);
    for (std::size_t half = 0; half < halves; ++half) {
      TracePack& pack = traces[first + half];
      for (int i = 0; i < kLanes; ++i) {
        const std::size_t at = half * kLanes + i;
        setLane(pack.value, i, Complex<double>{total[0][at], total[1][at]} * unit);
        setLane(pack.flux, i, Complex<double>{total[2][at], total[3][at]} * (unit / side));
      }
      pack = sumSources<kFlux, kSingles>(green, targets[first + half], near, sums.exclusion * sums.exclusion, pack);
    }
  }
}

template <bool kFlux, bool kSingles>
void add(const PairSums& sums, PairSums::Parts parts, const Vector& centre, std::span<const Targets> targets,
         std::span<TracePack> traces, const RunControl& run) {
  sums.medium.with([&](const auto& green) {
    if (sums.inFloats) return addInFloats<kFlux, kSingles>(sums, green, parts, centre, targets, traces, run);
    for (std::size_t i = 0; i < targets.size(); ++i, run.poll()) {
      for (const std::span<const Source> part : parts)
        traces[i] = sumSources<kFlux, kSingles>(green, targets[i], part, sums.exclusion * sums.exclusion, traces[i]);
    }
  });
}

}  // namespace

std::array<Entry, 2> Medium::at(double r) const {
  if (r == 0) return {};
  const Entry exponent(wavenumber > 0 ? 0 : -decay * r, wavenumber * r), value = std::exp(exponent) / (4 * kPi * r);
  return {value, value * (exponent - 1.0) / (r * r)};
}

// In smaller cells the rounding of N is large against what is left of it after cancellation; in larger
// ones the phase loses digits, or the exponential leaves the range of a float.
PairSums PairSums::to(double digits, const Medium& medium, double side, double exclusion) {
  const double phase = (medium.wavenumber + medium.decay) * side;
  return {medium, side, exclusion, digits <= kFloatDigits && phase >= 1.5 && phase <= (medium.wavenumber > 0 ? 13 : 8)};
}

std::vector<TracePack> PairSums::operator()(Parts parts, const Vector& centre, std::span<const Targets> targets,
                                            bool flux, const RunControl& run) const {
  const bool singles = std::ranges::any_of(parts, [](std::span<const Source> part) {
    return std::ranges::any_of(part, [](const Source& source) { return magnitude(source.single) != 0; });
  });
  std::vector<TracePack> traces(targets.size());
  const auto sum =
      flux ? (singles ? add<true, true> : add<true, false>) : (singles ? add<false, true> : add<false, false>);
  sum(*this, parts, centre, targets, traces, run);
  return traces;
}

}  // namespace scatterwave
