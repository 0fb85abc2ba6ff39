#include "geometry/generatrix.hpp"

#include <algorithm>

#include "special/elementary.hpp"
#include "special/gauss_legendre.hpp"

namespace scatterwave {
namespace {

template <class Real>
class Sampler {
 public:
  using W = Wide<Real>;
  struct Placed {
    W cosine;
    W jacobian;  // |d cosθ/du|
  };

  explicit Sampler(const Shape& shape) : shape_(shape) {}

  // Adds the first `count` nodes u of Gauss's rule of `points` points, at cosθ = place(u).
  template <class Place>
  void add(int count, int points, Place place) {
    const auto rule = gaussLegendre<Real>(points);
    for (int first = 0; first < count; first += kLanes) {
      W u, weight;
      for (int i = 0; i < kLanes; ++i) {
        setLane(u, i, rule->nodes[std::min(first + i, count - 1)]);
        setLane(weight, i, rule->weights[std::min(first + i, count - 1)]);
      }
      const Placed placed = place(u);
      const W cosine = placed.cosine, sine = squareRoot((1.0 - cosine) * (cosine + 1.0));
      weight = weight * placed.jacobian * (shape_.mirror() ? 2.0 : 1.0);
      const auto [radius, slope] = shape_.radius<Real>(cosine, sine);
      for (int i = 0; i < std::min(kLanes, count - first); ++i) {
        nodes.push_back({lane(cosine, i), lane(sine, i), lane(weight, i), lane(radius, i), lane(slope, i)});
      }
    }
  }

  // A spheroid's r(θ) has branch points about 1/h from the real axis, so plain nodes need about 10h points.
  // Each of these maps moves the branch points away from the nodes.
  void addClustered(int count) {
    const double h = shape_.aspectRatio();
    const bool needle = shape_.prolate() && h > kNeedleAspectRatio;
    // On a prolate body the full stretch, acosh h, would starve the equator.
    const double stretch = needle ? std::asinh(kPi * h / 2) : std::acosh(h) * (shape_.prolate() ? 0.7 : 1);
    const SineCosine<W> atEnd = hyperbolicSineCosine(splat(Real{stretch}));
    if (needle) {  // θ ∝ sinh(β (u+1)/2)
      const W scale = splat(roundedTo<Real>(kExactPi) * 0.5) / atEnd.sine;
      add(count, count, [&](const W& u) {
        const auto [sinh, cosh] = hyperbolicSineCosine((u + 1.0) * (stretch / 2));
        const auto [sine, cosine] = sineCosine(sinh * scale);
        return Placed{cosine, sine * cosh * scale * (stretch / 2)};
      });
    } else if (shape_.prolate()) {  // cosθ ∝ tanh βu
      const W scale = atEnd.cosine / atEnd.sine;
      add(count, 2 * count, [&](const W& u) {
        const auto [sinh, cosh] = hyperbolicSineCosine(u * stretch);
        return Placed{sinh / cosh * scale, scale * stretch / (cosh * cosh)};
      });
    } else {  // cosθ ∝ sinh βu
      add(count, 2 * count, [&](const W& u) {
        const auto [sinh, cosh] = hyperbolicSineCosine(u * stretch);
        return Placed{sinh / atEnd.sine, cosh * stretch / atEnd.sine};
      });
    }
  }

  void addCylinder(int count) {
    const Real a = shape_.length<Real>(0), c = shape_.length<Real>(1);
    const W edge = splat(c / squareRoot(a * a + c * c)), halfCap = (1.0 - edge) * 0.5;
    const double capShare = std::clamp(std::atan2(leading(a), leading(c)) / (kPi / 2) + 0.1, 0.3, 0.8);
    const int onCap = std::clamp(static_cast<int>(std::lround(count * capShare)), 1, count - 1);
    add(onCap, onCap, [&](const W& u) { return Placed{mulAdd(u + 1.0, halfCap, edge), halfCap}; });
    add(count - onCap, 2 * (count - onCap), [&](const W& u) { return Placed{u * edge, edge}; });
  }

  std::vector<GeneratrixNode<Real>> nodes;

 private:
  const Shape& shape_;
};

}  // namespace

template <class Real>
std::vector<GeneratrixNode<Real>> sampleGeneratrix(const Shape& shape, int count, bool clustered) {
  using Placed = typename Sampler<Real>::Placed;
  Sampler<Real> sampler(shape);
  if (shape.type() == Shape::Type::Cylinder) {
    sampler.addCylinder(count);
  } else if (shape.type() == Shape::Type::Spheroid && clustered && shape.aspectRatio() > 1.001) {
    sampler.addClustered(count);
  } else {
    sampler.add(count, shape.mirror() ? 2 * count : count, [](const Wide<Real>& u) {
      return Placed{u, splat(Real{1})};
    });
  }
  return std::move(sampler.nodes);
}

template std::vector<GeneratrixNode<DoubleDouble>> sampleGeneratrix(const Shape&, int, bool);
template std::vector<GeneratrixNode<TripleDouble>> sampleGeneratrix(const Shape&, int, bool);

}  // namespace scatterwave
