#include "volume/potential.hpp"

#include "volume/series.hpp"

namespace scatterwave::volume {
namespace {

// 1 on the medium and 0 at the cell's faces, with the least spectrum where the series rings. That is at the
// highest wavenumber, less that of a product of two waves.
std::vector<double> taperAlong(const Grid& grid, int axis, double half, double k, Smoothing smoothing) {
  const int n = grid.counts[axis], margin = n == 1 ? 0 : static_cast<int>(0.5 * n - half / grid.step + 1e-9);
  const double beta = std::min(35.0, 0.5 * margin * std::max(0.5, 0.92 * kPi - 2 * k * grid.step));
  std::vector<double> taper(n, 1), rise{0};
  for (int j = 0; j < margin; ++j) rise.push_back(rise.back() + bell((2 * j + 1.0) / margin - 1, beta));
  for (int j = 0; j < margin; ++j)
    taper[j] = taper[(n - j) % n] =
        smoothing == Smoothing::kBump ? window(1 - 1.0 * j / margin) : rise[j] / rise.back();
  return taper;
}

Values tapered(Block block, const Grid& grid, const Vector& half, double k, Smoothing smoothing) {
  const std::array tapers{taperAlong(grid, 0, half.x, k, smoothing), taperAlong(grid, 1, half.y, k, smoothing),
                          taperAlong(grid, 2, half.z, k, smoothing)};
  for (int i = 0; i < grid.counts[0]; ++i, pollCurrentRun()) {
    for (int j = 0; j < grid.counts[1]; ++j) {
      for (int l = 0; l < grid.counts[2]; ++l) block.row(i, j)[l] *= tapers[0][i] * tapers[1][j] * tapers[2][l];
    }
  }
  return std::move(block.values);
}

// Voxels finer than the grid add about −k² |m̂|²/s² to m for each mode that it lacks, and Parseval's sum finds those.
double unseenIn(const Samples& voxels, const Values& smooth, const Grid& grid, double k) {
  double lacking = 0, total = 0, volume = 1, longest = 0, finest = HUGE_VAL;
  for (int a = 0; a < grid.dimension(); ++a) {
    volume *= voxels.spacing.*kAxes[a];
    longest = std::max(longest, voxels.spacing.*kAxes[a] * voxels.counts[a]);
    finest = std::min(finest, voxels.spacing.*kAxes[a]);
  }
  for (const Entry& m : voxels.values) lacking += (m.real() * m.real() + m.imag() * m.imag()) * volume;
  if (lacking == 0 || grid.step < finest / 2) return 0;
  const double cell = grid.cell();
  for (const Entry& m : smooth) {
    const double square = m.real() * m.real() + m.imag() * m.imag();
    lacking -= square * cell;
    total += std::sqrt(square) * cell;
  }
  const double shift = std::abs(lacking) * std::pow(k * grid.step / kPi, 2) / 3;
  // Against the m that the grid sees, in which fine detail cancels; or as a phase across the image.
  return shift * std::max(1 / total, k * longest / (2 * volume * static_cast<double>(voxels.values.size())));
}

}  // namespace

Potential::Potential(const Task& task, const Grid& grid, const Vector& half, Smoothing smoothing,
                     const RunControl& run) {
  const Medium& medium = task.medium;
  const double k = task.wavenumber;
  const std::vector<InterfaceNode> nodes =
      smoothing != Smoothing::kNone ? interfaceNodes(medium, grid.step, run) : std::vector<InterfaceNode>();
  const Reservation held(run.memory, sizeof(InterfaceNode) * static_cast<double>(nodes.capacity()));
  Canvas canvas{grid.size(), {}, {}, [&](const Box& box, const auto& body) { grid.visit(box, run, body); }};
  canvas.smoothed = [&](const Paint& paint) {
    const Entry background = paint(kOpen);
    const auto jump = [&](const InterfaceNode& node) { return paint(node.inner) - paint(node.outer); };
    const bool isFlat = std::ranges::all_of(nodes, [&](const InterfaceNode& node) { return jump(node) == 0.0; });
    Values painted =
        isFlat ? Values(grid.size()) : tapered(seriesOfSteps(grid, nodes, jump, run), grid, half, k, smoothing);
    if (smoothing == Smoothing::kNone)
      canvas.visit(Box{{}, {}}.grown(HUGE_VAL),
                   [&](std::size_t i, const Vector& x) { painted[i] = paint(medium.topAt(x)) - background; });
    for (Entry& value : painted) value += background;
    return painted;
  };
  canvas.smoothedVoxels = [&](const Samples& voxels) {
    Block smooth = seriesOfVoxels(grid, voxels, run);
    unseen += unseenIn(voxels, smooth.values, grid, k);
    return tapered(std::move(smooth), grid, half, k, smoothing);
  };
  values = medium.paintOn(canvas);

  if (task.corrected && !nodes.empty()) {
    // Along a normal the modes end at a face of their cube.
    const auto layer = [&](const InterfaceNode& node) -> Entry {
      const double largest = std::max({std::abs(node.area.x), std::abs(node.area.y), std::abs(node.area.z)});
      return largest > 0 ? missingLayer(k, medium.jump(node.point, node.inner, node.outer),
                                        kPi * length(node.area) / (grid.step * largest))
                         : 0;
    };
    const Values added = tapered(seriesOfLayer(grid, nodes, layer, run), grid, half, k, smoothing);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += added[i];
  }
  for (Entry& value : values) value *= k * k;
}

}  // namespace scatterwave::volume
