// The field outside the unit circle or sphere, from its modes there as they come in. Its memory does not grow in time.
#pragma once

#include "boundary/history.hpp"
#include "boundary/multipoles.hpp"

namespace scatterwave::boundary {

// What is taken of a field. The components of a strain are xx, yy, zz, yz, xz and xy.
enum class Quantity : std::uint8_t { kScalar, kVector, kRate, kCurl, kStrain };

inline std::size_t widthOf(Quantity quantity) {
  return quantity == Quantity::kScalar ? 1 : quantity == Quantity::kStrain ? 6 : 3;
}

// It gets u at `direction`/`nearness`; or, if the nearness is 0, the limit of r^((d − 1)/2) u.
struct Receiver {
  Vector direction;
  double nearness;
  double delay;  // a time of the receiver's, less the time at which a signal of the speed 1 leaves the rim
  std::span<const double> times;
  double* values;  // by component and then by time; zero at first
  Quantity quantity = Quantity::kScalar;
};

class Exterior {
 public:
  // First-order filters in series, which cost the same at any distance. `horizon` is the length of the run.
  static std::unique_ptr<Exterior> byCascade(const Modes& modes, const std::vector<Receiver>& receivers, double horizon,
                                             double accuracy, const RunControl& run);
  // The differences of Thompson and Huan (2000) along each radius, in time steps of `step`.
  static std::unique_ptr<Exterior> byMarching(const Modes& modes, std::vector<Receiver> receivers, double horizon,
                                              double accuracy, double step, const RunControl& run);
  // The cascade for a vector field, up to this `frequency`. A receiver of slopes has its position as its direction.
  static std::unique_ptr<Exterior> ofVectors(const Multipoles& multipoles, const std::vector<Receiver>& receivers,
                                             double frequency, const RunControl& run);

  virtual ~Exterior() = default;
  // Over the next span of time.
  virtual void advance(const History& modes, double from, double to) = 0;
  [[nodiscard]] virtual bool isDone() const = 0;
};

}  // namespace scatterwave::boundary
