#include "patches/panel.hpp"

namespace scatterwave {
namespace {

double extremum(int j, int count) { return std::sin(kPi * (2 * j - count + 1) / (2 * (count - 1))); }

// From values at the extrema to coefficients, along one axis of a table.
void analyze(std::vector<Vector>& table, int count, int stride, int lines, int lineStride) {
  std::array<double, 2UL * Panel::kMostTerms> cosines{};
  const int last = std::max(1, count - 1);
  for (int j = 0; j < 2 * last; ++j) cosines[j] = -extremum(j, count);
  for (int line = 0; line < lines; ++line) {
    std::array<Vector, Panel::kMostTerms> terms{};
    for (int m = 0; m < count; ++m) {
      for (int j = 0; j < count; ++j)
        terms[m] = terms[m] + table[line * lineStride + j * stride] *
                                  (cosines[m * (last - j) % (2 * last)] * (j % last == 0 ? 1.0 : 2.0));
    }
    for (int m = 0; m < count; ++m)
      table[line * lineStride + m * stride] = terms[m] * ((m % last == 0 ? 0.5 : 1) / last);
  }
}

Parameters along(int axis, double moving, double fixed) {
  return axis == 0 ? Parameters{moving, fixed} : Parameters{fixed, moving};
}

// The step within the square that brings the tangent plane nearest to `gap` away.
Parameters bestStep(const PatchOf<double>& p, const Vector& gap, const Parameters& at) {
  const Vector normal = cross(p.u, p.v);
  const Parameters free{dot(cross(gap, p.v), normal) / dot(normal, normal),
                        dot(cross(p.u, gap), normal) / dot(normal, normal)};
  if (std::abs(at[0] + free[0]) <= 1 && std::abs(at[1] + free[1]) <= 1) return free;
  Parameters best{};
  double least = HUGE_VAL;
  for (int side = 0; side < 4; ++side) {
    const int axis = side / 2;
    const Vector &moving = axis == 0 ? p.u : p.v, &fixed = axis == 0 ? p.v : p.u;
    const double across = (side % 2 == 0 ? -1 : 1) - at[1 - axis];
    const Vector left = gap - fixed * across;
    const double step = std::clamp(dot(left, moving) / (dot(moving, moving) + 1e-300), -1 - at[axis], 1 - at[axis]);
    const double distance = length(left - moving * step);
    if (distance < least) best = along(axis, step, across);
    least = std::min(least, distance);
  }
  return best;
}

}  // namespace

Panel::Panel(std::span<const Vector> samples, const std::array<int, 2>& counts, double accuracy, int body,
             unsigned sharp)
    : body_(body), sharp_(sharp), accuracy_(accuracy), terms_{2, 2} {
  const auto [rows, columns] = counts;
  for (int axis = 0; axis < 2; ++axis) {
    const int stride = axis == 0 ? columns : 1, lineStride = axis == 0 ? 1 : columns;
    for (int line = 0; line < counts[1 - axis]; ++line) {
      double total = 0;
      for (int j = 1, at = line * lineStride; j < counts[axis]; ++j, at += stride)
        total += length(samples[at + stride] - samples[at]);
      sides_[axis] = std::max(sides_[axis], total);
    }
  }
  std::vector<Vector> table;
  for (const Vector& sample : samples) table.push_back(sample - samples[0]);
  analyze(table, rows, columns, columns, 1);
  analyze(table, columns, 1, rows, columns);
  origin_ = samples[0] + std::exchange(table[0], {});
  const double negligible = std::max(accuracy * std::min(sides_[0], sides_[1]), 1e-15 * (length(origin_) + size()));
  for (int i = 0; i < rows * columns; ++i) {
    if (length(table[i]) > negligible)
      terms_ = {std::max(terms_[0], i / columns + 1), std::max(terms_[1], i % columns + 1)};
  }
  for (int i = 0; i < terms_[0]; ++i)
    series_.insert(series_.end(), &table[i * columns], &table[i * columns] + terms_[1]);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) landmarks_[3 * i + j] = at({i - 1.0, j - 1.0}).point;
  }
}

PatchOf<double> Panel::at(const Parameters& p) const {
  double values[2][kMostTerms], slopes[2][kMostTerms];
  for (int axis = 0; axis < 2; ++axis) chebyshev(p[axis], terms_[axis], values[axis], slopes[axis]);
  PatchOf<double> patch;
  for (int i = 0; i < terms_[0]; ++i) {
    Vector value, slope;
    for (int j = 0; j < terms_[1]; ++j) {
      value = value + term(0, i, j) * values[1][j];
      slope = slope + term(0, i, j) * slopes[1][j];
    }
    patch = {patch.point + value * values[0][i], patch.u + value * slopes[0][i], patch.v + slope * values[0][i]};
  }
  return patch;
}

// The terms beyond the bilinear ones bound how far it bulges from its corners.
Box Panel::box() const {
  double bulge = 0;
  for (int i = 0; i < terms_[0] * terms_[1]; ++i)
    bulge += i / terms_[1] > 1 || i % terms_[1] > 1 ? 2 * length(series_[i]) : 0;
  const Box box = Box::around(landmarks_).grown(std::min(bulge, size() / 4));
  return {box.low + origin_, box.high + origin_};
}

Panel Panel::part(int axis, double from, double to) const {
  std::vector<Vector> samples;
  for (int i = 0; i < terms_[0] * terms_[1]; ++i) {
    Parameters p{extremum(i / terms_[1], terms_[0]), extremum(i % terms_[1], terms_[1])};
    p[axis] = (from * (1 - p[axis]) + to * (1 + p[axis])) / 2;
    samples.push_back(origin_ + at(p).point);
  }
  const unsigned lost = (from > -1 ? 1U : 0U) + (to < 1 ? 2U : 0U);
  return {samples, terms_, accuracy_, body_, sharp_ & ~(lost << 2 * axis)};
}

std::vector<double> Panel::cuts(int axis, int parts) const {
  const int steps = 8 * parts;
  std::vector<double> lengths{0}, cuts{-1};
  for (int j = 0; j < steps; ++j) {
    double speed = 0;
    for (const double line : {-1.0, 0.0, 1.0}) {
      const PatchOf<double> p = at(along(axis, (2 * j + 1.0) / steps - 1, line));
      speed = std::max(speed, length(axis == 0 ? p.u : p.v));
    }
    lengths.push_back(lengths.back() + speed);
  }
  for (int part = 1, j = 0; part < parts; ++part) {
    const double wanted = lengths.back() * part / parts;
    while (lengths[j + 1] < wanted) ++j;
    cuts.push_back(2 * (j + (wanted - lengths[j]) / (lengths[j + 1] - lengths[j])) / steps - 1);
  }
  cuts.push_back(1);
  return cuts;
}

// Gauss-Newton steps, halved until they help. They start off the rim, which may have shrunk to a tip.
Panel::Nearest Panel::nearest(const Vector& x) const {
  const Vector own = x - origin_;
  const auto first =
      std::div(static_cast<int>(
                   std::ranges::min_element(landmarks_, {}, [&](const Vector& p) { return dot(p - own, p - own); }) -
                   landmarks_.begin()),
               3);
  Nearest best{{0.7 * (first.quot - 1), 0.7 * (first.rem - 1)}, 0};
  PatchOf<double> p = at(best.at);
  best.distance = length(own - p.point);
  for (int round = 0, halvings = 0; round < 60 && halvings < 6; ++round) {
    const Parameters step = bestStep(p, own - p.point, best.at);
    if (length(p.u * step[0] + p.v * step[1]) < 0.1 * best.distance + 1e-15 * size()) break;
    for (halvings = 0; halvings < 6; ++halvings) {
      Parameters moved{};
      for (int a = 0; a < 2; ++a) moved[a] = std::clamp(best.at[a] + std::ldexp(step[a], -halvings), -1.0, 1.0);
      const PatchOf<double> there = at(moved);
      if (!(length(own - there.point) < best.distance)) continue;
      best = {moved, length(own - there.point)};
      p = there;
      break;
    }
  }
  return best;
}

BoxTree treeOf(const std::vector<Panel>& panels, double reach) {
  std::vector<Box> boxes;
  boxes.reserve(panels.size());
  for (const Panel& panel : panels) boxes.push_back(panel.box().grown(reach * panel.size()));
  return BoxTree(boxes);
}

}  // namespace scatterwave
