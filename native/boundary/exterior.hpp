// The field outside the unit circle or sphere, from its modes there as they come in. Its memory does not grow in time.
#pragma once

#include "boundary/history.hpp"
#include "boundary/modes.hpp"

namespace scatterwave::boundary {

// It gets u at `direction`/`nearness`; or, if the nearness is 0, the limit of r^((d − 1)/2) u.
struct Receiver {
  Vector direction;
  double nearness;
  double delay;  // a time of the receiver's, less the time at which that signal leaves the rim
  std::span<const double> times;
  double* values;  // zero at first
};

class Exterior {
 public:
  // First-order filters in series, which cost the same at any distance. `horizon` is the length of the run.
  static std::unique_ptr<Exterior> byCascade(const Modes& modes, std::vector<Receiver> receivers, double horizon,
                                             double accuracy, const RunControl& run);
  // The differences of Thompson and Huan (2000) along each radius, in time steps of `step`.
  static std::unique_ptr<Exterior> byMarching(const Modes& modes, std::vector<Receiver> receivers, double horizon,
                                              double accuracy, double step, const RunControl& run);

  virtual ~Exterior() = default;
  // Over the next span of time.
  virtual void advance(const History& modes, double from, double to) = 0;
  [[nodiscard]] virtual bool isDone() const = 0;
};

}  // namespace scatterwave::boundary
