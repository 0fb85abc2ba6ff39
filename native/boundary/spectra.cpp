#include "boundary/spectra.hpp"

namespace scatterwave::boundary {
namespace {

constexpr double kWidening = 1.3;
// The fading starts and ends within rounding of 1 and 0.
constexpr double kSteepness = 5.2, kRounding = 1e-11;
// A sharp resonance is fed little and rings long, so a window's change must be far below the accuracy.
constexpr double kMargin = 1e-3;

// An outgoing wave of each degree, at x = −iω/c: the kernel K(x), and the far field for a unit value on the rim.
struct Outgoing {
  std::vector<Entry> kernels, gains;

  // kₙ(x) is qₙ exp(−x)/x but for a factor, where qₙ₊₁ = qₙ₋₁ + (2n + 1) qₙ/x.
  Outgoing(int degree, Entry x) {
    Entry ratio = 1, gain = std::exp(x);
    for (int n = 0; n <= degree; ++n) {
      kernels.push_back(x * (1.0 - ratio) - 1.0 * n);
      gains.push_back(gain);
      gain *= ratio = 1.0 / (ratio + (2.0 * n + 1) / x);
    }
  }
};

}  // namespace

Spectra::Spectra(const Request& request, const Modes& modes, const Multipoles* multipoles, double step,
                 const RunControl& run)
    : request_(request),
      modes_(modes),
      multipoles_(multipoles),
      step_(step),
      width_(multipoles != nullptr ? multipoles->coefficients() : modes.size()),
      room_(run.memory, 48.0 * static_cast<double>(width_ * request.frequencies.size())),
      whole_(2 * width_ * request.frequencies.size()),
      faded_(whole_),
      settled_(whole_),
      changes_(request.frequencies.size()),
      opening_(request.quiet),
      length_(2 / (multipoles != nullptr ? multipoles->outside().shear : 1)) {}

void Spectra::push(double time, const Reals& coefficients) {
  if (isDone_) return;
  if (time > opening_ + length_) closeWindow();
  const double share = std::erfc(kSteepness * (2 * (time - opening_) / length_ - 1)) / 2;
  for (std::size_t row = 0; row < 2 * request_.frequencies.size(); ++row) {
    const double phase = request_.frequencies[row / 2] * time,
                 factor = step_ * (row % 2 == 0 ? std::cos(phase) : std::sin(phase));
    addScaled(factor, coefficients, &whole_[row * width_]);
    addScaled(factor * share, coefficients, &faded_[row * width_]);
  }
}

// What is still to come is taken as a geometric series. Of changes that do not fall nothing is known.
void Spectra::closeWindow() {
  addScaled(-1, faded_, settled_.data());
  left_ = 0;
  for (std::size_t at = 0; double& last : changes_) {
    const double square = inner(&settled_[at], &settled_[at], 2 * width_);
    const double change = square == 0 ? 0 : std::sqrt(square / inner(&faded_[at], &faded_[at], 2 * width_));
    left_ = worse(left_, change < kRounding ? change : change < last ? change * last / (last - change) : 1);
    last = change;
    at += 2 * width_;
  }
  opening_ += length_;
  length_ *= kWidening;
  isDone_ = left_ < std::max(kRounding, kMargin * request_.accuracy) || opening_ > request_.latest;
  settled_ = std::exchange(faded_, whole_);
}

std::vector<Entry> Spectra::farOf(std::size_t frequency) const {
  std::vector<Entry> f(width_);
  for (std::size_t i = 0, at = 2 * frequency * width_; i < width_; ++i)
    f[i] = {settled_[at + i], settled_[at + width_ + i]};
  const Entry x(0, -request_.frequencies[frequency]);
  const Outgoing fast(modes_.degree(), x);
  if (multipoles_ == nullptr) {
    for (std::size_t i = 0; i < width_; ++i) f[i] *= fast.gains[modes_.degrees()[i]];
    return f;
  }
  // The equations of boundary/potentials.hpp.
  const auto [isElastic, shear] = multipoles_->outside();
  const Outgoing slow(modes_.degree(), x / shear);
  for (std::size_t at = 0; at < width_; at += 3) {
    const int n = multipoles_->degrees()[at / 3];
    const double g = isElastic ? std::sqrt(n * (n + 1.0)) : 0;
    const Entry p = x + 1.0 - fast.kernels[n], s = x / shear - slow.kernels[n], radial = isElastic ? f[at] : 0;
    const Entry inverse = 1.0 / (p * s - g * g), a = -(s * radial + g * f[at + 1]) * inverse,
                b = (p * f[at + 1] + g * radial) * inverse;
    f[at] = -x * a * fast.gains[n];
    f[at + 1] = x / shear * b * slow.gains[n];
    f[at + 2] *= slow.gains[n];
  }
  return f;
}

Reals Spectra::results() const {
  Reals ahead(width_), speeds(width_, 1), all;
  if (multipoles_ == nullptr) {
    modes_.evaluate(request_.direction, ahead.data());
  } else {
    for (std::size_t i = 0; const Vector& harmonic : multipoles_->evaluate(request_.direction)) {
      if (i % 3 > 0) speeds[i] = multipoles_->outside().shear;
      ahead[i++] = dot(harmonic, request_.polarization);
    }
  }
  for (std::size_t frequency = 0; frequency < request_.frequencies.size(); ++frequency, pollCurrentRun()) {
    double power = 0;
    Entry forward;
    for (std::size_t i = 0; const Entry& f : farOf(frequency)) {
      power += 4 * kPi * speeds[i] * std::norm(f);
      forward += ahead[i++] * f;
    }
    all.insert(all.end(), {power, forward.real(), forward.imag()});
  }
  all.push_back(left_);
  return all;
}

}  // namespace scatterwave::boundary
