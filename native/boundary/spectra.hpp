// The far field at some frequencies, from the harmonics of the field's rate on the unit sphere as they come in.
#pragma once

#include "boundary/multipoles.hpp"
#include "core/dense.hpp"

namespace scatterwave::boundary {

class Spectra {
 public:
  struct Request {
    std::span<const double> frequencies;  // ω, for the transform ∫ exp(iωt) dt
    Vector direction, polarization;       // of the plane wave
    double quiet;                         // the time when it has passed
    double latest;                        // and that when to give up
    double accuracy;
  };

  // `multipoles` is there for a vector field.
  Spectra(const Request& request, const Modes& modes, const Multipoles* multipoles, double step, const RunControl& run);

  // At equal steps.
  void push(double time, const Reals& coefficients);
  [[nodiscard]] bool isDone() const { return isDone_; }

  // For each frequency: ∮ |f|² times its wave's speed, and Re and Im of f along the polarization, straight ahead. Last
  // comes the share that the transforms may still lack.
  [[nodiscard]] Reals results() const;

 private:
  void closeWindow();
  // The far field's coefficients, in the place of the rim's.
  [[nodiscard]] std::vector<Entry> farOf(std::size_t frequency) const;

  const Request& request_;
  const Modes& modes_;
  const Multipoles* multipoles_;
  double step_;
  std::size_t width_;
  Reservation room_;
  // By frequency, Re or Im, and coefficient: of all steps; of those faded out over the present window, which keeps what
  // still rings at other frequencies out of them; and that for the last window.
  Reals whole_, faded_, settled_;
  Reals changes_;  // of each transform in the last window, as a share of it
  double opening_, length_, left_ = 1;
  bool isDone_ = false;
};

}  // namespace scatterwave::boundary
