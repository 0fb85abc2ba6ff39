// A method in space for a vector field. Its unknowns go by Fourier term, and each is the product of the field at some
// point with a vector there. About an axis, points and vectors are those of the meridian z = 0.
#pragma once

#include "boundary/trace.hpp"
#include "core/block_diagonal.hpp"
#include "transient/matrices.hpp"
#include "transient/vector/azimuths.hpp"

namespace scatterwave::transient {

// The equation is  inertia ü + loss u̇ + curl curl u = f  for light, and  inertia ü − div σ = f  in a solid.
struct Medium {
  double inertia, loss, lambda, mu;

  static Medium of(const boundary::Surroundings& outside) {
    const double mu = outside.shear * outside.shear;
    return outside.isElastic ? Medium{1, 0, 1 - 2 * mu, mu} : Medium{1, 0, 0, 0};
  }
  Medium operator-(const Medium& b) const { return {inertia - b.inertia, loss - b.loss, lambda - b.lambda, mu - b.mu}; }
  [[nodiscard]] double size() const { return std::max({std::abs(inertia), loss, std::abs(lambda), std::abs(mu)}); }
};

// Some unknowns of one field. Each takes the product of its direction with a vector at its point, as a value or as a
// load. A normal points out of its body.
struct Anchors {
  std::vector<Vector> points, normals;
  std::vector<int> places, owners;
  std::vector<Vector> directions;
};

// The field about a point: the sum over the shapes of an unknown times `value` times `basis`. An edge's basis has no
// curl, and any other is constant in the cylindrical frame. Near the axis it is extrapolated from several samples,
// which have the same places.
struct Spot {
  struct Shape {
    int place;
    double value;
    Vector slope, basis;
  };
  struct Sample {
    double weight, radius;
    std::vector<Shape> shapes;
  };

  std::vector<Sample> samples;
  int cell = -1;
};

class VectorInterior : public Matrices {
 public:
  [[nodiscard]] std::size_t size() const override { return 1UL * azimuths_.fields() * each_; }
  [[nodiscard]] int each() const { return each_; }
  [[nodiscard]] const Azimuths& azimuths() const { return azimuths_; }

  void addProduct(double mass, double stiffness, const double* x, double* y) const override;
  // The mass's alone.
  [[nodiscard]] Reals diagonal(double mass, double stiffness) const override;
  [[nodiscard]] bool invertsMass() const override { return !isLumped(); }
  void invertMass(double* f, double* a) const override;
  void addLoss(double factor, const double* v, double* y) const;
  void addLossDiagonal(double factor, double* diagonal) const;
  [[nodiscard]] virtual bool isDampingDiagonal() const = 0;

  // Of all fields: those on conductors and rigid walls, and those that are zero on the axis.
  [[nodiscard]] std::vector<int> fixed() const;
  [[nodiscard]] std::vector<int> inAllFields(std::span<const int> places) const;

  // For values; and for the loads of a force on the volume, weighted by the medium, or on a wall.
  [[nodiscard]] Anchors valuesAt(std::span<const int> places) const;
  [[nodiscard]] virtual Anchors loadsIn(const Region& region,
                                        const std::function<double(const Medium&)>& weightOf) const = 0;
  [[nodiscard]] virtual Anchors loadsOn(int wall, const Region& region) const = 0;
  // Those that a conductor or a rigid wall would fix.
  [[nodiscard]] virtual Anchors valuesOn(int wall, const Region& region) const = 0;

  // What a solid's stiffness has beyond that of the surroundings, and the unknowns that it touches.
  struct Contrast {
    std::vector<int> places;
    std::function<void(int order, const double* x, double* y)> addProduct;
  };
  [[nodiscard]] virtual Contrast contrast() const = 0;

  [[nodiscard]] virtual boundary::RimGrid rim() const = 0;
  // With no samples inside an obstacle.
  [[nodiscard]] virtual Spot spotAt(const Vector& point) const = 0;
  [[nodiscard]] virtual Medium mediumAt(const Spot& spot, const Vector& point) const = 0;

 protected:
  // An unknown on the axis, which is zero unless its order is from `least` to `most`. If it has no mass, `line` has
  // its neighbours away from the axis, nearest first, and the weights that extrapolate from them.
  struct OnAxis {
    int place, least, most;
    std::vector<std::pair<int, double>> line;
  };

  VectorInterior(const Task& task, const RunControl& run);

  // From the caller, which gets `cell` too.
  [[nodiscard]] std::vector<Medium> mediaAt(std::span<const Query> queries) const;
  // Once all below is there. `spacing` is the least distance between nodes.
  void finish(double spacing);

  virtual void addStiffness(int order, double factor, const double* x, double* y) const = 0;

  const Task& task_;
  const RunControl& run_;
  Azimuths azimuths_;
  Medium outside_;
  int each_ = 0;
  // Each unknown's point and vector.
  std::vector<Vector> points_, pickers_;
  std::vector<int> owners_;
  BlockDiagonal mass_, loss_;
  std::vector<OnAxis> axis_;

 private:
  struct Order {
    BlockDiagonal mass, inverse;
    std::vector<int> fixed;
    // Unknowns on the axis whose mass belongs to their surplus over what their line gives.
    std::vector<const OnAxis*> surplus;
  };

  [[nodiscard]] Order orderFor(int m, BlockDiagonal mass, std::vector<int> fixed, double fastest) const;
  [[nodiscard]] const Order& orderOf(int field) const { return orders_[azimuths_.orderOf(field)]; }
  template <class Use>
  void forEachField(Use use) const;

  std::vector<Order> orders_;
  std::optional<Reservation> room_;
};

}  // namespace scatterwave::transient
