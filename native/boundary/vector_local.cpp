// The local sequence for light (Hagstrom and Lau, 2007). The rungs of boundary/radiation.hpp are tangential fields
// ∇ψⱼ + r̂ × ∇φⱼ, so that only scalars are differentiated. With u the integral of E, and Δ the Laplacian on the rim,
//   dφ₁/dt = ½ curl u − φ₁ + φ₂,  dψ₁/dt = ½ div(u + ∇π) − ψ₁ + ψ₂,  dπ/dt = ψ₁,
//   dφⱼ/dt = ¼ (j(j − 1) + Δ) φⱼ₋₁ − jφⱼ + φⱼ₊₁, and ψⱼ alike.
// The load is r̂ × ∇φ₁ − ∇ψ₁ − u̇.
#include "boundary/radiation.hpp"
#include "boundary/vector_condition.hpp"

namespace scatterwave::boundary {
namespace {

constexpr int kMostSweeps = 300;
constexpr double kPole = 1e-13;

// Its states are π, then ψⱼ and φⱼ for each rung, then for each multipole the rungs above the first for U and for V.
class Local final : public VectorCondition {
 public:
  Local(const Setting& setting, int depth)
      : VectorCondition(setting),
        depth_(depth),
        each_(grid_.nodes.size()),
        count_(each_ * orders_.size()),
        size_(count_ * (1 + 2 * depth)),
        field_(orders_.size() * grid_.points.size()),
        coefficients_(multipoles_.coefficients()) {
    for (const MemoryKernel& kernel : setting.kernels) tails_.push_back(kernel.aboveFirstRung());
    for (const int degree : multipoles_.degrees()) size_ += 2 * tailOf(degree).size();
    // As in the volume, m/ρ stops at what the nearest node to a pole has for m = 2.
    double nearest = HUGE_VAL;
    for (const Vector& node : grid_.nodes) nearest = std::min(nearest, node.y > kPole ? node.y : HUGE_VAL);
    for (const int m : orders_) {
      for (std::size_t i = 0; i < each_; ++i) {
        const double share = m > 2 ? std::min(1.0, 2 * grid_.nodes[i].y / (m * nearest)) : 1;
        inverseAreas_.push_back(
            grid_.areas[i] > 0 && (m == 0 || grid_.nodes[i].y > kPole) ? share * share / grid_.areas[i] : 0);
      }
    }
  }

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] double modalRadius() const override { return tails_.empty() ? 0 : tails_.back().radius; }

  [[nodiscard]] double localRadius() override {
    return radiusOfRungs(depth_, count_, [this](const double* x, double* y) {
      std::fill_n(y, count_, 0);
      addLaplacian(x, -1, y);
    });
  }

  void drive(const double* u, double* rate) override {
    std::fill_n(rate, size_, 0);
    addParts(valuesOf(u), -0.5, rate + count_);
  }

  void addRate(const double* w, double* rate) override {
    addScaled(1, {w + count_, count_}, rate);
    addLaplacian(w, 0.5, rate + count_);
    for (int rung = 0; rung < 2 * depth_; ++rung) {
      const int j = 1 + rung / 2;
      const std::size_t at = (1 + rung) * count_;
      addScaled(-j, {w + at, count_}, rate + at);
      if (j < depth_) addScaled(1, {w + at + 2 * count_, count_}, rate + at);
      if (j == 1) continue;
      addScaled(rungOf(3, j), {w + at - 2 * count_, count_}, rate + at);
      addLaplacian(w + at - 2 * count_, 0.25, rate + at);
    }
    if (!tails_.empty()) addTails(w, rate);
  }

  void addLoad(const double* /*u*/, const double* v, const double* w, double* load) override {
    Values& values = dashpotOf(v, -1);
    addField(w + count_, -1, values);
    addRimLoad(values, load);
  }

  void solve(double h, double* w, Reals guess, bool sweepsOnce) override {
    Reals next(size_);
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
      std::ranges::fill(next, 0);
      addRate(guess.data(), next.data());
      double change = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        const double own = w[i] + h * next[i];
        change = std::max(change, std::abs(own - std::exchange(guess[i], own)));
      }
      if (sweepsOnce || !(change > 1e-11 * largestOf(guess))) break;
    }
    std::ranges::copy(guess, w);
  }

  void addResponse(double /*h*/, const double* /*u*/, double /*factor*/, double* /*load*/) override {
    throw std::invalid_argument("local rungs take no implicit coupling");
  }

 private:
  [[nodiscard]] const MemoryKernel& tailOf(int degree) const {
    return degree < std::ssize(tails_) ? tails_[degree] : none_;
  }

  // Weighs the values, and adds `factor` times −div of them.
  void addSink(Values& values, double factor, double* rate) const {
    Reals load(count_);
    addIntegrals(grid_.gradient, values, each_, load.data());
    for (std::size_t field = 0; field < orders_.size(); ++field) {
      double* own = &load[field * each_];
      if (orders_[field] == 0) grid_.poles.condense(own);
      for (std::size_t i = 0; i < each_; ++i) own[i] *= inverseAreas_[field * each_ + i];
      if (orders_[field] == 0) grid_.poles.distribute(own);
    }
    addScaled(factor, load, rate);
  }

  void addLaplacian(const double* scalar, double factor, double* rate) {
    std::ranges::fill(field_, Vector{});
    grid_.gradient.addValues(orders_, each_, scalar, field_.data());
    addSink(field_, -factor, rate);
  }

  // r̂ × a gradient, or the transpose of that. On a meridian φ goes as the partner T̃, so there the amplitudes along θ
  // and φ change places.
  [[nodiscard]] Vector turned(std::size_t at, const Vector& v, bool isBack) const {
    const Vector& r = grid_.points[at % grid_.points.size()];
    if (!grid_.revolves) return isBack ? cross(v, r) : cross(r, v);
    return {-r.y * v.z, r.x * v.z, r.x * v.y - r.y * v.x};
  }

  // values += sign ∇ψ + r̂ × ∇φ
  void addField(const double* rung, double sign, Values& values) const {
    for (int part = 0; part < 2; ++part) {
      Values own(values.size());
      grid_.gradient.addValues(orders_, each_, rung + part * count_, own.data());
      for (std::size_t at = 0; at < own.size(); ++at)
        values[at] = values[at] + (part == 0 ? own[at] * sign : turned(at, own[at], false));
    }
  }

  // The transpose of that, over the nodes' weights.
  void addParts(Values& values, double factor, double* rung) const {
    Values back(values.size());
    for (std::size_t at = 0; at < back.size(); ++at) back[at] = turned(at, values[at], true);
    addSink(values, factor, rung);
    addSink(back, factor, rung + count_);
  }

  // The second rung of each multipole, from the first.
  void addTails(const double* w, double* rate) {
    std::ranges::fill(field_, Vector{});
    addField(w + count_, 1, field_);
    analyse(field_, coefficients_.data());
    std::size_t state = count_ * (1 + 2 * depth_);
    for (std::size_t at = 0; at < coefficients_.size(); ++at) {
      const int n = multipoles_.degrees()[at / 3];
      const MemoryKernel& tail = at % 3 == 0 ? none_ : tailOf(n);
      tail.addRate(w + state, rate + state);
      tail.addInput(coefficients_[at], rate + state);
      coefficients_[at] = tail.size() == 0 ? 0 : tail.outputOf(w + state) / (n * (n + 1.0));
      state += tail.size();
    }
    std::ranges::fill(field_, Vector{});
    addSynthesis(coefficients_, field_);
    addParts(field_, 1, rate + count_);
  }

  int depth_;
  std::size_t each_, count_, size_;  // scalars in a field, and in all; and states
  std::vector<MemoryKernel> tails_;
  MemoryKernel none_;
  Values field_;
  Reals coefficients_, inverseAreas_;
};

}  // namespace

std::unique_ptr<VectorCondition> VectorCondition::local(const Setting& setting, int depth) {
  return std::make_unique<Local>(setting, depth);
}

}  // namespace scatterwave::boundary
