// From a method's unknowns on the rim to vectors at the points of a rule there, and back.
#pragma once

#include "core/reals.hpp"
#include "elements/basis.hpp"
#include "elements/constraints.hpp"
#include "geometry/vector.hpp"

namespace scatterwave::boundary {

// A polynomial on each face, times a direction at each point. Lists go by a face's node or point, and then by face.
struct Sheet {
  std::vector<int> places;
  Reals signs;
  std::vector<elements::Line> lines;  // for each axis of a face
  std::vector<Vector> directions;
  bool timesOrder = false;  // of the Fourier term
};

class Trace {
 public:
  void add(Sheet sheet);

  // For a field of each order, each of which has `each` unknowns.
  void addValues(std::span<const int> orders, std::size_t each, const double* x, Vector* values) const;
  // Adds the transpose of that.
  void addLoads(std::span<const int> orders, std::size_t each, const Vector* values, double* load) const;
  // Adds the diagonal of the form that is formAt(point, direction) for one sheet.
  void addDiagonal(const std::function<double(std::size_t, const Vector&)>& formAt, double* diagonal) const;

 private:
  std::vector<Sheet> sheets_;
  std::vector<std::vector<elements::Line>> transposes_;
};

// On a meridian all of it is for one Fourier term.
struct RimGrid {
  bool revolves = false;
  std::vector<int> places;  // of its unknowns, among the method's
  std::vector<Vector> points;
  Reals weights;
  Trace field;
  // Continuous scalars on the rim: their nodes, lumped weights and gradients. At a pole one has no weight, and follows
  // from its neighbours.
  std::vector<Vector> nodes;
  Reals areas;
  Trace gradient;
  elements::Constraints poles;
};

}  // namespace scatterwave::boundary
