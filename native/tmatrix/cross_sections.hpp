// Cross sections from the T-matrix of a group of azimuthal orders, and how far they can differ between two matrices.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "tmatrix/plane_wave.hpp"

namespace scatterwave {

// Plane waves in the particle's frame. The plane through the axis and the direction of travel is a mirror plane, so
// a cross section is that of the θ polarisation times its share of the intensity, plus that of the φ polarisation.
struct Incidence {
  std::vector<double> cosines, sines, thetaShares;

  [[nodiscard]] int count() const { return static_cast<int>(cosines.size()); }
};

// Times k². Entry 0 of each list is the orientation average, and entry 1 + j is for incident wave j.
template <class T>
struct CrossSections {
  std::vector<T> extinction, scattering;
};

// One number for each output that must meet the tolerance: a size, or an absolute error.
struct PerOutput {
  enum Output : std::uint8_t { kAverageExtinction, kAverageScattering, kFixedExtinction, kFixedScattering, kCount };
  std::array<double, kCount> values{};

  PerOutput& operator+=(const PerOutput& other);
  friend PerOutput operator+(PerOutput a, const PerOutput& b) { return a += b; }
  friend PerOutput operator*(PerOutput a, double factor);
  // The largest ratio to `sizes`; infinite if any is not a number.
  [[nodiscard]] double relativeTo(const PerOutput& sizes) const;
};

// The largest magnitude in each output.
PerOutput sizesOf(const CrossSections<double>& sections);

// A T-matrix, with what it scatters from each incident wave.
struct Response {
  GroupMatrix t;
  Table<Complex<Pack>> scattered;
};

class CrossSectionGauge {
 public:
  explicit CrossSectionGauge(const Incidence& incidence);

  // Fills in response.scattered from response.t.
  void illuminate(Response& response);
  // The contribution of each azimuthal order, with that of −m.
  void measure(const Response& response, CrossSections<Pack>& sections);
  // Bounds the change in each output from one to the other, term by term, so that no lucky cancellation hides it.
  // The error of extinction includes that of scattering, as their difference is absorption.
  PerOutput distance(const Response& a, const Response& b);

 private:
  struct Probe {
    int wave;
    PlaneWaveTable::Polarization polarization;
    double share;
  };
  const PlaneWaveTable& tableFor(const GroupMatrix& t);

  const Incidence& incidence_;
  std::vector<Probe> probes_;
  std::map<int, PlaneWaveTable> tables_;  // by first azimuthal order
};

}  // namespace scatterwave
