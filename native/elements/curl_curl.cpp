// With the parts eₐ along the cell's tangents, curl u = Σ (∂_b e_c − ∂_c e_b) ∇ξ_b × ∇ξ_c over the cyclic (a, b, c).
#include "elements/vector_form.hpp"

namespace scatterwave::elements {
namespace {

class SolidCurl final : public VectorForm {
 public:
  SolidCurl(const VectorSpace& space, const std::vector<int>& cells, double accuracy, const RunControl& run)
      : VectorForm(space, cells, 6, accuracy, run), trim_(space.trim()), trimBack_(trim_.transposed()) {
    measure(space, cells, space.nodal().lobatto(), [](int, int, const Point& point, double* factors) {
      const std::array<Vector, 3> n = crossesOf(point.dual);
      for (int b = 0; b < 3; ++b) {
        for (int a = 0; a <= b; ++a) *factors++ = point.measure * dot(n[a], n[b]);
      }
    });
  }

 private:
  void applyTo(std::size_t batch, int /*m*/, double factor, Pack* values) const override {
    const int each = each_;
    Pack *plus = values + 3 * each, *minus = plus + 3 * each;
    for (int c = 0; c < 3; ++c) {
      Pack* own = values + c * each;
      setAlong(trim_, power(count_, c), each, own, own);
      setAlong(slopes_, power(count_, (c + 2) % 3), each, own, plus + (c + 1) % 3 * each);
      setAlong(slopes_, power(count_, (c + 1) % 3), each, own, minus + (c + 2) % 3 * each);
    }
    factors_.read(batch, [=](auto at) {
      for (int i = 0; i < each; ++i) {
        const auto curl = [=](int a) { return (plus[a * each + i] - minus[a * each + i]) * factor; };
        const Pack u = curl(0), v = curl(1), w = curl(2), uv = at(i, 1), uw = at(i, 3), vw = at(i, 4);
        minus[i] = -(plus[i] = mulAdd(at(i, 0), u, mulAdd(uv, v, uw * w)));
        minus[each + i] = -(plus[each + i] = mulAdd(uv, u, mulAdd(at(i, 2), v, vw * w)));
        minus[2 * each + i] = -(plus[2 * each + i] = mulAdd(uw, u, mulAdd(vw, v, at(i, 5) * w)));
      }
    });
    for (int c = 0; c < 3; ++c) {
      Pack* own = values + c * each;
      setAlong(slopesBack_, power(count_, (c + 2) % 3), each, plus + (c + 1) % 3 * each, own);
      addAlong(slopesBack_, power(count_, (c + 1) % 3), each, minus + (c + 2) % 3 * each, own);
      setAlong(trimBack_, power(count_, c), each, own, own);
    }
  }

  Line trim_, trimBack_;
};

// Gauss's rule has no point on the axis, and its weights 1/ρ hold the field regular there.
class MeridianCurl final : public VectorForm {
 public:
  MeridianCurl(const VectorSpace& space, const std::vector<int>& cells, const RunControl& run)
      : VectorForm(space, cells, 4, 0, run) {
    const QuadratureRule<double> rule = gaussLegendreOn(-1, 1, count_);
    measure(space, cells, rule, [](int, int, const Point& point, double* factors) {
      const auto [u, v, w] = crossesOf(point.dual);
      for (const double product : {dot(u, u), dot(u, v), dot(v, v), dot(w, w)}) *factors++ = point.measure * product;
    });
    forth_[0] = Line::values(space.nodal().lobatto().nodes, rule.nodes);
    forth_[1] = product(forth_[0], space.trim());
    back_ = {forth_[0].transposed(), forth_[1].transposed()};
  }

 private:
  void move(const std::array<Line, 2>& lines, Pack* values) const {
    for (int part = 0; part < 3; ++part) {
      Pack* own = values + part * each_;
      for (int a = 0; a < 2; ++a) setAlong(lines[a == part ? 1 : 0], power(count_, a), each_, own, own);
    }
  }

  void applyTo(std::size_t batch, int m, double factor, Pack* values) const override {
    const int each = each_;
    Pack *e0 = values, *e1 = e0 + each, *e2 = e1 + each;
    Pack *d1e2 = e2 + each, *d0e2 = d1e2 + each, *d0e1 = d0e2 + each, *d1e0 = d0e1 + each;
    move(forth_, values);
    setAlong(slopes_, count_, each, e2, d1e2);
    setAlong(slopes_, 1, each, e2, d0e2);
    setAlong(slopes_, 1, each, e1, d0e1);
    setAlong(slopes_, count_, each, e0, d1e0);
    factors_.read(batch, [=, order = splat(m)](auto at) {
      for (int i = 0; i < each; ++i) {
        const Pack u = mulAdd(order, e1[i], d1e2[i]) * factor, v = mulAdd(order, e0[i], d0e2[i]) * -factor;
        e1[i] = order * (d1e2[i] = mulAdd(at(i, 0), u, at(i, 1) * v));
        e0[i] = order * (d0e2[i] = -mulAdd(at(i, 1), u, at(i, 2) * v));
        d1e0[i] = -(d0e1[i] = at(i, 3) * (d0e1[i] - d1e0[i]) * factor);
      }
    });
    setAlong(slopesBack_, count_, each, d1e2, e2);
    addAlong(slopesBack_, 1, each, d0e2, e2);
    addAlong(slopesBack_, 1, each, d0e1, e1);
    addAlong(slopesBack_, count_, each, d1e0, e0);
    move(back_, values);
  }

  // To the rule's points: as they are, and trimmed.
  std::array<Line, 2> forth_, back_;
};

}  // namespace

std::unique_ptr<VectorForm> VectorForm::curlCurl(const VectorSpace& space, const std::vector<int>& cells,
                                                 double accuracy, const RunControl& run) {
  if (space.revolves()) return std::make_unique<MeridianCurl>(space, cells, run);
  return std::make_unique<SolidCurl>(space, cells, accuracy, run);
}

}  // namespace scatterwave::elements
