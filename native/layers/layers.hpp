// The layer potentials of sound, u = Sσ + Dτ, on a boundary. G is the outgoing Green function, normals point out of
// the bodies, and on the boundary an operator is its principal value, without the jump:
//   S = ∫G,  D = ∫∂G/∂n′,  D′ = ∫∂G/∂n,  N = ∫∂²G/∂n∂n′.
#pragma once

#include <memory>

#include "core/gmres.hpp"
#include "geometry/vector.hpp"

namespace scatterwave {

// A rule for smooth functions.
struct Nodes {
  std::vector<Vector> points, normals;
  std::vector<double> weights;
  std::vector<int> bodies;
  // A plain sum leaves out the sources within this distance of its target.
  double exclusion = 0;

  [[nodiscard]] std::size_t size() const { return points.size(); }
  void add(const Vector& point, const Vector& normal, double weight, int body) {
    points.push_back(point);
    normals.push_back(normal);
    weights.push_back(weight);
    bodies.push_back(body);
  }
};

// σ and τ at the nodes. An empty one is zero.
struct Sheets {
  Values single, dipole;
};

// Sσ + Dτ, and D′σ + Nτ. An empty one is not wanted.
struct Traces {
  Values value, flux;
};

class Layers {
 public:
  virtual ~Layers() = default;
  virtual void add(const Sheets& sheets, Traces& traces, const RunControl& run) const = 0;
};

// Such as a plain sum over the nodes, and its correction near the singularity.
class LayerSum final : public Layers {
 public:
  LayerSum(std::unique_ptr<Layers> first, std::unique_ptr<Layers> second)
      : first_(std::move(first)), second_(std::move(second)) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override {
    first_->add(sheets, traces, run);
    second_->add(sheets, traces, run);
  }

 private:
  std::unique_ptr<Layers> first_, second_;
};

// 2 if it gives the flux, plus 1 if it takes the dipoles.
enum Layer : std::uint8_t { kSingle, kDouble, kAdjoint, kHypersingular };

// Which operators an equation applies: at the wavenumber k, and at iK to regularise it.
struct Needs {
  double wavenumber = 0, decay = 0;
  std::vector<Layer> wave, regular;
  // N of the `regularized` bodies' dipoles then only appears as N_k − N_iK, and only that difference need be right.
  bool calderon = false;
  std::vector<bool> regularized;
};

struct Operators {
  std::unique_ptr<Layers> wave, regular;
};

// Closed curves or surfaces with a rule for their singular integrals.
class Boundary {
 public:
  virtual ~Boundary() = default;

  [[nodiscard]] virtual int dimension() const = 0;
  [[nodiscard]] virtual const Nodes& nodes() const = 0;
  [[nodiscard]] virtual Operators operators(const Needs& needs, const RunControl& run) const = 0;
  // Sσ + Dτ off the boundary.
  [[nodiscard]] virtual Values radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                                       const RunControl& run) const = 0;
};

// Where a point is, with respect to some bodies.
struct Place {
  int inside = -1;    // the body that holds it
  int touching = -1;  // the body on whose boundary it lies
  Vector outside;     // if it touches, a point just clear of that boundary
};

}  // namespace scatterwave
