#include "transient/sound.hpp"

#include "special/pade.hpp"
#include "transient/sound_drives.hpp"

namespace scatterwave::transient {
namespace {

template <class Item>
std::vector<Item> repeated(const std::vector<Item>& items, std::size_t times) {
  std::vector<Item> all;
  for (std::size_t i = 0; i < times; ++i) all.insert(all.end(), items.begin(), items.end());
  return all;
}

class Sound final : public Model {
 public:
  Sound(const Task& task, const Interior& interior, std::span<const boundary::MemoryKernel> kernels,
        const RunControl& run)
      : task_(task),
        interior_(interior),
        run_(run),
        projection_(interior.projection()),
        radiation_(kernels, repeated(task.modes.degrees(), interior.terms()), *projection_,
                   {task.dimension(), task.localDepth,
                    repeated(weightsOfNodes(interior.rim()), interior.size() / interior.nodes()),
                    task.localDepth > 0 ? interior.rimLaplacian() : nullptr}) {
    fixed = interior.zeros();
    rim = interior.placesOf(interior.rim().nodes, true);
    for (int number = 0; const Wall& wall : task.walls) {
      const Patch patch = interior.wall(number++, {});
      const Reals weights = weightsOfNodes(patch);
      for (std::size_t i = 0; const int place : interior.placesOf(patch.nodes, true)) {
        const double weight = weights[i++ % weights.size()];
        if (wall.isSoft) fixed.push_back(place);
        if (wall.damping != 0 || wall.spring != 0)
          walls_.push_back({place, wall.damping * weight, wall.spring * weight});
      }
    }
    for (int number = 0; number < std::ssize(task.sources); ++number) {
      if (task.sources[number].kind == Source::kNonlinear) reactions.emplace_back(task, number, interior, run);
    }
  }

  [[nodiscard]] const Matrices& matrices() const override { return interior_; }
  [[nodiscard]] boundary::Condition& condition() override { return radiation_; }

  void addLosses(double damping, const double* v, double stiffness, const double* u, double* y) const override {
    for (const Spring& wall : walls_)
      y[wall.place] += damping * wall.damping * v[wall.place] + stiffness * wall.stiffness * u[wall.place];
  }
  void addLossDiagonal(double factor, double* diagonal) const override {
    for (const Spring& wall : walls_) diagonal[wall.place] += factor * wall.damping;
  }
  [[nodiscard]] bool isDampingDiagonal() const override { return true; }

  [[nodiscard]] std::vector<Drive> drives(bool starts) const override {
    return drivesOf(task_, interior_, starts, run_);
  }
  void addInitialData(Reals& u, Reals& v) const override { transient::addInitialData(task_, interior_, u, v, run_); }

  [[nodiscard]] Reals modesOf(Reals values) override {
    const std::size_t count = task_.modes.size();
    Reals modes(count * interior_.terms());
    const std::span<const double> factors = interior_.rimCorrection();
    for (std::size_t i = 0; !factors.empty() && i < values.size(); ++i) values[i] *= factors[i % factors.size()];
    projection_->analyse(values.data(), modes.data());
    for (std::size_t i = 0; interior_.terms() > 1 && i < count; ++i)
      modes[i] = padeSum(&modes[i], count, interior_.terms());
    modes.resize(count);
    return modes;
  }

  [[nodiscard]] Probe probeAt(boundary::Quantity /*quantity*/, std::span<const Vector> points) const override {
    Stencils stencils = interior_.stencilsAt(points);
    std::vector<bool> isFound = stencils.isFound;
    return {std::move(isFound), [this, stencils = std::move(stencils)](const double* u, const double*) {
              return interior_.valuesAt(stencils, u);
            }};
  }

 private:
  struct Spring {
    int place;
    double damping, stiffness;
  };

  const Task& task_;
  const Interior& interior_;
  const RunControl& run_;
  std::unique_ptr<boundary::Projection> projection_;
  boundary::Radiation radiation_;
  std::vector<Spring> walls_;
};

}  // namespace

std::unique_ptr<Model> soundOn(const Task& task, const Interior& interior,
                               std::span<const boundary::MemoryKernel> kernels, const RunControl& run) {
  return std::make_unique<Sound>(task, interior, kernels, run);
}

}  // namespace scatterwave::transient
