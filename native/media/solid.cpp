#include "media/solid.hpp"

namespace scatterwave::volume {
namespace {

constexpr int kDeepest = 10;
// Panel::nearest is no more exact than this.
constexpr double kTie = 1.05;

void flatten(const Panel& panel, int depth, std::vector<Panel>& parts) {
  pollCurrentRun();
  const Vector middle = normalOf(panel, {0, 0});
  std::array<double, 2> cosines{1, 1};
  for (const double t : {-1.0, -0.45, 0.45, 1.0})
    cosines = {std::min(cosines[0], dot(middle, normalOf(panel, {t, 0}))),
               std::min(cosines[1], dot(middle, normalOf(panel, {0, t})))};
  const int axis = cosines[1] < cosines[0] ? 1 : 0;
  if (cosines[axis] > 0.98 || depth == kDeepest) return parts.push_back(panel);
  flatten(panel.part(axis, -1, 0), depth + 1, parts);
  flatten(panel.part(axis, 0, 1), depth + 1, parts);
}

}  // namespace

Vector normalOf(const Panel& panel, const Parameters& at) {
  const PatchOf<double> p = panel.at({at[0] * (1 - 1e-6), at[1] * (1 - 1e-6)});
  const Vector normal = cross(p.u, p.v);
  return normal * (1 / (length(normal) + 1e-300));
}

Solid::Solid(std::vector<Panel> faces, Form form, const Vector& half)
    : faces_(std::move(faces)), form_(form), half_(half) {
  if (form != kAny) return;
  for (const Panel& face : faces_) flatten(face, 0, parts_);
  for (const Panel& part : parts_) box_.include(boxes_.emplace_back(part.box()));
  tree_ = BoxTree(boxes_);
}

double Solid::distance(const Vector& x) const {
  switch (form_) {
    case kEllipsoid:
      return (length({x.x / half_.x, x.y / half_.y, x.z / half_.z}) - 1) * std::min({half_.x, half_.y, half_.z});
    case kBox:
      return std::max({std::abs(x.x) - half_.x, std::abs(x.y) - half_.y, std::abs(x.z) - half_.z});
    case kCylinder:
      return std::max(length({x.x, x.y, 0}) - half_.x, std::abs(x.z) - half_.z);
    default:
      return box_.distance(x) > 0.01 * box_.extent() ? box_.distance(x) : distanceFromParts(x);
  }
}

// Of faces that are equally near, as at an edge, the one that x lies most squarely over tells the side.
double Solid::distanceFromParts(const Vector& x) const {
  std::vector<std::pair<double, int>> near;
  std::vector<std::array<double, 2>> feet;
  double least = HUGE_VAL, searched = -1;
  for (double reach = box_.extent() / 256; searched < kTie * least;
       searched = reach, reach = std::min(4 * reach, kTie * least)) {
    near.clear();
    tree_.visit(Box{x, x}.grown(reach), [&](int i) {
      const double gap = boxes_[i].distance(x);
      if (gap > searched && gap <= reach) near.emplace_back(gap, i);
    });
    std::ranges::sort(near);
    for (const auto& [gap, i] : near) {
      if (gap > kTie * least) break;
      const auto [at, distance] = parts_[i].nearest(x);
      least = std::min(least, distance);
      if (distance > kTie * least) continue;
      const Vector offset = x - parts_[i].origin() - parts_[i].at(at).point;
      feet.push_back({distance, dot(offset, normalOf(parts_[i], at))});
    }
  }
  double height = 0;
  for (const auto& [distance, own] : feet) {
    if (distance <= kTie * least && std::abs(own) > std::abs(height)) height = own;
  }
  return std::copysign(0.9 * least, height);
}

}  // namespace scatterwave::volume
