// The parts of the solids' surfaces that no later solid hides, with the top on each side.
#pragma once

#include "media/medium.hpp"

namespace scatterwave::volume {

struct InterfaceNode {
  Vector point;
  Vector area;  // along the normal, which leaves `inner`
  int inner, outer;
};

// A quadrature for the waves that a grid of this step holds.
std::vector<InterfaceNode> interfaceNodes(const Medium& medium, double step, const RunControl& run);

// In the plane: a face from one value of u to another, anticlockwise around `inner`.
struct Arc {
  const Panel* face;
  double from, to;
  int inner, outer;
};

std::vector<Arc> interfaceArcs(const Medium& medium, const RunControl& run);

// Where a function of [−1, 1] with whole values is constant.
struct Piece {
  double from, to;
  int state;
};

// A change is found to `bits` if it lies between two of the samples.
std::vector<Piece> piecesOf(const std::function<int(double)>& stateAt, int samples, int bits);

}  // namespace scatterwave::volume
