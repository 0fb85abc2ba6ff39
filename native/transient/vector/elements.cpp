// Edge elements of the first family have no diagonal mass on skewed cells. So the unknowns are those of the second
// family, whose lumped mass couples only the unknowns at one node, and every term but the mass sees them trimmed to the
// first. The trimmed field then solves a scheme in the first family with an explicit inverse mass, and has no spurious
// mode; what is trimmed away is at rest.
#include "transient/vector/elements.hpp"

#include <numeric>

#include "elements/locator.hpp"
#include "elements/vector_form.hpp"
#include "transient/vector/rim_grid.hpp"

namespace scatterwave::transient {
namespace {

using elements::Basis;
using elements::Face;
using elements::isOnAxis;
using elements::Line;
using elements::Point;
using elements::power;
using elements::VectorForm;

constexpr int kAllOrders = INT32_MAX;

class VectorElements final : public VectorInterior {
 public:
  VectorElements(const Task& task, const Meshed& given, const RunControl& run)
      : VectorInterior(task, run),
        given_(given),
        mesh_(given.mesh),
        space_(mesh_, given.degree, !task.multipoles->outside().isElastic, run),
        count_(given.degree + 1),
        nodes_(space_.nodesInCell()),
        geometry_(mesh_.dimension(), mesh_.abscissae(), space_.nodal().lobatto()),
        room_(run.memory, 70.0 * space_.size() + (given.media.empty() ? 96.0 * nodes_ * mesh_.cells() : 0)) {
    each_ = space_.size();
    if (given.media.empty()) sampleMedia();
    const double spacing = lump();
    std::vector<int> cells(mesh_.cells());
    std::iota(cells.begin(), cells.end(), 0);
    form_ =
        space_.hasEdges() ? VectorForm::curlCurl(space_, cells, task.kernels.accuracy, run) : elasticityOn(cells, {});
    if (task.revolves) findAxis();
    finish(spacing);
  }

  [[nodiscard]] bool isLumped() const override { return !space_.hasEdges() && !task_.revolves; }
  [[nodiscard]] bool isDampingDiagonal() const override { return false; }

  [[nodiscard]] Anchors loadsIn(const Region& region,
                                const std::function<double(const Medium&)>& weightOf) const override {
    std::vector<int> places;
    std::vector<Vector> sums(each_);
    for (int cell = 0; cell < mesh_.cells(); ++cell, run_.poll()) {
      if (!given_.meets(region, cell, task_.revolves) || (media_.empty() && weightOf(mediumOf(cell, 0)) == 0)) continue;
      for (int i = 0; const Point& point : pointsOf(cell)) {
        const double weight = weightOf(mediumOf(cell, i)) * point.measure;
        for (int at = i++; const Vector& basis : space_.basisAt(point)) {
          const int place = space_.place(cell, at);
          sums[place] = sums[place] + basis * (weight * space_.sign(cell, at));
          if (weight != 0) places.push_back(place);
          at += nodes_;
        }
      }
    }
    Anchors anchors = valuesAt(places);
    for (std::size_t i = 0; i < anchors.places.size(); ++i) anchors.directions[i] = sums[anchors.places[i]];
    return anchors;
  }

  [[nodiscard]] Anchors loadsOn(int wall, const Region& region) const override {
    const std::vector<Face> faces = given_.facesBefore(wall, region);
    const std::vector<Point> points = mesh_.pointsOf(faces, space_.nodal().lobatto(), run_);
    Anchors anchors;
    for (const auto [cell, side] : faces) {
      for (const int i : elements::placesOnSide(mesh_.dimension(), count_, side)) {
        const Point point = space_.inSpace(points[anchors.points.size()]);
        for (int at = i; const Vector& basis : space_.basisAt(point)) {
          anchors.places.push_back(space_.place(cell, std::exchange(at, at + nodes_)));
          anchors.owners.push_back(static_cast<int>(anchors.points.size()));
          anchors.directions.push_back(basis * point.measure);
        }
        anchors.points.push_back(point.position);
        anchors.normals.push_back(point.normal * -1);
      }
    }
    return anchors;
  }

  [[nodiscard]] Anchors valuesOn(int wall, const Region& region) const override {
    const std::vector<Face> faces = given_.facesBefore(wall, region);
    const std::vector<Point> points = mesh_.pointsOf(faces, space_.nodal().lobatto(), run_);
    std::vector<int> places;
    std::vector<Vector> normals(points_.size());
    for (std::size_t at = 0; const auto [cell, side] : faces) {
      for (const int i : elements::placesOnSide(mesh_.dimension(), count_, side)) {
        normals[space_.nodal().nodesOf(cell)[i]] = points[at++].normal * -1;
        for (int part = 0; part < 3; ++part) {
          if (!space_.hasEdges() || part != side / 2) places.push_back(space_.place(cell, part * nodes_ + i));
        }
      }
    }
    Anchors anchors = valuesAt(places);
    anchors.normals.resize(anchors.points.size());
    for (std::size_t i = 0; i < anchors.places.size(); ++i)
      anchors.normals[anchors.owners[i]] = normals[owners_[anchors.places[i]]];
    return anchors;
  }

  [[nodiscard]] Contrast contrast() const override {
    Contrast own;
    std::vector<int> cells;
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      bool differs = false;
      for (int i = 0; i < nodes_; ++i)
        differs |= mediumOf(cell, i).lambda != outside_.lambda || mediumOf(cell, i).mu != outside_.mu;
      if (differs) cells.push_back(cell);
      for (int i = 0; i < 3 * nodes_ && differs; ++i) own.places.push_back(space_.place(cell, i));
    }
    if (cells.empty()) return own;
    own.addProduct = [form = std::shared_ptr(elasticityOn(cells, outside_))](int m, const double* x, double* y) {
      form->addProduct(m, 1, x, y);
    };
    return own;
  }

  [[nodiscard]] boundary::RimGrid rim() const override {
    return rimGridOf(space_, given_.facesBefore(elements::kOpen, {}), task_.multipoles->cartesian().degree(), run_);
  }

  [[nodiscard]] Spot spotAt(const Vector& point) const override {
    if (!locator_) locator_.emplace(mesh_);
    const std::optional<elements::Place> found = locator_->find(point, Meshed::kSlack);
    if (!found) return {};
    const auto [sample, slope] = sampleAt(*found);
    // Within a tenth of the first node's distance, the quotients by ρ would lose too much.
    const int axis = std::abs(slope[0]) > std::abs(slope[1]) ? 0 : 1;
    if (!task_.revolves || sample.radius * count_ * count_ > 0.7 * std::abs(slope[axis]))
      return {{sample}, found->cell};
    const Reals nodes = gaussLegendreOn(-1, 1, count_).nodes;
    Spot spot{{}, found->cell};
    elements::Place place = *found;
    for (const double weight : Line::values(nodes, std::array{found->coordinates[axis]}).entries) {
      place.coordinates[axis] = nodes[spot.samples.size()];
      spot.samples.push_back(sampleAt(place).first);
      spot.samples.back().weight = weight;
    }
    return spot;
  }

  [[nodiscard]] Medium mediumAt(const Spot& spot, const Vector& point) const override {
    return media_.empty() ? mediumOf(spot.cell, 0) : mediaAt(std::array{Query{point, 0, 1.0 * spot.cell}})[0];
  }

 private:
  void addStiffness(int order, double factor, const double* x, double* y) const override {
    form_->addProduct(order, factor, x, y);
  }

  [[nodiscard]] std::vector<Point> pointsOf(int cell) const {
    std::vector<Point> points = mesh_.pointsOf(cell, geometry_);
    for (Point& point : points) point = space_.inSpace(point);
    return points;
  }

  [[nodiscard]] Medium mediumOf(int cell, int node) const {
    if (!media_.empty()) return media_[1UL * cell * nodes_ + node];
    const double* own = &given_.media[4UL * cell];
    return {own[0], own[1], own[2], own[3]};
  }

  void sampleMedia() {
    std::vector<Query> queries;
    for (int cell = 0; cell < mesh_.cells(); ++cell, run_.poll()) {
      for (const Point& point : mesh_.pointsOf(cell, geometry_)) queries.push_back({point.position, 0, 1.0 * cell});
    }
    media_ = mediaAt(queries);
  }

  [[nodiscard]] std::unique_ptr<VectorForm> elasticityOn(const std::vector<int>& cells, const Medium& less) const {
    const auto moduliAt = [&](int cell, int node) {
      const Medium own = mediumOf(cell, node) - less;
      return std::array{own.lambda, own.mu};
    };
    return VectorForm::elasticity(space_, cells, moduliAt, task_.kernels.accuracy, run_);
  }

  // Sets the unknowns' points and masses, and gives the least spacing of the nodes.
  double lump() {
    double spacing = HUGE_VAL;
    points_.resize(space_.nodal().size());
    pickers_.resize(each_);
    owners_.resize(each_);
    mass_ = BlockDiagonal(space_.blocks());
    for (int cell = 0; cell < mesh_.cells(); ++cell, run_.poll()) {
      const std::vector<Point> points = pointsOf(cell);
      for (int axis = 0; axis < mesh_.dimension(); ++axis)
        spacing = std::min(spacing, length(points[power(count_, axis)].position - points[0].position));
      for (int i = 0; i < nodes_; ++i) lumpAt(cell, i, points[i]);
    }
    return spacing;
  }

  void lumpAt(int cell, int i, const Point& point) {
    const Medium medium = mediumOf(cell, i);
    if (medium.loss > 0 && loss_.empty()) loss_ = BlockDiagonal(space_.blocks());
    const std::array<Vector, 3> basis = space_.basisAt(point), pickers = space_.pickersAt(point);
    const int node = space_.nodal().nodesOf(cell)[i], coupled = space_.hasEdges() ? mesh_.dimension() : 0;
    points_[node] = point.position;
    for (int a = 0; a < 3; ++a) {
      const int row = space_.place(cell, a * nodes_ + i);
      const double sign = space_.sign(cell, a * nodes_ + i);
      owners_[row] = node;
      pickers_[row] = pickers[a] * sign;
      for (int b = a < coupled ? 0 : a; b < std::max(a + 1, coupled); ++b) {
        const int column = space_.place(cell, b * nodes_ + i);
        const double entry = sign * space_.sign(cell, b * nodes_ + i) * point.measure * dot(basis[a], basis[b]);
        mass_(row, column) += medium.inertia * entry;
        if (medium.loss > 0) loss_(row, column) += medium.loss * entry;
      }
    }
  }

  void findAxis() {
    const Reals weights = extrapolationToEnd(space_.nodal().lobatto().nodes);
    std::vector<bool> isSeen(each_);
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      const auto isOn = [&](int i) { return isOnAxis(points_[space_.nodal().nodesOf(cell)[i]]); };
      for (int at = 0; at < 3 * nodes_; ++at) {
        const int i = at % nodes_, part = at / nodes_, place = space_.place(cell, at);
        if (!isOn(i) || isSeen[place]) continue;
        isSeen[place] = true;
        // The step into the cell along each axis, if that leaves the axis of revolution.
        std::array<int, 2> steps{};
        for (int a = 0; a < 2; ++a) {
          const int stride = power(count_, a), step = i / stride % count_ == 0 ? stride : -stride;
          steps[a] = isOn(i + step) ? 0 : step;
        }
        const bool leaves = space_.hasEdges() && part < 2 && steps[part] != 0;
        const int step = leaves ? steps[part] : steps[steps[0] == 0 ? 1 : 0];
        // Only E across the axis may have any order. Along it there is the order 0, and in a solid across it 1.
        const int only = part == 2 && !space_.hasEdges() ? 1 : part < (space_.hasEdges() ? 2 : 1) ? 0 : -1;
        OnAxis own{place, leaves ? 0 : only, leaves ? kAllOrders : only, {}};
        for (int k = 1; k < count_; ++k) {
          own.line.emplace_back(space_.place(cell, at + k * step),
                                weights[k - 1] * space_.sign(cell, at) * space_.sign(cell, at + k * step));
        }
        axis_.push_back(std::move(own));
      }
    }
  }

  // With the slopes of y along the cell's first two axes.
  [[nodiscard]] std::pair<Spot::Sample, std::array<double, 2>> sampleAt(const elements::Place& place) const {
    const int d = mesh_.dimension();
    const Point point = space_.inSpace(mesh_.pointAt(place.cell, place.coordinates));
    const std::array<Vector, 3> basis = space_.basisAt(point);
    Spot::Sample sample{1, point.position.y, {}};
    for (int part = 0; part < 3; ++part) {
      std::array<Line, 3> values, slopes;
      for (int a = 0; a < d; ++a) {
        values[a] = Line::values(space_.nodal().lobatto().nodes, std::array{place.coordinates[a]});
        slopes[a] = product(values[a], slopes_);
        if (space_.hasEdges() && a == part) {
          values[a] = product(values[a], space_.trim());
          slopes[a] = product(slopes[a], space_.trim());
        }
      }
      for (int i = 0; i < nodes_; ++i) {
        Spot::Shape shape{space_.place(place.cell, part * nodes_ + i),
                          1,
                          {},
                          basis[part] * space_.sign(place.cell, part * nodes_ + i)};
        for (int a = 0, rest = i; a < d; ++a, rest /= count_) {
          shape.slope =
              shape.slope * values[a](0, rest % count_) + point.dual[a] * (shape.value * slopes[a](0, rest % count_));
          shape.value *= values[a](0, rest % count_);
        }
        sample.shapes.push_back(shape);
      }
    }
    const double area = 1 / cross(point.dual[0], point.dual[1]).z;
    return {sample, {-point.dual[1].x * area, point.dual[0].x * area}};
  }

  const Meshed& given_;
  const elements::Mesh& mesh_;
  elements::VectorSpace space_;
  int count_, nodes_;  // along a cell, and in it
  Basis geometry_;
  Line slopes_ = Line::slopes(space_.nodal().lobatto().nodes, space_.nodal().lobatto().nodes);
  Reservation room_;
  std::vector<Medium> media_;  // at each node of each cell, if they are sampled
  std::unique_ptr<VectorForm> form_;
  mutable std::optional<elements::Locator> locator_;
};

}  // namespace

std::unique_ptr<VectorInterior> vectorElements(const Task& task, const Meshed& given, const RunControl& run) {
  return std::make_unique<VectorElements>(task, given, run);
}

}  // namespace scatterwave::transient
