#include "patches/panels.hpp"

#include "patches/correction.hpp"
#include "patches/near_rule.hpp"

namespace scatterwave {
namespace {

// Beyond these digits, floats do not hold a correction.
constexpr double kFloatDigits = 15;

// Gauss's rule has the error ρ^−2p, less what the density takes of its degree.
double reachFor(int order, double digits) { return std::min(2.0, std::sinh(digits / (2 * order + 2)) / 2); }

// The real planes of the layers that are needed: those at k, and then those at iK.
struct NeededKernels {
  const Needs& needs;
  Vectors normal;  // at the target
  bool regularized;

  SCATTERWAVE_INLINE void operator()(const Vectors& gap, const Vectors& atSource, Pack weight, Pack* values) const {
    const Pack raw = dot(gap, gap), square = select(raw > 0, raw, splat(1)), factor = select(raw > 0, weight, Pack{});
    const Pack along = dot(gap, normal), against = dot(gap, atSource), normals = dot(normal, atSource);
    const auto wave = Oscillating{needs.wavenumber}(square, factor);
    const auto regular = regularized ? Decaying{needs.decay}(square, factor) : Radials<Pack>{};
    for (const Layer layer : needs.wave) {
      const Complex<Pack> kernel = wave.kernel(layer, along, against, normals);
      *values++ = layer == kHypersingular ? kernel.re - regular.kernel(layer, along, against, normals) : kernel.re;
      *values++ = kernel.im;
    }
    for (const Layer layer : needs.regular) *values++ = regular.kernel(layer, along, against, normals);
  }
};

}  // namespace

PanelBoundary::PanelBoundary(std::vector<Panel> panels, int order, const SumSettings& settings, const RunControl& run)
    : panels_(std::move(panels)),
      order_(order),
      settings_(settings),
      reach_(reachFor(order, settings.digits)),
      tree_(treeOf(panels_, reach_)),
      reservation_(run.memory, (2000 + 130.0 * order * order) * static_cast<double>(panels_.size())) {
  const QuadratureRule<double> rule = gaussLegendreOn(-1, 1, order);
  for (const Panel& panel : panels_) {
    run.poll();
    const std::size_t first = nodes_.size();
    for (int i = 0; i < order * order; ++i) {
      const auto [point, u, v] = panel.at({rule.nodes[i / order], rule.nodes[i % order]});
      const Vector normal = cross(u, v);
      nodes_.add(panel.origin() + point, normal * (1 / length(normal)),
                 length(normal) * rule.weights[i / order] * rule.weights[i % order], panel.body());
    }
    for (std::size_t at = first; at < nodes_.size(); at += kLanes) {
      const auto [point, normal] = targetsAt(nodes_, at, nodes_.size());
      NodePack& pack = packs_.emplace_back(NodePack{point, normal, Pack{}});
      for (int i = 0; i < kLanes && at + i < nodes_.size(); ++i) pack.weight[i] = nodes_.weights[at + i];
    }
  }
}

std::vector<PanelBoundary::Neighbour> PanelBoundary::neighbours(const Vector& x) const {
  std::vector<Neighbour> found;
  tree_.visit({x, x}, [&](int p) {
    const Panel::Nearest nearest = panels_[p].nearest(x);
    if (nearest.distance < reach_ * panels_[p].size()) found.push_back({p, nearest});
  });
  return found;
}

Operators PanelBoundary::operators(const Needs& needs, const RunControl& run) const {
  const int each = order_ * order_, count = static_cast<int>(2 * needs.wave.size() + needs.regular.size());
  const bool precise = settings_.digits > kFloatDigits;
  std::vector<std::vector<int>> near(nodes_.size());
  std::atomic<std::size_t> blocks = 0;
  parallelFor(nodes_.size(), run, [&](std::size_t i) {
    for (const Neighbour& neighbour : neighbours(nodes_.points[i])) near[i].push_back(neighbour.panel);
    blocks += near[i].size();
  });
  run.memory.expect(PanelCorrection::bytes(blocks, each, count, precise));
  const auto lists = std::make_shared<NearLists>();
  for (const std::vector<int>& own : near) {
    lists->panels.insert(lists->panels.end(), own.begin(), own.end());
    lists->starts.push_back(lists->panels.size());
  }
  auto wave = std::make_unique<PanelCorrection>(lists, each, needs.wave, true, precise, run);
  auto regular = std::make_unique<PanelCorrection>(lists, each, needs.regular, false, precise, run);
  auto waveSums = pointSums(nodes_, {needs.wavenumber, 0}, settings_, run);
  auto regularSums = needs.regular.empty() ? nullptr : pointSums(nodes_, {0, needs.decay}, settings_, run);

  const std::vector<double> gauss = gaussLegendreOn(-1, 1, order_).nodes;
  parallelFor(panels_.size(), run, [&](std::size_t own) {
    const FlushToZero flush;
    NearRule rule(order_, needs.wavenumber, settings_.digits);
    std::vector<double> moments(1UL * count * each);
    for (int node = 0; node < each; ++node) {
      run.poll();
      const std::size_t target = own * each + node;
      const Vector& x = nodes_.points[target];
      for (std::size_t block = lists->starts[target]; block < lists->starts[target + 1]; ++block) {
        const std::size_t p = lists->panels[block];
        const NeededKernels kernels{needs, splat(nodes_.normals[target]),
                                    needs.calderon && needs.regularized[panels_[p].body()]};
        const Parameters apex =
            p == own ? Parameters{gauss[node / order_], gauss[node % order_]} : panels_[p].nearest(x).at;
        rule.integrate(panels_[p], x, apex, p == own, count, kernels, moments.data());
        for (int first = 0; const NodePack& pack : packsOf(p)) {
          Pack plain[NearRule::kMostKernels];
          kernels(splat(x) - pack.point, pack.normal, pack.weight, plain);
          for (int m = 0; m < count; ++m) {
            for (int i = 0; i < std::min(kLanes, each - first); ++i) moments[m * each + first + i] -= plain[m][i];
          }
          first += kLanes;
        }
        wave->store(block, moments.data());
        regular->store(block, moments.data() + 1L * wave->planes() * each);
      }
    }
  });
  return {std::make_unique<LayerSum>(std::move(waveSums), std::move(wave)),
          std::make_unique<LayerSum>(std::move(regularSums), std::move(regular))};
}

Values PanelBoundary::radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                              const RunControl& run) const {
  const int each = order_ * order_, packs = packsFor(each);
  std::vector<std::array<Complex<Pack>, 2>> densities(packs_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    auto& [single, dipole] = densities[i / each * packs + i % each / kLanes];
    setLane(single, static_cast<int>(i % each % kLanes), partsOf(sheets.single[i]));
    setLane(dipole, static_cast<int>(i % each % kLanes), partsOf(sheets.dipole[i]));
  }
  const Needs needs{wavenumber, 0, {kSingle, kDouble}, {}, false, {}};
  Values fields(points.size());
  parallelFor(points.size(), run, [&](std::size_t p) {
    const FlushToZero flush;
    NearRule rule(order_, wavenumber, settings_.digits);
    std::vector<double> moments(4UL * each);
    std::vector<bool> isNear(panels_.size());
    for (const auto& [panel, nearest] : neighbours(points[p])) {
      isNear[panel] = true;
      rule.integrate(panels_[panel], points[p], nearest.at, false, 4, NeededKernels{needs, {}, false}, moments.data());
      for (int i = 0; i < each; ++i) {
        fields[p] += Entry(moments[i], moments[each + i]) * sheets.single[1UL * panel * each + i] +
                     Entry(moments[2 * each + i], moments[3 * each + i]) * sheets.dipole[1UL * panel * each + i];
      }
    }
    Complex<Pack> total{};
    for (std::size_t i = 0; i < packs_.size(); ++i) {
      if (isNear[i / packs]) continue;
      const Vectors gap = splat(points[p]) - packs_[i].point;
      const auto g = Oscillating{wavenumber}(dot(gap, gap), packs_[i].weight);
      total = mulSub(densities[i][1] * dot(gap, packs_[i].normal), g.slope, mulAdd(densities[i][0], g.value, total));
    }
    fields[p] += entryOf(sum(total));
  });
  return fields;
}

Values PanelBoundary::interpolate(std::span<const Entry> density, int order) const {
  if (density.size() != panels_.size() * order * order) return {};
  const Lagrange basis(gaussLegendreOn(-1, 1, order).nodes);
  const std::vector<double> gauss = gaussLegendreOn(-1, 1, order_).nodes;
  std::vector<double> shares(1UL * order_ * order);
  for (int i = 0; i < order_; ++i) basis.evaluate(gauss[i], &shares[1UL * i * order]);
  // Each pass takes the fastest index to the new order, and makes it the slowest.
  const auto pass = [&](const Entry* from, int lines, Entry* to) {
    for (int at = 0; at < order_ * lines; ++at)
      to[at] = std::inner_product(from + at % lines * order, from + (at % lines + 1) * order,
                                  &shares[at / lines * order], Entry());
  };
  Values fine(nodes_.size()), half(1UL * order * order_);
  for (std::size_t p = 0; p < panels_.size(); ++p, pollCurrentRun()) {
    pass(&density[p * order * order], order, half.data());
    pass(half.data(), order_, &fine[p * order_ * order_]);
  }
  return fine;
}

// By the solid angle of each body, which is the static double layer of −1.
std::vector<Place> PanelBoundary::locate(std::span<const Vector> points, double clearance,
                                         const RunControl& run) const {
  std::vector<Box> boxes(panels_.back().body() + 1);
  std::vector<std::vector<int>> members(boxes.size());
  for (int p = 0; const Panel& panel : panels_) {
    boxes[panel.body()].include(panel.box().grown(clearance));
    members[panel.body()].push_back(p++);
  }
  const auto solidAngle = [](const Vectors& gap, const Vectors& normal, Pack weight, Pack* value) {
    *value = Decaying{0}(dot(gap, gap), weight).slope * dot(gap, normal);
  };
  std::vector<Place> places(points.size());
  parallelFor(points.size(), run, [&](std::size_t i) {
    const Vector& x = points[i];
    const std::vector<Neighbour> near = neighbours(x);
    Vector outward;
    for (const auto& [p, nearest] : near) {
      if (nearest.distance >= clearance) continue;
      places[i].touching = panels_[p].body();
      const PatchOf<double> at = panels_[p].at({0.999999 * nearest.at[0], 0.999999 * nearest.at[1]});
      outward = outward + cross(at.u, at.v) * (1 / length(cross(at.u, at.v)));
      places[i].outside = x + outward * (3 * clearance / length(outward));
    }
    for (int body = 0; body < static_cast<int>(boxes.size()); ++body) {
      if (body == places[i].touching || !boxes[body].meets({x, x})) continue;
      NearRule rule(1, 0, settings_.digits);
      double winding = 0;
      for (const int p : members[body]) {
        const auto found = std::ranges::find(near, p, &Neighbour::panel);
        double exact = 0;
        if (found != near.end()) rule.integrate(panels_[p], x, found->nearest.at, false, 1, solidAngle, &exact);
        for (const NodePack& pack : found == near.end() ? packsOf(p) : packsOf(p).first(0)) {
          Pack plain;
          solidAngle(splat(x) - pack.point, pack.normal, pack.weight, &plain);
          exact += sum(plain);
        }
        winding += exact;
      }
      if (winding > 0.5) places[i].inside = body;
    }
  });
  return places;
}

}  // namespace scatterwave
