// What is wanted of a particle, in the laboratory's frame, and what is answered.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/vector.hpp"

namespace scatterwave {

struct Wave {
  int direction = 0;
  std::array<Complex<double>, 2> polarization;  // along θ̂ and φ̂, of unit length
};

struct DirectionPair {
  int incident = 0, scattered = 0;
};

// A distribution of the particle's axis. All of its weights together sum to 1.
struct Orientations {
  std::vector<Vector> axes;
  std::vector<double> axisWeights;
  // Cones about z: a polar angle, and every azimuth.
  std::vector<double> cones, coneWeights;
  // Or, if the deviation is positive, all cones with the density exp(−(β − mean)²/2 deviation²) sinβ.
  double mean = 0, deviation = 0;

  [[nodiscard]] bool single() const { return axes.size() == 1 && !spread(); }
  [[nodiscard]] bool spread() const { return !cones.empty() || deviation > 0; }
};

// Each output meets the tolerance on its own. All are linear in the particles, so that ensembles can add them.
// src/particle/layout.ts lists the same names, and gives the order of the values in each.
enum Output : std::uint8_t {
  kAverageExtinction,
  kAverageScattering,
  kFixedExtinction,
  kFixedScattering,
  kAmplitude,
  kCoherence,
  kForwardAmplitude,
  kBackwardCoherence,
  kScatteringMatrix,
  kAsymmetry,
  kBackscatter,
  kMeanE2,
  kMeanE4,
  kNearField,
  kMap,
  kExpansion,  // last, as only its length depends on the particle
  kOutputCount
};

inline constexpr Output kPairOutputs[] = {kAmplitude, kCoherence, kForwardAmplitude, kBackwardCoherence};
inline constexpr Output kPointOutputs[] = {kNearField, kMap};

struct Request {
  std::vector<Direction> directions;
  std::vector<Wave> waves;
  std::array<std::vector<DirectionPair>, 4> pairs;  // for each of kPairOutputs
  Orientations orientations;
  bool scatteringMatrix = false, backscatter = false, expansion = false;
  std::vector<double> angles;  // of the scattering matrix, in degrees
  bool surface = false;
  std::array<std::vector<Vector>, 2> points;  // for each of kPointOutputs
  std::array<std::vector<double>, 3> mapAxes;

  [[nodiscard]] std::size_t mapSize() const { return mapAxes[0].size() * mapAxes[1].size() * mapAxes[2].size(); }
  // Lists the points of the map, with z running fastest. Only a solve needs them.
  void expandMap();
  [[nodiscard]] bool hasPairs() const {
    return !pairs[0].empty() || !pairs[1].empty() || !pairs[2].empty() || !pairs[3].empty();
  }
  [[nodiscard]] bool randomOrientation() const { return scatteringMatrix || backscatter; }
  [[nodiscard]] bool needsWholeMatrix() const {
    return hasPairs() || randomOrientation() || (!waves.empty() && !orientations.single());
  }
  [[nodiscard]] bool fields() const { return surface || !points[0].empty() || mapSize() > 0; }
};

// In units where the wavenumber in the medium is 1.
struct Answer {
  std::array<std::vector<double>, kOutputCount> values;
  std::array<double, kOutputCount> errors{};  // absolute, for any value of that output
  // −2π Im tr T, whose real counterpart is the mean extinction. A resonance too narrow to show in any cross section
  // nearby still shows here, as 1/detuning; so ensembles watch it. It has no tolerance of its own.
  double dispersion = 0;

  void clear();
  [[nodiscard]] double largest(Output output) const;
  // Adds to the error of each output `weight` times the largest difference from `other`.
  void addDifference(const Answer& other, double weight);
  // Copies each output that `other` has, with its error.
  void take(const Answer& other);
  // In the worst output; infinite if any value is not a number.
  [[nodiscard]] double relativeError() const;
};

// [[S11, S12], [S21, S22]], row by row.
using Amplitude = std::array<Complex<double>, 4>;

// Adds S_i S_j*, a Hermitian matrix: real parts on and above the diagonal, and the imaginary parts of those below it.
template <class T>
void accumulateProducts(const std::array<Complex<T>, 4>& s, double weight, T* values) {
  for (int i = 0; i < 4; ++i) {
    for (int j = i; j < 4; ++j) {
      const Complex<T> product = s[i] * conjugate(s[j]) * weight;
      values[4 * i + j] += product.re;
      if (j > i) values[4 * j + i] += product.im;
    }
  }
}

// The sum, with weights, of amplitudes or of their products S_i S_j*, at one pair of directions in one of kPairOutputs.
int valuesPerPair(Output output);
void accumulate(Output output, const Amplitude& s, double weight, double* values);

}  // namespace scatterwave
