// A coordinate times a mode has parts X⁺ and X⁻ of the degrees n ± 1. In those,
//   r̂ Y = (X⁺ + X⁻) Y,  ∇Y = ((n + 1) X⁻ − n X⁺) Y,  r̂ × ∇Y = (2n + 1) X⁺ × X⁻ Y.
#include "boundary/multipoles.hpp"

#include <numbers>

namespace scatterwave::boundary {
namespace {

struct Share {
  int order;
  bool isSine;
  int degree;
  double factor;
};

// The part of the degree n + `rise`.
std::vector<Share> timesCoordinate(int axis, int rise, const Share& from) {
  const int m = from.order, n = from.degree, top = std::max(n, n + rise);
  const auto link = [&](int a, int b) {
    return from.factor * std::sqrt(a * static_cast<double>(b) / (4.0 * top * top - 1));
  };
  if (axis == 0)
    return m <= n + rise ? std::vector<Share>{{m, from.isSine, n + rise, link(top - m, top + m)}}
                         : std::vector<Share>{};
  std::vector<Share> shares;
  for (const int turn : {-1, 1}) {
    const bool isSine = from.isSine != (axis == 2);
    if (m + turn < (isSine ? 1 : 0) || m + turn > n + rise) continue;
    const int signedOrder = turn * rise * m;
    const double legendre =
        turn * rise *
        (rise > 0 ? link(n + signedOrder + 1, n + signedOrder + 2) : link(n + signedOrder, n + signedOrder - 1));
    const double fourier = (m * (m + turn) == 0 ? std::numbers::sqrt2 : 1) / 2 *
                           (axis == 1 ? 1
                            : isSine  ? turn
                                      : -turn);
    shares.push_back({m + turn, isSine, n + rise, legendre * fourier});
  }
  return shares;
}

}  // namespace

Multipoles::Multipoles(const Modes& modes, std::vector<int> terms, const Surroundings& outside)
    : modes_(modes),
      cartesian_(3, modes.degree() + 1, {modes.terms().orders + 1, true}, false),
      terms_(std::move(terms)),
      outside_(outside) {
  std::vector<Sparse::Item> items;
  // Orders beyond those kept cancel.
  const auto add = [&](int harmonic, int axis, const Share& share, double factor) {
    if (share.order > cartesian_.terms().orders) return;
    const int term = std::max(0, 2 * share.order - (share.isSine ? 0 : 1));
    items.push_back({static_cast<int>(coefficients()) + harmonic,
                     axis * cartesian_.size() + cartesian_.firstOf(term) + share.degree - share.order,
                     factor * share.factor});
  };
  for (const int term : terms_) {
    const int m = modes.terms().orderOf(term);
    const bool isSine = m > 0 && term % 2 == 0;
    for (int n = m; n <= modes.degree(); degrees_.push_back(n++), pollCurrentRun()) {
      const double inverse = n > 0 ? 1 / std::sqrt(n * (n + 1.0)) : 0;
      for (int axis = 0; axis < 3; ++axis) {
        for (const int rise : {-1, 1}) {
          for (const Share& share : timesCoordinate(axis, rise, {m, isSine, n, 1})) {
            add(0, axis, share, 1);
            add(1, axis, share, (rise < 0 ? n + 1 : -n) * inverse);
          }
        }
        for (const Share& lower : timesCoordinate(axis, -1, {m, m > 0 && !isSine, n, isSine ? -1.0 : 1.0})) {
          for (const int step : {1, 2}) {
            for (const Share& share : timesCoordinate((axis + step) % 3, 1, lower))
              add(2, (axis + 2 * step) % 3, share, (step == 1 ? -1 : 1) * (2 * n + 1) * inverse);
          }
        }
      }
    }
  }
  components_ = Sparse(static_cast<int>(coefficients()), items);
}

std::vector<Vector> Multipoles::evaluate(const Vector& direction) const {
  const std::size_t size = cartesian_.size();
  // Between zeros, the modes stand in the place of any one component.
  Reals padded(5 * size);
  cartesian_.evaluate(direction, &padded[2 * size]);
  std::vector<Vector> values(coefficients());
  for (int row = 0; row < components_.rows(); ++row) {
    values[row] = {components_.rowTimes(row, &padded[2 * size]), components_.rowTimes(row, &padded[size]),
                   components_.rowTimes(row, padded.data())};
  }
  return values;
}

}  // namespace scatterwave::boundary
