#include "transient/nodal.hpp"

#include <numeric>

namespace scatterwave::transient {
namespace {

// Fields are worth a thread each from so many unknowns in all.
constexpr std::size_t kWorthSharing = 4000;

// Interpolates to the points of a rule. Gauss's rule sees less of a field than the lumped damping does, so that the
// modes never give back more than the rim has taken.
class RuleProjection final : public boundary::Projection {
 public:
  RuleProjection(RimRule rule, int fields, int nodes, std::unique_ptr<boundary::Transform> transform, int modes)
      : rule_(std::move(rule)),
        back_(rule_.values.transposed()),
        fields_(fields),
        nodes_(nodes),
        modes_(modes),
        faces_(rule_.nodes.size() / elements::power(rule_.values.columns, rule_.dimension)),
        area_(std::accumulate(rule_.weights.begin(), rule_.weights.end(), 0.0)),
        transform_(std::move(transform)),
        atNodes_(rule_.nodes.size()),
        atPoints_(fields * rule_.weights.size()) {}

  void analyse(const double* u, double* modes) override {
    std::ranges::fill(atPoints_, 0);
    for (int field = 0; field < fields_; ++field) {
      for (std::size_t i = 0; i < atNodes_.size(); ++i) atNodes_[i] = u[field * nodes_ + rule_.nodes[i]];
      double* own = &atPoints_[field * rule_.weights.size()];
      apply(rule_.values, atNodes_.data(), own);
      for (std::size_t i = 0; i < rule_.weights.size(); ++i) own[i] *= rule_.weights[i] * (1 / area_);
    }
    std::fill_n(modes, modes_, 0);
    transform_->addSums(atPoints_.data(), modes);
  }

  void addLoad(const double* modes, double* load) override {
    transform_->synthesise(modes, atPoints_.data());
    for (int field = 0; field < fields_; ++field) {
      double* own = &atPoints_[field * rule_.weights.size()];
      for (std::size_t i = 0; i < rule_.weights.size(); ++i) own[i] *= rule_.weights[i];
      std::ranges::fill(atNodes_, 0);
      apply(back_, own, atNodes_.data());
      for (std::size_t i = 0; i < atNodes_.size(); ++i) load[field * nodes_ + rule_.nodes[i]] += atNodes_[i];
    }
  }

 private:
  void apply(const elements::Line& line, const double* in, double* out) const {
    const std::array lines{&line, &line};
    elements::addTensorProduct(std::span(lines.data(), rule_.dimension), faces_, in, out);
  }

  RimRule rule_;
  elements::Line back_;
  int fields_, nodes_, modes_;
  std::size_t faces_;
  double area_;
  std::unique_ptr<boundary::Transform> transform_;
  Reals atNodes_, atPoints_;
};

}  // namespace

Nodal::Nodal(const Task& task, const RunControl& run)
    : Interior(task.revolves ? Angles(task.modes.terms()) : Angles(), 1), task_(task), run_(run) {}

// Near the axis m²/y² would shorten an explicit step m times. The field there is of the order yᵐ, so it hardly feels
// the mass that keeps those nodes as slow as the fastest of the order 2.
void Nodal::finish() {
  ballast_.resize(angles_.terms().orders + 1);
  if (ballast_.size() <= 3 || !isLumped()) return;
  const Reals mass = fieldDiagonal(1, 0), stiffness = fieldDiagonal(0, 1);
  double fastest = 0;
  for (int i = 0; i < nodes_; ++i)
    fastest = std::max(fastest, mass[i] > 0 ? std::max(stiffness[i], 4 * potential_[i]) / mass[i] : 0);
  for (int m = 3; m < std::ssize(ballast_); ++m) {
    for (int i = 0; i < nodes_; ++i) {
      const double more = m * m * potential_[i] / fastest - mass[i];
      if (more > 0) ballast_[m].emplace_back(i, more);
    }
  }
}

void Nodal::addProduct(double mass, double stiffness, const double* x, double* y) const {
  shareIf(size() >= kWorthSharing, angles_.fields(), run_, [&](std::size_t field) {
    const FlushToZero flush;
    const int m = angles_.terms().orderOf(static_cast<int>(field));
    const double* __restrict from = x + field * nodes_;
    double* __restrict to = y + field * nodes_;
    addFieldProduct(mass, stiffness, from, to);
    for (int i = 0; m > 0 && i < nodes_; ++i) to[i] = mulAdd(stiffness * m * m * potential_[i], from[i], to[i]);
    if (mass == 0) return;
    for (const auto& [node, more] : ballast_[m]) to[node] += mass * more * from[node];
  });
}

Reals Nodal::diagonal(double mass, double stiffness) const {
  Reals all = fieldDiagonal(mass, stiffness);
  all.resize(size());
  for (int field = 1; field < angles_.fields(); ++field) {
    const int m = angles_.terms().orderOf(field);
    double* own = &all[1UL * field * nodes_];
    for (int i = 0; i < nodes_; ++i) own[i] = all[i] + stiffness * m * m * potential_[i];
    for (const auto& [node, more] : ballast_[m]) own[node] += mass * more;
  }
  return all;
}

std::vector<Sparse::Item> Nodal::entries(double mass, double stiffness) const {
  const std::vector<Sparse::Item> own = fieldEntries(mass, stiffness);
  run_.memory.expect(Sparse::kBytesToAssemble * static_cast<double>(own.size() * angles_.fields() + size()));
  std::vector<Sparse::Item> items;
  for (int field = 0; field < angles_.fields(); ++field, run_.poll()) {
    const int m = angles_.terms().orderOf(field), first = field * nodes_;
    for (const auto& [row, column, value] : own) items.push_back({first + row, first + column, value});
    for (int i = 0; m > 0 && i < nodes_; ++i)
      items.push_back({first + i, first + i, stiffness * m * m * potential_[i]});
    for (const auto& [node, more] : ballast_[m]) items.push_back({first + node, first + node, mass * more});
  }
  return items;
}

void Nodal::distribute(double* u) const {
  for (int field = 0; field < angles_.fields(); ++field) hanging_.distribute(u + 1L * field * nodes_);
  massless_.distribute(u);
}

void Nodal::condense(double* load) const {
  massless_.condense(load);
  for (int field = 0; field < angles_.fields(); ++field) hanging_.condense(load + 1L * field * nodes_);
}

std::vector<int> Nodal::zeros() const {
  std::vector<int> places = placesOf(axis_);
  places.erase(places.begin(), places.begin() + std::ssize(axis_));
  return places;
}

Patch Nodal::turned(const Patch& patch) const {
  if (angles_.samples() == 1) return patch;
  Patch all{patch.nodes, {}, {}, {}};
  run_.memory.expect(60.0 * angles_.samples() * static_cast<double>(patch.nodes.size()));
  for (int sample = 0; sample < angles_.samples(); ++sample) {
    const double cosine = std::cos(angles_.azimuth(sample)), sine = std::sin(angles_.azimuth(sample));
    for (const Vector& x : patch.points) all.points.push_back({x.x, x.y * cosine, x.y * sine});
    for (const Vector& n : patch.normals) all.normals.push_back({n.x, n.y * cosine, n.y * sine});
    for (const double weight : patch.weights) all.weights.push_back(weight * angles_.weight(sample));
  }
  return all;
}

Stencils Nodal::stencilsAt(std::span<const Vector> points) const {
  Stencils stencils{{}, Reals(points.size() * angles_.fields()), {}};
  for (std::size_t i = 0; i < points.size(); ++i, run_.poll()) {
    const Vector& x = points[i];
    const double azimuth = std::atan2(x.z, x.y);
    stencils.isFound.push_back(appendStencil(task_.revolves ? Vector{x.x, std::hypot(x.y, x.z), 0} : x, stencils.rows));
    stencils.rows.endRow();
    angles_.terms().evaluate(std::cos(azimuth), std::sin(azimuth), &stencils.factors[i * angles_.fields()]);
  }
  return stencils;
}

std::vector<int> Nodal::numbersOnRim() const {
  std::vector<int> numbers(nodes_, -1);
  for (int i = 0; const int node : rim_.nodes) numbers[node] = i++;
  return numbers;
}

std::unique_ptr<boundary::Projection> Nodal::projection() const {
  RimRule rule = rimRule();
  const std::vector<int> numbers = numbersOnRim();
  for (int& node : rule.nodes) node = numbers[node];
  auto transform = task_.revolves ? boundary::Transform::onMeridian(rule.points, task_.modes)
                                  : boundary::Transform::at(std::move(rule.points), task_.modes, task_.transform,
                                                            task_.kernels.accuracy, run_);
  return std::make_unique<RuleProjection>(std::move(rule), angles_.fields(), static_cast<int>(rim_.nodes.size()),
                                          std::move(transform), task_.modes.size());
}

std::function<void(const double*, double*)> Nodal::rimLaplacian() const {
  const auto count = static_cast<int>(rim_.nodes.size());
  const std::vector<int> numbers = numbersOnRim();
  std::vector<Sparse::Item> items = rimStiffness(), atPoles;
  for (Sparse::Item& item : items) {
    item = {numbers[item.row], numbers[item.column], item.value};
    if (rim_.weights[item.row] == 0) atPoles.push_back(item);
  }
  Sparse stiffness(count, items);
  // As in the volume, m²/y² stops at what the rim's own nodes resolve.
  double fastest = 0;
  for (int i = 0; i < count; ++i)
    fastest = std::max(fastest, rim_.weights[i] > 0 ? stiffness.diagonal(i) / rim_.weights[i] : 0);
  return [this, count, fastest, stiffness = std::move(stiffness),
          poles = elements::Constraints::balancing(count, atPoles)](const double* u, double* out) {
    for (int field = 0; field < angles_.fields(); ++field, u += count, out += count) {
      const int m = angles_.terms().orderOf(field);
      Reals own(u, u + count);
      if (m == 0) poles.distribute(own.data());
      for (int i = 0; i < count; ++i) {
        const bool isHeld = rim_.weights[i] == 0 || (m > 0 && isOnAxis(rim_.points[i]));
        const double inverse = m > 0 && !isHeld ? 1 / (rim_.points[i].y * rim_.points[i].y) : 0;
        out[i] = isHeld ? 0
                        : stiffness.rowTimes(i, own.data()) / rim_.weights[i] +
                              std::min(m * m * inverse, std::max(4 * inverse, fastest)) * own[i];
      }
    }
  };
}

}  // namespace scatterwave::transient
