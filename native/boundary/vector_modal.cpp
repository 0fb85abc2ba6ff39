// With the potentials of boundary/potentials.hpp and μ = c², the traction on a solid's rim is
//   T_r = Ä + 2μ (g u_U − 2u_r),  T_U = −B̈ + 2μ (g u_r − u_U),  T_V = −c u̇_V + μ (K∗u_V − 2u_V).
// For light, u is the integral of E in time and the load is r̂ × H. That is the same with c = 1 and without the terms in
// 2μ. The state is z = M² y, for then ÿ = z + MJu + Ju̇, whose last term is the dashpot.
#include "boundary/potentials.hpp"
#include "boundary/vector_condition.hpp"

namespace scatterwave::boundary {
namespace {

// The states of one multipole: z, and then those of the kernel for V.
class Memory {
 public:
  Memory(const MemoryKernel& kernel, int degree, const Surroundings& outside)
      : potentials_(kernel, degree, outside),
        still_(potentials_.stillDirections()),
        own_(potentials_.size()),
        shear_(outside.shear) {
    for (int k = 0; k < 2; ++k) {
      Reals input(own_);
      potentials_.addInput(1 - k, k, input.data());
      for (int power = 0; power < 2; ++power) {
        const Reals last = std::exchange(input, Reals(own_));
        potentials_.addRate(last.data(), input.data());
      }
      for (int state = 0; const double factor : input) inputs_.append(state++, factor);
      inputs_.endRow();
    }
    const double c = shear_;
    if (outside.isElastic) springs_ = {1 - 4 * c * c, std::sqrt(degree * (degree + 1.0)) * c * (2 * c - 1), -2 * c * c};
  }

  [[nodiscard]] std::size_t size() const { return own_ + kernel().size(); }

  void addInput(const double* u, double* rate) const {
    for (int k = 0; k < 2; ++k) inputs_.addRow(k, u[k], rate);
    kernel().addInput(shear_ * u[2], rate + own_);
  }

  // z has no part in the Jordan block but for rounding, which is damped here.
  void addRate(const double* w, double* rate) const {
    potentials_.addRate(w, rate);
    for (const Reals& still : still_) addScaled(-inner(still.data(), w, own_), still, rate);
    kernel().addRate(w + own_, rate + own_, shear_);
  }

  void solve(double h, double* w) {
    potentials_.solve(h, w);
    for (const Reals& still : still_) addScaled(-inner(still.data(), w, own_), still, w);
    kernel().solve(shear_ * h, w + own_);
  }

  void addOutput(const double* w, double factor, double* load) const {
    load[0] += factor * w[0];
    load[1] -= factor * w[1];
    load[2] += factor * shear_ * shear_ * kernel().outputOf(w + own_);
  }

  void addSprings(const double* u, double factor, double* load) const {
    const auto [radial, mixed, tangential] = springs_;
    load[0] += factor * (radial * u[0] + mixed * u[1]);
    load[1] += factor * (mixed * u[0] + tangential * u[1]);
    load[2] += factor * tangential * u[2];
  }

 private:
  [[nodiscard]] const MemoryKernel& kernel() const { return potentials_.kernel(); }

  Potentials potentials_;
  std::vector<Reals> still_;
  std::size_t own_;
  double shear_;
  Sparse inputs_;  // M²J, transposed
  std::array<double, 3> springs_{};
};

class Modal final : public VectorCondition {
 public:
  explicit Modal(const Setting& setting) : VectorCondition(setting), loads_(multipoles_.coefficients()) {
    for (const MemoryKernel& kernel : setting.kernels) {
      memories_.emplace_back(kernel, static_cast<int>(memories_.size()), multipoles_.outside());
      radius_ = std::max(radius_, kernel.radius + 1);
    }
    forEach([this](Memory& memory, std::size_t, std::size_t) { size_ += memory.size(); });
  }

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] double modalRadius() const override { return radius_; }

  void drive(const double* u, double* rate) override {
    if (size_ == 0) return;
    std::fill_n(rate, size_, 0);
    const Reals& own = coefficientsOf(u);
    forEach([&](Memory& memory, std::size_t at, std::size_t state) { memory.addInput(&own[at], rate + state); });
  }

  void addRate(const double* w, double* rate) override {
    forEach([&](Memory& memory, std::size_t, std::size_t state) { memory.addRate(w + state, rate + state); });
  }

  void addLoad(const double* u, const double* v, const double* w, double* load) override {
    setSprings(u, 1);
    forEach([&](Memory& memory, std::size_t at, std::size_t state) { memory.addOutput(w + state, 1, &loads_[at]); });
    finish(v, -1, load);
  }

  void addLocalProduct(double damping, double stiffness, const double* x, double* y) override {
    if (stiffness == 0 || !multipoles_.outside().isElastic) return VectorCondition::addLocalProduct(damping, 0, x, y);
    setSprings(x, -stiffness);
    finish(x, damping, y);
  }

  void solve(double h, double* w, Reals /*guess*/, bool /*sweepsOnce*/) override {
    forEach([&](Memory& memory, std::size_t, std::size_t state) { memory.solve(h, w + state); });
  }

  void addResponse(double h, const double* u, double factor, double* load) override {
    Reals w(size_);
    drive(u, w.data());
    solve(h, w.data(), {}, false);
    std::ranges::fill(loads_, 0);
    forEach([&](Memory& memory, std::size_t at, std::size_t state) {
      memory.addOutput(&w[state], h * factor, &loads_[at]);
    });
    finish(u, 0, load);
  }

 private:
  // Calls use(memory, first coefficient, first state) for each multipole that has one.
  template <class Use>
  void forEach(Use use) {
    std::size_t at = 0, state = 0;
    for (const int degree : multipoles_.degrees()) {
      if (degree < std::ssize(memories_)) {
        use(memories_[degree], at, state);
        state += memories_[degree].size();
      }
      at += 3;
    }
  }

  void setSprings(const double* u, double factor) {
    std::ranges::fill(loads_, 0);
    if (size_ == 0 || !multipoles_.outside().isElastic) return;
    const Reals& own = coefficientsOf(u);
    forEach([&](Memory& memory, std::size_t at, std::size_t) { memory.addSprings(&own[at], factor, &loads_[at]); });
  }

  // Adds the multipoles' loads, and so much of the dashpot.
  void finish(const double* v, double damping, double* load) {
    Values& values = dashpotOf(v, damping);
    if (size_ > 0) addSynthesis(loads_, values);
    addRimLoad(values, load);
  }

  std::vector<Memory> memories_;  // by degree
  std::size_t size_ = 0;
  double radius_ = 0;
  Reals loads_;
};

}  // namespace

std::unique_ptr<VectorCondition> VectorCondition::modal(const Setting& setting) {
  return std::make_unique<Modal>(setting);
}

}  // namespace scatterwave::boundary
