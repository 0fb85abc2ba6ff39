#include "surface/latitude.hpp"

#include <algorithm>

#include "surface/tilt.hpp"

namespace scatterwave {
namespace {

// Enough of each for a product to run at full speed, and few enough to stay in the caches.
constexpr int kTargetsAtOnce = 16;
constexpr int kRingsAtOnce = 48;

}  // namespace

InnerSums::InnerSums(const Discretization& d, std::vector<double> targetPhis, const RunControl& run)
    : rule(d.innerDegree),
      tables(d.basis.degree(), rule.thetas, d.equation.hasVectorKernel(), run),
      phis(std::move(targetPhis)) {
  for (int kind = 0; kind < 4; ++kind) {
    for (int m = kind % 2; m <= d.basis.degree(); m += 2) {
      for (int i = 0; i < rule.quadrant; ++i) trigonometry[kind].push_back(Label{m, kind >= 2}.along(rule.azimuth(i)));
    }
  }
  for (const double phi : phis) azimuths.push_back(azimuthOf(d.surface, phi));
}

Latitude::Latitude(const Discretization& d, const InnerSums& sums)
    : d_(d),
      sums_(sums),
      slots_(d.equation),
      degree_(d.basis.degree()),
      targets_(static_cast<int>(sums.phis.size())),
      columns_(2 * targets_ * (2 * slots_.vectors + slots_.scalars)),
      ring_(d.surface, sums.rule, d.equation.formulation == Formulation::ConductorMagnetic),
      folded_(4UL * 10 * kTargetsAtOnce * ring_.packs()),
      around_(2UL * (degree_ + 1) * kRingsAtOnce * columns_),
      across_((degree_ + 1UL) * (degree_ + 2) * columns_),
      values_(2UL * d.basis.size() * slots_.count() * targets_),
      gathered_(4UL * targets_ * (degree_ + 1)) {
  for (int m = 0; m <= degree_; ++m) {
    for (const double phi : sums.phis) turns_.insert(turns_.end(), {std::cos(m * phi), std::sin(m * phi)});
  }
}

// The four points that mirror each other in a ring are folded into the parts that each kind of order sees.
template <Formulation kFormulation>
void Latitude::sample(const LayerKernel<kFormulation>& kernel, int ring, int target, int count) {
  constexpr bool kMagnetic = kFormulation == Formulation::ConductorMagnetic;
  constexpr int kFirst = LayerKernel<kFormulation>::kAcoustic && !LayerKernel<kFormulation>::kWeak ? kScalarEntry : 0,
                kEnd = kMagnetic ? 4 : 5;
  const int packs = ring_.packs(), own = target % kTargetsAtOnce;
  const std::size_t kind = folded_.size() / 4;
  const double singular = sums_.rule.singularWeights[ring], smooth = sums_.rule.smoothWeights[ring];
  for (int pack = 0; pack < packs; ++pack) {
    Entries k[4];
    for (int quadrant = 0; quadrant < 4; ++quadrant)
      k[quadrant] = kernel(ring_.site<kMagnetic>(quadrant, pack, sums_.azimuths[target]), singular, smooth);
#pragma GCC unroll 5
    for (int e = kFirst; e < kEnd; ++e) {
      const Complex<Pack> near = k[0][e] + k[1][e], far = k[2][e] + k[3][e], nearOdd = k[0][e] - k[1][e],
                          farOdd = k[2][e] - k[3][e];
      const Complex<Pack> parts[] = {near + far, near - far, nearOdd - farOdd, nearOdd + farOdd};
      const int width = e == kScalarEntry ? 1 : 2,
                column = 2 * count * slots_.vectors * (e / 2) + 2 * own * width + e % 2;
      for (int i = 0; i < 4; ++i) {
        folded_[i * kind + 1UL * column * packs + pack] = parts[i].re;
        folded_[i * kind + 1UL * (column + width) * packs + pack] = parts[i].im;
      }
    }
  }
}

void Latitude::sumAround(int firstTarget, int count, int place) {
  const int quadrant = sums_.rule.quadrant, stride = ring_.packs() * kLanes;
  // With every target at hand, the spins lie side by side.
  const bool whole = count == targets_;
  for (int kind = 0; kind < 4; ++kind) {
    const std::vector<double>& table = sums_.trigonometry[kind];
    const ConstView orders{table.data(), quadrant, static_cast<std::ptrdiff_t>(table.size()) / quadrant};
    const auto* folded = reinterpret_cast<const double*>(&folded_[kind * folded_.size() / 4]);
    for (int spin = 0; spin < (whole ? 1 : 3); ++spin) {
      const int columns = whole ? columns_ : 2 * count * spinWidth(spin);
      if (columns == 0) continue;
      double* to = around({kind % 2, kind >= 2}, place) + spinStart(spin) + 2L * firstTarget * spinWidth(spin);
      setTransposedProduct({folded + 2L * count * slots_.vectors * spin * stride, quadrant, columns, stride}, orders,
                           {to, columns, orders.columns, 4L * columns_});
    }
  }
}

// From the sums of a source's two components against cosines and sines, to Σ K_Θ t ± Σ K_Φ t′.
void Latitude::splitSpins(int place) {
  const int width = spinStart(kMinus);
  for (int m = 0; m <= degree_ && width > 0; ++m) {
    double* __restrict cosines = around({m, false}, place);
    double* __restrict sines = around({m, true}, place);
    for (int i = 0; i < width; ++i) {
      const double firstCosine = cosines[i], secondCosine = cosines[width + i], firstSine = sines[i],
                   secondSine = sines[width + i];
      cosines[i] = firstCosine - secondSine;
      cosines[width + i] = firstCosine + secondSine;
      sines[i] = firstSine + secondCosine;
      sines[width + i] = firstSine - secondCosine;
    }
  }
}

void Latitude::sumAcross(int firstRing, int count, const RunControl& run) {
  for (int index = 0; index < 2 * (degree_ + 1); ++index) {
    run.poll();
    const Label label{index / 2, index % 2 == 1};
    for (const Spin spin : {kPlus, kMinus, kScalar}) {
      const int columns = 2 * targets_ * spinWidth(spin);
      if (columns == 0) continue;
      const ConstView table = sums_.tables.at(spin, label.m, firstRing, count);
      addProduct({around(label, 0) + spinStart(spin), columns, count, 2L * (degree_ + 1) * columns_}, table,
                 {across(label, label.m) + spinStart(spin), columns, table.columns, columns_});
    }
  }
}

template <Formulation kFormulation>
void Latitude::sumRings(double theta, const RunControl& run) {
  std::vector<LayerKernel<kFormulation>> kernels;
  kernels.reserve(targets_);
  for (const double phi : sums_.phis) kernels.emplace_back(d_.equation, siteAt(d_.surface, theta, phi));

  // The jump is a source at the pole, at azimuth 0.
  std::fill_n(around({0, false}, 0), 2UL * (degree_ + 1) * columns_, 0);
  for (int target = 0; target < targets_; ++target) {
    const Entries jump = kernels[target].jump();
    for (int e = 0; e < 5; ++e) {
      const int width = spinWidth(e / 2), column = spinStart(e / 2) + 2 * target * width + e % 2;
      for (int m = 0; m < 2 && width > 0; ++m) {
        around({m, false}, 0)[column] = jump[e].re[0];
        around({m, false}, 0)[column + width] = jump[e].im[0];
      }
    }
  }

  const int rings = static_cast<int>(sums_.rule.thetas.size());
  for (int ring = 0; ring < rings; ++ring) {
    const int place = ring % kRingsAtOnce;
    if (ring > 0) ring_.move(theta, sums_.rule.thetas[ring]);
    for (int first = 0; ring > 0 && first < targets_; first += kTargetsAtOnce) {
      run.poll();
      const int count = std::min(kTargetsAtOnce, targets_ - first);
      for (int target = first; target < first + count; ++target) sample(kernels[target], ring, target, count);
      sumAround(first, count, place);
    }
    splitSpins(place);
    if (place == kRingsAtOnce - 1 || ring == rings - 1) sumAcross(ring - place, place + 1, run);
  }
}

// Turns `mixed_` about z to each target. On a body of revolution the value of an unknown keeps its own label, so its
// amplitudes can be read at azimuth 0: that of t from the cosine's unknown, and that of t′ from the sine's.
void Latitude::store(int l, int type, int width, int firstSlot) {
  const std::size_t columns = 2UL * targets_ * width;
  for (int index = 0; index < 2 * (l + 1); ++index) {
    const Label label{index / 2, index % 2 == 1};
    const int unknown = d_.basis.find(type, l, label);
    if (unknown < 0) continue;
    const double factor = width == 2 ? d_.basis[unknown].vectorFactor : d_.basis[unknown].scalarFactor;
    const double* turns = &turns_[2UL * label.m * targets_];
    for (int i = 0; i < 2 * width; ++i) {
      const int part = i / width, slot = i % width;
      double* to = &values_[((2UL * unknown + part) * slots_.count() + firstSlot + slot) * targets_];
      const double *cosines = &mixed_[0][label.m * columns + i], *sines = &mixed_[1][label.m * columns + i];
      if (d_.symmetry.revolution) {
        *to = factor * ((label.m == 0 ? label.sine : slot == 1) ? *sines : *cosines);
        continue;
      }
      for (int target = 0; target < targets_; ++target) {
        const double c = turns[2 * target], s = turns[2 * target + 1], a = cosines[2 * width * target],
                     b = sines[2 * width * target];
        to[target] = factor * (label.sine ? c * b + s * a : c * a - s * b);
      }
    }
  }
}

void Latitude::untilt(double theta, const RunControl& run) {
  Tilt tilt(theta, degree_);
  for (int l = 0; l <= degree_; ++l) {
    run.poll();
    tilt.advance();
    // Gradients, loops, and scalars.
    for (int part = 0; part < 3; ++part) {
      const int width = spinWidth(part), columns = 2 * targets_ * width;
      if (width == 0 || (part == kLoop && d_.basis.types() == 1)) continue;
      for (const bool sine : {false, true}) {
        for (int m = 0; m <= l; ++m) {
          const double* from = across({m, sine}, l) + spinStart(part == kScalar ? kScalar : kPlus);
          double* to = &gathered_[1UL * m * columns];
          if (part == kScalar) std::copy_n(from, columns, to);
          for (int i = 0; part != kScalar && i < columns; ++i)
            to[i] = part == kGradient ? from[i] + from[columns + i] : from[i] - from[columns + i];
        }
        // A loop comes from the harmonic with t′, and turns as that does.
        std::vector<double>& mixed = mixed_[sine ? 1 : 0];
        mixed.assign(1UL * columns * (l + 1), 0);
        addProduct({gathered_.data(), columns, l + 1}, tilt.mixing(sine != (part == kLoop)),
                   {mixed.data(), columns, l + 1});
      }
      store(l, part == kLoop ? kLoop : kGradient, width, part == kScalar ? slots_.vectors : 0);
    }
  }
}

void Latitude::apply(double theta, const RunControl& run) {
  const FlushToZero flush;
  std::ranges::fill(across_, 0);
  withFormulation(d_.equation.formulation, [&]<Formulation kFormulation>() { sumRings<kFormulation>(theta, run); });
  untilt(theta, run);
}

}  // namespace scatterwave
