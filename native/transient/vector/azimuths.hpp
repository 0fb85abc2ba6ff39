// The Fourier terms of a vector field about the x axis. Each has a field of its own, whose components along x and ρ go
// as the term T(φ), and that along φ as its partner T̃ = −T′/m. Without an axis there is one field and one sample.
#pragma once

#include "transient/task.hpp"

namespace scatterwave::transient {

// About the x axis, from y towards z.
inline Vector turnedBy(double cosine, double sine, const Vector& v) {
  return {v.x, cosine * v.y - sine * v.z, sine * v.y + cosine * v.z};
}

class Azimuths {
 public:
  Azimuths(const boundary::Terms& all, std::vector<int> terms);
  explicit Azimuths(const Task& task)
      : Azimuths(task.revolves ? Azimuths(task.modes.terms(), task.multipoles->terms()) : Azimuths({0, true}, {0})) {}

  // Those of `all` that the task's rays and sources may drive.
  static std::vector<int> drivenTerms(const Task& task);

  [[nodiscard]] int fields() const { return static_cast<int>(terms_.size()); }
  [[nodiscard]] int orderOf(int field) const { return all_.orderOf(terms_[field]); }
  [[nodiscard]] int samples() const { return static_cast<int>(turns_.size()); }
  // From the meridian to a sample's, and back.
  [[nodiscard]] Vector turned(int sample, const Vector& v) const {
    return turnedBy(turns_[sample][0], turns_[sample][1], v);
  }
  [[nodiscard]] Vector unturned(int sample, const Vector& v) const {
    return turnedBy(turns_[sample][0], -turns_[sample][1], v);
  }

  // T and T̃ of each field.
  [[nodiscard]] std::vector<std::array<double, 2>> factorsAt(double cosine, double sine) const;
  // From unturned vectors by sample and point, to amplitudes by field and point.
  void setAmplitudes(const std::vector<Vector>& values, std::vector<Vector>& amplitudes) const;

 private:
  boundary::Terms all_;
  std::vector<int> terms_;
  std::vector<std::array<double, 2>> turns_;
  std::vector<std::vector<std::array<double, 2>>> factors_;  // by sample
};

}  // namespace scatterwave::transient
