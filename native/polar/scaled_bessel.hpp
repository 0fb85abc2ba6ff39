// J_l and H_l of a real argument, scaled by s_l = |H_l|, which has no zeros and falls as the argument grows.
#pragma once

#include "core/gmres.hpp"

namespace scatterwave::volume {

struct ScaledBessel {
  std::vector<double> regular;  // J s
  Values outgoing;              // H/s
  std::vector<double> growth;   // s_0, and then s_l/s_(l−1)

  // Orders 0 to `order`.
  ScaledBessel(double x, int order);

  // s here over s at a smaller argument.
  [[nodiscard]] std::vector<double> decayFrom(const ScaledBessel& inner) const;
  // 1/s.
  [[nodiscard]] std::vector<double> inverseSize() const;
};

}  // namespace scatterwave::volume
