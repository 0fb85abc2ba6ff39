// What the integrals need of a shape. It depends on neither wavelength nor index, so a spectrum shares it.
#pragma once

#include <vector>

#include "geometry/generatrix.hpp"
#include "special/angular.hpp"
#include "tmatrix/modes.hpp"

namespace scatterwave {

template <class Real>
struct Surface {
  using W = Wide<Real>;
  struct Polar {
    W nuD, tau;  // A_n n(n+1) d_n and A_n τ_n
  };

  Modes modes;
  int nodes;
  int order;
  W m{countingFrom(modes.firstM)};
  // One node in each lane; spare lanes repeat the last node with no weight.
  std::vector<W> weight, radius, slope, inverseSine;
  // [degree][node], one azimuthal order in each lane.
  Table<Polar> polar;

  Surface(const std::vector<GeneratrixNode<Finer<Real>>>& generatrix, Modes modes, int order)
      : modes(modes), nodes(static_cast<int>(generatrix.size())), order(order), polar(order + 1, nodes) {
    for (auto* values : {&weight, &radius, &slope, &inverseSine}) values->resize(packs());
    std::vector<Real> cosines(nodes), sines(nodes);
    for (int t = 0; t < packs() * kLanes; ++t) {
      const auto& node = generatrix[std::min(t, nodes - 1)];
      setLane(radius[t / kLanes], t % kLanes, roundedTo<Real>(node.radius));
      if (t >= nodes) continue;
      setLane(weight[t / kLanes], t % kLanes, roundedTo<Real>(node.weight));
      setLane(slope[t / kLanes], t % kLanes, roundedTo<Real>(node.slope));
      setLane(inverseSine[t / kLanes], t % kLanes, roundedTo<Real>(1.0 / node.sine));
      cosines[t] = roundedTo<Real>(node.cosine);
      sines[t] = roundedTo<Real>(node.sine);
    }
    angularFunctions<Real>(modes.firstM, order, cosines, sines, [this](int n, int t, const Angular<W>& value) {
      polar[n][t] = {value.d * (n * (n + 1.0)), value.tau};
    });
  }

  [[nodiscard]] int packs() const { return packsFor(nodes); }
};

}  // namespace scatterwave
