#include "transient/meshed.hpp"

#include "geometry/box_tree.hpp"

namespace scatterwave::transient {

std::vector<elements::Face> Meshed::facesBefore(int what, const Region& region) const {
  std::vector<elements::Face> faces;
  const int sides = 2 * mesh.dimension();
  for (int at = 0; at < sides * mesh.cells(); ++at) {
    if (beyond[at] == what && region.has(at / sides)) faces.push_back({at / sides, at % sides});
  }
  return faces;
}

bool Meshed::isNear(const Region& region, std::span<const Vector> lattice, bool revolves) {
  const Vector& c = region.centre;
  const Box box = Box::around(lattice);
  return box.distance(revolves ? Vector{c.x, std::hypot(c.y, c.z), 0} : c) <= region.reach + 0.1 * box.extent();
}

int rimPointsFor(const elements::Mesh& mesh, std::span<const elements::Face> faces, int degree, int harmonics) {
  double widest = 0;
  for (const auto [cell, side] : faces) {
    const std::vector<int> corners = elements::placesOnSide(mesh.dimension(), 2, side);
    for (int i = 1; i < mesh.dimension(); ++i)
      widest = std::max(widest, length(mesh.corner(cell, corners[i]) - mesh.corner(cell, corners[0])));
  }
  const double phase = harmonics * std::asin(std::min(1.0, widest / 2));
  return std::max(degree + 1, static_cast<int>((degree + phase) / 2) + 2);
}

}  // namespace scatterwave::transient
