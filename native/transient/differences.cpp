// Each row of the stencil is scaled so that the whole is symmetric. At both ends of a radius the ghost point is
// eliminated by the centred condition there, which sets the mass of that node and the weight of its load.
#include "transient/differences.hpp"

#include "special/lagrange.hpp"

namespace scatterwave::transient {
namespace {

class PolarGrid final : public Nodal {
 public:
  PolarGrid(const Task& task, double inner, int across, int around, bool hasMedia, const RunControl& run)
      : Nodal(task, run),
        inner_(inner),
        across_(across),
        around_(around),
        rays_(around + (task.revolves ? 1 : 0)),
        step_((1 - inner) / across),
        turn_((task.revolves ? kPi : 2 * kPi) / around),
        room_(run.memory, 400.0 * rays_ * (across + 1)) {
    nodes_ = rays_ * (across + 1);
    std::vector<Query> queries(nodes_);
    for (int node = 0; node < nodes_; ++node) queries[node] = {positionOf(node), 0, -1};
    media_ = hasMedia ? ask(Topic::kMedium, 0, queries, 2, run) : Reals(2UL * nodes_, 1);
    std::vector<Sparse::Item> items;
    for (int node = 0; node < nodes_; ++node) {
      const int i = node % (across + 1), ray = node / (across + 1);
      const double r = radiusAt(i), y = positionOf(node).y, measure = measureOf(node);
      mass_.push_back(media_[2UL * node] * measure);
      const auto link = [&](int other, double weight) {
        addLink(node, other, weight * (media_[2UL * node + 1] + media_[2UL * other + 1]) / 2, items);
      };
      if (i < across) link(node + 1, areaAt(i + 0.5) * shareOf(ray) / step_);
      if (ray < around) link((node + across + 1) % nodes_, lengthAt(i) / (r * r) * linkOf(ray));
      if (!task.revolves) continue;
      potential_.push_back(isOnAxis(positionOf(node)) ? 0 : media_[2UL * node + 1] * measure / (y * y));
      if (isOnAxis(positionOf(node))) axis_.push_back(node);
    }
    stiffness_ = Sparse(nodes_, items);
    const double ghost = std::pow(radiusAt(across + 1), -spreading());
    rim_ = ringAt(across, 2 * lengthAt(across) * areaAt(across + 0.5) * ghost / step_);
    for (int ray = 0; task.revolves && ray < rays_; ++ray, run.poll())
      correction_.push_back(exactShareOf(ray) / shareOf(ray));
    finish();
  }

  [[nodiscard]] bool isLumped() const override { return true; }
  [[nodiscard]] std::span<const double> rimCorrection() const override { return correction_; }
  [[nodiscard]] Patch volume(const Region& /*region*/) const override {
    return turned(everywhere([](int) { return 1; }));
  }
  [[nodiscard]] Patch contrast() const override {
    const Patch all = everywhere([this](int node) { return media_[2UL * node] - 1; });
    return turned(partOf(all, [&all](std::size_t i) { return all.weights[i] != 0; }));
  }
  [[nodiscard]] Patch wall(int /*number*/, const Region& /*region*/) const override {
    return turned(ringAt(0, 2 * lengthAt(0) * areaAt(-0.5) / (step_ * areaAt(0))));
  }

 private:
  static void addLink(int a, int b, double weight, std::vector<Sparse::Item>& items) {
    items.insert(items.end(), {{a, a, weight}, {b, b, weight}, {a, b, -weight}, {b, a, -weight}});
  }

  [[nodiscard]] double spreading() const { return (task_.dimension() - 1) / 2.0; }
  [[nodiscard]] double radiusAt(double i) const { return inner_ + i * step_; }
  [[nodiscard]] double areaAt(double i) const { return std::pow(radiusAt(i), 2 * spreading()); }
  // The volume that a node stands for, over its ray's angle.
  [[nodiscard]] double lengthAt(int i) const {
    const double in = areaAt(i - 0.5), out = areaAt(i + 0.5);
    const double mirror = std::pow(radiusAt(i - 1) / radiusAt(i + 1), spreading());
    return areaAt(i) * step_ * (i == 0 ? out / (in + out) : i == across_ ? in / (in + mirror * out) : 1);
  }
  // The angle of a ray; and that between it and the next, over the square of their step.
  [[nodiscard]] double shareOf(int ray) const {
    if (!task_.revolves) return turn_;
    return 2 * kPi *
           (std::cos(std::max(0.0, ray - 0.5) * turn_) - std::cos(std::min(1.0 * around_, ray + 0.5) * turn_));
  }
  // Clenshaw and Curtis's weight. With the scheme's own, N modes would err at a pole by (NΔθ)²/48 of the field.
  [[nodiscard]] double exactShareOf(int ray) const {
    double sum = 1;
    for (int j = 1; 2 * j <= around_; ++j)
      sum -= (2 * j == around_ ? 1 : 2) * std::cos(2.0 * j * ray * turn_) / (4.0 * j * j - 1);
    return (ray % around_ == 0 ? 2 : 4) * kPi * sum / around_;
  }
  [[nodiscard]] double linkOf(int ray) const {
    return (task_.revolves ? 2 * kPi * std::sin((ray + 0.5) * turn_) : 1) / turn_;
  }
  [[nodiscard]] double measureOf(int node) const {
    return lengthAt(node % (across_ + 1)) * shareOf(node / (across_ + 1));
  }
  [[nodiscard]] Vector positionOf(int node) const {
    const int ray = node / (across_ + 1);
    return Vector{std::cos(ray * turn_), std::sin(ray * turn_), 0} * radiusAt(node % (across_ + 1));
  }

  [[nodiscard]] Patch everywhere(const std::function<double(int)>& factor) const {
    Patch patch;
    for (int node = 0; node < nodes_; ++node) {
      patch.nodes.push_back(node);
      patch.points.push_back(positionOf(node));
      patch.weights.push_back(factor(node) * measureOf(node));
    }
    return patch;
  }
  [[nodiscard]] Patch ringAt(int i, double area) const {
    Patch patch;
    for (int ray = 0; ray < rays_; ++ray) {
      patch.points.push_back(positionOf(patch.nodes.emplace_back(ray * (across_ + 1) + i)));
      patch.normals.push_back(patch.points.back() * (1 / radiusAt(i)));
      patch.weights.push_back(area * shareOf(ray));
    }
    return patch;
  }

  void addFieldProduct(double mass, double stiffness, const double* x, double* y) const override {
    for (int i = 0; i < nodes_; ++i) y[i] += mass * mass_[i] * x[i] + stiffness * stiffness_.rowTimes(i, x);
  }
  [[nodiscard]] std::vector<Sparse::Item> fieldEntries(double mass, double stiffness) const override {
    std::vector<Sparse::Item> items = stiffness_.items(stiffness);
    for (int i = 0; i < nodes_; ++i) items.push_back({i, i, mass * mass_[i]});
    return items;
  }
  [[nodiscard]] Reals fieldDiagonal(double mass, double stiffness) const override {
    Reals diagonal(nodes_);
    for (int i = 0; i < nodes_; ++i) diagonal[i] = mass * mass_[i] + stiffness * stiffness_.diagonal(i);
    return diagonal;
  }

  // By cubics.
  bool appendStencil(const Vector& point, Sparse& rows) const override {
    if (length(point) < inner_ * (1 - 1e-9)) return false;
    const double angle = std::atan2(point.y, point.x) / turn_;
    const Stencil<4> radial((length(point) - inner_) / step_, across_ + 1);
    const Stencil<4> angular(task_.revolves ? angle : angle + rays_, task_.revolves ? rays_ : 3 * rays_);
    for (int at = 0; at < 16; ++at) {
      rows.append((angular.first + at / 4) % rays_ * (across_ + 1) + radial.first + at % 4,
                  angular.weights[at / 4] * radial.weights[at % 4]);
    }
    return true;
  }

  [[nodiscard]] RimRule rimRule() const override { return {1, {1, 1, {1}}, rim_.nodes, rim_.points, rim_.weights}; }
  [[nodiscard]] std::vector<Sparse::Item> rimStiffness() const override {
    std::vector<Sparse::Item> items;
    for (int ray = 0; ray < around_; ++ray)
      addLink(rim_.nodes[ray], rim_.nodes[(ray + 1) % rays_], linkOf(ray) * rim_.weights[0] / shareOf(0), items);
    return items;
  }

  double inner_;
  int across_, around_, rays_;
  double step_, turn_;
  Reservation room_;
  Reals media_, mass_, correction_;
  Sparse stiffness_;
};

}  // namespace

std::unique_ptr<Interior> polarGrid(const Task& task, double inner, int across, int around, bool hasMedia,
                                    const RunControl& run) {
  return std::make_unique<PolarGrid>(task, inner, across, around, hasMedia, run);
}

}  // namespace scatterwave::transient
