#include "special/elementary.hpp"
#include "tmatrix/far/expansion.hpp"
#include "tmatrix/sphere/angular_sums.hpp"
#include "tmatrix/sphere/outputs.hpp"

namespace scatterwave {
namespace {

// S1 = Σ (2n+1)/(n(n+1)) (a_nπ_n + b_nτ_n) and S2, with π and τ swapped (Bohren and Huffman 1983).
class Amplitudes {
 public:
  explicit Amplitudes(const SphereSolution& sphere) {
    for (int n = 1; n <= sphere.order(); ++n) {
      const auto& [b, a] = sphere.modes[n - 1].coefficient;
      const double weight = (2 * n + 1) / (n * (n + 1.0));
      terms_.push_back({a * weight, b * weight, {}});
      squares_ += std::pow(2.0 * n + 1, 2) * (squaredModulus(a) + squaredModulus(b));
    }
  }

  [[nodiscard]] std::vector<ThreeTerms> at(std::span<const DoubleDouble> cosines, const RunControl& run) const {
    return sumAxialSeries(terms_, cosines, run);
  }
  [[nodiscard]] std::vector<Six> elementsAt(std::span<const DoubleDouble> cosines, const RunControl& run) const {
    std::vector<Six> elements;
    for (const ThreeTerms& s : at(cosines, run)) {
      for (double& element : elements.emplace_back(scatteringElements(s[1], {}, {}, s[0]))) element *= 4 * kPi;
    }
    return elements;
  }
  // Of an amplitude, from terms that round independently.
  [[nodiscard]] double rounding() const { return 4 * kRoundoff<double> * std::sqrt(squares_); }

 private:
  std::vector<ThreeTerms> terms_;
  double squares_ = 0;
};

DoubleDouble cosineBetween(const Vector& a, const Vector& b) {
  if (dot(a, b) > 0) return DoubleDouble{1} - dot(a - b, a - b) / 2;
  return DoubleDouble{-1} + dot(a + b, a + b) / 2;
}

// kS = i S1 across the plane of scattering and i S2 within it.
Amplitude inLaboratory(const ThreeTerms& s, const Direction& from, const Direction& to) {
  // Straight ahead or back any plane will do. Projecting keeps the normal transverse when it is nearly undefined.
  const double alongTheta = dot(to.radial, from.theta), alongPhi = dot(to.radial, from.phi),
               sine = std::hypot(alongTheta, alongPhi);
  const Vector normal = sine > 1e-100 ? (from.phi * alongTheta - from.theta * alongPhi) * (1 / sine) : from.phi;
  const Vector inFrom = cross(normal, from.radial), inTo = cross(normal, to.radial);
  Amplitude lab;
  for (int i = 0; i < 4; ++i) {
    const Vector &a = i < 2 ? to.theta : to.phi, &b = i % 2 == 0 ? from.theta : from.phi;
    lab[i] = timesI(s[0] * (dot(a, normal) * dot(normal, b)) + s[1] * (dot(a, inTo) * dot(inFrom, b)));
  }
  return lab;
}

// g k²C_sca.
double weightedAsymmetry(const SphereSolution& sphere) {
  DoubleDouble total;
  for (int n = 1; n <= sphere.order(); ++n) {
    const auto& [b, a] = sphere.modes[n - 1].coefficient;
    total = total + (2 * n + 1) / (n * (n + 1.0)) * (a * conjugate(b)).re;
    if (n == sphere.order()) break;
    const auto& [bAbove, aAbove] = sphere.modes[n].coefficient;
    total = total + n * (n + 2.0) / (n + 1) * (a * conjugate(aAbove) + b * conjugate(bAbove)).re;
  }
  return 4 * kPi * leading(total);
}

void addPairs(const Amplitudes& amplitudes, const Request& request, Answer& answer, const RunControl& run) {
  for (std::size_t set = 0; set < request.pairs.size(); ++set) {
    const Output output = kPairOutputs[set];
    const std::vector<DirectionPair>& pairs = request.pairs[set];
    if (pairs.empty()) continue;
    std::vector<DoubleDouble> cosines;
    cosines.reserve(pairs.size());
    for (const auto [from, to] : pairs)
      cosines.push_back(cosineBetween(request.directions[from].radial, request.directions[to].radial));
    const std::vector<ThreeTerms> s = amplitudes.at(cosines, run);
    answer.values[output].resize(pairs.size() * valuesPerPair(output));
    for (std::size_t j = 0; j < pairs.size(); ++j) {
      const Amplitude lab =
          inLaboratory(s[j], request.directions[pairs[j].incident], request.directions[pairs[j].scattered]);
      accumulate(output, lab, 1, &answer.values[output][j * valuesPerPair(output)]);
    }
    answer.errors[output] =
        amplitudes.rounding() * (valuesPerPair(output) == 8 ? 1 : 2 * std::sqrt(answer.largest(output)));
  }
}

}  // namespace

void sphereFarField(const SphereSolution& sphere, const Request& request, Answer& answer, const RunControl& run) {
  DoubleDouble scattered, absorbed;
  for (int n = 1; n <= sphere.order(); ++n) {
    const SphereMode& mode = sphere.modes[n - 1];
    scattered = scattered + (2 * n + 1) * (squaredModulus(mode.coefficient[0]) + squaredModulus(mode.coefficient[1]));
    answer.dispersion += 2 * kPi * (2 * n + 1) * (mode.coefficient[0].im + mode.coefficient[1].im);
    absorbed = absorbed + (2 * n + 1) * (mode.absorbed[0] + mode.absorbed[1]);
  }
  const double scattering = 2 * kPi * leading(scattered), extinction = 2 * kPi * leading(scattered + absorbed);
  answer.values[kAverageExtinction] = {extinction};
  answer.values[kAverageScattering] = {scattering};
  answer.values[kFixedExtinction].assign(request.waves.size(), extinction);
  answer.values[kFixedScattering].assign(request.waves.size(), scattering);
  if (!request.hasPairs() && !request.randomOrientation()) return;

  const Amplitudes amplitudes(sphere);
  addPairs(amplitudes, request, answer, run);
  if (request.scatteringMatrix) {
    std::vector<DoubleDouble> cosines;
    for (const double angle : request.angles)
      cosines.push_back(sineCosine(roundedTo<DoubleDouble>(kExactPi) * angle / 180.0).cosine);
    append(amplitudes.elementsAt(cosines, run), answer.values[kScatteringMatrix]);
    answer.values[kAsymmetry] = {weightedAsymmetry(sphere), scattering};
  }
  if (request.backscatter)
    answer.values[kBackscatter].assign(2, amplitudes.elementsAt(std::array{DoubleDouble{-1}}, run)[0][0]);
  for (const Output output : {kScatteringMatrix, kBackscatter}) {
    answer.errors[output] = 2 * amplitudes.rounding() * std::sqrt(4 * kPi * answer.largest(output));
  }
}

void sphereExpansion(const SphereSolution& sphere, Answer& answer, const RunControl& run) {
  const int highest = 2 * sphere.order();
  const std::vector<Six> elements = Amplitudes(sphere).elementsAt(gaussLegendre<DoubleDouble>(highest + 1)->nodes, run);
  append(project(projectionRule(highest), elements), answer.values[kExpansion]);
  answer.errors[kExpansion] = kRoundoff<double> * highest * highest * answer.largest(kExpansion);
}

}  // namespace scatterwave
