// The method "differences" for vectors, on a polar grid of the meridian between the radii `inner` and 1.
#pragma once

#include "transient/vector/interior.hpp"

namespace scatterwave::transient {

struct PolarCells {
  double inner;
  int across, around;  // the latter from pole to pole
  bool hasMedia;
  bool isOneSided;  // at the rim of a solid
};

// Yee's (1966) scheme for light, and that of Kelly and others (1976) for a solid.
std::unique_ptr<VectorInterior> yeeGrid(const Task& task, const PolarCells& cells, const RunControl& run);
std::unique_ptr<VectorInterior> kellyGrid(const Task& task, const PolarCells& cells, const RunControl& run);

// Their stiffness is a sum of products of differences, and so a quadratic in the order m.
class PolarInterior : public VectorInterior {
 public:
  [[nodiscard]] bool isLumped() const override { return true; }
  [[nodiscard]] bool isDampingDiagonal() const override { return true; }
  [[nodiscard]] Anchors loadsIn(const Region& region,
                                const std::function<double(const Medium&)>& weightOf) const override;
  [[nodiscard]] Spot spotAt(const Vector& point) const override;
  [[nodiscard]] Medium mediumAt(const Spot& spot, const Vector& point) const override;

 protected:
  // Where the unknowns of one component lie, in cells from the wall and from the pole; ray after ray.
  struct Lattice {
    double outward, downward;
    int across, around, first;

    [[nodiscard]] int at(int i, int j) const { return first + j * across + i; }
  };
  // A difference: each entry counts for (plain + m × turning) times its unknown.
  struct Entry {
    int place;
    double plain, turning = 0;
  };
  using Difference = std::vector<Entry>;

  class Stiffness {
   public:
    explicit Stiffness(int size = 0) : rows_(size) {}

    void add(double weight, const Difference& a, const Difference& b);
    void finish();
    void addProduct(int m, double factor, const double* x, double* y) const;
    [[nodiscard]] double rowTimes(int row, int m, const double* x) const {
      return matrices_[0].rowTimes(row, x) + m * (matrices_[1].rowTimes(row, x) + m * matrices_[2].rowTimes(row, x));
    }
    [[nodiscard]] double plainDiagonal(int row) const { return matrices_[0].diagonal(row); }

   private:
    struct Item {
      int column;
      std::array<double, 3> byPower;
    };

    std::vector<std::vector<Item>> rows_;  // until it is finished
    std::array<Sparse, 3> matrices_;
  };

  // The offsets of the components along r, θ and φ. One in the middle of cells has an unknown less.
  PolarInterior(const Task& task, const PolarCells& cells, const std::array<std::array<double, 2>, 3>& offsets,
                const RunControl& run);

  [[nodiscard]] double radiusAt(double i) const { return cells_.inner + i * step_; }
  [[nodiscard]] Vector positionAt(double i, double j) const { return unitAt(0, j * turn_) * radiusAt(i); }
  // r̂, θ̂ or φ̂.
  [[nodiscard]] static Vector unitAt(int component, double theta);
  // The solid angle between two polar angles in cells, which stop at the poles.
  [[nodiscard]] double bandOf(double from, double to) const;
  // The volume that a place stands for, to half a cell each way.
  [[nodiscard]] double volumeAt(double i, double j) const;
  // Sets each unknown's point and mass. It is the field along its unit vector, times lengthOf(component, r, θ).
  void place();
  [[nodiscard]] virtual double lengthOf(int component, double r, double theta) const = 0;

  // The unknowns of some components on the wall.
  [[nodiscard]] Anchors ring(int firstComponent) const;
  // Each unknown of those components holds for the half cells beside it, over which the harmonics are integrated.
  [[nodiscard]] boundary::RimGrid rimFrom(int firstComponent) const;

  void addStiffness(int order, double factor, const double* x, double* y) const override {
    stiffness_.addProduct(order, factor, x, y);
  }

  PolarCells cells_;
  double step_, turn_;
  Reservation gridRoom_;
  std::array<Lattice, 3> lattices_{};
  std::vector<Medium> media_;
  Reals volumes_;
  Stiffness stiffness_;

 private:
  [[nodiscard]] Spot::Sample sampleAt(double r, double theta, double window) const;
};

}  // namespace scatterwave::transient
