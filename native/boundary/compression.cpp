// The vector fitting of Gustavsen and Semlyen (1999), a pole more at a time, with Lawson's weights towards minimax.
#include "boundary/compression.hpp"

namespace scatterwave::boundary {
namespace {

constexpr std::size_t kMostPoles = 100;

std::vector<Entry> stacked(std::span<const Entry> values) {
  std::vector<Entry> parts;
  for (const Entry& z : values) parts.insert(parts.end(), {z.real(), z.imag()});
  return parts;
}

// They crowd where the mode turns from evanescent to travelling, and on a circle also towards 0.
Reals frequenciesFor(double order, double shift, int density) {
  const double width = 0.3 + std::cbrt(order) / 2, step = 0.25 / density;
  Reals frequencies;
  for (double t = step / 2 - std::asinh(order / width); std::sinh(t) * width < 100 * (order + 1); t += step)
    frequencies.push_back(order + width * std::sinh(t));
  for (int i = 1; i < 8 * density; ++i) frequencies.push_back(order * i / (8 * density) + 1e-3);
  for (double t = step; shift > 0 && shift * std::sinh(t) < 1; t += 2 * step)
    frequencies.push_back(shift * std::sinh(t));
  return frequencies;
}

struct Samples {
  std::vector<Entry> places, values;
  Reals weights;

  // Errors count against the whole condition, kernel − x − `spreading`.
  Samples(const std::function<Entry(Entry)>& kernelAt, const Reals& frequencies, double shift, double spreading) {
    for (const double frequency : frequencies) {
      const Entry x = places.emplace_back(shift, frequency);
      weights.push_back(1 / std::abs(values.emplace_back(kernelAt(x)) - x - spreading));
      pollCurrentRun();
    }
  }

  [[nodiscard]] Reals errorsOf(const MemoryKernel& kernel) const {
    Reals errors;
    for (std::size_t j = 0; j < places.size(); ++j)
      errors.push_back(std::abs(kernel.at(places[j]) - values[j]) * weights[j]);
    return errors;
  }
};

class Fitting {
 public:
  explicit Fitting(const Samples& samples) : samples_(samples), weights_(samples.weights) {}

  [[nodiscard]] const std::vector<Pole>& poles() const { return poles_; }
  void addPole(Entry place) {
    poles_.push_back({place, 0});
    weights_ = samples_.weights;
  }
  void stress(const Reals& errors) {
    const double worst = largestOf(errors);
    for (std::size_t j = 0; j < errors.size(); ++j) weights_[j] *= std::sqrt(0.1 + errors[j] / worst);
  }

  // Fits f σ with σ = 1 + a sum over the present poles. The zeros of σ are better poles.
  MemoryKernel improved() {
    std::vector<Entry> columns = basis();
    const std::size_t size = columns.size(), count = weights_.size();
    for (std::size_t i = 0; i < size; ++i) columns.push_back(-columns[i] * samples_.values[i % count]);
    setResidues(std::span<const double>(fit(columns)).subspan(size / count));
    moveToZeros();
    setResidues(fit(basis()));
    return MemoryKernel::of(poles_);
  }

 private:
  [[nodiscard]] std::vector<Entry> basis() const {
    std::vector<Entry> columns;
    for (const auto& [pole, residue] : poles_) {
      for (const Entry unit : {Entry(1, 0), Entry(0, 1)}) {
        for (std::size_t j = 0; j < weights_.size() && (pole.imag() != 0 || unit.imag() == 0); ++j) {
          const Entry x = samples_.places[j], twin = pole.imag() == 0 ? 0 : std::conj(unit) / (x - std::conj(pole));
          columns.push_back((unit / (x - pole) + twin) * weights_[j]);
        }
      }
    }
    return columns;
  }

  [[nodiscard]] Reals fit(std::span<const Entry> columns) const {
    std::vector<Entry> values = samples_.values;
    for (std::size_t j = 0; j < values.size(); ++j) values[j] *= weights_[j];
    return RealFit(columns, values.size()).coefficientsFor(values);
  }

  void setResidues(std::span<const double> parts) {
    for (std::size_t at = 0; Pole & pole : poles_) {
      pole.residue = parts[at++];
      if (pole.place.imag() != 0) pole.residue.imag(parts[at++]);
    }
  }

  // Aberth's iteration, from starts that are not symmetric, so that two real zeros may become a pair.
  void moveToZeros() {
    std::vector<Pole> all = poles_;
    for (const auto& [place, residue] : poles_) {
      if (place.imag() != 0) all.push_back({std::conj(place), std::conj(residue)});
    }
    std::vector<Entry> zeros;
    zeros.reserve(all.size());
    for (const Pole& pole : all) zeros.push_back(pole.place + pole.place.real() * std::polar(0.1, 1.0 + zeros.size()));
    double moved = 1;
    for (int step = 0; step < 200 && moved > 1e-11; ++step) {
      moved = 0;
      for (Entry& z : zeros) {
        Entry value = 1, slope, rest;
        for (const auto& [place, residue] : all) {
          const Entry inverse = 1.0 / (z - place);
          value += residue * inverse;
          slope -= residue * inverse * inverse;
          rest += inverse;
        }
        for (const Entry& other : zeros) rest -= &other == &z ? 0 : 1.0 / (z - other);
        const Entry change = value / (slope + value * rest);
        if (!std::isfinite(std::abs(change))) continue;
        z -= change;
        moved = std::max(moved, std::abs(change / z));
      }
    }
    poles_.clear();
    for (const Entry& z : zeros) {
      const bool isReal = std::abs(z.imag()) < 1e-6 * std::abs(z);
      if (isReal || z.imag() > 0) poles_.push_back({{-std::abs(z.real()), isReal ? 0 : z.imag()}, 0});
    }
  }

  const Samples& samples_;
  Reals weights_;
  std::vector<Pole> poles_;
};

// Adds the pole nextPole(count so far, worst place) until the fit is good on the finer samples too, or has `most`
// poles.
Fit fitted(const Samples& samples, const Samples& finer, double tolerance, std::size_t most,
           const std::function<Entry(std::size_t, Entry)>& nextPole) {
  Fitting fitting(samples);
  Fit best{{}, largestOf(finer.errorsOf({}))};
  Entry worst;
  for (std::size_t count = 0; count < most && !(best.error < tolerance);) {
    const Entry place = nextPole(count, worst);
    fitting.addPole(place);
    count += place.imag() == 0 ? 1 : 2;
    Reals errors;
    for (int step = 0; step < 3 || (step < 14 && largestOf(errors) < 8 * tolerance); ++step) {
      pollCurrentRun();
      if (step >= 3) fitting.stress(errors);
      const MemoryKernel kernel = fitting.improved();
      errors = samples.errorsOf(kernel);
      const double error =
          largestOf(errors) < best.error ? worse(largestOf(errors), largestOf(finer.errorsOf(kernel))) : HUGE_VAL;
      if (error < best.error) best = {fitting.poles(), error};
      if (best.error < tolerance) break;
    }
    worst = samples.places[std::ranges::max_element(errors) - errors.begin()];
  }
  return best;
}

}  // namespace

RealFit::RealFit(std::span<const Entry> columns, std::size_t samples) {
  std::vector<Entry> parts = stacked(columns);
  for (std::size_t first = 0; first < parts.size(); first += 2 * samples) {
    const auto column = std::span(parts).subspan(first, 2 * samples);
    double square = 0;
    for (const Entry& part : column) square += std::norm(part);
    scales_.push_back(1 / std::sqrt(square));
    for (Entry& part : column) part *= scales_.back();
  }
  solver_.emplace(ViewOf<Entry>{parts.data(), static_cast<std::ptrdiff_t>(2 * samples), std::ssize(scales_)}, 1e-15);
}

Reals RealFit::coefficientsFor(std::span<const Entry> values) const {
  std::vector<Entry> parts = stacked(values), solution(scales_.size());
  solver_->solve({parts.data(), std::ssize(parts), 1}, {solution.data(), std::ssize(solution), 1});
  Reals coefficients = scales_;
  for (std::size_t i = 0; i < solution.size(); ++i) coefficients[i] *= solution[i].real();
  return coefficients;
}

MemoryKernel compressed(const MemoryKernel& exact, int dimension, int degree, double horizon, double tolerance) {
  if (exact.size() < 2) return exact;
  const double order = degree + 0.5 * (dimension - 2), shift = dimension == 2 ? 1 / horizon : 0;
  const auto samplesAt = [&](int density) {
    return Samples([&exact](Entry x) { return exact.at(x); }, frequenciesFor(order, shift, density), shift, 0.5);
  };
  const Fit fit = fitted(samplesAt(3), samplesAt(8), tolerance, std::min(exact.size(), kMostPoles) - 1,
                         [order](std::size_t count, Entry worst) {
                           const double rate = count == 0 ? order + 1 : std::min(2 * order + 2, std::abs(worst));
                           return -rate * (1 + 0.01 * static_cast<double>(count));
                         });
  return fit.error < tolerance && !fit.poles.empty() ? MemoryKernel::of(fit.poles) : exact;
}

Fit guidedKernel(const MemoryKernel* circle, int order, double wavenumber, double horizon, double tolerance) {
  const double k = wavenumber, shift = 1 / horizon;
  // With the sign of the other kernels.
  const auto kernelAt = [&](Entry x) {
    const Entry sigma = std::sqrt(x - Entry(0, k)) * std::sqrt(x + Entry(0, k));
    return (circle != nullptr ? circle->at(sigma) : 0) - k * k / (sigma + x);
  };
  const auto samplesAt = [&](int density) {
    Reals frequencies = frequenciesFor(std::max(order, 0), 0, density);
    for (double& frequency : frequencies) frequency = std::hypot(frequency, k);
    // They crowd about the branch point too.
    for (double t = -std::asinh(k * horizon); shift * std::sinh(t) < 100 * (k + 1); t += 0.5 / density)
      frequencies.push_back(k + shift * std::sinh(t));
    return Samples(kernelAt, frequencies, shift, circle != nullptr ? 0.5 : 0);
  };
  Fit fit = fitted(samplesAt(2), samplesAt(7), tolerance, 2 * kMostPoles, [&](std::size_t count, Entry worst) {
    const double height = count == 0 ? k : worst.imag(),
                 rate = (count == 0 ? 1 : std::abs(worst - Entry(0, k))) * (1 + 0.01 * static_cast<double>(count));
    return Entry(-rate, height > rate / 2 ? height : 0);
  });
  for (Pole& pole : fit.poles) pole.residue = -pole.residue;
  return fit;
}

}  // namespace scatterwave::boundary
