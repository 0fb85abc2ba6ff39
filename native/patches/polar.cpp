#include "patches/polar.hpp"

namespace scatterwave {
namespace {

// Nearer than this many steps, R·n/R² has too few digits, and is interpolated from both sides.
constexpr double kClosest = 0.03;

// η against the distance in steps. It is even and entire, and as steep as balances its tail against aliasing.
struct Window {
  double radius, rate = std::sqrt(1.05 * radius) * 2 / radius;

  [[nodiscard]] double operator()(double rho) const {
    return (std::erf(rate * (radius / 2 + rho)) + std::erf(rate * (radius / 2 - rho))) /
           (2 * std::erf(rate * radius / 2));
  }
};

struct Sample {
  LineTable::Stop stop;
  Vector point, normal;
  double weight;
};

// The rule for one target in one chart. Its weights are real, and go by stop and then by layer.
struct Disc {
  std::size_t chart;
  std::vector<LineTable::Stop> stops;
  std::array<std::vector<double>, 2> weights;  // at k, and at iK
};

struct TargetRule {
  std::vector<Disc> discs;
  // The nodes that the plain sum leaves out, whose smooth part is still due.
  std::vector<std::size_t> excluded;
};

void addPolarSamples(const Chart& chart, const Chart::Point& centre, const Window& window,
                     std::vector<Sample>& samples) {
  const int angles = 2 * static_cast<int>(0.8 * window.radius + 2);
  for (int a = 0; a < angles; ++a) {
    const Chart::Point way{std::cos(kPi * (a + 0.5) / angles), std::sin(kPi * (a + 0.5) / angles)};
    const int across = std::abs(way[1]) > std::abs(way[0]) ? 1 : 0;
    const double reach = window.radius * std::abs(way[across]), weight = kPi / angles / std::abs(way[across]);
    const auto pointAt = [&](double rho) { return Chart::Point{centre[0] + rho * way[0], centre[1] + rho * way[1]}; };
    for (int line = static_cast<int>(std::ceil(centre[across] - reach)); line <= centre[across] + reach; ++line) {
      const double rho = (line - centre[across]) / way[across];
      if (line <= 0 || line >= chart.steps(across) || !chart.holds(pointAt(rho))) continue;
      const auto add = [&](double at, double factor) {
        const auto [point, u, v] = chart.at(pointAt(at));
        const Vector normal = cross(u, v);
        samples.push_back({LineTable::stop(chart, 1 - across, line, pointAt(rho)[1 - across]), point,
                           normal * (1 / length(normal)),
                           length(normal) * std::abs(at) * weight * window(rho) * factor});
      };
      const double t = rho / kClosest;
      if (std::abs(t) >= 1) add(rho, 1);
      for (const double node : {-2, -1, 1, 2}) {
        if (std::abs(t) < 1)
          add(node * kClosest, (t + node) / (2 * node) * (t * t + node * node - 5) / (2 * node * node - 5));
      }
    }
  }
}

void addTrapezoidSamples(const Atlas& atlas, std::size_t c, std::size_t target, const Chart::Point& centre,
                         const Window& window, std::vector<Sample>& samples, std::vector<std::size_t>& excluded) {
  const Chart& chart = atlas.charts()[c];
  const Nodes& nodes = atlas.nodes();
  const auto first = [&](int axis) { return std::max(1, static_cast<int>(std::ceil(centre[axis] - window.radius))); };
  for (int i = first(0); i < std::min<double>(chart.steps(0), centre[0] + window.radius); ++i) {
    for (int j = first(1); j < std::min<double>(chart.steps(1), centre[1] + window.radius); ++j) {
      const double rho = std::hypot(i - centre[0], j - centre[1]);
      const std::size_t node = atlas.node(c, i, j);
      // Rounded just as in the plain sum.
      const Vectors gap = splat(nodes.points[target] - nodes.points[node]);
      if (dot(gap, gap)[0] <= nodes.exclusion * nodes.exclusion) {
        excluded.push_back(node);
      } else if (rho < window.radius) {
        samples.push_back({LineTable::stop(chart, 0, j, i), nodes.points[node], nodes.normals[node],
                           -window(rho) * nodes.weights[node] / atlas.share(node)});
      }
    }
  }
}

Disc discOf(std::size_t chart, std::span<const Sample> samples, const Vector& x, const Vector& normal,
            const Needs& needs, bool regularized) {
  Disc disc{chart, {}, {}};
  disc.stops.reserve(samples.size());
  disc.weights[0].reserve(samples.size() * needs.wave.size());
  disc.weights[1].reserve(samples.size() * needs.regular.size());
  for (std::size_t first = 0; first < samples.size(); first += kLanes) {
    Vectors gap, atSource;
    Pack weight{};
    for (int i = 0; i < kLanes; ++i) {
      const Sample& sample = samples[std::min(first + i, samples.size() - 1)];
      setLane(gap, i, x - sample.point);
      setLane(atSource, i, sample.normal);
      weight[i] = sample.weight;
    }
    const Pack square = dot(gap, gap);
    const auto wave = Oscillating{needs.wavenumber}(square, weight);
    const auto falling = Decaying{needs.decay}(square, weight / 2), rising = Decaying{-needs.decay}(square, weight / 2);
    std::array<std::array<Pack, 4>, 2> kernels{};
    for (const Layer layer : {kSingle, kDouble, kAdjoint, kHypersingular}) {
      const auto of = [&](const auto& g) {
        return g.kernel(layer, dot(gap, splat(normal)), dot(gap, atSource), dot(splat(normal), atSource));
      };
      kernels[0][layer] = of(wave).re;
      kernels[1][layer] = of(falling) + of(rising);
    }
    if (regularized) kernels[0][kHypersingular] -= kernels[1][kHypersingular];
    for (int i = 0; i < kLanes && first + i < samples.size(); ++i) {
      disc.stops.push_back(samples[first + i].stop);
      for (const Layer layer : needs.wave) disc.weights[0].push_back(kernels[0][layer][i]);
      for (const Layer layer : needs.regular) disc.weights[1].push_back(kernels[1][layer][i]);
    }
  }
  return disc;
}

struct Rules {
  Reservation reservation;
  std::vector<TargetRule> targets;

  Rules(std::size_t count, double bytes, const RunControl& run) : reservation(run.memory, bytes), targets(count) {}
};

class PolarCorrection final : public Layers {
 public:
  // `rate` is ik, or −K.
  PolarCorrection(const Atlas& atlas, std::shared_ptr<const Rules> rules, int which, std::vector<Layer> layers,
                  Entry rate)
      : atlas_(atlas), rules_(std::move(rules)), which_(which), layers_(std::move(layers)), rate_(rate) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override {
    const std::array tables{atlas_.tables(sheets.single, run), atlas_.tables(sheets.dipole, run)};
    parallelFor(rules_->targets.size(), run, [&](std::size_t target) {
      const TargetRule& rule = rules_->targets[target];
      std::array<Entry, 2> sums;
      for (std::size_t m = 0; m < layers_.size(); ++m) {
        const auto& own = tables[layers_[m] % 2];
        if (own.empty() || (layers_[m] < kAdjoint ? traces.value : traces.flux).empty()) continue;
        for (const Disc& disc : rule.discs) {
          Entry total;
          for (std::size_t i = 0; i < disc.stops.size(); ++i)
            total += own[disc.chart]->at(disc.stops[i]) * disc.weights[which_][i * layers_.size() + m];
          sums[layers_[m] / 2] += total;
        }
      }
      // The smooth parts of S and N at r = 0.
      for (const std::size_t node : rule.excluded) {
        const Source source = sourceAt(atlas_.nodes(), sheets, node);
        sums[0] += rate_ / (4 * kPi) * entryOf(source.single);
        sums[1] -= rate_ * rate_ * rate_ / (12 * kPi) * entryOf(source.dipole);
      }
      if (!traces.value.empty()) traces.value[target] += sums[0];
      if (!traces.flux.empty()) traces.flux[target] += sums[1];
    });
  }

 private:
  const Atlas& atlas_;
  std::shared_ptr<const Rules> rules_;
  int which_;
  std::vector<Layer> layers_;
  Entry rate_;
};

}  // namespace

Operators polarCorrections(const Atlas& atlas, const Needs& needs, double digits, const RunControl& run) {
  const Nodes& nodes = atlas.nodes();
  std::vector<Window> windows;
  double samplesInAll = 0;
  for (const Chart& chart : atlas.charts()) {
    const double radius = std::min(digits, 0.35 * std::min(chart.steps(0), chart.steps(1)));
    windows.push_back({radius});
    // Each node lies in the discs of its own chart's targets, and of others that overlap it.
    samplesInAll += 13 * radius * radius * chart.steps(0) * chart.steps(1);
  }
  const auto layers = static_cast<double>(needs.wave.size() + needs.regular.size());
  const auto rules = std::make_shared<Rules>(nodes.size(), 8 * (1 + layers) * samplesInAll, run);
  parallelFor(nodes.size(), run, [&](std::size_t target) {
    const FlushToZero flush;
    const std::size_t body = nodes.bodies[target];
    TargetRule& rule = rules->targets[target];
    std::vector<Sample> samples;
    for (std::size_t c = 6 * body; c < 6 * body + 6; ++c) {
      const std::optional<Chart::Point> centre = atlas.charts()[c].coordinates(atlas.direction(target));
      if (!centre) continue;
      samples.clear();
      addPolarSamples(atlas.charts()[c], *centre, windows[c], samples);
      addTrapezoidSamples(atlas, c, target, *centre, windows[c], samples, rule.excluded);
      if (!samples.empty())
        rule.discs.push_back(discOf(c, samples, nodes.points[target], nodes.normals[target], needs,
                                    needs.calderon && needs.regularized[body]));
    }
  });
  return {std::make_unique<PolarCorrection>(atlas, rules, 0, needs.wave, Entry(0, needs.wavenumber)),
          std::make_unique<PolarCorrection>(atlas, rules, 1, needs.regular, -needs.decay)};
}

}  // namespace scatterwave
