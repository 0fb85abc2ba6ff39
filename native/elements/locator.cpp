#include "elements/locator.hpp"

namespace scatterwave::elements {
namespace {

std::vector<Box> boxesOf(const Mesh& mesh) {
  std::vector<Box> boxes;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    // A curved cell bulges between the points of its lattice.
    const Box box = Box::around(mesh.lattice(cell));
    boxes.push_back(box.grown(0.03 * box.extent()));
  }
  return boxes;
}

// The largest of the last two Chebyshev terms along any line of any lattice.
double misfitOf(const Mesh& mesh) {
  const auto count = static_cast<int>(mesh.abscissae().size());
  Line last{2, count, {}};
  for (const int term : {count - 2, count - 1}) {
    for (int j = 0; j < count; ++j)
      last.entries.push_back(std::cos(kPi * term * j / (count - 1)) * (j % (count - 1) == 0 ? 1 : 2) / (count - 1));
  }
  double largest = 0;
  std::vector<double> terms;
  for (int cell = 0; cell < mesh.cells(); ++cell, pollCurrentRun()) {
    for (int axis = 0; axis < mesh.dimension(); ++axis) {
      terms.assign(6UL * power(count, mesh.dimension() - 1), 0);
      addAlong(last, 3UL * power(count, axis), power(count, mesh.dimension() - 1 - axis),
               reinterpret_cast<const double*>(mesh.lattice(cell).data()), terms.data());
      for (const double term : terms) largest = std::max(largest, std::abs(term));
    }
  }
  return largest;
}

}  // namespace

Locator::Locator(const Mesh& mesh) : mesh_(mesh), tree_(boxesOf(mesh)), misfit_(misfitOf(mesh)) {}

// Newton's method, from the nearest point of the lattice.
std::pair<Place, double> Locator::nearest(int cell, const Vector& x) const {
  const int d = mesh_.dimension(), count = static_cast<int>(mesh_.abscissae().size());
  const std::span<const Vector> lattice = mesh_.lattice(cell);
  auto start =
      std::ranges::min_element(lattice, {}, [&](const Vector& y) { return dot(x - y, x - y); }) - lattice.begin();
  Place place{cell, {}};
  for (int axis = 0; axis < d; ++axis, start /= count) place.coordinates[axis] = mesh_.abscissae()[start % count];

  for (int step = 0;; ++step) {
    const Point point = mesh_.pointAt(cell, place.coordinates);
    const Vector gap = x - point.position;
    double moved = 0;
    for (int axis = 0; axis < d; ++axis) {
      const double next = std::clamp(place.coordinates[axis] + dot(point.dual[axis], gap), -1.0, 1.0);
      moved += std::abs(next - std::exchange(place.coordinates[axis], next));
    }
    if (!(moved > 1e-9) || step == 12) return {place, length(gap)};
  }
}

std::optional<Place> Locator::find(const Vector& x, double slack) const {
  std::optional<Place> best;
  bool isInside = false;
  slack += misfit_;
  tree_.visit(Box{x, x}.grown(slack), [&](int cell) {
    if (isInside) return;
    const auto [place, distance] = nearest(cell, x);
    if (!(distance <= slack)) return;
    best = place;
    slack = distance;
    isInside = std::ranges::all_of(place.coordinates, [](double t) { return std::abs(t) < 1; });
  });
  return best;
}

std::vector<double> weightsAt(const Lagrange& lagrange, int dimension, const Place& place) {
  std::vector<double> weights{1}, line(lagrange.size());
  for (int axis = 0; axis < dimension; ++axis) {
    lagrange.evaluate(place.coordinates[axis], line.data());
    const std::size_t below = weights.size();
    weights.resize(below * line.size());
    for (std::size_t i = weights.size(); i-- > 0;) weights[i] = weights[i % below] * line[i / below];
  }
  return weights;
}

}  // namespace scatterwave::elements
