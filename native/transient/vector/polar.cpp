#include "transient/vector/polar.hpp"

#include <numeric>

#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::transient {

namespace {

// The weights of the four nodes about `window`, of `count`. Unknowns on the edges between nodes are taken as the
// differences of such a cubic, so that a gradient on the grid has no curl between its nodes either.
struct Cubic {
  int first;
  Reals values, slopes;

  Cubic(double position, double window, int count, bool isOnEdges)
      : first(Stencil<4>(window, count + (isOnEdges ? 1 : 0)).first),
        values(elements::Line::values({0, 1, 2, 3}, std::array{position - first}).entries),
        slopes(elements::Line::slopes({0, 1, 2, 3}, std::array{position - first}).entries) {
    if (!isOnEdges) return;
    values = {-slopes[0], -slopes[0] - slopes[1], slopes[3]};
    // A curl has no slope along an edge.
    slopes.assign(3, 0);
  }
};

}  // namespace

void PolarInterior::Stiffness::add(double weight, const Difference& a, const Difference& b) {
  for (const Entry& row : a) {
    std::vector<Item>& items = rows_[row.place];
    for (const Entry& column : b) {
      auto item = std::ranges::find(items, column.place, &Item::column);
      if (item == items.end()) item = items.insert(item, {column.place, {}});
      const std::array values{row.plain * column.plain, row.plain * column.turning + row.turning * column.plain,
                              row.turning * column.turning};
      addScaled(weight, values, item->byPower.data());
    }
  }
}

void PolarInterior::Stiffness::finish() {
  for (const std::vector<Item>& items : std::exchange(rows_, {})) {
    for (std::size_t power = 0; power < 3; ++power) {
      for (const Item& item : items) matrices_[power].append(item.column, item.byPower[power]);
      matrices_[power].endRow();
    }
  }
}

void PolarInterior::Stiffness::addProduct(int m, double factor, const double* x, double* y) const {
  for (const Sparse& matrix : matrices_) {
    for (int row = 0; row < matrix.rows() && factor != 0; ++row)
      y[row] = mulAdd(factor, matrix.rowTimes(row, x), y[row]);
    factor *= m;
  }
}

PolarInterior::PolarInterior(const Task& task, const PolarCells& cells,
                             const std::array<std::array<double, 2>, 3>& offsets, const RunControl& run)
    : VectorInterior(task, run),
      cells_(cells),
      step_((1 - cells.inner) / cells.across),
      turn_(kPi / cells.around),
      gridRoom_(run.memory, 4000.0 * (cells.across + 1) * (cells.around + 1)) {
  for (std::size_t c = 0; c < 3; ++c) {
    const auto [outward, downward] = offsets[c];
    lattices_[c] = {outward, downward, cells.across + (outward == 0 ? 1 : 0), cells.around + (downward == 0 ? 1 : 0),
                    each_};
    each_ += lattices_[c].across * lattices_[c].around;
  }
}

Vector PolarInterior::unitAt(int component, double theta) {
  const double c = std::cos(theta), s = std::sin(theta);
  return component == 0 ? Vector{c, s, 0} : component == 1 ? Vector{-s, c, 0} : Vector{0, 0, 1};
}

double PolarInterior::bandOf(double from, double to) const {
  return 2 * kPi * (std::cos(std::max(0.0, from) * turn_) - std::cos(std::min(1.0 * cells_.around, to) * turn_));
}

double PolarInterior::volumeAt(double i, double j) const {
  const double r = radiusAt(i);
  return bandOf(j - 0.5, j + 0.5) * r * r * step_ * (i == 0 || i == cells_.across ? 0.5 : 1);
}

void PolarInterior::place() {
  for (int c = 0; c < 3; ++c, run_.poll()) {
    const Lattice& lattice = lattices_[c];
    for (int at = 0; at < lattice.across * lattice.around; ++at) {
      const int ray = at / lattice.across;
      const double i = at % lattice.across + lattice.outward, j = ray + lattice.downward;
      points_.push_back(positionAt(i, j));
      pickers_.push_back(unitAt(c, j * turn_) * lengthOf(c, radiusAt(i), j * turn_));
      volumes_.push_back(volumeAt(i, j));
    }
  }
  std::vector<int> blocks(each_ + 1);
  std::iota(blocks.begin(), blocks.end(), 0);
  owners_.assign(blocks.begin(), blocks.end() - 1);
  std::vector<Query> queries;
  for (const Vector& x : points_) queries.push_back({x, 0, -1});
  media_ = cells_.hasMedia ? mediaAt(queries) : std::vector(each_, outside_);
  mass_ = BlockDiagonal(blocks);
  if (std::ranges::any_of(media_, [](const Medium& own) { return own.loss > 0; })) loss_ = mass_;
  for (int i = 0; i < each_; ++i) {
    const double weight = volumes_[i] / std::max(1e-20, dot(pickers_[i], pickers_[i]));
    mass_(i, i) = media_[i].inertia * weight;
    if (!loss_.empty()) loss_(i, i) = media_[i].loss * weight;
  }
}

Anchors PolarInterior::loadsIn(const Region& /*region*/, const std::function<double(const Medium&)>& weightOf) const {
  std::vector<int> places;
  for (int i = 0; i < each_; ++i) {
    if (weightOf(media_[i]) != 0 && length(pickers_[i]) > 1e-10) places.push_back(i);
  }
  Anchors anchors = valuesAt(places);
  for (std::size_t at = 0; const int i : places)
    anchors.directions[at++] = pickers_[i] * (weightOf(media_[i]) * volumes_[i] / dot(pickers_[i], pickers_[i]));
  return anchors;
}

Anchors PolarInterior::ring(int firstComponent) const {
  std::vector<int> places;
  for (const Lattice& lattice : std::span(lattices_).subspan(firstComponent)) {
    for (int j = 0; j < lattice.around; ++j) places.push_back(lattice.at(0, j));
  }
  Anchors anchors = valuesAt(places);
  for (const Vector& x : anchors.points) anchors.normals.push_back(x * (1 / cells_.inner));
  return anchors;
}

boundary::RimGrid PolarInterior::rimFrom(int firstComponent) const {
  constexpr int kPoints = 3;
  const QuadratureRule<double> rule = gaussLegendreOn(0, 0.5, kPoints);
  const int halves = 2 * cells_.around;
  boundary::RimGrid grid;
  grid.revolves = true;
  Reals angles;
  for (int q = 0; q < kPoints; ++q) {
    for (int half = 0; half < halves; ++half) {
      const double theta = angles.emplace_back((half / 2.0 + rule.nodes[q]) * turn_);
      grid.points.push_back(unitAt(0, theta));
      grid.weights.push_back(2 * kPi * std::sin(theta) * rule.weights[q] * turn_);
    }
  }
  // A sheet for the unknowns that lie `downward`, from the number `first` on.
  const auto sheetOf = [&](int c, double downward, int first) {
    boundary::Sheet sheet{{}, {}, {{kPoints, 1, Reals(kPoints, 1)}}, {}};
    for (int half = 0; half < halves; ++half) {
      const int j = (half + (downward == 0 ? 1 : 0)) / 2;
      const double length = lengthOf(c, 1, (j + downward) * turn_);
      sheet.places.push_back(first + j);
      sheet.signs.push_back(length > 1e-10 ? 1 / length : 0);
    }
    for (const double theta : angles) sheet.directions.push_back(unitAt(c, theta));
    return sheet;
  };
  for (int c = firstComponent; c < 3; ++c) {
    grid.field.add(sheetOf(c, lattices_[c].downward, static_cast<int>(grid.places.size())));
    for (int j = 0; j < lattices_[c].around; ++j) grid.places.push_back(lattices_[c].at(cells_.across, j));
  }
  // Scalars lie at the corners of the cells. At a pole only the order 0 has one.
  for (int j = 0; j <= cells_.around; ++j) {
    grid.nodes.push_back(unitAt(0, j * turn_));
    grid.areas.push_back(bandOf(j - 0.5, j + 0.5));
  }
  grid.gradient.add(sheetOf(1, 0.5, 1));
  boundary::Sheet before = sheetOf(1, 0.5, 0), around = sheetOf(2, 0, 0);
  for (boundary::Sheet* sheet : {&before, &around}) {
    for (double& sign : sheet->signs) sign = -sign;
  }
  around.timesOrder = true;
  grid.gradient.add(std::move(before));
  grid.gradient.add(std::move(around));
  return grid;
}

// About the polar angle `window`.
Spot::Sample PolarInterior::sampleAt(double r, double theta, double window) const {
  Spot::Sample sample{1, r * std::sin(theta), {}};
  const bool hasEdges = !task_.multipoles->outside().isElastic;
  for (int c = 0; c < 3; ++c) {
    const Lattice& lattice = lattices_[c];
    const double i = (r - cells_.inner) / step_, shift = hasEdges ? 0 : lattice.downward;
    const Cubic radial(i, i, lattice.across, hasEdges && c == 0);
    const Cubic polar(theta / turn_ - shift, window / turn_ - shift, lattice.around, hasEdges && c == 1);
    for (int b = 0; b < std::ssize(polar.values); ++b) {
      for (int a = 0; a < std::ssize(radial.values); ++a) {
        const int place = lattice.at(radial.first + a, polar.first + b);
        sample.shapes.push_back({place, radial.values[a] * polar.values[b],
                                 unitAt(0, theta) * (radial.slopes[a] * polar.values[b] / step_) +
                                     unitAt(1, theta) * (radial.values[a] * polar.slopes[b] / (r * turn_)),
                                 hasEdges ? unitAt(c, theta) * (1 / lengthOf(c, r, theta)) : pickers_[place]});
      }
    }
  }
  return sample;
}

Spot PolarInterior::spotAt(const Vector& point) const {
  const double r = length(point), theta = std::atan2(point.y, point.x), fromPole = std::min(theta, kPi - theta) / turn_;
  if (r < cells_.inner * (1 - 1e-9)) return {};
  if (fromPole > 0.5) return {{sampleAt(r, theta, theta)}};
  Spot spot;
  for (const double cells : {0.5, 1.5}) {
    spot.samples.push_back(sampleAt(r, theta < 1 ? cells * turn_ : kPi - cells * turn_, theta));
    spot.samples.back().weight = cells < 1 ? 1.5 - fromPole : fromPole - 0.5;
  }
  return spot;
}

Medium PolarInterior::mediumAt(const Spot& /*spot*/, const Vector& point) const {
  return cells_.hasMedia ? mediaAt(std::array{Query{point, 0, -1}})[0] : outside_;
}

}  // namespace scatterwave::transient
