// A mesh whose cells are halved along every axis, each as often as it needs: a quadtree or an octree on each.
#pragma once

#include <functional>

#include "elements/constraints.hpp"
#include "elements/locator.hpp"

namespace scatterwave::elements {

struct Leaf {
  int root, level;
  std::array<int, 3> at;  // among the 2^level parts of each axis

  [[nodiscard]] Place inRoot(const std::array<double, 3>& coordinates) const;
  [[nodiscard]] bool liesOn(int side) const { return at[side / 2] == side % 2 * ((1 << level) - 1); }
};

class Forest {
 public:
  // `corners` is of degree 1. isSplit(leaf, centre, size) decides from the top down; the size is half a diagonal.
  Forest(const Mesh& roots, const Space& corners,
         const std::function<bool(const Leaf&, const Vector&, double)>& isSplit);

  [[nodiscard]] const std::vector<Leaf>& leaves() const { return leaves_; }
  // With lattices of `count` points a side.
  [[nodiscard]] Mesh mesh(int count, const RunControl& run) const;
  [[nodiscard]] Place inLeaves(const Place& inRoot) const;

  // The leaf beyond the middle of a face, if that is no finer than the face's own; otherwise −1.
  [[nodiscard]] int beyond(const Face& face) const;
  // A place on that face, as that leaf has it.
  [[nodiscard]] Place seenFrom(int other, const Face& face, const std::array<double, 3>& coordinates) const;
  // What makes the space continuous where leaves of unlike levels meet.
  [[nodiscard]] Constraints hangingNodes(const Space& space) const;

 private:
  [[nodiscard]] std::vector<Vector> latticeOf(const Leaf& leaf, std::span<const double> abscissae) const;
  [[nodiscard]] Place acrossRoots(const Place& place, int side) const;
  [[nodiscard]] Place within(int leaf, const Place& inRoot) const;

  const Mesh& roots_;
  const Space& corners_;
  std::vector<Leaf> leaves_;
  // The roots come first. Each has its first child, or −1 − its number as a leaf.
  std::vector<int> branches_;
};

// Of a node of a cell, whose nodes are these along each axis.
std::array<double, 3> coordinatesOf(int node, int dimension, std::span<const double> nodes);

}  // namespace scatterwave::elements
