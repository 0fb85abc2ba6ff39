// The spherical components of the displacement lie together, half a cell off the poles. Each corner of a cell takes the
// strain from the two edges that meet there. The sum of their energies gives the centred stencil: three points for a
// second derivative, with its coefficient between them, and four for a mixed one. It is symmetric up to the walls.
#include "transient/vector/polar.hpp"

namespace scatterwave::transient {
namespace {

class KellyGrid : public PolarInterior {
 public:
  KellyGrid(const Task& task, const PolarCells& cells, const RunControl& run)
      : PolarInterior(task, cells, {{{0, 0.5}, {0, 0.5}, {0, 0.5}}}, run) {
    place();
    stiffness_ = assemble({});
    finish(std::min(step_, cells.inner * turn_));
  }

  [[nodiscard]] Anchors loadsOn(int /*wall*/, const Region& /*region*/) const override {
    Anchors anchors = ring(0);
    for (std::size_t i = 0; i < anchors.places.size(); ++i)
      anchors.directions[i] = anchors.directions[i] * (2 * volumes_[anchors.places[i]] / step_);
    return anchors;
  }
  [[nodiscard]] Anchors valuesOn(int /*wall*/, const Region& /*region*/) const override { return ring(0); }
  [[nodiscard]] boundary::RimGrid rim() const override { return rimFrom(0); }

  [[nodiscard]] Contrast contrast() const override {
    Contrast own;
    if (!cells_.hasMedia) return own;
    own.places = owners_;
    own.addProduct = [stiffness = assemble(outside_)](int m, const double* x, double* y) {
      stiffness.addProduct(m, 1, x, y);
    };
    return own;
  }

 private:
  [[nodiscard]] double lengthOf(int /*component*/, double /*r*/, double /*theta*/) const override { return 1; }

  [[nodiscard]] Stiffness assemble(const Medium& less) const {
    Stiffness stiffness(each_);
    for (int j = 0; j < cells_.around; ++j, run_.poll()) {
      for (int i = 0; i <= cells_.across; ++i) {
        for (int corner = 0; corner < 4; ++corner)
          addCorner(i, j, corner % 2 * 2 - 1, corner / 2 * 2 - 1, less, stiffness);
      }
    }
    stiffness.finish();
    return stiffness;
  }

  // Towards the neighbours i + `out` and j + `down`.
  void addCorner(int i, int j, int out, int down, const Medium& less, Stiffness& stiffness) const {
    if (i + out < 0 || i + out > cells_.across || j + down < 0 || j + down >= cells_.around) return;
    const double r = radiusAt(i), theta = (j + 0.5) * turn_, middle = radiusAt(i + out / 2.0);
    const double bend = 1 / r, cotangent = bend / std::tan(theta), around = bend / std::sin(theta);
    const double radial = out / step_, polar = down / (r * turn_);
    const auto at = [&](int c, int a = 0, int b = 0) { return lattices_[c].at(i + a, j + b); };
    const std::array<Difference, 6> strain{{
        {{at(0, out), radial}, {at(0), -radial}},
        {{at(1, 0, down), polar}, {at(1), -polar}, {at(0), bend}},
        {{at(0), bend}, {at(1), cotangent}, {at(2), 0, around}},
        // Twice the shears.
        {{at(2, 0, down), polar}, {at(2), -polar - cotangent}, {at(1), 0, -around}},
        {{at(2, out), radial}, {at(2), -radial - bend}, {at(0), 0, -around}},
        {{at(1, out), radial}, {at(1), -radial - bend}, {at(0, 0, down), polar}, {at(0), -polar}},
    }};
    const Medium medium = media_[at(0)] - less;
    const double weight = kPi / 2 * middle * middle * std::sin(theta + down * turn_ / 2) * step_ * turn_;
    for (std::size_t a = 0; a < 6; ++a) {
      stiffness.add(weight * medium.mu * (a < 3 ? 2 : 1), strain[a], strain[a]);
      for (std::size_t b = 0; a < 3 && b < 3; ++b) stiffness.add(weight * medium.lambda, strain[a], strain[b]);
    }
  }
};

// Grote's (2000) closure. A node of the rim has no mass, and its traction equals the condition's. There the slope of r
// u along the radius is a one-sided difference, and the mean of those a step before and after. That mean is its present
// value plus Δt²/2 times its acceleration, which gives these rows a mass of their own.
class OneSidedGrid final : public KellyGrid {
 public:
  OneSidedGrid(const Task& task, const PolarCells& cells, const RunControl& run) : KellyGrid(task, cells, run) {
    slopes_ = rest_ = Stiffness(each_);
    for (int j = 0; j < cells.around; ++j) addRay(j);
    slopes_.finish();
    rest_.finish();
  }

  void prepareFor(double step) const override { lag_ = step * step / 2; }

  void addProduct(double mass, double stiffness, const double* x, double* y) const override {
    if (lag_ == 0) return KellyGrid::addProduct(mass, stiffness, x, y);
    Reals kept;
    forEachRow([&](int, int row, int first) { kept.push_back(y[first + row]); });
    KellyGrid::addProduct(mass, stiffness, x, y);
    forEachRow([&, at = 0](int m, int row, int first) mutable {
      y[first + row] = kept[at++] + (mass * lag_ + stiffness) * slopes_.rowTimes(row, m, x + first) +
                       stiffness * rest_.rowTimes(row, m, x + first);
    });
  }

  [[nodiscard]] bool invertsMass() const override { return lag_ > 0; }
  void invertMass(double* f, double* a) const override {
    inverseOf(0, Reals(size()))(f);
    for (const int place : fixed()) f[place] = a[place];
    std::copy_n(f, size(), a);
  }

  [[nodiscard]] bool factorises() const override { return true; }
  [[nodiscard]] std::function<void(double*)> inverseOf(double /*stiffness*/, const Reals& damping) const override {
    Reals inverses = diagonal(1, 0);
    forEachRow([&](int, int row, int first) { inverses[first + row] = lag_ * slopes_.plainDiagonal(row); });
    for (std::size_t i = 0; i < inverses.size(); ++i) inverses[i] = 1 / (inverses[i] + damping[i]);
    return [this, inverses = std::move(inverses)](double* load) {
      for (std::size_t i = 0; i < inverses.size(); ++i) load[i] *= inverses[i];
      forEachRow([&](int m, int row, int first) {
        const double own = std::exchange(load[first + row], 0);
        load[first + row] = own - inverses[first + row] * lag_ * slopes_.rowTimes(row, m, load + first);
      });
    };
  }

 private:
  // Calls use(order, unknown on the rim, first unknown of its field).
  template <class Use>
  void forEachRow(Use use) const {
    for (int field = 0; field < azimuths_.fields(); ++field) {
      for (const Lattice& lattice : lattices_) {
        for (int j = 0; j < cells_.around; ++j)
          use(azimuths_.orderOf(field), lattice.at(cells_.across, j), field * each_);
      }
    }
  }

  // σ_rr = (λ + 2μ)(∂(r u_r)/∂r − u_r) + λ (2u_r + div u),  and along the rim  μ (∂(r u)/∂r − 2u + ∇u_r).
  void addRay(int j) {
    const int last = cells_.across;
    const double area = bandOf(j, j + 1), around = 2 * kPi * turn_, lambda = outside_.lambda, mu = outside_.mu;
    const auto at = [&](int c, int down = 0) { return lattices_[c].at(last, j + down); };
    for (int c = 0; c < 3; ++c) {
      slopes_.add(area * (c == 0 ? lambda + 2 * mu : mu) / (2 * step_), {{at(c), 1}},
                  {{at(c), 3}, {at(c) - 1, -4 * radiusAt(last - 1)}, {at(c) - 2, radiusAt(last - 2)}});
      rest_.add(area * (c == 0 ? lambda - 2 * mu : -2 * mu), {{at(c), 1}}, {{at(c), 1}});
    }
    rest_.add(lambda * around, {{at(0), 1}}, {{at(2), 0, 1}});
    rest_.add(-mu * around, {{at(2), 1}}, {{at(0), 0, 1}});
    for (const int down : {-1, 1}) {
      if (j + down < 0 || j + down >= cells_.around) continue;
      const double edge = down * kPi * std::sin((j + 0.5 + down / 2.0) * turn_);
      rest_.add(lambda * edge, {{at(0), 1}}, {{at(1, down), 1}, {at(1), 1}});
      rest_.add(mu * edge, {{at(1), 1}}, {{at(0, down), 1}, {at(0), -1}});
    }
  }

  Stiffness slopes_, rest_;
  mutable double lag_ = 0;
};

}  // namespace

std::unique_ptr<VectorInterior> kellyGrid(const Task& task, const PolarCells& cells, const RunControl& run) {
  if (cells.isOneSided) return std::make_unique<OneSidedGrid>(task, cells, run);
  return std::make_unique<KellyGrid>(task, cells, run);
}

}  // namespace scatterwave::transient
