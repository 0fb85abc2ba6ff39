#include "patches/near_rule.hpp"

namespace scatterwave {
namespace {

constexpr int kMostPoints = 128;
// An interval is halved until the singularity lies outside the ellipse about it whose semi-major axis is this.
constexpr double kClearance = 1.35;

const QuadratureRule<double>& unitRule(int count) {
  thread_local std::array<QuadratureRule<double>, kMostPoints + kLanes> rules;
  if (rules[count].nodes.empty()) rules[count] = gaussLegendreOn(0, 1, count);
  return rules[count];
}

Pack inverseSinh(Pack x) {
  const Pack size = logarithm(magnitude(x) + squareRoot(mulAdd(x, x, splat(1))));
  return select(x < 0, -size, size);
}

}  // namespace

NearRule::NearRule(int order, double wavenumber, double digits)
    : order_(order),
      packs_(packsFor(order)),
      wavenumber_(wavenumber),
      digits_(digits),
      basis_(gaussLegendreOn(-1, 1, order).nodes) {}

int NearRule::pointsFor(double logRho, double share, double length) const {
  const double singular = digits_ / (2 * logRho),
               smooth = 0.55 * order_ * std::sqrt(share) + 0.3 * wavenumber_ * length;
  return static_cast<int>(std::fmin(kMostPoints, std::max(singular, smooth) + 0.6 * std::min(singular, smooth) + 1.5));
}

// Adds the lines of the triangle whose base is where `axis` equals `end`. They lie at the share s of the way there.
void NearRule::sweep(const Panel& panel, const Vector& target, const Parameters& apex, bool isOn, int axis,
                     double end) {
  const double height = end - apex[axis], middle = apex[1 - axis];
  if (height == 0) return;
  const PatchOf<double> top = panel.at(apex);
  // R along a ray. For a target on the panel the area cancels its zero, and R/s is left.
  const auto ray = [&](double corner, double s) {
    Parameters step{};
    step[axis] = height;
    step[1 - axis] = corner - middle;
    if (s == 0) return isOn ? top.u * step[0] + top.v * step[1] : top.point - target;
    return (panel.at({apex[0] + s * step[0], apex[1] + s * step[1]}).point - target) * (isOn ? 1 / s : 1);
  };
  int filled = kLanes;
  std::array<Vector, 2> starts{ray(-1, 0), ray(1, 0)};
  for (double from = 0, to = 1; from < 1; from = to, to = std::min(1.0, 8 * to)) {
    std::array<Vector, 2> ends;
    double clearance = 0, reach = 0;
    for (;; to = from + (to - from) * (from == 0 && clearance < 1.05 ? 0.25 : 0.7)) {
      clearance = 10;
      reach = 0;
      for (int side = 0; side < 2; ++side) {
        const Vector half = ray(2 * side - 1, (from + to) / 2);
        ends[side] = ray(2 * side - 1, to);
        const double arc = length(half - starts[side]) + length(ends[side] - half);
        clearance = std::fmin(clearance, (length(starts[side]) + length(ends[side])) / arc);
        reach = std::max(reach, isOn ? length(ends[side]) * (to - from) : arc);
      }
      if (clearance >= kClearance || to - from < 1e-13 + 0.01 * from) break;
    }
    starts = ends;
    const double share = (to - from) * std::max(std::abs(height), 1 + std::abs(middle));
    int count = pointsFor(std::acosh(std::max(clearance, kClearance)), std::min(1.5, share), reach);
    if (to == 1) count += (2 * kLanes * kMostPoints - filled - count) % kLanes;
    const QuadratureRule<double>& rule = unitRule(count);
    for (int j = 0; j < count; ++j, ++filled) {
      if (filled == kLanes) {
        lines_.emplace_back();
        filled = 0;
      }
      const double s = from + (to - from) * rule.nodes[j];
      Lines& lines = lines_.back();
      lines.fixed[filled] = apex[axis] + s * height;
      lines.from[filled] = middle + s * (-1 - middle);
      lines.to[filled] = middle + s * (1 - middle);
      lines.weight[filled] = (to - from) * rule.weights[j] * std::abs(height);
    }
  }
}

// The series are negated, so that they give R; the two tangents then still make the outward normal.
void NearRule::restrict(const Panel& panel, const Vector& target, int axis, Pack fixed) {
  Pack values[Panel::kMostTerms], slopes[Panel::kMostTerms];
  chebyshev(fixed, panel.terms(axis), values, slopes);
  line_.terms = panel.terms(1 - axis);
  for (int j = 0; j < line_.terms; ++j) {
    Vectors series = splat(j == 0 ? target : Vector{}), across;
    for (int i = 0; i < panel.terms(axis); ++i) {
      const Vectors term = splat(panel.term(axis, i, j) * -1.0);
      series = mulAdd(term, values[i], series);
      across = mulAdd(term, slopes[i], across);
    }
    line_.series[j] = series;
    line_.across[j] = across;
  }
}

NearRule::Substitution NearRule::substitution(const Lines& lines, double guess) const {
  Pack centre = splat(guess), width{}, speed{};
  for (int step = 0; step < (line_.terms > 2 ? 3 : 1); ++step) {
    const Pack t = select(centre < lines.from, lines.from, select(centre > lines.to, lines.to, centre));
    const auto [gap, along, across] = line_.at(t);
    const Vectors aside = cross(gap, along);
    speed = dot(along, along) + 1e-300;
    centre = t - dot(gap, along) / speed;
    width = squareRoot(dot(aside, aside)) / speed;
  }
  // A line that is far from the target needs no crowding, and one that points at it has its zero off the end.
  const Pack span = lines.to - lines.from;
  centre =
      select(centre < lines.from - span, lines.from - span, select(centre > lines.to + span, lines.to + span, centre));
  const Pack beyond = magnitude(centre - (lines.from + lines.to) * 0.5) - span * 0.5;
  width = select(width < beyond, beyond, width) + 1e-14;
  width = select(width < span * 4, width, span * 4 + 1e-14);
  const Pack first = inverseSinh((lines.from - centre) / width),
             range = inverseSinh((lines.to - centre) / width) - first;
  double longest = 0, share = 0, reach = 0;
  for (int i = 0; i < kLanes; ++i) {
    longest = std::fmax(longest, range[i]);
    share = std::max(share, span[i] / 2);
    reach = std::fmax(reach, span[i] * std::sqrt(speed[i]));
  }
  const double stretch = 1 + longest / 10;
  return {centre, width, first, range,
          &unitRule(pointsFor(std::asinh(1.3 * kPi / longest), share * stretch * stretch, reach * stretch))};
}

void NearRule::accumulate(int axis, Pack fixed, int count) {
  Pack byLane[kHighestOrder] = {}, across[kLanes][packsFor(kHighestOrder)] = {};
  basis_.evaluate(fixed, byLane);
  for (int i = 0; i < order_; ++i) {
    for (int line = 0; line < kLanes; ++line) across[line][i / kLanes][i % kLanes] = byLane[i][line];
  }
  for (int row = 0; row < count * order_; ++row) {
    for (int pack = 0; pack < packs_; ++pack) {
      Pack total = totals_[axis][row * packs_ + pack];
#pragma GCC unroll 8
      for (int line = 0; line < kLanes; ++line) total = mulAdd(splat(sums_[row][line]), across[line][pack], total);
      totals_[axis][row * packs_ + pack] = total;
    }
  }
}

void NearRule::finish(int count, double* moments) const {
  const auto at = [this](int axis, int row, int i) { return totals_[axis][row * packs_ + i / kLanes][i % kLanes]; };
  for (int m = 0; m < count; ++m) {
    for (int i = 0; i < order_; ++i) {
      for (int j = 0; j < order_; ++j) *moments++ = at(0, m * order_ + j, i) + at(1, m * order_ + i, j);
    }
  }
}

}  // namespace scatterwave
