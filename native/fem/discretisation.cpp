#include "fem/discretisation.hpp"

#include <algorithm>
#include <stdexcept>

namespace scatterwave::fem {
namespace {

using elements::Point;

std::vector<Point> revolved(const Task& task, std::vector<Point> points) {
  for (Point& point : points) {
    if (!(point.measure > 0)) throw std::invalid_argument("a cell is inverted");
    point.measure *= task.revolves() ? point.position.y : 1;
  }
  return points;
}

Surface surfaceOf(const Task& task, const elements::Space& space, bool isRim, const QuadratureRule<double>& rule,
                  const RunControl& run) {
  const int d = task.mesh.dimension();
  const auto faces = facesWhere(task.beyond, d, [isRim](int beyond) { return isRim ? beyond == kOpen : beyond >= 0; });
  const Vector stretch = isRim ? Vector{1 / task.rim.major, 1 / task.rim.minor, 1 / task.rim.minor} : Vector{1, 1, 1};
  return {faces,
          space.nodesOf(faces),
          {d - 1, space.lobatto().nodes, rule},
          revolved(task, task.mesh.pointsOf(faces, rule, run, stretch))};
}

// The greatest angle between the ends of a line of nodes on the rim.
double widestAngle(const Surface& rim, int degree) {
  double chord = 0;
  for (std::size_t first = 0; first < rim.points.size(); first += rim.basis.points()) {
    for (int axis = 0; axis < rim.basis.dimension(); ++axis) {
      const int span = degree * elements::power(degree + 1, axis);
      for (const int from : {0, rim.basis.points() - 1 - span})
        chord = std::max(chord, length(rim.points[first + from + span].position - rim.points[first + from].position));
    }
  }
  return 2 * std::asin(std::min(1.0, chord / 2));
}

}  // namespace

Discretisation::Discretisation(const Task& task, const RunControl& run)
    : task(task),
      space(task.mesh, task.degree, run),
      basis(task.mesh.dimension(), space.lobatto().nodes, ruleFor(task.degree)),
      points(revolved(task, task.mesh.pointsOf(ruleFor(task.degree), run))),
      room(run.memory, static_cast<double>(points.size() * sizeof(Point))),
      walls(surfaceOf(task, space, false, ruleFor(task.degree), run)),
      wallNodes(surfaceOf(task, space, false, space.lobatto(), run)),
      rim(surfaceOf(task, space, true, space.lobatto(), run)),
      rimNodes(rim),
      outputDegree(task.outputDegree) {
  const int sides = 2 * basis.dimension();
  for (int i = 0; i < std::ssize(task.beyond); ++i) {
    if ((task.beyond[i] == kCell) != (space.neighbour({i / sides, i % sides}) >= 0))
      throw std::invalid_argument("the cells do not join");
  }
  const double angle = widestAngle(rimNodes, task.degree);
  // Interpolation needs some π nodes to a period.
  if (task.storage != Storage::kStored)
    outputDegree = std::min(outputDegree, std::max(task.exactDegree < outputDegree ? task.exactDegree : 0,
                                                   static_cast<int>(2 * task.degree / angle)));
  // The rule resolves the highest harmonic too.
  const double phase = angle / 2 * std::hypot(outputDegree, task.rim.wavenumber * task.rim.focal());
  rim = surfaceOf(task, space, true, ruleFor(task.degree + static_cast<int>(0.6 * phase + 2 * std::cbrt(phase))), run);
}

}  // namespace scatterwave::fem
