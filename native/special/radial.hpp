// The regular and the outgoing solutions of Helmholtz's radial equation: j_l and h_l in three dimensions, J_l and H_l
// in two. The argument is complex, and not far below the real axis.
#pragma once

#include <vector>

#include "core/scaled.hpp"

namespace scatterwave {

struct Radial {
  Scaled value, derivative;
};

// Orders 0 to `order`.
std::vector<Radial> outgoingRadial(int dimension, Scaled::Plain x, int order);
std::vector<Radial> regularRadial(int dimension, Scaled::Plain x, const std::vector<Radial>& outgoing);

}  // namespace scatterwave
