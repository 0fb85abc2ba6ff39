// With y_nmλ = λ (−i)ⁿ √(2n+1) dⁿ_mλ(θ) exp(imφ) for each direction, the amplitude between helicities is
// k f = −i y(scattered) T y*(incident), and k²C_ext = −4π Re y T y*, k²C_sca = 4π |T y*|².
#include <mutex>

#include "core/extended.hpp"
#include "core/thread_pool.hpp"
#include "special/wigner.hpp"
#include "tmatrix/dense/outputs.hpp"

namespace scatterwave {
namespace {

using Coefficients = std::vector<Complex<double>>;

// The direction's own θ̂ and φ̂ may be turned by γ from the particle's, which gives a helicity the phase exp(iλγ).
Coefficients harmonics(const Direction& direction, int order) {
  const AxialDirection axial(direction, {0, 0, 1});
  const PolarAngles polar(std::array{std::atan2(axial.sine, axial.cosine)});
  const double azimuth = std::atan2(axial.outward.y, axial.outward.x);
  Coefficients y(modeCount(order));
  Table<Pack> d;
  for (int type = 0; type < 2; ++type) {
    const int helicity = helicityOf(type);
    const Complex<double> turn{axial.turnCosine * helicity, -axial.turnSine};
    for (int m = -order; m <= order; ++m) {
      wignerD(m, helicity, order, polar, d);
      const Complex<double> phase = turn * Complex<double>{std::cos(m * azimuth), std::sin(m * azimuth)};
      for (int n = std::max(1, std::abs(m)); n <= order; ++n)
        y[modeIndex(n, m, type)] = timesPowerOfI(phase, -n) * (std::sqrt(2.0 * n + 1) * d[n][0][0]);
    }
  }
  return y;
}

// T y* for each helicity of one incident direction.
struct Illuminated {
  Coefficients y;
  std::array<Coefficients, 2> scattered;
  std::vector<double> bound;  // |T| |y|, the scale of their rounding

  Illuminated(const DenseMatrix& t, int order, const Direction& direction, const RunControl& run)
      : y(harmonics(direction, order)), scattered{Coefficients(y.size()), Coefficients(y.size())}, bound(y.size()) {
    for (int i = 0; i < modeCount(order); ++i) {
      run.poll();
      const Complex<double>* row = t[i];
      for (std::size_t j = 0; j < y.size(); ++j) {
        scattered[j % 2][i] = mulAdd(row[j], conjugate(y[j]), scattered[j % 2][i]);
        bound[i] += magnitude(row[j]) * magnitude(y[j]);
      }
    }
  }

  [[nodiscard]] Amplitude amplitude(const Coefficients& out) const {
    Amplitude f{};
    for (std::size_t i = 0; i < out.size(); ++i) {
      for (int type = 0; type < 2; ++type)
        f[2 * (i % 2) + type] = f[2 * (i % 2) + type] - timesI(out[i] * scattered[type][i]);
    }
    return linearAmplitude(f);
  }

  [[nodiscard]] double rounding(const Coefficients& out) const {
    double total = 0;
    for (std::size_t i = 0; i < out.size(); ++i) total += magnitude(out[i]) * bound[i];
    return 4 * kRoundoff<double> * total;
  }

  // Extinction and scattering.
  [[nodiscard]] std::array<double, 2> crossSections(const Wave& wave) const {
    const auto& [theta, phi] = wave.polarization;
    const Complex<double> parts[] = {theta - timesI(phi), theta + timesI(phi)};  // √2 times those of each helicity
    double extinction = 0, scattering = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
      const Complex<double> p = scattered[0][i] * parts[0] + scattered[1][i] * parts[1];
      extinction -= (y[i] * conjugate(parts[i % 2]) * p).re;
      scattering += squaredModulus(p);
    }
    return {2 * kPi * extinction, 2 * kPi * scattering};
  }
};

// k²⟨C_ext⟩ = −2π Re tr T and k²⟨C_sca⟩ = 2π Σ|T|².
void addMeans(const DenseMatrix& t, int order, Answer& answer) {
  DoubleDouble trace{}, squares{};
  double diagonal = 0;
  for (int i = 0; i < modeCount(order); ++i) {
    double row = 0;
    for (int j = 0; j < modeCount(order); ++j) row += squaredModulus(t[i][j]);
    squares = squares + row;
    trace = trace + t[i][i].re;
    diagonal += std::abs(t[i][i].re);
  }
  answer.values[kAverageExtinction] = {-2 * kPi * leading(trace)};
  answer.values[kAverageScattering] = {2 * kPi * leading(squares)};
  answer.errors[kAverageExtinction] = 8 * kRoundoff<double> * 2 * kPi * diagonal;
  answer.errors[kAverageScattering] = (8 + order) * kRoundoff<double> * 2 * kPi * leading(squares);
}

// What is asked of one incident direction.
struct Uses {
  std::vector<std::size_t> waves;
  std::vector<std::array<std::size_t, 2>> pairs;  // which set, and which pair of it
};

}  // namespace

void addFixedOrientation(const DenseMatrix& t, int order, const Request& request, Answer& answer,
                         const RunControl& run) {
  addMeans(t, order, answer);
  std::vector<Uses> uses(request.directions.size());
  for (std::size_t j = 0; j < request.waves.size(); ++j) uses[request.waves[j].direction].waves.push_back(j);
  for (const Output output : {kFixedExtinction, kFixedScattering})
    answer.values[output].assign(request.waves.size(), 0);
  for (std::size_t set = 0; set < request.pairs.size(); ++set) {
    const std::vector<DirectionPair>& pairs = request.pairs[set];
    for (std::size_t j = 0; j < pairs.size(); ++j) uses[pairs[j].incident].pairs.push_back({set, j});
    answer.values[kPairOutputs[set]].assign(pairs.size() * valuesPerPair(kPairOutputs[set]), 0);
  }

  std::mutex mutex;
  const auto raise = [&](Output output, double error) {
    const std::lock_guard lock(mutex);
    answer.errors[output] = worse(answer.errors[output], error);
  };
  parallelFor(uses.size(), run, [&](std::size_t direction) {
    const auto& [waves, pairs] = uses[direction];
    if (waves.empty() && pairs.empty()) return;
    const Illuminated lit(t, order, request.directions[direction], run);
    for (const std::size_t j : waves) {
      const auto [extinction, scattering] = lit.crossSections(request.waves[j]);
      answer.values[kFixedExtinction][j] = extinction;
      answer.values[kFixedScattering][j] = scattering;
      raise(kFixedExtinction, 2 * kPi * lit.rounding(lit.y));
      raise(kFixedScattering, 16 * order * kRoundoff<double> * scattering);
    }
    for (const auto [set, j] : pairs) {
      run.poll();
      const Output output = kPairOutputs[set];
      const Coefficients out = harmonics(request.directions[request.pairs[set][j].scattered], order);
      const Amplitude s = lit.amplitude(out);
      accumulate(output, s, 1, &answer.values[output][j * valuesPerPair(output)]);
      double largest = 0;
      for (const Complex<double>& element : s) largest = worse(largest, magnitude(element));
      raise(output, lit.rounding(out) * (valuesPerPair(output) == 8 ? 1 : 2 * largest));
    }
  });
}

}  // namespace scatterwave
