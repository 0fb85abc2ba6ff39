// The angular functions that multiply each node's own: none, Fourier terms, or spherical harmonics. Each has a field
// of its own. Data are sampled at some angles, and `batch` values stand at each field or sample.
#pragma once

#include <optional>

#include "boundary/modes.hpp"

namespace scatterwave::transient {

class Angles {
 public:
  explicit Angles(const boundary::Terms& terms = {});
  // All modes of a circle or a sphere, with room for their products with a surface.
  explicit Angles(const boundary::Modes& modes);

  [[nodiscard]] int fields() const { return fields_; }
  [[nodiscard]] int samples() const { return grid_.points() * static_cast<int>(polar_.size()); }
  [[nodiscard]] const boundary::Terms& terms() const { return grid_.terms(); }
  [[nodiscard]] double azimuth(int sample) const { return grid_.angle(sample / static_cast<int>(polar_.size())); }
  [[nodiscard]] double polar(int sample) const { return polar_[sample % polar_.size()]; }
  // They add up to 1.
  [[nodiscard]] double weight(int sample) const { return weights_[sample % polar_.size()]; }

  // What is taken of a function: its value, or its slope on the unit circle or sphere along φ or θ.
  enum Part : std::uint8_t { kValue, kAround, kDown };
  void synthesise(const double* fields, std::size_t batch, double* values, Part part = kValue) const;
  // Adds the transpose of that.
  void addSums(const double* values, std::size_t batch, double* fields, Part part = kValue) const;

 private:
  // Over sin θ, if there are latitudes.
  void differentiate(Reals& terms, std::size_t batch, double sign) const;

  boundary::FourierGrid grid_;
  int fields_;
  Reals polar_, weights_;
  std::optional<boundary::Latitudes> values_, slopes_;
};

}  // namespace scatterwave::transient
