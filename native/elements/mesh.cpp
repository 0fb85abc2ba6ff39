#include "elements/mesh.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::elements {
namespace {

Vector unit(const Vector& a) { return a * (1 / length(a)); }

// The missing tangents are unit normals, which leave the measure and the gradients as they are.
Point pointOf(int d, const Vector& position, const std::array<Vector, 3>& tangents, double outward, double weight) {
  const Vector u = tangents[0], v = d > 1 ? tangents[1] : unit(cross({0, 0, 1}, u));
  const Vector w = d > 2 ? tangents[2] : outward != 0 && d == 2 ? unit(cross(u, v)) : Vector{0, 0, 1};
  const double volume = dot(cross(u, v), w), inverse = 1 / volume;
  return {position,
          {cross(v, w) * inverse, cross(w, u) * (d > 1 ? inverse : 0), cross(u, v) * (d > 2 ? inverse : 0)},
          (d == 1 ? v : w) * outward,
          volume * weight};
}

void fillPoints(const Basis& basis, std::vector<Vector> lattice, double outward, Point* points) {
  const int d = basis.dimension(), count = basis.points();
  // A tiny cell far from the origin would otherwise lose its tangents to rounding.
  const Vector origin = lattice[0];
  for (Vector& x : lattice) x = x - origin;
  std::vector<Vector> fields(static_cast<std::size_t>(d + 1) * count);
  for (int field = 0; field <= d; ++field) basis.addField(field, lattice.data(), &fields[field * count]);
  for (int i = 0; i < count; ++i) {
    std::array<Vector, 3> tangents{};
    for (int a = 0; a < d; ++a) tangents[a] = fields[(a + 1) * count + i];
    points[i] = pointOf(d, origin + fields[i], tangents, outward, basis.weight(i));
  }
}

}  // namespace

std::vector<int> placesOnSide(int dimension, int count, int side) {
  const int stride = power(count, side / 2);
  std::vector<int> places(power(count, dimension - 1));
  for (int i = 0; i < std::ssize(places); ++i)
    places[i] = i % stride + stride * ((side % 2) * (count - 1) + count * (i / stride));
  return places;
}

Mesh::Mesh(int dimension, int count, std::vector<Vector> lattices)
    : dimension_(dimension),
      each_(power(count, dimension)),
      abscissae_(count),
      owned_(std::make_shared<const std::vector<Vector>>(std::move(lattices))),
      lattices_(*owned_) {
  for (int j = 0; j < count; ++j) abscissae_[j] = std::sin(kPi * (2 * j - count + 1) / (2 * count - 2));
  slopes_ = Line::slopes(abscissae_, abscissae_);
}

Mesh Mesh::over(int dimension, int count, std::span<const Vector> lattices) {
  Mesh mesh(dimension, count, {});
  mesh.lattices_ = lattices;
  return mesh;
}

Vector Mesh::corner(int cell, int number) const {
  const auto count = static_cast<int>(abscissae_.size());
  return lattice(cell)[(count - 1) * ((number & 1) + count * ((number >> 1 & 1) + count * (number >> 2)))];
}

std::vector<Point> Mesh::pointsOf(const QuadratureRule<double>& rule, const RunControl& run) const {
  const Basis basis(dimension_, abscissae_, rule);
  run.memory.expect(1.0 * cells() * basis.points() * sizeof(Point));
  std::vector<Point> points(static_cast<std::size_t>(cells()) * basis.points());
  parallelFor(cells(), run, [&](std::size_t cell) {
    const std::span<const Vector> own = lattice(static_cast<int>(cell));
    fillPoints(basis, {own.begin(), own.end()}, 0, &points[cell * basis.points()]);
  });
  return points;
}

std::vector<Point> Mesh::pointsOf(int cell, const Basis& basis) const {
  std::vector<Point> points(basis.points());
  fillPoints(basis, {lattice(cell).begin(), lattice(cell).end()}, 0, points.data());
  return points;
}

Point Mesh::pointAt(int cell, const std::array<double, 3>& coordinates) const {
  // Row 0 has the values, and row 1 the slopes.
  std::array<Line, 3> lines;
  for (int axis = 0; axis < dimension_; ++axis) {
    lines[axis] = Line::values(abscissae_, std::array{coordinates[axis]});
    std::ranges::copy(product(lines[axis], slopes_).entries, std::back_inserter(lines[axis].entries));
    ++lines[axis].rows;
  }
  const std::array<const Line*, 3> all{lines.data(), &lines[1], &lines[2]};
  std::array<Vector, 8> table{};
  addTensorProduct<Vector>(std::span(all.data(), dimension_), lattice(cell).data(), table.data());
  return pointOf(dimension_, table[0], {table[1], table[2], table[4]}, 0, 1);
}

std::vector<Point> Mesh::pointsOf(std::span<const Face> faces, const QuadratureRule<double>& rule,
                                  const RunControl& run, const Vector& stretch) const {
  const Basis basis(dimension_ - 1, abscissae_, rule);
  std::vector<Point> points(faces.size() * basis.points());
  parallelFor(faces.size(), run, [&](std::size_t f) {
    const auto [cell, side] = faces[f];
    std::vector<Vector> own;
    for (const int place : placesOnSide(dimension_, static_cast<int>(abscissae_.size()), side)) {
      const Vector& x = lattice(cell)[place];
      own.push_back({x.x * stretch.x, x.y * stretch.y, x.z * stretch.z});
    }
    const bool isTurned = side / 2 == dimension_ - 2;
    fillPoints(basis, std::move(own), (side % 2 == 1) != isTurned ? 1 : -1, &points[f * basis.points()]);
  });
  return points;
}

}  // namespace scatterwave::elements
