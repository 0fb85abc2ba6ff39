// The spherical components of the displacement lie together, half a cell off the poles. Each corner of a cell takes the
// strain from the two edges that meet there. The sum of their energies gives the centred stencil: three points for a
// second derivative, with its coefficient between them, and four for a mixed one. It is symmetric up to the walls.
#include "transient/vector/polar.hpp"

namespace scatterwave::transient {
namespace {

class KellyGrid final : public PolarInterior {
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

}  // namespace

std::unique_ptr<VectorInterior> kellyGrid(const Task& task, const PolarCells& cells, const RunControl& run) {
  return std::make_unique<KellyGrid>(task, cells, run);
}

}  // namespace scatterwave::transient
