#include "patches/chart.hpp"

#include <algorithm>

namespace scatterwave {
namespace {

// In radians from a chart's centre: where its grid ends, and where its bump has fallen to half.
constexpr double kRim = 1.12, kHalf = 0.75;
// In steps. It keeps the nodes off the poles of the sphere's own angles.
constexpr double kShift = 0.0137;

}  // namespace

Chart::Chart(const PlacedSurface& body, int number, int steps) : body_(body) {
  const auto face = [this](int own) {
    const std::array<Vector, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const double sign = own < 3 ? 1 : -1;
    frame_ = {axes[(own + 1) % 3], axes[(own + 2) % 3] * sign, axes[own % 3] * sign};
  };
  double longest = 0;
  for (int other = 0; other < 6; ++other) {
    face(other);
    longest = std::max({longest, arc(0), arc(1)});
  }
  face(number);
  // However short a line is, the bump must be resolved along it.
  const auto stepsFor = [&](int axis) {
    return 2 * static_cast<int>(std::lround(steps * std::max(0.4, arc(axis) / longest) / 2));
  };
  steps_ = {stepsFor(0), stepsFor(1)};
}

// The length of the middle line, at the pace of its fastest part.
double Chart::arc(int axis) const {
  double fastest = 0;
  for (int j = 0; j < 16; ++j) {
    Point p{1, 1};
    p[axis] = (j + 0.5) / 8;
    fastest = std::max(fastest, length(axis == 0 ? at(p).u : at(p).v));
  }
  return fastest;
}

PatchOf<double> Chart::onSphere(const Point& p) const {
  const double du = 2 * kRim / steps_[0], dv = 2 * kRim / steps_[1];
  const double u = (p[0] + kShift) * du - kRim, v = (p[1] + kShift) * dv - kRim,
               angle = std::sqrt(u * u + v * v) + 1e-100;
  const double sinc = std::sin(angle) / angle, cosine = std::cos(angle);
  const Vector flat = frame_[0] * u + frame_[1] * v,
               bend = flat * ((cosine - sinc) / (angle * angle)) - frame_[2] * sinc;
  return {flat * sinc + frame_[2] * cosine, (frame_[0] * sinc + bend * u) * du, (frame_[1] * sinc + bend * v) * dv};
}

std::optional<Chart::Point> Chart::coordinates(const Vector& direction) const {
  const double u = dot(direction, frame_[0]), v = dot(direction, frame_[1]), sine = std::hypot(u, v) + 1e-100;
  const double angle = std::atan2(sine, dot(direction, frame_[2]));
  if (angle > 0.8 * kPi) return {};
  return Point{(u * angle / sine + kRim) * steps_[0] / (2 * kRim) - kShift,
               (v * angle / sine + kRim) * steps_[1] / (2 * kRim) - kShift};
}

PatchOf<double> Chart::at(const Point& p) const {
  thread_local std::vector<double> values;
  values.resize(6UL * body_.surface.width());
  const auto [s, alongU, alongV] = onSphere(p);
  const double sine = std::sqrt(s.x * s.x + s.y * s.y), x = s.x / sine, y = s.y / sine;
  body_.surface.coefficientsAt(std::atan2(sine, s.z), values);
  const PatchOf<double> q = body_.surface.patch(values, 1 / sine, x, y);
  const Vector theta{s.z * x, s.z * y, -sine}, phi{-y, x, 0};
  const auto out = [this](const Vector& a) { return body_.axes[0] * a.x + body_.axes[1] * a.y + body_.axes[2] * a.z; };
  const auto tangent = [&](const Vector& a) { return out(q.u * dot(a, theta) + q.v * dot(a, phi)); };
  return {body_.origin + out(q.point), tangent(alongU), tangent(alongV)};
}

// An error function, as steep as balances its value at the rim against what the grid cannot resolve of it.
double Chart::bump(const Vector& direction) const {
  const std::optional<Point> p = coordinates(direction);
  if (!p || !holds(*p)) return 0;
  double product = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const double t = 2 * (*p)[axis] / steps_[axis] - 1, half = kHalf / kRim;
    const double rate = std::sqrt(std::min(36.0, 0.75 * (1 - half) * steps_[axis])) / (1 - half);
    product *= std::erfc(rate * (t - half)) * std::erfc(-rate * (t + half));
  }
  return product;
}

LineTable::LineTable(const Chart& chart, const Values& grid) : chart_(chart) {
  for (int axis = 0; axis < 2; ++axis) {
    const int n = chart.steps(axis), fine = kRefinement * n;
    const Fft coarse(n), refined(fine);
    Values line(n), rows;
    for (int other = 0; other < chart.steps(1 - axis); ++other) {
      pollCurrentRun();
      for (int j = 0; j < n; ++j) line[j] = grid[axis == 0 ? j * chart.steps(1) + other : other * n + j];
      coarse.forward(line.data());
      rows.assign(2UL * fine, 0);
      for (int m = -n / 2; m <= n / 2; ++m) {
        const Entry term = line[(m + n) % n] * ((2 * std::abs(m) == n ? 0.5 : 1) / n);
        rows[(m + fine) % fine] = term;
        rows[fine + (m + fine) % fine] = term * Entry(0, 2 * kPi * m / fine);
      }
      refined.backward(rows.data(), 2);
      for (int j = 0; j <= fine; ++j) knots_.push_back({rows[j % fine], rows[fine + j % fine]});
    }
  }
}

LineTable::Stop LineTable::stop(const Chart& chart, int axis, int line, double position) {
  const int knot = std::min(static_cast<int>(position * kRefinement), kRefinement * chart.steps(axis) - 1);
  const int before = axis * chart.steps(1) * (kRefinement * chart.steps(0) + 1);
  return {before + line * (kRefinement * chart.steps(axis) + 1) + knot,
          static_cast<float>(position * kRefinement - knot)};
}

Entry LineTable::at(const Chart::Point& p) const {
  const int n = chart_.steps(1), nearest = static_cast<int>(std::lround(p[1]));
  const double offset = p[1] - nearest;
  if (std::abs(offset) < 1e-12) return at(stop(chart_, 0, nearest % n, p[0]));
  // The cardinal function is sin(πx) cot(πx/n)/n.
  const Entry step = std::polar(1.0, kPi / n);
  Entry total, turn = std::polar(1.0, kPi * offset / n);
  for (int j = 0; j < n; ++j, turn *= step)
    total += at(stop(chart_, 0, (nearest - j + n) % n, p[0])) * ((j % 2 == 0 ? 1 : -1) * turn.real() / turn.imag());
  return total * (std::sin(kPi * offset) / n);
}

Values LineTable::derivative(int axis) const {
  Values grid;
  for (int i = 0; i < chart_.steps(0); ++i) {
    for (int j = 0; j < chart_.steps(1); ++j)
      grid.push_back(knots_[(axis == 0 ? stop(chart_, 0, j, i) : stop(chart_, 1, i, j)).index][1] *
                     (1.0 * kRefinement));
  }
  return grid;
}

}  // namespace scatterwave
