#include "transient/spectral_elements.hpp"

#include "elements/form.hpp"

namespace scatterwave::transient {

using elements::Basis;
using elements::Face;
using elements::kOpen;
using elements::Laplacian;
using elements::Point;
using elements::power;

namespace {

// Items at the same node add up.
Patch merged(const Patch& patch, int nodes) {
  std::vector<int> numbers(nodes, -1);
  Patch single;
  for (std::size_t i = 0; i < patch.nodes.size(); ++i) {
    int& number = numbers[patch.nodes[i]];
    if (number < 0) {
      number = static_cast<int>(single.nodes.size());
      single.nodes.push_back(patch.nodes[i]);
      single.points.push_back(patch.points[i]);
      single.normals.push_back(patch.points[i] * (1 / length(patch.points[i])));
      single.weights.push_back(0);
    }
    single.weights[number] += patch.weights[i];
  }
  return single;
}

}  // namespace

SpectralElements::SpectralElements(const Task& task, const Meshed& given, const elements::Forest* forest,
                                   const RunControl& run)
    : Nodal(task, run),
      given_(given),
      forest_(forest),
      leaves_(forest != nullptr ? std::optional(forest->mesh(std::max(4, given.degree + 1), run)) : std::nullopt),
      room_(run.memory, 1.0 * mesh().cells() *
                            (600 + 24.0 * static_cast<double>(mesh().lattice(0).size()) +
                             (given.media.empty() ? 84 : 4) * power(given.degree + 1, mesh().dimension()))),
      space_(mesh(), given.degree, run),
      each_(power(given.degree + 1, mesh().dimension())),
      media_(sampleMedia(Laplacian::ruleOf(space_, given.isLumped))),
      laplacian_(
          mesh(), space_, given.isLumped,
          [this](int cell, int point, const Vector& x) {
            const auto [inertia, lightness] = mediumAt(cell, point);
            return std::array{lightness * girthAt(x), inertia * girthAt(x)};
          },
          task.kernels.accuracy, run) {
  nodes_ = space_.size();
  rim_ = merged(surfaceOf(facesBefore(kOpen, {}), 1), nodes_);
  if (forest != nullptr) hanging_ = forest->hangingNodes(space_);
  // What else needs the media takes them at the nodes.
  if (!given.isLumped) media_ = sampleMedia(space_.lobatto());
  if (task.revolves) treatAxis();
  finish();
}

Reals SpectralElements::sampleMedia(const QuadratureRule<double>& rule) const {
  if (!given_.media.empty()) return {};
  const Basis basis(mesh().dimension(), mesh().abscissae(), rule);
  std::vector<Query> queries;
  for (int cell = 0; cell < mesh().cells(); ++cell, run_.poll()) {
    for (const Point& point : mesh().pointsOf(cell, basis)) queries.push_back({point.position, 0, 1.0 * rootOf(cell)});
  }
  return ask(Topic::kMedium, 0, queries, 2, run_);
}

std::array<double, 2> SpectralElements::mediumAt(int cell, int point) const {
  const double* own = media_.empty() ? &given_.media[2UL * rootOf(cell)] : &media_[2 * (1UL * cell * each_ + point)];
  return {own[0], own[1]};
}

// Lobatto's rule gives a node on the axis no mass. In the order 0 it then takes the value that balances its forces.
void SpectralElements::treatAxis() {
  const Patch all = lumped([](int) { return true; },
                           [this](int cell, int point, const Vector& x) {
                             return isOnAxis(x) ? 0 : mediumAt(cell, point)[1] / (x.y * x.y);
                           });
  potential_.resize(nodes_);
  std::vector<bool> isFree(nodes_);
  for (std::size_t i = 0; i < all.nodes.size(); ++i) {
    potential_[all.nodes[i]] = all.weights[i];
    if (isOnAxis(all.points[i])) axis_.push_back(all.nodes[i]);
    isFree[all.nodes[i]] = isOnAxis(all.points[i]) && isLumped();
  }
  for (int number = 0; number < std::ssize(task_.walls); ++number) {
    if (!task_.walls[number].isSoft) continue;
    for (const int node : space_.nodesOf(facesBefore(number, {}))) isFree[node] = false;
  }
  std::vector<Sparse::Item> rows;
  for (int cell = 0; cell < mesh().cells(); ++cell) {
    const std::span<const int> nodes = space_.nodesOf(cell);
    for (int i = 0; i < each_; ++i) {
      if (!isFree[nodes[i]]) continue;
      for (int j = 0; const double value : laplacian_.columnOf(cell, i)) {
        if (j == i || !isFree[nodes[j]]) rows.push_back({nodes[i], nodes[j], value});
        ++j;
      }
    }
  }
  massless_ = elements::Constraints::balancing(nodes_, rows);
}

Reals SpectralElements::fieldDiagonal(double mass, double stiffness) const {
  Reals diagonal = stiffness == 0 ? Reals(nodes_) : laplacian_.diagonal();
  for (int i = 0; i < nodes_; ++i) diagonal[i] = stiffness * diagonal[i] + mass * laplacian_.mass()[i];
  return diagonal;
}

Patch SpectralElements::lumped(const std::function<bool(int)>& isWanted,
                               const std::function<double(int, int, const Vector&)>& factor) const {
  const Basis basis(mesh().dimension(), mesh().abscissae(), space_.lobatto());
  std::vector<int> numbers(nodes_, -1);
  Patch patch;
  for (int cell = 0; cell < mesh().cells(); ++cell, run_.poll()) {
    if (!isWanted(cell)) continue;
    for (int i = 0; const Point& point : mesh().pointsOf(cell, basis)) {
      int& number = numbers[space_.nodesOf(cell)[i]];
      if (number < 0) {
        number = static_cast<int>(patch.nodes.size());
        patch.nodes.push_back(space_.nodesOf(cell)[i]);
        patch.points.push_back(point.position);
        patch.weights.push_back(0);
      }
      patch.weights[number] += factor(cell, i++, point.position) * point.measure * girthAt(point.position);
    }
  }
  return patch;
}

Patch SpectralElements::volume(const Region& region) const {
  const auto isWanted = [&](int cell) {
    return region.has(rootOf(cell)) && Meshed::isNear(region, mesh().lattice(cell), task_.revolves);
  };
  return turned(lumped(isWanted, [](int, int, const Vector&) { return 1; }));
}

Patch SpectralElements::contrast() const {
  const Patch all = lumped([this](int cell) { return !media_.empty() || mediumAt(cell, 0)[0] != 1; },
                           [this](int cell, int point, const Vector&) { return mediumAt(cell, point)[0] - 1; });
  return turned(partOf(all, [&all](std::size_t i) { return all.weights[i] != 0; }));
}

std::vector<Face> SpectralElements::facesBefore(int beyond, const Region& region) const {
  if (forest_ == nullptr) return given_.facesBefore(beyond, region);
  std::vector<Face> faces;
  const int sides = 2 * mesh().dimension();
  for (int cell = 0; cell < mesh().cells(); ++cell) {
    for (int side = 0; side < sides; ++side) {
      if (given_.beyond[sides * rootOf(cell) + side] == beyond && region.has(rootOf(cell)) &&
          forest_->leaves()[cell].liesOn(side))
        faces.push_back({cell, side});
    }
  }
  return faces;
}

Patch SpectralElements::surfaceOf(std::span<const Face> faces, double outward) const {
  Patch patch{space_.nodesOf(faces), {}, {}, {}};
  for (const Point& point : mesh().pointsOf(faces, space_.lobatto(), run_)) {
    patch.points.push_back(point.position);
    patch.normals.push_back(point.normal * outward);
    patch.weights.push_back(point.measure * girthAt(point.position));
  }
  return patch;
}

Patch SpectralElements::wall(int number, const Region& region) const {
  return turned(surfaceOf(facesBefore(number, region), -1));
}

bool SpectralElements::appendStencil(const Vector& point, Sparse& rows) const {
  if (!locator_) locator_.emplace(given_.mesh);
  const std::optional<elements::Place> found = locator_->find(point, Meshed::kSlack);
  if (!found) return false;
  const elements::Place place = forest_ != nullptr ? forest_->inLeaves(*found) : *found;
  for (int i = 0; const double weight : weightsAt(Lagrange(space_.lobatto().nodes), mesh().dimension(), place))
    rows.append(space_.nodesOf(place.cell)[i++], weight);
  return true;
}

RimRule SpectralElements::rimRule() const {
  const std::vector<Face> faces = facesBefore(kOpen, {});
  const QuadratureRule<double> gauss =
      gaussLegendreOn(-1, 1, rimPointsFor(mesh(), faces, space_.degree(), task_.modes.degree()));
  RimRule rule{mesh().dimension() - 1,
               elements::Line::values(space_.lobatto().nodes, gauss.nodes),
               byFaceLast(space_.nodesOf(faces), faces.size()),
               {},
               {}};
  for (const Point& point : byFaceLast(mesh().pointsOf(faces, gauss, run_), faces.size())) {
    rule.points.push_back(point.position);
    rule.weights.push_back(point.measure * girthAt(point.position));
  }
  return rule;
}

std::vector<Sparse::Item> SpectralElements::rimStiffness() const {
  const std::vector<Face> faces = facesBefore(kOpen, {});
  const std::vector<int> nodes = space_.nodesOf(faces);
  const std::vector<Point> points = mesh().pointsOf(faces, space_.lobatto(), run_);
  const Basis basis(mesh().dimension() - 1, space_.lobatto().nodes, space_.lobatto());
  const elements::Form<double> form(basis, nodes, points, run_, [&](std::size_t i) {
    return elements::Coefficients<double>{0, girthAt(points[i].position)};
  });
  std::vector<Sparse::Item> items;
  const std::size_t each = basis.nodes();
  for (std::size_t face = 0; face < faces.size(); ++face, run_.poll()) {
    for (std::size_t i = 0; const double value : form.matrix(face)) {
      items.push_back({nodes[face * each + i / each], nodes[face * each + i % each], value});
      ++i;
    }
  }
  return items;
}

}  // namespace scatterwave::transient
