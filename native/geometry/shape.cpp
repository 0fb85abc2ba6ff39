#include "geometry/shape.hpp"

#include <algorithm>
#include <stdexcept>

namespace scatterwave {

Shape::Shape(Type type, std::vector<double> lengths) : type_(type), lengths_(std::move(lengths)) {
  if (type == Type::Profile ? lengths_.empty() : lengths_.size() != 2) throw std::invalid_argument("bad shape");
  if (type != Type::Profile) {
    inner_ = std::min(lengths_[0], lengths_[1]);
    outer_ = type == Type::Spheroid ? std::max(lengths_[0], lengths_[1]) : std::hypot(lengths_[0], lengths_[1]);
    return;
  }
  double largest = 0;
  for (int j = 1; j < terms(); ++j) largest = std::max(largest, std::abs(lengths_[j]));
  for (int j = 1; j < terms(); ++j) {
    if (j % 2 == 1 && lengths_[j] != 0) mirror_ = false;
    if (std::abs(lengths_[j]) > 1e-2 * largest) lobes_ = j;
  }
  const int samples = 16 * terms();
  double outer = 0, inner = lengths_[0];
  for (int first = 0; first <= samples; first += kLanes) {
    Pack cosine{}, sine{};
    for (int i = 0; i < kLanes; ++i) {
      const double theta = kPi * std::min(first + i, samples) / samples;
      cosine[i] = std::cos(theta);
      sine[i] = std::sin(theta);
    }
    const Pack r = radius<double>(cosine, sine).value;  // unscaled, as outer_ is still 1
    for (int i = 0; i < kLanes; ++i) outer = std::max(outer, r[i]), inner = std::min(inner, r[i]);
  }
  outer_ = outer;
  inner_ = inner;
}

}  // namespace scatterwave
