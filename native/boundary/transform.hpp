// The modes at scattered points of the circle or the sphere.
#pragma once

#include "boundary/modes.hpp"

namespace scatterwave::boundary {

class Transform {
 public:
  // A stored table; the harmonics' recurrences, with no storage; or FFTs on a grid, from which points are interpolated.
  enum Way : std::uint8_t { kStored, kRecurrence, kGrid };

  // A grid has an error of about `accuracy`.
  static std::unique_ptr<Transform> at(std::vector<Vector> directions, const Modes& modes, Way way, double accuracy,
                                       const RunControl& run);
  // For points of a meridian in the plane z = 0. Its values are those of each Fourier term in turn.
  static std::unique_ptr<Transform> onMeridian(std::span<const Vector> directions, const Modes& modes);

  virtual ~Transform() = default;
  virtual void synthesise(const double* modes, double* values) = 0;
  // Adds the transpose of that.
  virtual void addSums(const double* values, double* modes) = 0;
};

}  // namespace scatterwave::boundary
