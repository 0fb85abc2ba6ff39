// A closed curve in the plane, anticlockwise, as z = x + iy against the number of a node.
#pragma once

#include <span>
#include <vector>

#include "core/dense.hpp"

namespace scatterwave {

class Curve {
 public:
  struct Point {
    Entry place, velocity;
  };
  // A polynomial through `points`, at equal steps of its parameter.
  struct Side {
    std::vector<Entry> points;
    int nodes;
  };

  // Σ cₘ exp(imt), for m from −M to M.
  Curve(std::vector<Entry> harmonics, int nodes) : harmonics_(std::move(harmonics)), nodes_(nodes) {}
  // The nodes crowd towards every end of a side.
  explicit Curve(std::vector<Side> sides);

  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] bool isSmooth() const { return sides_.empty(); }
  // Node j is at j + ½.
  [[nodiscard]] Point at(double position) const;

 private:
  std::vector<Entry> harmonics_;
  std::vector<Side> sides_;
  std::vector<int> starts_;
  int nodes_ = 0;
};

}  // namespace scatterwave
