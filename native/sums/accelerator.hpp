// The sums between cells that are not adjacent, after Bruno and Kunyansky (2001).
//
// For each axis, a cell's sources are replaced by monopoles and dipoles on two discs about its faces across that axis.
// A convolution gives their field on all such faces, less that of the adjacent cells. Inside each cell, waves that
// are fitted to its six faces then give the field and its gradient.
#pragma once

#include "sums/cells.hpp"
#include "sums/convolution.hpp"
#include "sums/mirrored.hpp"

namespace scatterwave {

// Points of a cube's faces, at half-integer steps: of one octant, by face and then by its two further axes in turn.
std::vector<Vector> facePoints(double side, int steps);

// The equivalent sources of a cell about the origin, across axis 0. The lattice has `steps` to a side, an even number.
class TwoFaces {
 public:
  struct Site {
    int kind;  // 0 for a monopole, and 1 for a dipole that points out of the cell
    int row, column;
  };

  // The fit takes `tested` points along a side of the outer cube, also an even number.
  TwoFaces(const Medium& medium, double side, int steps, int tested, double threshold);

  // Of one octant.
  [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
  // On the cube of three times the side, outside which the sources stand for the true ones.
  [[nodiscard]] const std::vector<Vector>& collocation() const { return collocation_; }
  // The strengths for each column of values there.
  [[nodiscard]] Values fit(Values fields) const { return fit_.solve(std::move(fields)); }
  // The field of an image of a site, which lies `layer` sides further out.
  [[nodiscard]] Entry field(const Vector& x, const Site& site, int image, int layer = 0) const;
  // Dipoles have this moment, so that their strengths compare with those of monopoles.
  [[nodiscard]] double step() const { return step_; }

 private:
  Medium medium_;
  double side_, step_;
  std::vector<Site> sites_;
  std::vector<Vector> collocation_;
  MirroredFit fit_;
};

class Accelerator final : public Layers {
 public:
  // The cells' side must not make them resonate.
  Accelerator(std::shared_ptr<const Cells> cells, const PairSums& pairs, int steps, double threshold,
              const RunControl& run);

  // In the time of a pair in a plain sum, and in bytes.
  static double cost(const Cells& cells, const PairSums& pairs, int steps);
  static double memory(const Cells& cells, int steps);

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override;

 private:
  // For each axis, the strengths by cell, image and site.
  using Strengths = std::array<Values, 3>;

  [[nodiscard]] Strengths equivalents(const Sheets& sheets, const RunControl& run) const;
  void convolve(int axis, const Values& strengths, Values& faces, Values& scratch, const RunControl& run) const;
  void subtractAdjacent(int axis, const Values& strengths, std::size_t first, std::size_t count, Values& faces) const;
  [[nodiscard]] TracePack inside(const Entry* amplitudes, const Targets& targets) const;

  std::shared_ptr<const Cells> cells_;
  PairSums pairs_;
  Medium medium_;
  int steps_;
  Reservation reservation_;
  TwoFaces sources_;
  std::vector<Vector> faces_;
  // The directions of plane waves; or where those would be too much alike, the places of point sources.
  bool hasPlaneWaves_;
  std::vector<Vector> waves_;
  MirroredFit waveFit_;
  MirroredMap adjacent_;
  // For each of the 27 offsets and each source there: its place among those of `adjacent_`, and its sign.
  std::vector<std::vector<std::pair<int, float>>> gathers_;
  std::vector<std::unique_ptr<PlaneConvolution>> convolutions_;
};

}  // namespace scatterwave
