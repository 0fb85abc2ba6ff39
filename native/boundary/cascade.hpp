// Carries signals from the rim outwards. Each is the coefficient of a harmonic, and solves the scalar wave equation.
#pragma once

#include <optional>

#include "boundary/exterior.hpp"

namespace scatterwave::boundary {

class Cascade {
 public:
  // The most terms of a series in time.
  static constexpr int kTerms = 13;

  struct Signals {
    int dimension;
    std::vector<int> degrees;
    double speed = 1;
  };
  // Writes what each signal counts for at the receiver of that number.
  using Weights = std::function<void(std::size_t receiver, double* weights)>;

  // A receiver has one component here, and its values are added to. `horizon` is the length of the run.
  Cascade(Signals signals, std::vector<Receiver> receivers, const Weights& weightsOf, double horizon, double accuracy,
          const RunControl& run);
  Cascade(const Cascade&) = delete;
  Cascade& operator=(const Cascade&) = delete;
  ~Cascade();

  // Into how many steps this span of time must be cut.
  [[nodiscard]] int partsOf(double span) const;
  // `series` has each signal's coefficient of sᵏ at the time `from` + s × `step`, for k = 0, 1, ... in turn.
  void advance(const Reals& series, double from, double step);
  [[nodiscard]] bool isDone() const;

 private:
  struct Group;

  void filter(Group& group, const Reals& series, double step) const;

  Signals signals_;
  std::vector<Receiver> receivers_;
  const RunControl& run_;
  std::vector<std::vector<Entry>> zeros_;
  Reals rates_;
  std::optional<Reservation> room_;
  std::vector<Group> groups_;
};

}  // namespace scatterwave::boundary
