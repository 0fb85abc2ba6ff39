#include "elements/forest.hpp"

#include <map>

#include "core/thread_pool.hpp"

namespace scatterwave::elements {

std::array<double, 3> coordinatesOf(int node, int dimension, std::span<const double> nodes) {
  std::array<double, 3> coordinates{};
  for (int axis = 0; axis < dimension; ++axis, node /= static_cast<int>(nodes.size()))
    coordinates[axis] = nodes[node % nodes.size()];
  return coordinates;
}

Place Leaf::inRoot(const std::array<double, 3>& coordinates) const {
  Place place{root, {}};
  for (int axis = 0; axis < 3; ++axis)
    place.coordinates[axis] = (2 * at[axis] + 1 + coordinates[axis]) / (1 << level) - 1;
  return place;
}

Forest::Forest(const Mesh& roots, const Space& corners,
               const std::function<bool(const Leaf&, const Vector&, double)>& isSplit)
    : roots_(roots), corners_(corners), branches_(roots.cells()) {
  const int d = roots.dimension();
  const std::function<void(int, const Leaf&)> grow = [&](int branch, const Leaf& leaf) {
    pollCurrentRun();
    const std::vector<Vector> lattice = latticeOf(leaf, std::array{-1.0, 1.0});
    Vector centre;
    double size = 0;
    for (const Vector& corner : lattice) centre = centre + corner * (1.0 / (1 << d));
    for (const Vector& corner : lattice) size = std::max(size, length(corner - centre));
    if (!isSplit(leaf, centre, size)) {
      branches_[branch] = -1 - static_cast<int>(leaves_.size());
      return leaves_.push_back(leaf);
    }
    const auto first = static_cast<int>(branches_.size());
    branches_[branch] = first;
    branches_.resize(first + (1 << d));
    for (int child = 0; child < 1 << d; ++child) {
      Leaf part{leaf.root, leaf.level + 1, {}};
      for (int axis = 0; axis < d; ++axis) part.at[axis] = 2 * leaf.at[axis] + (child >> axis & 1);
      grow(first + child, part);
    }
  };
  for (int root = 0; root < roots.cells(); ++root) grow(root, {root, 0, {}});
}

std::vector<Vector> Forest::latticeOf(const Leaf& leaf, std::span<const double> abscissae) const {
  std::array<Line, 3> lines;
  for (int axis = 0; axis < roots_.dimension(); ++axis) {
    std::vector<double> points;
    for (const double t : abscissae) points.push_back(leaf.inRoot({t, t, t}).coordinates[axis]);
    lines[axis] = Line::values(roots_.abscissae(), points);
  }
  const std::array<const Line*, 3> all{lines.data(), &lines[1], &lines[2]};
  std::vector<Vector> lattice(power(static_cast<int>(abscissae.size()), roots_.dimension()));
  addTensorProduct<Vector>(std::span(all.data(), roots_.dimension()), roots_.lattice(leaf.root).data(), lattice.data());
  return lattice;
}

Mesh Forest::mesh(int count, const RunControl& run) const {
  const std::vector<double> abscissae = Mesh(roots_.dimension(), count, {}).abscissae();
  const std::size_t each = power(count, roots_.dimension());
  run.memory.expect(static_cast<double>(sizeof(Vector) * each * leaves_.size()));
  std::vector<Vector> lattices(each * leaves_.size());
  parallelFor(leaves_.size(), run,
              [&](std::size_t i) { std::ranges::copy(latticeOf(leaves_[i], abscissae), &lattices[i * each]); });
  return {roots_.dimension(), count, std::move(lattices)};
}

Place Forest::within(int leaf, const Place& inRoot) const {
  Place place{leaf, {}};
  const auto& [root, level, at] = leaves_[leaf];
  for (int axis = 0; axis < roots_.dimension(); ++axis)
    place.coordinates[axis] = (inRoot.coordinates[axis] + 1) * (1 << level) - 2 * at[axis] - 1;
  return place;
}

Place Forest::inLeaves(const Place& inRoot) const {
  int branch = inRoot.cell;
  for (std::array<double, 3> t = inRoot.coordinates; branches_[branch] >= 0;) {
    branch = branches_[branch];
    for (int axis = 0; axis < roots_.dimension(); ++axis) {
      branch += t[axis] > 0 ? 1 << axis : 0;
      t[axis] = 2 * t[axis] + (t[axis] > 0 ? -1 : 1);
    }
  }
  return within(-1 - branches_[branch], inRoot);
}

// Both roots have the same weights on the corners that they share.
Place Forest::acrossRoots(const Place& place, int side) const {
  Place other{corners_.neighbour({place.cell, side}), {}};
  const std::vector<double> weights = weightsAt(Lagrange({-1, 1}), roots_.dimension(), place);
  const std::span<const int> theirs = corners_.nodesOf(other.cell);
  for (const int corner : placesOnSide(roots_.dimension(), 2, side)) {
    const auto same = std::ranges::find(theirs, corners_.nodesOf(place.cell)[corner]) - theirs.begin();
    for (int axis = 0; axis < roots_.dimension(); ++axis)
      other.coordinates[axis] += (same >> axis & 1) != 0 ? weights[corner] : -weights[corner];
  }
  return other;
}

int Forest::beyond(const Face& face) const {
  const Leaf& leaf = leaves_[face.cell];
  const bool leavesRoot = leaf.liesOn(face.side);
  if (leavesRoot && corners_.neighbour({leaf.root, face.side}) < 0) return -1;
  std::array<double, 3> middle{};
  middle[face.side / 2] = (face.side % 2 == 0 ? -1 : 1) * (leavesRoot ? 1 : 1.5);
  const int other = inLeaves(leavesRoot ? acrossRoots(leaf.inRoot(middle), face.side) : leaf.inRoot(middle)).cell;
  return leaves_[other].level <= leaf.level ? other : -1;
}

Place Forest::seenFrom(int other, const Face& face, const std::array<double, 3>& coordinates) const {
  const Leaf& leaf = leaves_[face.cell];
  const Place place = leaf.inRoot(coordinates);
  return within(other, leaf.liesOn(face.side) ? acrossRoots(place, face.side) : place);
}

Constraints Forest::hangingNodes(const Space& space) const {
  const int d = roots_.dimension();
  // By the level of the coarse leaf, whose own nodes may hang on a coarser one.
  std::multimap<int, std::pair<int, Place>> hanging;
  std::vector<bool> isBound(space.size());
  for (int cell = 0; cell < std::ssize(leaves_); ++cell, pollCurrentRun()) {
    for (int side = 0; side < 2 * d; ++side) {
      const int other = space.neighbour({cell, side}) < 0 ? beyond({cell, side}) : -1;
      if (other < 0) continue;
      for (const int place : placesOnSide(d, space.degree() + 1, side)) {
        const int node = space.nodesOf(cell)[place];
        if (isBound[node] || std::ranges::count(space.nodesOf(other), node) > 0) continue;
        isBound[node] = true;
        hanging.emplace(leaves_[other].level,
                        std::pair(node, seenFrom(other, {cell, side}, coordinatesOf(place, d, space.lobatto().nodes))));
      }
    }
  }
  Constraints constraints;
  const Lagrange lagrange(space.lobatto().nodes);
  for (const auto& [level, own] : hanging) {
    constraints.nodes.push_back(own.first);
    for (int i = 0; const double weight : weightsAt(lagrange, d, own.second))
      constraints.rows.append(space.nodesOf(own.second.cell)[i++], std::abs(weight) < 1e-12 ? 0 : weight);
    constraints.rows.endRow();
  }
  return constraints;
}

}  // namespace scatterwave::elements
