#include "geometry/crossing.hpp"

#include "geometry/box_tree.hpp"

namespace scatterwave {
namespace {

// Relative to a triangle's size: files hold few digits, so nearer than this to its plane is in it.
constexpr double kFlat = 1e-6;

std::optional<Vector> piercing(const Vector& from, const Vector& to, const std::array<Vector, 3>& t) {
  const Vector normal = cross(t[1] - t[0], t[2] - t[0]);
  const double a = dot(from - t[0], normal), b = dot(to - t[0], normal), square = dot(normal, normal);
  const double flat = kFlat * length(normal) * std::max(length(to - from), std::sqrt(length(normal)));
  if (std::min(a, b) > flat || std::max(a, b) < -flat) return {};
  // An edge in the plane is tried at its middle.
  const bool inPlane = std::max(std::abs(a), std::abs(b)) <= flat;
  const Vector point = from + (to - from) * (inPlane ? 0.5 : std::clamp(a / (a - b), 0.0, 1.0));
  for (int i = 0; i < 3; ++i) {
    if (dot(cross(t[i] - point, t[(i + 1) % 3] - point), normal) < kFlat * square) return {};
  }
  return point;
}

}  // namespace

std::optional<Vector> findCrossing(std::span<const Vector> vertices, std::span<const std::array<int, 3>> triangles,
                                   const RunControl& run) {
  const auto cornersOf = [&](const std::array<int, 3>& t) {
    return std::array{vertices[t[0]], vertices[t[1]], vertices[t[2]]};
  };
  std::vector<Box> boxes;
  for (const auto& triangle : triangles) boxes.push_back(Box::around(cornersOf(triangle)));
  const BoxTree tree(boxes);
  std::optional<Vector> found;
  for (std::size_t i = 0; i < triangles.size() && !found; ++i) {
    run.poll();
    tree.visit(boxes[i], [&](int j) {
      for (int side = 0; side < 3 && !found; ++side) {
        const int from = triangles[i][side], to = triangles[i][(side + 1) % 3];
        if (std::ranges::none_of(triangles[j], [&](int corner) { return corner == from || corner == to; }))
          found = piercing(vertices[from], vertices[to], cornersOf(triangles[j]));
      }
    });
  }
  return found;
}

}  // namespace scatterwave
