#include "transient/perturbation.hpp"

namespace scatterwave::transient {
namespace {

// The grids start with so many terms of zeros, for the recurrences to read.
constexpr int kBefore = 3;

}  // namespace

Perturbation::Perturbation(const Angles& angles, int dimension, const Reals& radii)
    : angles_(angles), dimension_(dimension), series_(angles.fields()) {
  Reals weighted = radii;
  for (int sample = 0; sample < angles.samples(); ++sample) weighted[sample] *= angles.weight(sample);
  angles.addSums(weighted.data(), 1, series_.data());
  mean_ = std::exchange(series_[0], 0);
  for (int part = 0; part < 3; ++part) {
    heights_[part].resize(radii.size());
    if (part < dimension) angles.synthesise(series_.data(), 1, heights_[part].data(), static_cast<Angles::Part>(part));
  }
}

void Perturbation::prepare(const QuadratureRule<double>& rule, int terms) {
  terms_ = terms;
  points_ = rule.nodes.size();
  size_ = points_ * angles_.samples();
  for (std::size_t i = 0; i < size_; ++i) {
    const std::size_t sample = i / points_;
    const double share = (1 - radius_.emplace_back(rule.nodes[i % points_])) / (1 - mean_);
    lift_.push_back(heights_[0][sample] * share);
    squeeze_.push_back(-heights_[0][sample] / (1 - mean_));
    weights_.push_back(rule.weights[i % points_] * angles_.weight(static_cast<int>(sample)));
    for (int part = 0; part < 2; ++part) tilts_[part].push_back(heights_[1 + part][sample] * share);
  }
  grids_.resize(size_ * dimension_ * (kBefore + terms));
  fluxes_.resize(grids_.size());
  accelerations_.resize(size_ * (kBefore + terms + 1));
}

void Perturbation::turnIntoFluxes(double* values, double* slopes, const RunControl& run) {
  const std::size_t each = points_ * angles_.fields(), stride = size_ * dimension_;
  parallelFor(terms_, run, [&](std::size_t term) {
    for (int part = 0; part < dimension_; ++part) {
      angles_.synthesise((part == 0 ? slopes : values) + term * each, points_,
                         gridOf(kBefore + static_cast<int>(term), part), static_cast<Angles::Part>(part));
    }
  });
  // The fluxes have the weights in them.
  const bool isPlane = dimension_ == 2;
  constexpr std::size_t kChunk = 256;
  parallelFor((size_ + kChunk - 1) / kChunk, run, [&](std::size_t chunk) {
    const FlushToZero flush;
    const std::size_t first = chunk * kChunk, end = std::min(size_, first + kChunk);
    for (int term = kBefore; term < kBefore + terms_; ++term) {
      const double *slope = gridOf(term, 0), *last = slope - stride, *earlier = last - stride;
      double* __restrict radial = &fluxes_[term * stride];
      const double* lastRadial = &fluxes_[(term - 1) * stride];
      for (std::size_t i = first; i < end; ++i) {
        const double r = radius_[i], lift = lift_[i], once = r * slope[i] + lift * last[i];
        radial[i] = weights_[i] * (isPlane ? once : r * once + lift * (r * last[i] + lift * earlier[i])) -
                    squeeze_[i] * lastRadial[i];
      }
      for (int part = 1; part < dimension_; ++part) {
        const double *across = gridOf(term, part), *lastAcross = across - stride, *tilt = tilts_[part - 1].data();
        const double* lastFlux = lastRadial + part * size_;
        for (std::size_t i = first; i < end; ++i) {
          const double flux = weights_[i] * (across[i] + squeeze_[i] * lastAcross[i] - tilt[i] * last[i]);
          radial[part * size_ + i] = isPlane ? (flux - lift_[i] * lastFlux[i]) / radius_[i] : flux;
          radial[i] -= tilt[i] * lastFlux[i];
        }
      }
    }
  });
  parallelFor(terms_, run, [&](std::size_t term) {
    std::fill_n(values + term * each, each, 0);
    std::fill_n(slopes + term * each, each, 0);
    for (int part = 0; part < dimension_; ++part) {
      angles_.addSums(&fluxes_[(kBefore + term) * stride + part * size_], points_,
                      (part == 0 ? slopes : values) + term * each, static_cast<Angles::Part>(part));
    }
  });
}

void Perturbation::massAfter(int term, const double* acceleration, double* next) {
  double* own = &accelerations_[(kBefore + term) * size_];
  angles_.synthesise(acceleration, points_, own);
  const double *last = own - size_, *earlier = last - size_;
  // The next term's place is free until its turn.
  double* __restrict total = own + size_;
  for (std::size_t i = 0; i < size_; ++i) {
    const double r = radius_[i], lift = lift_[i], squeeze = squeeze_[i];
    total[i] =
        weights_[i] * (dimension_ == 2 ? (lift + r * squeeze) * own[i] + lift * squeeze * last[i]
                                       : r * (2 * lift + r * squeeze) * own[i] +
                                             lift * ((lift + 2 * r * squeeze) * last[i] + lift * squeeze * earlier[i]));
  }
  std::fill_n(next, points_ * angles_.fields(), 0);
  angles_.addSums(total, points_, next);
}

}  // namespace scatterwave::transient
