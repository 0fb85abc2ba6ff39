// Bodies of revolution about z, star-shaped about the origin, scaled so that the outer radius is 1.
#pragma once

#include <cstdint>
#include <vector>

#include "core/extended.hpp"

namespace scatterwave {

class Shape {
 public:
  enum class Type : std::uint8_t { Spheroid, Cylinder, Profile };

  // A spheroid has the lengths {a, c}: its equatorial and axial semi-axes. A cylinder has {radius, half its height}.
  // A profile has the coefficients of r(θ) = Σ lengths[j] cos jθ.
  Shape(Type type, std::vector<double> lengths);

  bool operator==(const Shape&) const = default;

  [[nodiscard]] Type type() const { return type_; }
  // In the unit of the lengths given. A profile's is the largest of many samples, which is all that scaling needs.
  [[nodiscard]] double outerRadius() const { return outer_; }
  // The outer radius over the inner one.
  [[nodiscard]] double aspectRatio() const { return outer_ / inner_; }
  // Whether the plane z = 0 is a mirror plane.
  [[nodiscard]] bool mirror() const { return mirror_; }
  // Of a spheroid or a cylinder: whether it is longer along z than across.
  [[nodiscard]] bool prolate() const { return lengths_[1] > lengths_[0]; }
  // Of a profile: the highest j with a coefficient that is large among those of j > 0.
  [[nodiscard]] int lobes() const { return lobes_; }
  [[nodiscard]] int terms() const { return static_cast<int>(lengths_.size()); }

  // Length j over the outer radius.
  template <class Real>
  [[nodiscard]] Real length(int j) const {
    return Real{lengths_[j]} / outer_;
  }

  template <class T>
  struct Radius {
    T value;
    T slope;  // r′(θ)/r
  };

  // r(θ) over the outer radius, for one angle in each lane.
  template <class Real>
  [[nodiscard]] Radius<Wide<Real>> radius(const Wide<Real>& cosine, const Wide<Real>& sine) const {
    using W = Wide<Real>;
    if (type_ == Type::Profile) {
      W value = splat(length<Real>(0)), derivative{}, cosineJ = cosine, sineJ = sine;
      for (int j = 1; j < terms(); ++j) {
        const W coefficient = splat(length<Real>(j)), next = mulSub(sineJ, sine, cosineJ * cosine);
        value = mulAdd(coefficient, cosineJ, value);
        derivative = mulSub(coefficient * static_cast<double>(j), sineJ, derivative);
        sineJ = mulAdd(cosineJ, sine, sineJ * cosine);
        cosineJ = next;
      }
      return {value, derivative / value};
    }
    const W a = splat(length<Real>(0)), c = splat(length<Real>(1));
    if (type_ == Type::Cylinder) {
      const W height = select(leading(cosine) < 0, -c, c);
      const Mask onCap = magnitude(a * cosine) > magnitude(c * sine);
      return {select(onCap, height / cosine, a / sine), select(onCap, sine / cosine, -cosine / sine)};
    }
    const W spread = a * a * cosine * cosine + c * c * sine * sine;
    return {a * c / squareRoot(spread), (a - c) * (a + c) * sine * cosine / spread};
  }

 private:
  Type type_;
  std::vector<double> lengths_;
  double outer_ = 1;
  double inner_ = 1;
  bool mirror_ = true;
  int lobes_ = 0;
};

}  // namespace scatterwave
