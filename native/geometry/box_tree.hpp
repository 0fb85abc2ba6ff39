// A tree of boxes along the axes, to find those that meet another.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "core/run_control.hpp"
#include "geometry/vector.hpp"

namespace scatterwave {

struct Box {
  Vector low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  static Box around(std::span<const Vector> points) {
    Box box;
    for (const Vector& p : points) box.include({p, p});
    return box;
  }
  void include(const Box& b) {
    low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
    high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
  }
  [[nodiscard]] Box grown(double by) const { return {low - Vector{by, by, by}, high + Vector{by, by, by}}; }
  [[nodiscard]] bool meets(const Box& b) const {
    return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y && low.z <= b.high.z &&
           b.low.z <= high.z;
  }
  [[nodiscard]] double distance(const Vector& x) const {
    return length({std::max({low.x - x.x, 0.0, x.x - high.x}), std::max({low.y - x.y, 0.0, x.y - high.y}),
                   std::max({low.z - x.z, 0.0, x.z - high.z})});
  }
  [[nodiscard]] double extent() const { return std::max({high.x - low.x, high.y - low.y, high.z - low.z}); }
};

class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box>& boxes) : order_(boxes.size()), tree_(2 * boxes.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (!boxes.empty()) build(boxes, 0, 0, boxes.size());
  }

  // Calls visit(number) for each box that meets `box`.
  template <class Visit>
  void visit(const Box& box, Visit&& visit) const {
    if (!order_.empty()) search(box, 0, 0, order_.size(), visit);
  }

 private:
  // A branch over n boxes takes 2n − 1 places: its own, and then those of its halves.
  void build(const std::vector<Box>& boxes, std::size_t at, std::size_t first, std::size_t count) {
    if (count > 1000) pollCurrentRun();
    const auto own = std::span(order_).subspan(first, count);
    for (const int i : own) tree_[at].include(boxes[i]);
    if (count == 1) return;
    const Vector size = tree_[at].high - tree_[at].low;
    const auto axis = size.x > std::max(size.y, size.z) ? &Vector::x : size.y > size.z ? &Vector::y : &Vector::z;
    const std::size_t half = count / 2;
    std::ranges::nth_element(own, own.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](int i) { return boxes[i].low.*axis + boxes[i].high.*axis; });
    build(boxes, at + 1, first, half);
    build(boxes, at + 2 * half, first + half, count - half);
  }

  template <class Visit>
  void search(const Box& box, std::size_t at, std::size_t first, std::size_t count, Visit& visit) const {
    if (!tree_[at].meets(box)) return;
    if (count == 1) return visit(order_[first]);
    const std::size_t half = count / 2;
    search(box, at + 1, first, half, visit);
    search(box, at + 2 * half, first + half, count - half, visit);
  }

  std::vector<int> order_;
  std::vector<Box> tree_;
};

}  // namespace scatterwave
