#include "media/medium.hpp"

#include "special/lagrange.hpp"

namespace scatterwave::volume {

Entry Samples::interpolate(const Vector& x) const {
  constexpr int kWidth = 8;
  std::array<double, 3> at{};
  std::size_t nearest = 0;
  bool isNode = true;
  for (int a = 0; a < 3; ++a) {
    at[a] = counts[a] == 1 ? 0 : (x.*kAxes[a] - first.*kAxes[a]) / spacing.*kAxes[a];
    if (!(at[a] > -1e-9 && at[a] < counts[a] - 1 + 1e-9)) return 0;
    nearest = nearest * counts[a] + std::lround(at[a]);
    isNode = isNode && std::abs(at[a] - std::round(at[a])) < 1e-11;
  }
  if (isNode) return values[nearest];
  const Stencil<kWidth> alongX(at[0], counts[0]), alongY(at[1], counts[1]), alongZ(at[2], std::max(kWidth, counts[2]));
  Entry total;
  for (int i = 0; i < kWidth; ++i) {
    for (int j = 0; j < kWidth; ++j) {
      const Entry* row = &values[(1UL * (alongX.first + i) * counts[1] + alongY.first + j) * counts[2]];
      total += (counts[2] == 1 ? *row : alongZ.of(row)) * (alongX.weights[i] * alongY.weights[j]);
    }
  }
  return total;
}

int Medium::topAt(const Vector& x) const {
  for (int i = static_cast<int>(regions.size()) - 1; i >= 0; --i) {
    if (regions[i].solid != nullptr && regions[i].distance(x) < 0) return i;
  }
  return kOpen;
}

double Medium::clearance(const Vector& x) const {
  double least = HUGE_VAL;
  for (const Region& region : regions) {
    if (region.solid == nullptr || region.box.distance(x) > least) continue;
    least = std::min(
        least, region.filling == Region::kVoxels ? std::max(0.0, region.distance(x)) : std::abs(region.distance(x)));
  }
  return least;
}

Entry Medium::jump(const Vector& x, int inner, int outer) const {
  const auto under = [&](int top) {
    Entry m = top == kOpen                      ? 0
              : regions[top].samples != nullptr ? regions[top].samples->interpolate(x)
                                                : regions[top].contrast;
    for (const Region& region : std::span(regions).subspan(top + 1)) {
      if (region.solid == nullptr && region.box.meets({x, x})) m += region.opacity(x) * (region.contrast - m);
    }
    return m;
  };
  const auto isImage = [&](int top) { return top != kOpen && regions[top].filling == Region::kVoxels; };
  return isImage(inner) || isImage(outer) ? 0 : under(inner) - under(outer);
}

// Uniform solids that follow each other share a paint, and so do profiles.
Values Medium::paintOn(const Canvas& canvas) const {
  Values m(canvas.size);
  const int count = static_cast<int>(regions.size());
  for (int first = 0, end = 1; first < count; first = end++) {
    const Region& own = regions[first];
    if (own.solid == nullptr) {
      while (end < count && regions[end].solid == nullptr) ++end;
      const Values shown = canvas.smoothed([&](int top) { return top < first ? 1 : 0; });
      for (const Region& profile : std::span(regions).subspan(first, end - first))
        canvas.visit(profile.box, [&](std::size_t i, const Vector& x) {
          m[i] += profile.opacity(x) * (shown[i] * profile.contrast - m[i]);
        });
    } else if (own.filling == Region::kUniform) {
      while (end < count && regions[end].filling == Region::kUniform) ++end;
      const Values added =
          canvas.smoothed([&](int top) { return top >= first && top < end ? regions[top].contrast : 0; });
      for (std::size_t i = 0; i < m.size(); ++i) m[i] += added[i];
    } else if (own.filling == Region::kVoxels) {
      const Values image = canvas.smoothedVoxels(*own.samples),
                   shown = canvas.smoothed([&](int top) { return top <= first ? 1 : 0; });
      for (std::size_t i = 0; i < m.size(); ++i) m[i] += shown[i] * image[i];
    } else {
      while (end < count && regions[end].samples == own.samples) ++end;
      const Values shown = canvas.smoothed([&](int top) { return top >= first && top < end ? 1 : 0; });
      canvas.visit(own.box.grown(HUGE_VAL),
                   [&](std::size_t i, const Vector& x) { m[i] += shown[i] * own.samples->interpolate(x); });
    }
  }
  return m;
}

}  // namespace scatterwave::volume
