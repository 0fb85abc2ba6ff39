// Cross sections from the T-matrix of a group of azimuthal orders, and how far they can differ between two matrices.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "tmatrix/plane_wave.hpp"

namespace scatterwave {

// Times k². Entry 0 of each list is the orientation average, and entry 1 + j is for incident wave j.
template <class T>
struct CrossSections {
  std::vector<T> extinction, scattering;
  T dispersion{};  // see Answer

  [[nodiscard]] int count() const { return static_cast<int>(extinction.size()); }
  void assign(int count, T value) {
    extinction.assign(count, value);
    scattering.assign(count, value);
    dispersion = value;
  }
};

// Adds the lanes from `first` up to, but without, `end`.
void addLanes(const CrossSections<Pack>& group, int first, int end, CrossSections<double>& total);

// Only the orientation average.
CrossSections<double> averageCrossSections(const TMatrix& t);

// One number for each output that must meet the tolerance: a size, or an absolute error.
struct PerOutput {
  // kMatrix is the Frobenius norm of T, and stays 0 unless the whole matrix is wanted.
  enum Output : std::uint8_t {
    kAverageExtinction,
    kAverageScattering,
    kFixedExtinction,
    kFixedScattering,
    kMatrix,
    kCount
  };
  std::array<double, kCount> values{};

  PerOutput& operator+=(const PerOutput& other);
  friend PerOutput operator+(PerOutput a, const PerOutput& b) { return a += b; }
  friend PerOutput operator*(PerOutput a, double factor);
  // The largest ratio to `sizes`; infinite if any is not a number.
  [[nodiscard]] double relativeTo(const PerOutput& sizes) const;
};

// The largest magnitude in each output.
PerOutput sizesOf(const CrossSections<double>& sections, bool wholeMatrix);

// A T-matrix, with what it scatters from each incident wave.
struct Response {
  GroupMatrix t;
  Table<Complex<Pack>> scattered;
};

class CrossSectionGauge {
 public:
  CrossSectionGauge(const Incidence& incidence, bool wholeMatrix);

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
    Polarization polarization;
    double share;
  };
  const PlaneWaveTable<>& tableFor(const GroupMatrix& t);

  const Incidence& incidence_;
  bool wholeMatrix_;
  std::vector<Probe> probes_;
  std::map<int, PlaneWaveTable<>> tables_;  // by first azimuthal order
};

}  // namespace scatterwave
