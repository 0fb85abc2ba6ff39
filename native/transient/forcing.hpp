// What drives a run. Each drive is sampled once a step, and its derivatives in time come from the polynomial through
// the nearest samples: no waveform and no function of the user's is ever differentiated by hand.
#pragma once

#include "transient/task.hpp"

namespace scatterwave::transient {

struct Drive {
  // A load; the values of unknowns that are fixed; or the incident wave, at the rim or everywhere.
  enum Target : std::uint8_t { kLoad, kFixed, kIncident, kStart };

  Target target;
  int derivative;  // of the samples, which it gives
  bool startsAtZero;
  std::vector<int> places;
  // False if all is zero; `values` is zero at first.
  std::function<bool(double time, double* values)> sample;

  // From now on it gives its sample at 0 times the waveform.
  void follow(const Waveform& waveform);
};

class Forcing {
 public:
  // For the derivatives below `count` at the times `start` + whole steps.
  Forcing(std::vector<Drive> drives, double start, double step, int count, const RunControl& run);

  void moveTo(std::int64_t step);
  // Calls use(place, value).
  template <class Use>
  void forEach(Drive::Target target, int derivative, Use use) const {
    for (const Track& track : tracks_) {
      if (track.drive.target != target || track.sounding == 0) continue;
      const double* values = &track.derivatives[derivative * track.drive.places.size()];
      for (const int place : track.drive.places) use(place, *values++);
    }
  }
  void add(Drive::Target target, int derivative, double* values) const {
    forEach(target, derivative, [values](int place, double value) { values[place] += value; });
  }
  // The largest sample of the present ones, each times factorAt(target, place).
  [[nodiscard]] double largest(const std::function<double(Drive::Target, int)>& factorAt) const;

 private:
  struct Track {
    Drive drive;
    Reals samples, derivatives, weights;
    std::int64_t next = INT64_MIN, offset = INT64_MIN;
    // For so many more samples, one of them is not zero.
    int sounding = 0;
  };

  void move(Track& track, std::int64_t step) const;

  double start_, step_;
  int count_, depth_;
  std::vector<Track> tracks_;
  Reservation room_;
};

}  // namespace scatterwave::transient
