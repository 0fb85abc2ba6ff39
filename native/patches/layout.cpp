#include "patches/layout.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

// Relative to the smaller body's size.
constexpr double kTouching = 1e-4;
// Each strip along an edge is at least this share of the next.
constexpr double kSteepest = 0.15;
constexpr int kDeepest = 40;

// The largest of two terms of the unit normal's Chebyshev series along an axis, from `degree` on.
double bendOf(const Panel& panel, int axis, int degree) {
  const int count = degree + 4;
  double largest = 0;
  for (const double line : {-0.9, 0.0, 0.9}) {
    std::array<Vector, 2> terms{};
    for (int j = 0; j < count; ++j) {
      const double angle = kPi * (j + 0.5) / count, t = std::cos(angle);
      const PatchOf<double> p = panel.at(axis == 0 ? Parameters{t, line} : Parameters{line, t});
      const Vector normal = cross(p.u, p.v);
      for (int m = 0; m < 2; ++m)
        terms[m] = terms[m] + normal * (2 * std::cos((degree + m) * angle) / count / length(normal));
    }
    largest = std::max({largest, length(terms[0]), length(terms[1])});
  }
  return largest;
}

class Cutter {
 public:
  Cutter(const std::vector<Panel>& faces, const Layout& layout, const RunControl& run)
      : faces_(faces), layout_(layout), run_(run), tree_(treeOf(faces, 0)) {
    std::vector<Box> bodies;
    for (const Panel& face : faces) {
      bodies.resize(std::max<std::size_t>(bodies.size(), face.body() + 1));
      bodies[face.body()].include(face.box());
    }
    for (const Box& box : bodies) radii_.push_back(box.extent() / 2);
  }

  void cut(const Panel& panel, int depth, std::vector<Panel>& panels) const {
    run_.poll();
    const int longer = panel.side(1) > panel.side(0) ? 1 : 0;
    int axis = longer, parts = static_cast<int>(std::ceil(panel.size() / layout_.largest - 0.05));
    if (parts <= 1 && depth < kDeepest) {
      const bool bent = isBent(panel, longer), across = !bent && isBent(panel, 1 - longer);
      axis = across ? 1 - longer : longer;
      parts = bent || across || isNearSource(panel) || isNearBody(panel) ? 2 : 1;
    }
    if (parts <= 1) return grade(panel, 0, panels);
    const std::vector<double> cuts = panel.cuts(axis, parts);
    for (int i = 0; i < parts; ++i) cut(panel.part(axis, cuts[i], cuts[i + 1]), depth + 1, panels);
  }

 private:
  // A tiny panel bends only by its roundings.
  [[nodiscard]] bool isBent(const Panel& panel, int axis) const {
    return panel.terms(axis) > 2 && layout_.bend < 1 && panel.side(axis) > 2e-3 * radii_[panel.body()] &&
           bendOf(panel, axis, layout_.bendDegree) > layout_.bend;
  }

  [[nodiscard]] bool isNearSource(const Panel& panel) const {
    return std::ranges::any_of(layout_.sources, [&](const Vector& source) {
      return length(source - panel.origin()) < 2 * panel.size() && 1.5 * panel.nearest(source).distance < panel.size();
    });
  }

  // Across a gap g between bodies of radius R, the density varies over √(gR).
  [[nodiscard]] bool isNearBody(const Panel& panel) const {
    bool isNear = false;
    if (radii_.size() == 1) return false;
    tree_.visit(panel.box().grown(panel.size()), [&](int f) {
      const Panel& other = faces_[f];
      if (other.body() == panel.body() || isNear) return;
      const double radius = std::min(radii_[panel.body()], radii_[other.body()]);
      Vector point = panel.origin() + panel.at({0, 0}).point;
      double gap = HUGE_VAL;
      for (int round = 0; round < 50; ++round) {
        const Panel::Nearest back = panel.nearest(other.origin() + other.at(other.nearest(point).at).point);
        point = panel.origin() + panel.at(back.at).point;
        if (back.distance < kTouching * radius) throw Contact(panel.body(), other.body(), point);
        if (back.distance > 0.97 * std::exchange(gap, back.distance)) break;
      }
      isNear = panel.size() > std::max(1.5 * gap, 2 * std::sqrt(gap * radius));
    });
    return isNear;
  }

  void grade(const Panel& panel, int axis, std::vector<Panel>& panels) const {
    if (axis == 2 || layout_.innermost >= 1) return panels.push_back(panel);
    const bool low = panel.isSharp(axis, 0), high = panel.isSharp(axis, 1);
    if (!low && !high) return grade(panel, axis + 1, panels);
    const int strips = static_cast<int>(std::ceil(std::log(layout_.innermost) / std::log(kSteepest)));
    std::vector<double> cuts{-1, 1};
    if (low && high) cuts.push_back(0);
    for (int i = 1; i <= strips; ++i) {
      const double width = (low && high ? 1 : 2) * std::pow(layout_.innermost, 1.0 * i / strips);
      if (low) cuts.push_back(width - 1);
      if (high) cuts.push_back(1 - width);
    }
    std::ranges::sort(cuts);
    for (std::size_t i = 1; i < cuts.size(); ++i) grade(panel.part(axis, cuts[i - 1], cuts[i]), axis + 1, panels);
  }

  const std::vector<Panel>& faces_;
  const Layout& layout_;
  const RunControl& run_;
  BoxTree tree_;
  std::vector<double> radii_;
};

}  // namespace

std::vector<Panel> layOut(const std::vector<Panel>& faces, const Layout& layout, const RunControl& run) {
  const Cutter cutter(faces, layout, run);
  std::vector<Panel> panels;
  for (const Panel& face : faces) {
    cutter.cut(face, 0, panels);
    run.memory.expect(4000.0 * static_cast<double>(panels.size()));
  }
  return panels;
}

}  // namespace scatterwave
