// Linear maps between sets of points that have the three mirror planes of a cube. In sums and differences over the
// eight images of each point, such a map is eight small ones (Bruno and Kunyansky 2001, appendix A).
//
// A column of values runs over the images slowest. Bit a of an image's number reverses coordinate a.
#pragma once

#include <functional>

#include "core/gmres.hpp"
#include "core/least_squares.hpp"
#include "geometry/vector.hpp"

namespace scatterwave {

inline Vector mirrored(const Vector& v, int image) {
  return {(image & 1) != 0 ? -v.x : v.x, (image & 2) != 0 ? -v.y : v.y, (image & 4) != 0 ? -v.z : v.z};
}

// The effect on row i of the first octant of the given image of column j.
using MirroredEntries = std::function<Entry(int i, int image, int j)>;

// `rows` and `columns` count one octant.
class MirroredMap {
 public:
  MirroredMap(int rows, int columns, const MirroredEntries& entry);
  [[nodiscard]] Values apply(Values x) const;

 private:
  int rows_, columns_;
  std::array<Values, 8> blocks_;
};

// Its inverse, in least squares.
class MirroredFit {
 public:
  MirroredFit(int rows, int columns, const MirroredEntries& entry, double threshold);
  [[nodiscard]] Values solve(Values b) const;

 private:
  int rows_, columns_;
  std::vector<LeastSquares> blocks_;
};

}  // namespace scatterwave
