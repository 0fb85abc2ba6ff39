// Lobatto's rule throughout. Its points on the axis have no weight, which is right for fields that are regular there.
#include <numbers>

#include "elements/vector_form.hpp"

namespace scatterwave::elements {
namespace {

class SolidElasticity final : public VectorForm {
 public:
  SolidElasticity(const VectorSpace& space, const std::vector<int>& cells, const Moduli& moduliAt, double accuracy,
                  const RunControl& run)
      : VectorForm(space, cells, 11, accuracy, run) {
    measure(space, cells, space.nodal().lobatto(), [&](int cell, int i, const Point& point, double* factors) {
      for (const Vector& dual : point.dual) {
        for (const double part : {dual.x, dual.y, dual.z}) *factors++ = part;
      }
      for (const double modulus : moduliAt(cell, i)) *factors++ = modulus * point.measure;
    });
  }

 private:
  void applyTo(std::size_t batch, int /*m*/, double factor, Pack* values) const override {
    const int each = each_;
    Pack* slopes = values + 3 * each;  // by component, and then by axis
    for (int k = 0; k < 9; ++k) setAlong(slopes_, power(count_, k % 3), each, values + k / 3 * each, slopes + k * each);
    factors_.read(batch, [=](auto at) {
      for (int i = 0; i < each; ++i) {
        const std::array<Vectors, 3> dual{
            {{at(i, 0), at(i, 1), at(i, 2)}, {at(i, 3), at(i, 4), at(i, 5)}, {at(i, 6), at(i, 7), at(i, 8)}}};
        const auto gradient = [&](int c) SCATTERWAVE_INLINE_LAMBDA {
          const Pack* own = slopes + 3 * c * each + i;
          return mulAdd(dual[0], own[0], mulAdd(dual[1], own[each], dual[2] * own[2 * each]));
        };
        const Vectors u = gradient(0), v = gradient(1), w = gradient(2);
        const Pack mu = at(i, 10) * factor, twice = mu + mu, bulk = at(i, 9) * factor * (u.x + v.y + w.z);
        const Pack xy = mu * (u.y + v.x), xz = mu * (u.z + w.x), yz = mu * (v.z + w.y);
        const std::array<Vectors, 3> stress{{{mulAdd(twice, u.x, bulk), xy, xz},
                                             {xy, mulAdd(twice, v.y, bulk), yz},
                                             {xz, yz, mulAdd(twice, w.z, bulk)}}};
#pragma GCC unroll 9
        for (int k = 0; k < 9; ++k) slopes[k * each + i] = dot(stress[k / 3], dual[k % 3]);
      }
    });
    for (int c = 0; c < 3; ++c) {
      setAlong(slopesBack_, 1, each, slopes + 3 * c * each, values + c * each);
      for (int a = 1; a < 3; ++a)
        addAlong(slopesBack_, power(count_, a), each, slopes + (3 * c + a) * each, values + c * each);
    }
  }
};

// With u, v and w along x, ρ and φ:  ε_φφ = (v + mw)/ρ,  2ε_xφ = ∂w/∂x − mu/ρ,  2ε_ρφ = ∂w/∂ρ − (w + mv)/ρ.
class MeridianElasticity final : public VectorForm {
 public:
  MeridianElasticity(const VectorSpace& space, const std::vector<int>& cells, const Moduli& moduliAt,
                     const RunControl& run)
      : VectorForm(space, cells, 7, 0, run) {
    measure(space, cells, space.nodal().lobatto(), [&](int cell, int i, const Point& point, double* factors) {
      const auto& [a, b, around] = point.dual;
      for (const double part : {a.x, a.y, b.x, b.y, around.z}) *factors++ = part;
      for (const double modulus : moduliAt(cell, i)) *factors++ = modulus * point.measure;
    });
  }

 private:
  // Between (v ± w)/√2 and v, w, either way.
  void mix(Pack* values) const {
    for (Pack *v = values + each_, *w = v + each_; v < values + 2 * each_; ++v, ++w) {
      const Pack difference = (*v - *w) * (std::numbers::sqrt2 / 2);
      *v = (*v + *w) * (std::numbers::sqrt2 / 2);
      *w = difference;
    }
  }

  void applyTo(std::size_t batch, int m, double factor, Pack* values) const override {
    const int each = each_;
    Pack* slopes = values + 3 * each;
    mix(values);
    for (int k = 0; k < 6; ++k) setAlong(slopes_, power(count_, k % 2), each, values + k / 2 * each, slopes + k * each);
    factors_.read(batch, [=, order = splat(m)](auto at) {
      for (int i = 0; i < each; ++i) {
        const auto slope = [&](int c, int axis) SCATTERWAVE_INLINE_LAMBDA {
          return mulAdd(at(i, axis), slopes[2 * c * each + i], at(i, 2 + axis) * slopes[(2 * c + 1) * each + i]);
        };
        const Pack bend = at(i, 4), u = values[i] * bend, v = values[each + i] * bend, w = values[2 * each + i] * bend;
        const Pack ux = slope(0, 0), vy = slope(1, 1), hoop = mulAdd(order, w, v);
        const Pack mu = at(i, 6) * factor, twice = mu + mu, bulk = at(i, 5) * factor * (ux + vy + hoop);
        const Pack xy = mu * (slope(0, 1) + slope(1, 0)), xz = mu * mulSub(order, u, slope(2, 0));
        const Pack yz = mu * (slope(2, 1) - mulAdd(order, v, w)), zz = mulAdd(twice, hoop, bulk);
        const std::array<Pack, 6> stress{mulAdd(twice, ux, bulk), xy, xy, mulAdd(twice, vy, bulk), xz, yz};
#pragma GCC unroll 6
        for (int k = 0; k < 6; ++k)
          slopes[k * each + i] =
              mulAdd(at(i, 2 * (k % 2)), stress[k / 2 * 2], at(i, 2 * (k % 2) + 1) * stress[k / 2 * 2 + 1]);
        values[i] = -bend * order * xz;
        values[each + i] = bend * mulSub(order, yz, zz);
        values[2 * each + i] = bend * mulAdd(order, zz, -yz);
      }
    });
    for (int k = 0; k < 6; ++k)
      addAlong(slopesBack_, power(count_, k % 2), each, slopes + k * each, values + k / 2 * each);
    mix(values);
  }
};

}  // namespace

std::unique_ptr<VectorForm> VectorForm::elasticity(const VectorSpace& space, const std::vector<int>& cells,
                                                   const Moduli& moduliAt, double accuracy, const RunControl& run) {
  if (space.revolves()) return std::make_unique<MeridianElasticity>(space, cells, moduliAt, run);
  return std::make_unique<SolidElasticity>(space, cells, moduliAt, accuracy, run);
}

}  // namespace scatterwave::elements
