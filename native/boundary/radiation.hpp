// The condition for a scalar field. Its load is the weights times ∂u/∂r, as boundary/memory_kernel.hpp has it.
#pragma once

#include <functional>

#include "boundary/condition.hpp"
#include "boundary/memory_kernel.hpp"

namespace scatterwave::boundary {

// One matrix and its transpose, without which the boundary could feed energy in.
class Projection {
 public:
  virtual ~Projection() = default;
  // The means of u times each mode.
  virtual void analyse(const double* u, double* modes) = 0;
  // Adds the integrals of each node's function times that sum of modes.
  virtual void addLoad(const double* modes, double* load) = 0;
};

// The rungs of the ladder as fields on the rim, with no transform:
//   dvⱼ/dt = ((j − ½)² − ν²) vⱼ₋₁/4 − j vⱼ + vⱼ₊₁,  v₀ = 2u,  ν² = (d − 2)²/4 − Δ.
// With p rungs it is the condition of Bayliss and Turkel (1980) of the order p + 1.
struct LocalRungs {
  int dimension = 2, depth = 0;
  Reals weights;                                          // of the nodes
  std::function<void(const double*, double*)> laplacian;  // −Δ, at each node
};

// A bound on the eigenvalues of so many rungs. `laplacian` sets its second list to −Δ of its first.
double radiusOfRungs(int depth, std::size_t nodes, const std::function<void(const double*, double*)>& laplacian);

class Radiation final : public Condition {
 public:
  // `degrees` has that of each mode. One beyond the kernels has no memory.
  Radiation(std::span<const MemoryKernel> kernels, std::vector<int> degrees, Projection& projection, LocalRungs local);

  [[nodiscard]] std::size_t size() const override { return starts_.back() + local_.depth * local_.weights.size(); }
  [[nodiscard]] double modalRadius() const override;
  [[nodiscard]] double localRadius() override;
  void keepPast(double step, int timesInStep) override;
  void remember() override;

  void drive(const double* u, double* rate) override;
  void addRate(const double* w, double* rate) override;
  void addLoad(const double* u, const double* v, const double* w, double* load) override;
  void addLocalProduct(double damping, double stiffness, const double* x, double* y) override;
  [[nodiscard]] Reals dampingDiagonal() const override { return local_.weights; }
  // The local rungs are swept upwards.
  void solve(double h, double* w, Reals guess, bool sweepsOnce) override;
  // For one local rung at most.
  void addResponse(double h, const double* u, double factor, double* load) override;

 private:
  // How one degree's poles forget: dq/dt = z q + u(t) − exp(z lag) u(t − lag).
  struct Forgetting {
    std::size_t calls = 0;
    Reals input;
  };

  [[nodiscard]] const MemoryKernel& kernelOf(std::size_t mode) const {
    return degrees_[mode] < std::ssize(kernels_) ? kernels_[degrees_[mode]] : none_;
  }
  // to += factor × the coupling of rung j to `from`.
  void addCoupling(int j, const double* from, double factor, double* to);

  std::span<const MemoryKernel> kernels_;
  MemoryKernel none_;
  std::vector<int> degrees_;
  Projection& projection_;
  LocalRungs local_;
  std::vector<std::size_t> starts_{0};
  Reals modes_, outputs_, scratch_;
  std::vector<Forgetting> forgetting_;
  std::vector<Reals> past_;  // a ring for each mode
  std::size_t calls_ = 0;
  // By degree, for the last h.
  Reals responses_;
  double responseStep_ = 0;
};

}  // namespace scatterwave::boundary
