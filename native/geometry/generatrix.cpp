#include "geometry/generatrix.hpp"

#include <algorithm>

#include "special/elementary.hpp"
#include "special/gauss_legendre.hpp"

namespace scatterwave {
namespace {

// Nodes are placed in extended precision, so that those near a pole are still right when rounded to double.
using W = Doubled<Pack>;

struct Placed {
  W cosine;
  W jacobian;  // |d cosθ/du|
};

// A spheroid's r(θ) has branch points about 1/h from the real axis, so plain nodes need about 10h points.
// Each map below moves those points away from the nodes u.
class Clustering {
 public:
  Clustering(const Spheroid& shape, bool clustered) {
    const double h = shape.aspectRatio();
    if (!clustered || h < 1.001) return;
    if (shape.a > shape.c) {
      map_ = Map::Rim;
      stretch_ = std::acosh(h);
    } else if (h <= kNeedleAspectRatio) {
      map_ = Map::Tips;
      stretch_ = 0.7 * std::acosh(h);  // the full stretch starves the equator
    } else {
      map_ = Map::Needle;
      stretch_ = std::asinh(kPi.hi * h / 2);
    }
    atEnd_ = hyperbolicSineCosine(splat(DoubleDouble{stretch_}));
  }

  // Whether u runs over the whole body, so that only its positive nodes are needed, or over the upper half.
  [[nodiscard]] bool wholeBody() const { return map_ != Map::Needle; }

  [[nodiscard]] Placed place(const W& u) const {
    if (map_ == Map::Plain) return {u, W{splat(1)}};
    if (map_ == Map::Needle) {  // θ ∝ sinh(β (u+1)/2)
      const auto [sinh, cosh] = hyperbolicSineCosine((u + 1.0) * (stretch_ / 2));
      const W scale = splat(kPi * 0.5) / atEnd_.sine;
      const auto [sine, cosine] = sineCosine(sinh * scale);
      return {cosine, sine * cosh * scale * (stretch_ / 2)};
    }
    const auto [sinh, cosh] = hyperbolicSineCosine(u * stretch_);
    if (map_ == Map::Rim) return {sinh / atEnd_.sine, cosh * stretch_ / atEnd_.sine};  // cosθ ∝ sinh βu
    const W coth = atEnd_.cosine / atEnd_.sine;
    return {sinh / cosh * coth, coth * stretch_ / (cosh * cosh)};  // cosθ ∝ tanh βu
  }

 private:
  enum class Map : std::uint8_t { Plain, Rim, Tips, Needle };
  Map map_ = Map::Plain;
  double stretch_ = 0;  // β
  SineCosine<W> atEnd_;
};

}  // namespace

std::vector<GeneratrixNode> sampleGeneratrix(const Spheroid& shape, int count, bool clustered) {
  const Clustering clustering(shape, clustered);
  const auto rule = gaussLegendre(clustering.wholeBody() ? 2 * count : count);
  const W a = splat(DoubleDouble{shape.a} / shape.outerRadius());
  const W c = splat(DoubleDouble{shape.c} / shape.outerRadius());

  std::vector<GeneratrixNode> nodes(count);
  for (int first = 0; first < count; first += kLanes) {
    W u, weight;
    for (int i = 0; i < kLanes; ++i) {
      setLane(u, i, rule->nodes[std::min(first + i, count - 1)]);
      setLane(weight, i, rule->weights[std::min(first + i, count - 1)]);
    }
    const auto [cosine, jacobian] = clustering.place(u);
    weight = weight * jacobian * 2.0;
    // r = ac/√(a²cos²θ + c²sin²θ)
    const W sine = squareRoot((1.0 - cosine) * (cosine + 1.0));
    const W spread = a * a * cosine * cosine + c * c * sine * sine;
    const W radius = a * c / squareRoot(spread);
    const W slope = (a - c) * (a + c) * sine * cosine / spread;
    for (int i = 0; i < std::min(kLanes, count - first); ++i) {
      nodes[first + i] = {lane(cosine, i), lane(sine, i), lane(weight, i), lane(radius, i), lane(slope, i)};
    }
  }
  return nodes;
}

}  // namespace scatterwave
