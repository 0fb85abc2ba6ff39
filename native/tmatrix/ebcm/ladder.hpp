// Rising resolutions, for results that converge later than the cross sections and are judged by successive solves.
#pragma once

#include "tmatrix/ebcm/ebcm.hpp"

namespace scatterwave {

class Ladder {
 public:
  // The first rung has `order`, unless the settings fix it, and a precision of at least `parts`.
  Ladder(const Shape& shape, const Optics& optics, const Settings& settings, int order, int parts);

  [[nodiscard]] int rung() const { return rung_; }
  // With every degree of T kept.
  [[nodiscard]] Resolution resolution(int firstM) const;
  // What multiplies this relative difference from the rung below, to give the error of this rung.
  [[nodiscard]] double weight(double difference) const;

  // Told that difference and the resulting error, infinite on the first rung, it moves to the next or returns false.
  bool climb(double difference, double error);
  void record(Report& report) const;

 private:
  [[nodiscard]] int step() const;
  [[nodiscard]] bool rateKnown() const { return sincePrecision_ >= 2 && lastDifference_ > 0; }

  const Settings& settings_;
  bool spheroid_;
  bool edges_;
  FirstGuess guess_;
  Attempt attempt_;
  int rung_ = 0;
  int sincePrecision_ = 0;  // rungs since the precision last rose
  double lastDifference_ = 0;
  Obstacle obstacle_ = Obstacle::None;
};

}  // namespace scatterwave
