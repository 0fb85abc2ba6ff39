#include "elements/space.hpp"

#include <algorithm>
#include <map>

#include "geometry/box_tree.hpp"

namespace scatterwave::elements {
namespace {

// Corners are one within both of these shares: of their cells, and of the whole mesh. A thin plate keeps two sides.
constexpr double kOfCell = 1e-2, kOfMesh = 1e-9;

// The same number for corners that coincide.
std::vector<int> weldCorners(const Mesh& mesh, const RunControl& run) {
  const int corners = 1 << mesh.dimension();
  Box whole;
  for (int cell = 0; cell < mesh.cells(); ++cell) whole.include(Box::around(mesh.lattice(cell).first(1)));
  std::vector<Box> boxes;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    for (int corner = 0; corner < corners; ++corner) {
      const Vector x = mesh.corner(cell, corner);
      double shortest = HUGE_VAL;
      for (int other = 0; other < corners; ++other) {
        if (other != corner) shortest = std::min(shortest, length(mesh.corner(cell, other) - x));
      }
      boxes.push_back(Box{x, x}.grown(std::min(kOfCell * shortest, kOfMesh * whole.extent())));
    }
  }
  const BoxTree tree(boxes);
  std::vector<int> vertices(boxes.size(), -1);
  const auto centre = [&](int i) { return mesh.corner(i / corners, i % corners); };
  for (int i = 0; i < std::ssize(boxes); ++i) {
    if (i % 1024 == 0) run.poll();
    if (vertices[i] >= 0) continue;
    tree.visit({centre(i), centre(i)}, [&](int j) {
      if (boxes[i].distance(centre(j)) == 0) vertices[j] = i;
    });
  }
  return vertices;
}

// A corner, an edge, a face or the inside of a cell. Every cell that has it reads it from its least vertex, and first
// towards the lesser of that vertex's neighbours.
struct Part {
  int origin = 0;         // a corner of the cell
  std::vector<int> axes;  // along which it extends
  std::array<int, 4> key{-1, -1, -1, -1};

  // Digit a of `number` in base 3 is 0 or 2 at the ends of axis a, and 1 along it.
  Part(int dimension, int number, const int* vertices) {
    int free = 0;
    for (int axis = 0; axis < dimension; ++axis, number /= 3) {
      if (number % 3 == 1) axes.push_back(axis);
      (number % 3 == 1 ? free : origin) |= number % 3 > 0 ? 1 << axis : 0;
    }
    for (int corner = 0, fixed = origin; corner < 1 << dimension; ++corner) {
      if ((corner & ~free) == fixed && vertices[corner] < vertices[origin]) origin = corner;
    }
    const auto beside = [&](int axis) { return vertices[origin ^ (1 << axis)]; };
    std::ranges::sort(axes, {}, beside);
    key[0] = vertices[origin];
    std::ranges::transform(axes, key.begin() + 1, beside);
  }
};

}  // namespace

Space::Space(const Mesh& mesh, int degree, const RunControl& run)
    : dimension_(mesh.dimension()),
      each_(power(degree + 1, dimension_)),
      lobatto_(lobattoRule(degree + 1)),
      nodes_(static_cast<std::size_t>(mesh.cells()) * each_),
      neighbours_(2UL * dimension_ * mesh.cells(), -1) {
  const std::vector<int> vertices = weldCorners(mesh, run);
  struct Seen {
    int firstNode, face;
  };
  std::map<std::array<int, 4>, Seen> seen;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    run.poll();
    for (int number = 0; number < power(3, dimension_); ++number) {
      const Part part(dimension_, number, &vertices[cell << dimension_]);
      const int extent = static_cast<int>(part.axes.size()), count = power(degree - 1, extent);
      const int across = dimension_ * (dimension_ - 1) / 2 - std::accumulate(part.axes.begin(), part.axes.end(), 0);
      const int face = extent == dimension_ - 1 ? 2 * (dimension_ * cell + across) + (part.origin >> across & 1) : -1;
      const auto [entry, isNew] = seen.try_emplace(part.key, Seen{size_, face});
      if (isNew) size_ += count;
      if (!isNew && face >= 0) {
        neighbours_[face] = entry->second.face / (2 * dimension_);
        neighbours_[entry->second.face] = cell;
      }
      for (int i = 0; i < count; ++i) {
        std::array<int, 3> steps{};
        for (int a = 0, rest = i; a < extent; ++a, rest /= degree - 1) steps[part.axes[a]] = 1 + rest % (degree - 1);
        int place = 0;
        for (int axis = dimension_ - 1; axis >= 0; --axis)
          place = place * (degree + 1) + ((part.origin >> axis & 1) != 0 ? degree - steps[axis] : steps[axis]);
        nodes_[static_cast<std::size_t>(cell) * each_ + place] = entry->second.firstNode + i;
      }
    }
  }
}

std::vector<int> Space::nodesOf(std::span<const Face> faces) const {
  std::vector<int> nodes;
  for (const auto [cell, side] : faces) {
    for (const int place : placesOnSide(dimension_, degree() + 1, side)) nodes.push_back(nodesOf(cell)[place]);
  }
  return nodes;
}

}  // namespace scatterwave::elements
