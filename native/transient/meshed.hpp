// The cells of a run, with what lies beyond their sides and in them.
#pragma once

#include "elements/mesh.hpp"
#include "transient/task.hpp"

namespace scatterwave::transient {

struct Meshed {
  // Of the radius: so far outside the mesh, a point still counts as inside.
  static constexpr double kSlack = 1e-9;

  elements::Mesh mesh;
  std::vector<int> beyond;
  // For each cell, as Topic::kMedium has them; or none, if the caller must be asked at each point.
  std::span<const double> media;
  int degree;
  bool isLumped;

  [[nodiscard]] std::vector<elements::Face> facesBefore(int what, const Region& region) const;
  [[nodiscard]] bool meets(const Region& region, int cell, bool revolves) const {
    return region.has(cell) && isNear(region, mesh.lattice(cell), revolves);
  }
  // Whether a cell may reach into the region's ball.
  static bool isNear(const Region& region, std::span<const Vector> lattice, bool revolves);
};

// Gauss's points along a face of the rim, for polynomials of `degree` times harmonics up to `harmonics`. One that the
// nodes do not resolve must still be integrated.
int rimPointsFor(const elements::Mesh& mesh, std::span<const elements::Face> faces, int degree, int harmonics);

// From face after face, to the first item of every face and so on.
template <class Item>
std::vector<Item> byFaceLast(const std::vector<Item>& items, std::size_t faces) {
  std::vector<Item> turned(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) turned[i] = items[i % faces * (items.size() / faces) + i / faces];
  return turned;
}

}  // namespace scatterwave::transient
