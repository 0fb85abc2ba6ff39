// Methods in time.
#pragma once

#include "transient/system.hpp"

namespace scatterwave::transient {

struct Pace {
  int order;
  double step;
  double limit;  // of stability; infinite if there is none

  // The fastest that is stable and accurate, and no longer than `longest`; or that with the step that is forced.
  static Pace of(System& system, double longest = HUGE_VAL);
  [[nodiscard]] int stages() const { return order == 2 ? 1 : order; }
};

class Stepper {
 public:
  // Both begin the system's run from `state`.
  static std::unique_ptr<Stepper> taylor(System& system, State& state, const Pace& pace);
  static std::unique_ptr<Stepper> newmark(System& system, State& state, const Pace& pace);
  static std::unique_ptr<Stepper> of(System& system, State& state, const Pace& pace) {
    return (pace.order > 2 ? taylor : newmark)(system, state, pace);
  }

  virtual ~Stepper() = default;
  virtual void advance(State& state) = 0;
};

}  // namespace scatterwave::transient
