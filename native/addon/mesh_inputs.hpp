// A mesh of finite elements, as src/geometry/cells/cell.ts packs it.
#pragma once

#include "addon/records.hpp"
#include "elements/mesh.hpp"

namespace scatterwave {

inline elements::Mesh meshOf(const Inputs& in) {
  const int dimension = in.integer("cellDimension", 2, 3), count = in.integer("latticeCount", 2, 40);
  const std::vector<double>& lattices = in.array("lattices");
  require(!lattices.empty() && lattices.size() % (3UL * elements::power(count, dimension)) == 0, "lattices");
  return elements::Mesh::over(dimension, count,
                              {reinterpret_cast<const Vector*>(lattices.data()), lattices.size() / 3});
}

// For each side of each cell: an elements::Beyond, or the number of a wall.
inline std::vector<int> beyondOf(const Inputs& in, const elements::Mesh& mesh, std::size_t walls) {
  constexpr int kLowest = elements::kAxis;
  std::vector<int> beyond;
  for (const double value : in.array("beyond", 2UL * mesh.dimension() * mesh.cells()))
    beyond.push_back(checkedInteger(value - kLowest, walls - kLowest) + kLowest);
  return beyond;
}

}  // namespace scatterwave
