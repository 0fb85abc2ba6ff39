#include "transient/vector/rim_grid.hpp"

#include "special/lagrange.hpp"
#include "transient/meshed.hpp"

namespace scatterwave::transient {
namespace {

using elements::Face;
using elements::Line;
using elements::Point;

class Builder {
 public:
  Builder(const elements::VectorSpace& space, std::span<const Face> faces, int degree, const RunControl& run)
      : space_(space), faces_(faces), dimension_(space.mesh().dimension() - 1), lobatto_(space.nodal().lobatto()) {
    // Static fields have no stiffness to make up for an error of this rule, and on a meridian it costs little.
    const QuadratureRule<double> gauss = gaussLegendreOn(
        -1, 1, rimPointsFor(space.mesh(), faces, space.nodal().degree(), degree) + (space.revolves() ? 4 : 0));
    points_ = byFaceLast(space.mesh().pointsOf(faces, gauss, run), faces.size());
    values_ = Line::values(lobatto_.nodes, gauss.nodes);
    slopes_ = Line::slopes(lobatto_.nodes, gauss.nodes);
    grid.revolves = space.revolves();
    for (Point& point : points_) {
      point = space.inSpace(point);
      grid.points.push_back(point.position);
      grid.weights.push_back(point.measure);
    }
    addField();
    addScalars(run);
  }

  boundary::RimGrid grid;

 private:
  [[nodiscard]] std::vector<Vector> directionsOf(const std::function<Vector(const Point&)>& directionAt) const {
    std::vector<Vector> directions(points_.size());
    std::ranges::transform(points_, directions.begin(), directionAt);
    return directions;
  }

  // With edges a sheet is the part along one of a face's axes, or that about the axis of revolution.
  void addField() {
    std::vector<int> numbers(space_.size(), -1);
    for (int k = 0; k < 3; ++k) {
      if (space_.hasEdges() && k == dimension_) continue;
      const bool isTrimmed = space_.hasEdges() && k < dimension_;
      boundary::Sheet sheet{{}, {}, std::vector(dimension_, values_), directionsOf([&](const Point& point) {
                              return space_.basisAt(point)[k];
                            })};
      if (isTrimmed) sheet.lines[k] = product(values_, space_.trim());
      for (const auto [cell, side] : faces_) {
        const int part = isTrimmed && k >= side / 2 ? k + 1 : k;
        for (const int i : elements::placesOnSide(dimension_ + 1, values_.columns, side)) {
          const int at = part * space_.nodesInCell() + i, place = space_.place(cell, at);
          if (numbers[place] < 0) {
            numbers[place] = static_cast<int>(grid.places.size());
            grid.places.push_back(place);
          }
          sheet.places.push_back(numbers[place]);
          sheet.signs.push_back(space_.sign(cell, at));
        }
      }
      sheet.places = byFaceLast(sheet.places, faces_.size());
      sheet.signs = byFaceLast(sheet.signs, faces_.size());
      grid.field.add(std::move(sheet));
    }
  }

  void addScalars(const RunControl& run) {
    std::vector<int> nodes = space_.nodal().nodesOf(faces_), numbers(space_.nodal().size(), -1);
    const std::vector<Point> points = space_.mesh().pointsOf(faces_, lobatto_, run);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      int& number = numbers[nodes[i]];
      if (number < 0) {
        number = static_cast<int>(grid.nodes.size());
        grid.nodes.push_back(points[i].position);
        grid.areas.push_back(0);
      }
      grid.areas[nodes[i] = number] += space_.inSpace(points[i]).measure;
    }
    for (int i = 0; i < std::ssize(nodes) && grid.revolves; ++i) {
      if (!elements::isOnAxis(points[i].position)) continue;
      grid.poles.nodes.push_back(nodes[i]);
      for (int k = 1; const double weight : extrapolationToEnd(lobatto_.nodes))
        grid.poles.rows.append(nodes[i + (i % values_.columns == 0 ? 1 : -1) * k++], weight);
      grid.poles.rows.endRow();
    }
    nodes = byFaceLast(nodes, faces_.size());
    for (int k = 0; k < dimension_; ++k) {
      std::vector lines(dimension_, values_);
      lines[k] = slopes_;
      grid.gradient.add({nodes, {}, lines, directionsOf([k](const Point& point) { return point.dual[k]; })});
    }
    if (grid.revolves)
      grid.gradient.add(
          {nodes, {}, {values_}, directionsOf([](const Point& point) { return point.dual[2] * -1; }), true});
  }

  const elements::VectorSpace& space_;
  std::span<const Face> faces_;
  int dimension_;
  const QuadratureRule<double>& lobatto_;
  std::vector<Point> points_;
  Line values_, slopes_;
};

}  // namespace

boundary::RimGrid rimGridOf(const elements::VectorSpace& space, std::span<const Face> faces, int degree,
                            const RunControl& run) {
  return Builder(space, faces, degree, run).grid;
}

}  // namespace scatterwave::transient
