#include "tmatrix/request.hpp"

#include <algorithm>
#include <limits>

namespace scatterwave {

void Request::expandMap() {
  points[1].reserve(mapSize());
  for (const double x : mapAxes[0]) {
    for (const double y : mapAxes[1]) {
      for (const double z : mapAxes[2]) points[1].push_back({x, y, z});
    }
  }
}

void Answer::clear() {
  for (std::vector<double>& list : values) list.clear();
  errors = {};
  dispersion = 0;
}

double Answer::largest(Output output) const {
  double largest = 0;
  for (const double value : values[output]) largest = worse(largest, std::abs(value));
  return largest;
}

void Answer::addDifference(const Answer& other, double weight) {
  for (int output = 0; output < kOutputCount; ++output) {
    const std::size_t count = std::min(values[output].size(), other.values[output].size());
    double difference = 0;
    for (std::size_t i = 0; i < count; ++i)
      difference = worse(difference, std::abs(values[output][i] - other.values[output][i]));
    errors[output] += weight * difference;
  }
}

void Answer::take(const Answer& other) {
  for (int output = 0; output < kOutputCount; ++output) {
    if (other.values[output].empty()) continue;
    values[output] = other.values[output];
    errors[output] = other.errors[output];
  }
}

double Answer::relativeError() const {
  double worst = 0;
  for (int output = 0; output < kOutputCount; ++output) {
    const double size = largest(static_cast<Output>(output));
    if (errors[output] != 0 || std::isnan(size)) worst = worse(worst, errors[output] / size);
  }
  return std::isnan(worst) ? std::numeric_limits<double>::infinity() : worst;
}

int valuesPerPair(Output output) { return output == kAmplitude || output == kForwardAmplitude ? 8 : 16; }

void accumulate(Output output, const Amplitude& s, double weight, double* values) {
  if (valuesPerPair(output) == 16) return accumulateProducts(s, weight, values);
  for (int i = 0; i < 4; ++i) {
    values[2 * i] += weight * s[i].re;
    values[2 * i + 1] += weight * s[i].im;
  }
}

}  // namespace scatterwave
