#include "fem/system.hpp"

namespace scatterwave::fem {
namespace {

using Form = elements::Form<Entry>;
using Coefficients = elements::Coefficients<Entry>;

std::vector<bool> fixedNodes(const Discretisation& d, int order) {
  const auto holds = [&](int beyond) {
    return beyond >= 0 ? d.task.walls[beyond].isSoft : beyond == kAxis && order > 0;
  };
  std::vector<bool> fixed(d.space.size());
  for (const int node : d.space.nodesOf(facesWhere(d.task.beyond, d.basis.dimension(), holds))) fixed[node] = true;
  return fixed;
}

// Adds the matrices of those faces that are the cell's.
void addFaces(const Form& form, const Surface& surface, int cell, int degree, Values& matrix) {
  const int dimension = surface.basis.dimension() + 1, size = elements::power(degree + 1, dimension);
  auto face = std::ranges::lower_bound(surface.faces, cell, {}, &elements::Face::cell);
  for (; face != surface.faces.end() && face->cell == cell; ++face) {
    const Values own = form.matrix(face - surface.faces.begin());
    const std::vector<int> places = elements::placesOnSide(dimension, degree + 1, face->side);
    for (std::size_t i = 0; i < own.size(); ++i)
      matrix[places[i / places.size()] * size + places[i % places.size()]] += own[i];
  }
}

}  // namespace

System::System(const Discretisation& d, int order, const RunControl& run)
    : d(d),
      order(order),
      harmonics(d.task.rim, std::max(order, d.outputDegree), d.task.revolves() ? std::optional(order) : std::nullopt,
                run),
      projection(d, harmonics, run),
      impedances(harmonics.impedances({d.task.rim, d.task.local}, d.task.exactDegree)),
      fixed(fixedNodes(d, order)),
      run_(run),
      cells_(cellForm(std::pow(d.task.rim.wavenumber, 2))),
      walls_(
          d.walls.basis, d.walls.nodes, d.walls.points, run,
          [&](std::size_t i) { return Coefficients{Entry(0, -1) * d.wallOf(i / d.walls.basis.points()).impedance}; }),
      rim_(rimForm(d.task.local)) {}

Form System::cellForm(Entry squaredWavenumber) const {
  return {d.basis, d.space.nodes(), d.points, run_, [&](std::size_t i) {
            return Coefficients{d.stiffness(i) * centrifugal(order, d.points[i]) - squaredWavenumber * d.mass(i),
                                d.stiffness(i)};
          }};
}

Form System::rimForm(boundary::Local local) const {
  const boundary::LocalCondition condition(d.task.rim, local);
  const double c = d.task.rim.wavenumber * d.task.rim.focal();
  return {d.rim.basis, d.rim.nodes, d.rim.points, run_, [&](std::size_t i) {
            const Vector& w = d.rim.points[i].position;
            const double potential =
                c * c * w.x * w.x + centrifugal(order, d.rim.points[i]) + condition.swirl * order * order;
            return Coefficients{condition.constant + condition.tangential * potential, condition.tangential,
                                condition.tangential * condition.swirl, cross({1, 0, 0}, w)};
          }};
}

Values System::applyMap(const Values& x) const {
  if (d.task.exactDegree < order) return Values(x.size());
  Values coefficients = projection.coefficientsOf(x);
  for (std::size_t j = 0; j < coefficients.size(); ++j) coefficients[j] *= -impedances[j % impedances.size()];
  return projection.spread(coefficients);
}

Values System::apply(const Values& x) const {
  Values y = applyMap(x);
  for (const Form* form : {&cells_, &walls_, &rim_}) form->addProduct(x.data(), y.data(), run_);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] = fixed[i] ? 0 : y[i];
  return y;
}

Pieces System::pieces(const Form* cells, const Form* rim) const {
  return {d.space.nodes(), static_cast<std::size_t>(d.basis.nodes()), fixed, [this, cells, rim](std::size_t cell) {
            Values matrix = (cells != nullptr ? *cells : cells_).matrix(cell);
            addFaces(walls_, d.walls, static_cast<int>(cell), d.task.degree, matrix);
            addFaces(rim != nullptr ? *rim : rim_, d.rim, static_cast<int>(cell), d.task.degree, matrix);
            return matrix;
          }};
}

}  // namespace scatterwave::fem
