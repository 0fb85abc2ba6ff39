#include "transient/vector/model.hpp"

#include "boundary/vector_condition.hpp"
#include "transient/vector/drives.hpp"
#include "transient/vector/readout.hpp"

namespace scatterwave::transient {
namespace {

class Vectors final : public Model {
 public:
  Vectors(const Task& task, const VectorInterior& interior, std::span<const boundary::MemoryKernel> kernels,
          const RunControl& run)
      : task_(task),
        interior_(interior),
        run_(run),
        grid_(interior.rim()),
        room_(run.memory, (250.0 + 50 * interior.azimuths().fields()) * static_cast<double>(grid_.points.size())) {
    const boundary::VectorCondition::Setting setting{grid_,          *task.multipoles,      kernels,
                                                     task.transform, task.kernels.accuracy, run};
    condition_ = task.localDepth > 0 ? boundary::VectorCondition::local(setting, task.localDepth)
                                     : boundary::VectorCondition::modal(setting);
    fixed = interior.fixed();
    rim = interior.inAllFields(grid_.places);
  }

  [[nodiscard]] const Matrices& matrices() const override { return interior_; }
  [[nodiscard]] boundary::Condition& condition() override { return *condition_; }

  void addLosses(double damping, const double* v, double /*stiffness*/, const double* /*u*/, double* y) const override {
    if (damping != 0) interior_.addLoss(damping, v, y);
  }
  void addLossDiagonal(double factor, double* diagonal) const override { interior_.addLossDiagonal(factor, diagonal); }
  [[nodiscard]] bool isDampingDiagonal() const override { return interior_.isDampingDiagonal(); }

  [[nodiscard]] std::vector<Drive> drives(bool /*starts*/) const override { return drivesOf(task_, interior_, run_); }

  [[nodiscard]] Reals modesOf(Reals onRim) override { return condition_->coefficientsOf(onRim.data()); }
  [[nodiscard]] Probe probeAt(boundary::Quantity quantity, std::span<const Vector> points) const override {
    return vectorProbe(task_, interior_, quantity, points, run_);
  }
  void complete(std::vector<Reals>& outputs) const override {
    for (std::size_t c = 0; const Channel& channel : task_.readout.channels)
      completeChannel(task_, interior_, channel, outputs[c++], run_);
  }

 private:
  const Task& task_;
  const VectorInterior& interior_;
  const RunControl& run_;
  boundary::RimGrid grid_;
  Reservation room_;
  std::unique_ptr<boundary::VectorCondition> condition_;
};

}  // namespace

std::unique_ptr<Model> vectorsOn(const Task& task, const VectorInterior& interior,
                                 std::span<const boundary::MemoryKernel> kernels, const RunControl& run) {
  return std::make_unique<Vectors>(task, interior, kernels, run);
}

bool hasSourceInMaterial(const Task& task, const VectorInterior& interior) {
  return std::ranges::any_of(task.rays, [&](const Ray& ray) {
    const Vector x = inMesh(task, ray.place);
    const Spot spot = ray.isPoint && length(x) < 1 ? interior.spotAt(x) : Spot();
    return !spot.samples.empty() &&
           (interior.mediumAt(spot, x) - Medium::of(task.multipoles->outside())).size() > task.kernels.accuracy;
  });
}

}  // namespace scatterwave::transient
