// A run inside the unit circle or sphere: of n² u_tt/ρ = ∇·(∇u/ρ) + f, or of the equations of vector/interior.hpp.
// Lengths are in its radius, and times in that over the fastest speed outside.
#pragma once

#include <optional>

#include "boundary/exterior.hpp"
#include "boundary/memory_kernel.hpp"
#include "boundary/spectra.hpp"
#include "boundary/transform.hpp"
#include "transient/ray.hpp"
#include "transient/waveform.hpp"

namespace scatterwave::transient {

// With n out of the body: u = g if it is soft, and otherwise ∂u/∂n − `damping` ∂u/∂t − `spring` u = g.
// A conductor and a rigid body are soft.
struct Wall {
  bool isSoft;
  double damping, spring;
};

// The waveform at t − delay − place·x; or at t − delay − r, over r, for a point source.
struct Wave {
  bool isPoint;
  Vector place;
  double delay, amplitude;
};

// The cells that are marked, or all if there are no marks; and of those, what lies within `reach` of `centre`.
struct Region {
  std::span<const double> marks;
  Vector centre;
  double reach = HUGE_VAL;

  [[nodiscard]] bool has(int cell) const { return marks.empty() || marks[cell] != 0; }
};

// The caller is asked for its values: once, if it has a waveform or powers, and otherwise at every step.
struct Source {
  enum Kind : std::uint8_t { kVolume, kSurface, kNonlinear, kInitial };

  Kind kind;
  int wall;
  Region region;
  std::optional<Waveform> waveform;
  std::span<const double> powers;  // the factors of u, u² and so on
  bool needsGradient;
};

struct Stepping {
  enum Memory : std::uint8_t { kTrapezoid, kAdams, kSemiExplicit };
  // Of the rim's part of an implicit system: as its modes, as a block, or merged with all else in one matrix.
  enum Storage : std::uint8_t { kVectors, kDense, kSparse };

  // The orders of Taylor's series to choose from, each with the longest step that is accurate enough. Newmark's family
  // has the one entry 2.
  std::vector<std::pair<int, double>> orders;
  double forcedStep;  // or 0
  double alpha, beta, gamma;
  Memory memory;
  Storage storage;
  double residual;

  [[nodiscard]] bool isTaylor() const { return orders[0].first > 2; }
};

// Points, or with `isFar` directions, at some rising times. A far signal lags that at the rim by its delay.
struct Channel {
  std::vector<Vector> points;
  std::span<const double> times, delays;
  bool isFar;
  boundary::Quantity quantity;
};

struct Readout {
  std::vector<Channel> channels;
  std::span<const double> energyTimes, modeTimes;
  bool marches;
  boundary::Spectra::Request spectra;
  // For vectors: the highest that matters, whether the field has nothing beyond it, and whether to add the incident
  // one.
  double frequency;
  bool isSmooth, isTotal;
};

struct Task {
  // Those that the rim's values are split into. About an axis, or for "modal", they are also the field's own.
  boundary::Modes modes;
  bool revolves;
  std::vector<Wall> walls;
  std::vector<Wave> waves;
  std::optional<Waveform> waveform;
  bool solvesTotal;
  std::vector<Source> sources;
  boundary::KernelChoice kernels;
  int localDepth;
  boundary::Transform::Way transform;
  Stepping stepping;
  Readout readout;
  double start, end;
  double mostUpdates;  // steps times stages times unknowns
  // For a vector field, in the place of the waves. The waveforms go from the order kLowestOrder up; unless they are
  // smooth, the derivatives hold only between their breaks.
  std::optional<boundary::Multipoles> multipoles{};
  std::vector<Ray> rays{};
  std::vector<Waveform> waveforms{};
  bool isSmooth = false;

  [[nodiscard]] int dimension() const { return modes.dimension(); }
};

// What the caller is asked of. A question is the topic, a number, and then a record for each point.
enum class Topic : std::uint8_t { kMedium, kSource, kRadius };

struct Query {
  Vector point;
  double time = 0;
  double scalar = 0;  // the field; or for a medium the cell, if there are cells
  Vector vector{};    // the normal, or the gradient
};

// `width` numbers for each: n²/ρ and 1/ρ or a Medium, a source's value, the initial u and ∂u/∂t, or the obstacle's
// radius.
Reals ask(Topic topic, int number, std::size_t count, const std::function<Query(std::size_t)>& queryAt,
          std::size_t width, const RunControl& run);
inline Reals ask(Topic topic, int number, std::span<const Query> queries, std::size_t width, const RunControl& run) {
  return ask(
      topic, number, queries.size(), [queries](std::size_t i) { return queries[i]; }, width, run);
}

}  // namespace scatterwave::transient
