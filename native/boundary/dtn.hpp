// The Dirichlet-to-Neumann map of Helmholtz's equation outside an ellipse or a prolate spheroid, and the local
// conditions that approximate it (Thompson, Huan and Ianculescu 2000). A point of the boundary has the direction
// ω = (x/a, y/b, z/b), and ∂u/∂n dΓ = b^(d−1) ∂u/∂a dω: so every integral is a plain one over the unit circle or
// sphere.
#pragma once

#include <cstdint>
#include <optional>

#include "core/gmres.hpp"
#include "geometry/vector.hpp"
#include "special/prolate_radial.hpp"

namespace scatterwave::boundary {

// Its major axis is x. A circle or a sphere has a = b.
struct Rim {
  int dimension;
  double major, minor, wavenumber;

  [[nodiscard]] double focal() const { return std::sqrt((major - minor) * (major + minor)); }
  // Of the confocal surface through a point.
  [[nodiscard]] double majorAt(const Vector& x) const;
  [[nodiscard]] Vector directionAt(const Vector& x) const;
};

enum class Local : std::uint8_t { kNone, kFirst, kSecond };

// −∫ v ∂u/∂n dΓ ≈ ∫ (constant uv + tangential (∇u·∇v + swirl u_φ v_φ + c²ω_x² uv)) dω.
struct LocalCondition {
  Entry constant = 0, tangential = 0;
  double swirl = 0;

  LocalCondition(const Rim& rim, Local local);
};

// Orthonormal on the unit circle or sphere, up to a degree. With an azimuthal order, only the polar factors of that
// order, which are orthonormal with the weight sinθ.
class Harmonics {
 public:
  Harmonics(const Rim& rim, int highest, std::optional<int> order, const RunControl& run);

  [[nodiscard]] int size() const { return static_cast<int>(harmonics_.size()); }
  void evaluate(const Vector& direction, double* values) const;
  // ∫ v ∂u/∂n dΓ is the sum of these times the coefficients of u and v, less the local condition's form. They are zero
  // above the degree `highest`.
  [[nodiscard]] Values impedances(const LocalCondition& local, int highest) const;
  // From a harmonic's coefficient on the boundary to that in the far field.
  [[nodiscard]] Entry farFactor(int harmonic) const { return modes_[harmonics_[harmonic].mode].far; }
  // The outgoing wave of each harmonic at each point, with the harmonics fastest. The points come from far to near.
  [[nodiscard]] Values wavesAt(std::span<const Vector> points, const RunControl& run) const;

 private:
  struct Family {
    ProlateFamily kind;
    ProlateAngular angular;
  };
  // What the cosine and the sine of one order and degree share.
  struct Mode {
    ProlateRadial radial;
    int degree;
    Scaled value;  // on the boundary
    Entry impedance, far;
  };
  struct Harmonic {
    int mode;
    bool isSine;
  };

  Rim rim_;
  bool hasAzimuth_;
  std::vector<Family> families_;
  std::vector<Mode> modes_;
  std::vector<Harmonic> harmonics_;
};

}  // namespace scatterwave::boundary
