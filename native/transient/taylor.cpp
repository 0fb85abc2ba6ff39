// Taylor's series in time, of the order 4, 8 or 12; those are stable on the imaginary axis. Each derivative of the
// equation gives the next of u and w at the price of one product. Unlike Runge and Kutta's methods, which have the same
// stability, it keeps its order beside a wall whose data change in time.
#include "transient/stepper.hpp"

namespace scatterwave::transient {
namespace {

// Unknowns that a thread takes at once.
constexpr std::size_t kChunk = 16384;

class Taylor final : public Stepper {
 public:
  Taylor(System& system, State& state, const Pace& pace) : system_(system), order_(pace.order), step_(pace.step) {
    system.begin(state, step_, order_ + 2);
    system.radiation.keepPast(step_, order_);
    load_.resize(state.u.size());
    nextMemory_.resize(state.w.size());
  }

  void advance(State& state) override {
    const FlushToZero flush;
    now_ = state.u;
    next_ = state.v;
    memory_ = state.w;
    std::vector<Reals> rates, loads;
    double factor = 1;
    for (int k = 0; k < order_; ++k) {
      shareIf(load_.size() > kChunk, 2, system_.run, [&](std::size_t part) {
        if (part == 1) return system_.interior.addProduct(0, -1, now_.data(), load_.data());
        const FlushToZero own;
        const Reals onRim = system_.onRim(k, now_.data());
        loads.push_back(system_.rimLoad(onRim, rates.emplace_back(system_.onRim(k + 1, next_.data())), memory_.data()));
        system_.radiation.drive(onRim.data(), nextMemory_.data());
        system_.radiation.remember();
        system_.radiation.addRate(memory_.data(), nextMemory_.data());
      });
      system_.addLoads(k, now_.data(), next_.data(), loads.back(), load_.data());
      for (Reaction& reaction : system_.model.reactions)
        reaction.addDerivative(k, order_, state.time, step_, now_.data(), next_.data(), load_.data());
      factor *= step_ / (k + 1);
      addTerm(k + 2, factor, state);
      addScaled(factor, nextMemory_, state.w.data());
      now_.swap(next_);
      memory_.swap(nextMemory_);
    }
    if (!system_.task.readout.energyTimes.empty()) state.radiated -= integralOf(rates, loads);
    system_.nextStep();
    system_.constrain(0, state.u.data());
    system_.constrain(1, state.v.data());
    state.time = system_.time();
  }

 private:
  // Turns the load into the derivative of this order, in the place of the one two below it.
  void addTerm(int order, double factor, State& state) {
    const bool isLumped = system_.interior.isLumped();
    if (isLumped) system_.interior.condense(load_.data());
    if (!isLumped) {
      std::ranges::fill(now_, 0);
      system_.setFixed(order, now_.data());
      system_.solve({}, load_, now_);
    }
    shareIf(true, (load_.size() + kChunk - 1) / kChunk, system_.run, [&](std::size_t chunk) {
      const FlushToZero flush;
      const double* __restrict inverse = system_.inverseMass().data(), * __restrict rate = next_.data();
      double *__restrict load = load_.data(), *__restrict a = now_.data(), *__restrict u = state.u.data(), *__restrict v = state.v.data();
      const std::size_t first = chunk * kChunk, end = std::min(load_.size(), first + kChunk);
      for (std::size_t i = first; i < end && isLumped; ++i) a[i] = inverse[i] * load[i];
      std::fill(load + first, load + end, 0);
      addScaled(factor, {rate + first, rate + end}, u + first);
      addScaled(factor, {a + first, a + end}, v + first);
    });
    if (isLumped) system_.constrain(order, now_.data());
  }

  // Of the product of two series over the step.
  [[nodiscard]] double integralOf(const std::vector<Reals>& a, const std::vector<Reals>& b) const {
    double total = 0, outer = step_;
    for (int j = 0; j < order_; outer *= step_ / ++j) {
      double factor = outer;
      for (int k = 0; j + k < order_; factor *= step_ / ++k) total += factor * inner(a[j], b[k]) / (j + k + 1);
    }
    return total;
  }

  System& system_;
  int order_;
  double step_;
  // Two successive derivatives of u, and of w.
  Reals now_, next_, memory_, nextMemory_, load_;
};

}  // namespace

std::unique_ptr<Stepper> Stepper::taylor(System& system, State& state, const Pace& pace) {
  return std::make_unique<Taylor>(system, state, pace);
}

}  // namespace scatterwave::transient
