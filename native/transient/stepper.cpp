#include "transient/stepper.hpp"

namespace scatterwave::transient {
namespace {

// The least radius of the region where Taylor's series is stable, in the left half plane.
double reachOf(int order) { return order == 4 ? 2.6 : 3.37; }

// Newmark's family is stable while ωΔt is below 1/√(γ/2 − β), and Adams and Bashforth's method on the real axis to 1.
Pace secondOrderPace(System& system, double longest) {
  const Stepping& stepping = system.task.stepping;
  const double excess = stepping.gamma / 2 - stepping.beta, local = system.radiation.localRadius();
  double limit = excess > 1e-12 ? 1 / std::sqrt(excess * system.fastestRates()[0]) : HUGE_VAL, safe = 0.9 * limit;
  if (stepping.memory == Stepping::kAdams) {
    limit = std::min(limit, 1 / system.radiation.modalRadius());
    safe = std::min(safe, 0.5 / system.radiation.modalRadius());
  }
  // The local rungs hardly damp their fastest waves, which all but the implicit coupling amplify.
  if (local > 0 && (stepping.memory != Stepping::kTrapezoid || stepping.beta == 0))
    safe = std::min(safe, std::pow(local, system.task.localDepth > 1 ? -4.0 / 3 : -1));
  return {2, stepping.forcedStep > 0 ? stepping.forcedStep : std::min({safe, longest, stepping.orders[0].second}),
          limit};
}

}  // namespace

// An eigenvalue of M ü + C u̇ + K u = 0 is no larger than the fastest oscillation, or than the fastest decay.
Pace Pace::of(System& system, double longest) {
  const Stepping& stepping = system.task.stepping;
  if (!stepping.isTaylor()) return secondOrderPace(system, longest);
  const auto [square, decay] = system.fastestRates();
  const double memory = std::max(system.radiation.modalRadius(), system.radiation.localRadius());
  const double fastest = std::max(memory, std::hypot(std::max(std::sqrt(square), decay), 0.7 * memory));
  Pace best{1, 0, 0};
  for (const auto& [order, accurate] : stepping.orders) {
    const double limit = reachOf(order) / fastest, step = std::min({0.95 * limit, accurate, longest});
    if (stepping.forcedStep > 0) best = {order, stepping.forcedStep, limit};
    if (stepping.forcedStep > 0 && best.step <= std::min(limit, accurate)) break;
    if (stepping.forcedStep == 0 && step / order > best.step / best.order) best = {order, step, limit};
  }
  return best;
}

}  // namespace scatterwave::transient
