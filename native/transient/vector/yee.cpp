// E lies along the edges of the cells and H = −curl u across their faces, so central differences in u are Yee's
// leapfrog. An unknown is the integral of u along its edge; for the part about the axis, along one radian. The last
// half cell ends on the rim, where the condition gives H.
#include "transient/vector/polar.hpp"

namespace scatterwave::transient {
namespace {

class YeeGrid final : public PolarInterior {
 public:
  YeeGrid(const Task& task, const PolarCells& cells, const RunControl& run)
      : PolarInterior(task, cells, {{{0.5, 0}, {0, 0.5}, {0, 0}}}, run) {
    place();
    stiffness_ = Stiffness(each_);
    const auto& [out, down, round] = lattices_;
    const auto addFace = [this](double i, double j, double area, const Difference& circulation) {
      stiffness_.add(volumeAt(i, j) / (area * area), circulation, circulation);
    };
    for (int j = 0; j <= cells.around; ++j, run.poll()) {
      const bool isPole = j % cells.around == 0;
      for (int i = 0; i <= cells.across; ++i) {
        if (i < cells.across && j < cells.around) {
          addFace(i + 0.5, j + 0.5, radiusAt(i + 0.5) * step_ * turn_,
                  {{down.at(i + 1, j), 1}, {down.at(i, j), -1}, {out.at(i, j + 1), -1}, {out.at(i, j), 1}});
        }
        if (i < cells.across && !isPole) {
          addFace(i + 0.5, j, positionAt(i + 0.5, j).y * step_,
                  {{round.at(i + 1, j), 1}, {round.at(i, j), -1}, {out.at(i, j), 0, 1}});
        }
        if (j < cells.around) {
          addFace(i, j + 0.5, radiusAt(i) * radiusAt(i) * bandOf(j, j + 1) / (2 * kPi),
                  {{round.at(i, j + 1), 1}, {round.at(i, j), -1}, {down.at(i, j), 0, 1}});
        }
        if (isPole) axis_.push_back({round.at(i, j), -1, -1, {}});
        if (isPole && i < cells.across) axis_.push_back({out.at(i, j), 0, 0, {}});
      }
    }
    stiffness_.finish();
    finish(std::min(step_, cells.inner * turn_));
  }

  [[nodiscard]] Anchors loadsOn(int /*wall*/, const Region& /*region*/) const override { return {}; }
  [[nodiscard]] Anchors valuesOn(int /*wall*/, const Region& /*region*/) const override { return ring(1); }
  [[nodiscard]] Contrast contrast() const override { return {}; }
  [[nodiscard]] boundary::RimGrid rim() const override { return rimFrom(1); }

 private:
  [[nodiscard]] double lengthOf(int component, double r, double theta) const override {
    return component == 0 ? step_ : component == 1 ? r * turn_ : r * std::sin(theta);
  }
};

}  // namespace

std::unique_ptr<VectorInterior> yeeGrid(const Task& task, const PolarCells& cells, const RunControl& run) {
  return std::make_unique<YeeGrid>(task, cells, run);
}

}  // namespace scatterwave::transient
