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
  // What a difference from the rung below says of the error of this one.
  [[nodiscard]] double weight() const { return spheroid_ ? 1 : 3; }

  // Told the relative error of this rung, infinite if unknown, it moves to the next or returns false.
  bool climb(double error);
  void record(Report& report) const;

 private:
  [[nodiscard]] int step() const;

  const Settings& settings_;
  bool spheroid_;
  FirstGuess guess_;
  Attempt attempt_;
  int rung_ = 0;
  int sincePrecision_ = 0;  // rungs since the precision last rose
  double lastError_ = 0;
  Obstacle obstacle_ = Obstacle::None;
};

}  // namespace scatterwave
