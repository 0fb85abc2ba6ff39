#include "media/interfaces.hpp"

#include "core/thread_pool.hpp"
#include "special/gauss_legendre.hpp"

namespace scatterwave::volume {
namespace {

constexpr int kHidden = -2;
// The longest side of a tile in steps of the grid, and the same where another surface may cross it.
constexpr double kLongest = 16, kLongestCrossed = 5;
constexpr int kMostNodes = 40, kSamples = 8, kBits = 22;

// How the other solids lie to a part of one region's surface.
struct Surroundings {
  int region;
  int outer = kOpen;         // the last that holds all of it
  std::vector<int> passing;  // those that may cross it, ascending

  Surroundings(const Medium& medium, int own) : region(own) {
    for (int i = 0; i < static_cast<int>(medium.regions.size()); ++i) {
      const Region& other = medium.regions[i];
      if (i != own && other.solid != nullptr && other.box.meets(medium.regions[own].box.grown(medium.contact)))
        passing.push_back(i);
    }
  }

  void narrow(const Medium& medium, const Panel& tile) {
    const Vector centre = medium.regions[region].placed(tile.origin() + tile.at({0, 0}).point);
    const double radius = 0.6 * (tile.side(0) + (medium.dimension == 3 ? tile.side(1) : 0));
    std::erase_if(passing, [&](int i) {
      const double distance = medium.regions[i].distance(centre);
      if (distance < -radius) outer = std::max(outer, i);
      return std::abs(distance) > radius;
    });
    std::erase_if(passing, [&](int i) { return i < outer; });
  }

  // Where surfaces coincide, the later one has the whole jump.
  [[nodiscard]] int outerAt(const Medium& medium, const Panel& tile, const Parameters& at) const {
    if (passing.empty() || outer > region) return outer > region ? kHidden : outer;
    const Region& own = medium.regions[region];
    const PatchOf<double> p = tile.at(at);
    const Vector x = own.placed(tile.origin() + p.point), normal = own.turned(cross(p.u, p.v));
    const Vector offset = normal * (medium.contact / (length(normal) + 1e-300));
    for (auto i = passing.rbegin(); i != passing.rend(); ++i) {
      const double distance = medium.regions[*i].distance(x + offset);
      if (distance < 0) return *i > region ? kHidden : *i;
      if (*i > region && distance < 3 * medium.contact && medium.regions[*i].distance(x - offset) < 0) return kHidden;
    }
    return outer;
  }
};

class Tiler {
 public:
  Tiler(const Medium& medium, double step) : medium_(medium), step_(step) {
    for (int count = 1; count <= kMostNodes; ++count) rules_.push_back(gaussLegendreOn(0, 1, count));
  }

  void cover(const Panel& tile, Surroundings around, std::vector<InterfaceNode>& nodes) const {
    pollCurrentRun();
    around.narrow(medium_, tile);
    if (around.outer > around.region) return;
    double longest = (around.passing.empty() ? kLongest : kLongestCrossed) * step_;
    for (const int i : around.passing)
      longest = std::min(longest, std::max(step_ / 16, medium_.regions[i].box.extent()));
    const int axis = medium_.dimension == 3 && tile.side(1) > tile.side(0) ? 1 : 0;
    if (tile.side(axis) > longest) {
      for (const double from : {-1.0, 0.0}) cover(tile.part(axis, from, from + 1), around, nodes);
      return;
    }
    if (medium_.dimension == 2) return addLine(tile, around, 0, 1 / length(tile.at({0, 0}).v), nodes);
    const auto patternAt = [&](double v) {
      int pattern = 0;
      for (const Piece& piece : lineAt(tile, around, v, kBits / 2))
        pattern = (pattern * 1031 + piece.state + 3) % 1000003;
      return pattern;
    };
    const std::vector<Piece> bands = piecesOf(patternAt, around.passing.empty() ? 0 : kSamples, kBits);
    for (const Piece& band : bands) {
      // A band may end where its lines touch the other surface, like a square root.
      const bool isCut = bands.size() > 1;
      const QuadratureRule<double>& rule = ruleFor(tile, 1, band, isCut ? 6 : 0);
      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
        const double t = rule.nodes[j], span = band.to - band.from;
        addLine(tile, around, band.from + span * (isCut ? t * t * (3 - 2 * t) : t),
                rule.weights[j] * span * (isCut ? 6 * t * (1 - t) : 1), nodes);
      }
    }
  }

 private:
  [[nodiscard]] const QuadratureRule<double>& ruleFor(const Panel& tile, int axis, const Piece& piece,
                                                      int extra) const {
    const double steps = tile.side(axis) * (piece.to - piece.from) / (2 * step_);
    const int count = static_cast<int>(std::ceil(1.1 * steps + 2.5 * std::cbrt(steps) + 0.6));
    return rules_[std::min(kMostNodes, std::max(count, tile.terms(axis) / 2 + 1) + extra) - 1];
  }

  [[nodiscard]] std::vector<Piece> lineAt(const Panel& tile, const Surroundings& around, double v, int bits) const {
    return piecesOf(
        [&](double u) {
          return around.outerAt(medium_, tile, {u, v});
        },
        around.passing.empty() ? 0 : kSamples, bits);
  }

  void addLine(const Panel& tile, const Surroundings& around, double v, double weight,
               std::vector<InterfaceNode>& nodes) const {
    const Region& own = medium_.regions[around.region];
    const bool isPlane = medium_.dimension == 2;
    for (const Piece& piece : lineAt(tile, around, v, isPlane ? 2 * kBits : kBits)) {
      if (piece.state == kHidden) continue;
      const QuadratureRule<double>& rule = ruleFor(tile, 0, piece, isPlane ? 4 : 0);
      for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
        const PatchOf<double> p = tile.at({piece.from + (piece.to - piece.from) * rule.nodes[i], v});
        nodes.push_back({own.placed(tile.origin() + p.point),
                         own.turned(cross(p.u, p.v)) * (weight * rule.weights[i] * (piece.to - piece.from)),
                         around.region, piece.state});
      }
    }
  }

  const Medium& medium_;
  double step_;
  std::vector<QuadratureRule<double>> rules_;
};

// Joins what add(face, surroundings, list) finds on each face of each solid.
template <class Item, class Add>
std::vector<Item> overFaces(const Medium& medium, const RunControl& run, Add add) {
  std::vector<Item> all;
  for (int i = 0; i < static_cast<int>(medium.regions.size()); ++i) {
    if (medium.regions[i].solid == nullptr) continue;
    const std::vector<Panel>& faces = medium.regions[i].solid->faces();
    const Surroundings around(medium, i);
    std::vector<std::vector<Item>> lists(faces.size());
    parallelFor(faces.size(), run, [&](std::size_t j) { add(faces[j], around, lists[j]); });
    for (const std::vector<Item>& list : lists) all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

}  // namespace

std::vector<Piece> piecesOf(const std::function<int(double)>& stateAt, int samples, int bits) {
  constexpr double kEnd = 1 - 1e-7;
  std::vector<Piece> pieces{{-1, 1, stateAt(-kEnd)}};
  double low = -kEnd;
  for (int j = 1; j <= samples; ++j) {
    const double end = kEnd * (2.0 * j / samples - 1);
    const int last = stateAt(end);
    for (int changes = 1; pieces.back().state != last; ++changes) {
      double high = end;
      int next = last;
      for (int bit = 0; bit < bits; ++bit) {
        const int state = stateAt((low + high) / 2);
        (state == pieces.back().state ? low : high) = (low + high) / 2;
        if (state != pieces.back().state) next = state;
      }
      pieces.back().to = (low + high) / 2;
      pieces.push_back({(low + high) / 2, 1, changes < 4 ? next : last});
      low = high;
    }
    low = end;
  }
  return pieces;
}

std::vector<InterfaceNode> interfaceNodes(const Medium& medium, double step, const RunControl& run) {
  const Tiler tiler(medium, step);
  return overFaces<InterfaceNode>(
      medium, run, [&](const Panel& face, const Surroundings& around, std::vector<InterfaceNode>& nodes) {
        tiler.cover(face, around, nodes);
      });
}

std::vector<Arc> interfaceArcs(const Medium& medium, const RunControl& run) {
  return overFaces<Arc>(medium, run, [&](const Panel& face, Surroundings around, std::vector<Arc>& arcs) {
    around.narrow(medium, face);
    const auto outerAt = [&](double u) { return around.outerAt(medium, face, {u, 0}); };
    for (const Piece& piece : piecesOf(outerAt, around.passing.empty() ? 0 : 4000, 42)) {
      if (piece.state != kHidden) arcs.push_back({&face, piece.from, piece.to, around.region, piece.state});
    }
  });
}

}  // namespace scatterwave::volume
