#include "elements/dissection.hpp"

#include <algorithm>
#include <numeric>

namespace scatterwave::elements {
namespace {

// The first four lie in the plane.
constexpr std::array<Vector, 9> kNormals{
    {{1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, -1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 0, -1}, {0, 1, 1}, {0, 1, -1}}};

class Dissection {
 public:
  std::vector<Frontal::Join> joins;

  Dissection(const Mesh& mesh, const Space& space, const RunControl& run)
      : space_(space), run_(run), dimension_(mesh.dimension()), centres_(mesh.cells()), ranks_(mesh.cells(), -1) {
    for (int cell = 0; cell < mesh.cells(); ++cell) {
      for (int corner = 0; corner < 1 << dimension_; ++corner)
        centres_[cell] = centres_[cell] + mesh.corner(cell, corner);
    }
  }

  // Returns the number of the cell or the join that holds them all.
  int join(std::span<int> cells) {
    if (cells.size() == 1) return cells[0];
    run_.poll();
    std::pair<double, std::size_t> best{HUGE_VAL, 0};
    std::vector<int> trial(cells.begin(), cells.end());
    for (const Vector& normal : std::span(kNormals).first(dimension_ == 2 ? 4 : 9)) {
      std::ranges::sort(trial, {}, [&](int cell) { return std::pair(dot(centres_[cell], normal), cell); });
      const auto cut = bestCut(trial);
      if (cut.first >= best.first) continue;
      best = cut;
      std::ranges::copy(trial, cells.begin());
    }
    const int first = join(cells.first(best.second)), second = join(cells.subspan(best.second));
    joins.push_back({first, second});
    return static_cast<int>(centres_.size() + joins.size()) - 1;
  }

 private:
  // The least of the faces cut over the product of the two sizes, and the number of cells before that cut.
  std::pair<double, std::size_t> bestCut(const std::vector<int>& cells) {
    const auto count = static_cast<int>(cells.size());
    for (int i = 0; i < count; ++i) ranks_[cells[i]] = i;
    std::pair<double, std::size_t> best{HUGE_VAL, 0};
    for (int before = 1, faces = 0; before < count; ++before) {
      for (int side = 0; side < 2 * dimension_; ++side) {
        const int other = space_.neighbour({cells[before - 1], side});
        if (other >= 0 && ranks_[other] >= 0) faces += ranks_[other] >= before ? 1 : -1;
      }
      if (4 * std::min(before, count - before) >= count)
        best = std::min(best, {(faces + 0.01) / before / (count - before), before});
    }
    for (const int cell : cells) ranks_[cell] = -1;
    return best;
  }

  const Space& space_;
  const RunControl& run_;
  int dimension_;
  std::vector<Vector> centres_;
  std::vector<int> ranks_;
};

}  // namespace

std::vector<Frontal::Join> dissect(const Mesh& mesh, const Space& space, const RunControl& run) {
  Dissection dissection(mesh, space, run);
  std::vector<int> cells(mesh.cells());
  std::iota(cells.begin(), cells.end(), 0);
  dissection.join(cells);
  return std::move(dissection.joins);
}

}  // namespace scatterwave::elements
