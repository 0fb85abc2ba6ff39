// The unknowns: real spherical harmonics, or tangential vector harmonics, sorted into blocks that symmetry uncouples.
//
// With P = √((2l+1)/4π) dˡ_m0(θ), times √2 if m > 0, and L = √(l(l+1)), let τ = P′/L and π = mP/(L sinθ). A label is
// an order m and the choice of t = cos mφ, t′ = −sin mφ, or of t = sin mφ, t′ = cos mφ. The functions are then
//   gradient:  P t,  with the tangential field τ t θ̂ + π t′ φ̂ = ∇(P t)/L;
//   loop:      the tangential field π t θ̂ + τ t′ φ̂ = r̂ × ∇(P t′)/L.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "core/dense.hpp"

namespace scatterwave {

struct Symmetry {
  std::array<bool, 3> mirrors{};  // in the planes x = 0, y = 0 and z = 0
  bool revolution = false;        // about z, with every plane through it a mirror
};

enum Type : std::uint8_t { kGradient, kLoop };

struct Label {
  int m = 0;
  bool sine = false;

  [[nodiscard]] int index() const { return 2 * m + (sine ? 1 : 0); }
  [[nodiscard]] double along(double phi) const { return sine ? std::sin(m * phi) : std::cos(m * phi); }
  [[nodiscard]] double around(double phi) const { return sine ? std::cos(m * phi) : -std::sin(m * phi); }
};

struct Unknown {
  Type type;
  int l;
  Label label;
  // What it has of its tangential field, and of the scalar P t.
  double vectorFactor, scalarFactor;
};

// The unknowns from `first` on.
struct Span {
  int first = 0, count = 0;
};

struct Block : Span {
  std::vector<Span> labels;  // each has one label
};

class Basis {
 public:
  // Scalar unknowns carry their surface gradient, and tangential ones minus their divergence. At low frequency,
  // `balance` scales gradients up and loops down.
  Basis(int degree, bool tangential, const Symmetry& symmetry, double balance);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] int types() const { return types_; }
  [[nodiscard]] int size() const { return static_cast<int>(unknowns_.size()); }
  [[nodiscard]] const Unknown& operator[](int i) const { return unknowns_[i]; }
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  // −1 if there is no such function.
  [[nodiscard]] int find(int type, int l, Label label) const { return places_[place(type, l, label)]; }

 private:
  [[nodiscard]] std::size_t place(int type, int l, Label label) const {
    return (1UL * label.index() * (degree_ + 1) + l) * types_ + type;
  }

  int degree_, types_;
  std::vector<Unknown> unknowns_;
  std::vector<Block> blocks_;
  std::vector<int> places_;
};

enum Spin : std::uint8_t { kPlus, kMinus, kScalar };

// (τ + π)/2, (τ − π)/2 and P at some polar angles. The first two are Wigner's functions, and halve the work of sums.
class PolarTables {
 public:
  PolarTables(int degree, std::span<const double> thetas, bool tangential, const RunControl& run);

  // The angles from `first` on, by the degrees from m up.
  [[nodiscard]] ConstView at(Spin spin, int m, int first, int count) const {
    return {tables_[spin][m].data() + first, count, degree_ - m + 1, angles_};
  }
  [[nodiscard]] double value(Spin spin, int l, int m, int angle) const {
    return tables_[spin][m][1UL * (l - m) * angles_ + angle];
  }

 private:
  int degree_, angles_;
  std::array<std::vector<std::vector<double>>, 3> tables_;
};

}  // namespace scatterwave
