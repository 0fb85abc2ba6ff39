#include "polar/rings.hpp"

#include "special/lagrange.hpp"

namespace scatterwave::volume {
namespace {

constexpr int kDeepest = 30;
// The phase through which the highest mode may turn across a ring, for each of its nodes.
constexpr double kTurnPerNode = 1.6;

struct Break {
  // In rising order of what it asks for.
  enum Kind : std::uint8_t { kSeam, kCorner, kTangent };

  double radius;
  Kind kind;
};

struct Trace {
  Vector point, tangent;

  Trace(const Medium& medium, const Arc& arc, double u) {
    const PatchOf<double> p = arc.face->at({u, 0});
    point = medium.regions[arc.inner].placed(arc.face->origin() + p.point);
    tangent = medium.regions[arc.inner].turned(p.u);
  }
  [[nodiscard]] double radius() const { return std::hypot(point.x, point.y); }
  // The cosine between the tangent and the radius.
  [[nodiscard]] double climb() const { return dot(point, tangent) / (radius() * length(tangent) + 1e-300); }
};

// Cuts an arc where the radius turns, and notes the ends. One that follows a circle leaves only its radius.
void addMonotone(const Medium& medium, const Arc& arc, std::vector<Arc>& arcs, std::vector<Break>& breaks) {
  const auto uAt = [&](double x) { return (arc.from * (1 - x) + arc.to * (1 + x)) / 2; };
  const auto at = [&](double x) { return Trace(medium, arc, uAt(x)); };
  const auto isLevel = [&](double x) { return std::abs(at(x).radius() - at(0).radius()) < medium.contact; };
  if (std::ranges::all_of(chebyshevZeros(9), isLevel)) return breaks.push_back({at(0).radius(), Break::kCorner});
  for (const Piece& piece : piecesOf([&](double x) { return at(x).climb() > 0 ? 1 : 0; }, 64, 46)) {
    arcs.push_back({arc.face, uAt(piece.from), uAt(piece.to), arc.inner, arc.outer});
    for (const int end : {0, 1}) {
      const double x = end == 0 ? piece.from : piece.to;
      const bool isSeam = std::abs(uAt(x)) == 1 && !arc.face->isSharp(0, end);
      const bool isTangent = std::abs(x) < 1 || std::abs(at(x).climb()) < 1e-5;
      breaks.push_back({at(x).radius(), isTangent ? Break::kTangent : isSeam ? Break::kSeam : Break::kCorner});
    }
  }
}

std::vector<Break> merged(std::vector<Break> breaks, double contact) {
  std::ranges::sort(breaks, {}, &Break::radius);
  std::vector<Break> kept{{0, Break::kCorner}};
  for (const Break& each : breaks) {
    if (each.radius > kept.back().radius + contact) kept.push_back(each);
    if (kept.size() > 1) kept.back().kind = std::max(kept.back().kind, each.kind);
  }
  return kept;
}

class Divider {
 public:
  Divider(const Medium& medium, const RingLimits& limits, const std::vector<Break>& breaks)
      : medium_(medium), limits_(limits), nodes_(chebyshevZeros(limits.order)), outermost_(breaks.back().radius) {
    for (const Break& each : breaks) {
      if (each.kind != Break::kSeam) foci_.push_back(each.radius);
    }
  }

  void divide(const Ring& ring, int depth, std::vector<Ring>& rings) const {
    pollCurrentRun();
    const double excess = depth < kDeepest ? excessOf(ring) : 0;
    if (!(excess > 1)) return rings.push_back(ring);
    const int parts = excess > 2 && excess <= 3 ? 3 : 2;
    Ring part = ring;
    for (int i = 0; i < parts; ++i) {
      part.from = ring.tau(2.0 * i / parts - 1);
      part.to = ring.tau(2.0 * (i + 1) / parts - 1);
      divide(part, depth + 1, rings);
    }
  }

 private:
  // Over its limits, by the worst of them.
  [[nodiscard]] double excessOf(const Ring& ring) const {
    const double low = ring.radius(-1), high = ring.radius(1);
    double excess = 2 * std::max(ring.slope(-1), ring.slope(1)) / limits_.longest;
    // Beside a break at R, mode l has a layer like (r/R)^l. At the origin there may be a logarithm.
    for (const double focus : foci_) {
      const double thinnest = std::max(focus * limits_.order / limits_.modes, outermost_ * std::sqrt(limits_.accuracy));
      if (high - low > std::max(thinnest, 3 * std::max(focus - high, low - focus))) excess = std::max(excess, 2.0);
    }
    for (const Arc& arc : ring.arcs) {
      if (excess > 1) break;
      double angle = 0, turned = 0;
      std::array<double, 2> tail{};
      for (std::size_t j = 0; j < nodes_.size(); ++j) {
        const double own = crossingOf(medium_, arc, ring.radius(nodes_[j])).angle,
                     step = std::remainder(own - angle, 2 * kPi);
        angle += step;
        turned += j > 0 ? std::abs(step) : 0;
        for (int i = 0; i < 2; ++i)
          tail[i] += angle * std::cos((limits_.order - 1 - i) * std::acos(nodes_[j])) * 2 / limits_.order;
      }
      const bool isRough = (std::abs(tail[0]) + std::abs(tail[1])) * (high - low) > limits_.accuracy * outermost_;
      excess = std::max(isRough ? 2.0 : 0, turned * limits_.modes / (kTurnPerNode * limits_.order));
    }
    return excess;
  }

  const Medium& medium_;
  const RingLimits& limits_;
  std::vector<double> nodes_, foci_;
  double outermost_;
};

}  // namespace

Crossing crossingOf(const Medium& medium, const Arc& arc, double radius) {
  const bool rises = Trace(medium, arc, arc.to).radius() > Trace(medium, arc, arc.from).radius();
  double low = arc.from, high = arc.to;
  for (int bit = 0; bit < 52; ++bit)
    ((Trace(medium, arc, (low + high) / 2).radius() < radius) == rises ? low : high) = (low + high) / 2;
  const Trace trace(medium, arc, low);
  return {std::atan2(trace.point.y, trace.point.x), rises ? arc.outer : arc.inner, rises ? arc.inner : arc.outer,
          std::abs(trace.climb())};
}

std::vector<Ring> ringsOf(const Medium& medium, const RingLimits& limits, const RunControl& run) {
  std::vector<Arc> arcs;
  std::vector<Break> breaks;
  for (const Arc& arc : interfaceArcs(medium, run)) addMonotone(medium, arc, arcs, breaks);
  for (const Region& region : medium.regions) {
    if (region.solid == nullptr)
      breaks.push_back({length(region.origin) + region.box.high.x - region.origin.x, Break::kSeam});
  }
  const double outermost = merged(breaks, medium.contact).back().radius;
  for (const double radius : limits.sources) breaks.push_back({std::min(radius, outermost), Break::kCorner});
  breaks = merged(std::move(breaks), medium.contact);

  const Divider divider(medium, limits, breaks);
  std::vector<Ring> rings;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double low = breaks[i - 1].radius, high = breaks[i].radius, middle = (low + high) / 2;
    Ring ring{low, high - low, false, 0, 1, {}, medium.topAt({0.6 * middle, 0.8 * middle, 0})};
    for (const Arc& arc : arcs) {
      if ((Trace(medium, arc, arc.from).radius() < middle) != (Trace(medium, arc, arc.to).radius() < middle))
        ring.arcs.push_back(arc);
    }
    const bool below = !ring.arcs.empty() && breaks[i - 1].kind == Break::kTangent,
               above = !ring.arcs.empty() && breaks[i].kind == Break::kTangent;
    const double span = (high - low) / (below && above ? 2 : 1);
    if (below || !above) divider.divide({low, span, below, 0, 1, ring.arcs, ring.top}, 0, rings);
    if (above) divider.divide({high, -span, true, 1, 0, ring.arcs, ring.top}, 0, rings);
    run.memory.expect(16.0 * static_cast<double>(rings.size()) * limits.modes * limits.order * limits.order);
  }
  return rings;
}

}  // namespace scatterwave::volume
