// What a mode of the unit circle or sphere remembers. With the speed 1 and e = (d − 1)/2, the condition on it is
//   ∂u/∂r + ∂u/∂t + e u = c·w,  dw/dt = A w + b u,
// where A is real and tridiagonal, and c (x − A)⁻¹ b is the exact kernel F(x) or stands for it.
#pragma once

#include "boundary/singularities.hpp"

namespace scatterwave::boundary {

struct MemoryKernel {
  Reals below, diagonal, above, input, output;
  // A bound on its eigenvalues.
  double radius = 0;
  // Its first `forgetful` states are poles that forget all that is older than `lag`.
  std::size_t forgetful = 0;
  double lag = 0;
  // Only so many states have an input or an output.
  std::size_t ports = 0;

  // The sequence of Hagstrom and Hariharan (1998), which ends by itself on a sphere. Its rungs are balanced, so that
  // A + Aᵀ < 0: the companion matrices of Grote and Keller (1996) lose every digit by degree 75.
  static MemoryKernel ladder(int dimension, int degree, int depth);
  static MemoryKernel of(std::span<const Pole> poles);
  void add(const Pole& pole);

  [[nodiscard]] std::size_t size() const { return diagonal.size(); }
  [[nodiscard]] Entry at(Entry x) const;
  // Of a ladder: the kernel from its first rung to its second.
  [[nodiscard]] MemoryKernel aboveFirstRung() const;
  // rate += pace × A w
  void addRate(const double* w, double* rate, double pace = 1) const;
  void addInput(double u, double* rate) const { addScaled(u, {input.data(), ports}, rate); }
  [[nodiscard]] double outputOf(const double* w) const {
    return ports == 1 ? output[0] * w[0] : inner(output.data(), w, ports);
  }
  // w ← (1 − hA)⁻¹ w
  template <class Number>
  void solve(Number h, Number* w) const;
};

struct KernelChoice {
  int dimension;
  int degree;           // the highest that has a kernel
  int depth = -1;       // of the ladder; or none, for the exact kernel
  bool graded = false;  // no ladder is deeper than its degree
  double accuracy = 1e-13, horizon = 1;
  double compression = 0;  // the error that fewer poles may make
  // From `dropFrom` on, poles further left than `dropShare` of the leftmost forget after `dropLag`, or a default.
  double dropShare = 0, dropLag = 0;
  int dropFrom = 0;
  // Whether the first rung acts locally on all modes, and so is taken from these.
  bool lessFirstRung = false;
};

// By degree.
std::vector<MemoryKernel> kernelsFor(const KernelChoice& choice, const RunControl& run);

// The coupling of rung j to the one before it, ((j − ½)² − ν²)/4, for a mode of degree 0.
inline double rungOf(int dimension, int j) { return (j * (j - 1) + (dimension == 2 ? 0.25 : 0)) / 4; }

}  // namespace scatterwave::boundary
