// The run goes in slabs of time, each on one mesh. A cell's indicator is η² = h ∫ [∂u/∂n]² over its faces. The next
// mesh is fine where that is large, and as far around as the pulse travels in a slab. If a slab ends with cells that
// were too coarse for it, it is done again.
#include "transient/adaptive.hpp"

#include "transient/sound.hpp"

namespace scatterwave::transient {
namespace {

using elements::Forest;
using elements::Leaf;

// In a slab the pulse crosses so many of the finest cells.
constexpr double kCellsInSlab = 2.5;
// The coarser cells may add this share to the error of a mesh that is fine everywhere.
constexpr double kAllowance = 0.3;
// η² is about so many times the energy of the error.
constexpr double kEffectivity = 12;

// A ball in which cells must have some level.
struct Demand {
  Vector centre;
  double radius;
  int level;
};

// A mesh with all that hangs on it.
struct Stage {
  Forest forest;
  SpectralElements interior;
  std::unique_ptr<Model> model;
  System system;
  std::vector<Demand> cells;  // each with its own level
  double smallest = HUGE_VAL;

  Stage(const Task& task, const Meshed& roots, Forest grown, std::span<const boundary::MemoryKernel> kernels,
        const RunControl& run)
      : forest(std::move(grown)),
        interior(task, roots, &forest, run),
        model(soundOn(task, interior, kernels, run)),
        system(task, *model, run) {
    const elements::Mesh& mesh = interior.mesh();
    const int last = (1 << mesh.dimension()) - 1;
    for (int cell = 0; cell < mesh.cells(); ++cell) {
      double size = 1;
      for (int axis = 0; axis < mesh.dimension(); ++axis)
        size *= length(mesh.corner(cell, 1 << axis) - mesh.corner(cell, 0));
      size = std::pow(size, 1.0 / mesh.dimension());
      cells.push_back({(mesh.corner(cell, 0) + mesh.corner(cell, last)) * 0.5, size / 2, forest.leaves()[cell].level});
      smallest = std::min(smallest, size);
    }
  }

  // For each cell η², and ∫ |∇u|².
  [[nodiscard]] std::pair<Reals, Reals> indicatorOf(const Reals& u, const RunControl& run) const;
  // A row for each node here.
  [[nodiscard]] Sparse interpolationFrom(const Stage& other, const RunControl& run) const;
  // By projection: interpolation is exact where the cells are no coarser, and what it loses elsewhere is a load on a
  // correction. Without that, ripples too short for a cell would come back as long waves.
  [[nodiscard]] State takenFrom(const Stage& old, const State& state, const RunControl& run);
};

std::pair<Reals, Reals> Stage::indicatorOf(const Reals& u, const RunControl& run) const {
  const elements::Mesh& mesh = interior.mesh();
  const elements::Space& space = interior.space();
  const int d = mesh.dimension(), fields = interior.angles().fields();
  const QuadratureRule<double>& rule = space.lobatto();
  const elements::Basis basis(d, rule.nodes, rule), geometry(d, mesh.abscissae(), rule);
  const std::size_t each = basis.nodes();
  // At each cell's nodes: ∇u/ρ of each field, and for each axis the face's area along its normal.
  const Reservation room(run.memory, 24.0 * static_cast<double>(each * mesh.cells() * (fields + d)));
  std::vector<Vector> fluxes(each * mesh.cells() * fields), areas(each * mesh.cells() * d);
  Reals energies(mesh.cells());
  parallelFor(mesh.cells(), run, [&](std::size_t cell) {
    const std::vector<elements::Point> points = mesh.pointsOf(static_cast<int>(cell), geometry);
    Reals own(each), slopes(each);
    for (int at = 0; at < fields * d; ++at) {
      for (std::size_t i = 0; i < each; ++i)
        own[i] = u[1UL * (at / d) * space.size() + space.nodesOf(static_cast<int>(cell))[i]];
      std::ranges::fill(slopes, 0);
      basis.addField(1 + at % d, own.data(), slopes.data());
      for (std::size_t i = 0; i < each; ++i) {
        const elements::Point& point = points[i];
        Vector& flux = fluxes[(cell * fields + at / d) * each + i];
        flux = flux + point.dual[at % d] * (slopes[i] * interior.lightnessOf(static_cast<int>(cell)));
        areas[(cell * d + at % d) * each + i] =
            point.dual[at % d] * (point.measure * interior.girthAt(point.position) / rule.weights[0]);
        if (at % d == d - 1) energies[cell] += dot(flux, flux) * point.measure * interior.girthAt(point.position);
      }
    }
  });
  const Lagrange lagrange(rule.nodes);
  std::vector<std::pair<int, double>> jumps(2UL * d * mesh.cells());
  parallelFor(mesh.cells(), run, [&](std::size_t cell) {
    for (int side = 0; side < 2 * d; ++side) {
      const elements::Face face{static_cast<int>(cell), side};
      auto& [other, square] = jumps[2UL * d * cell + side];
      other = forest.beyond(face);
      if (other < 0 || (other < face.cell && cells[other].level == cells[cell].level)) continue;
      for (const int i : elements::placesOnSide(d, space.degree() + 1, side)) {
        const Vector& area = areas[(cell * d + side / 2) * each + i];
        const Reals weights =
            weightsAt(lagrange, d, forest.seenFrom(other, face, elements::coordinatesOf(i, d, rule.nodes)));
        for (int field = 0; field < fields && length(area) > 0; ++field) {
          double jump = dot(fluxes[(cell * fields + field) * each + i], area);
          for (std::size_t j = 0; j < each; ++j)
            jump -= weights[j] * dot(fluxes[(1UL * other * fields + field) * each + j], area);
          square += jump * jump / length(area);
        }
      }
    }
  });
  Reals indicator(mesh.cells());
  for (std::size_t i = 0; i < jumps.size(); ++i) {
    for (const int cell : {static_cast<int>(i) / (2 * d), jumps[i].first}) {
      if (cell >= 0) indicator[cell] += cells[cell].radius * jumps[i].second;
    }
  }
  return {indicator, energies};
}

Sparse Stage::interpolationFrom(const Stage& other, const RunControl& run) const {
  const elements::Space& space = interior.space();
  const int d = interior.mesh().dimension();
  std::vector<elements::Place> places(space.size());
  for (int cell = 0; cell < interior.mesh().cells(); ++cell) {
    for (int i = 0; const int node : space.nodesOf(cell))
      places[node] = forest.leaves()[cell].inRoot(elements::coordinatesOf(i++, d, space.lobatto().nodes));
  }
  const Lagrange lagrange(space.lobatto().nodes);
  Sparse rows;
  for (int node = 0; node < space.size(); ++node, rows.endRow()) {
    if (node % 256 == 0) run.poll();
    const elements::Place place = other.forest.inLeaves(places[node]);
    for (int j = 0; const double weight : weightsAt(lagrange, d, place))
      rows.append(other.interior.space().nodesOf(place.cell)[j++], std::abs(weight) < 1e-13 ? 0 : weight);
  }
  return rows;
}

State Stage::takenFrom(const Stage& old, const State& state, const RunControl& run) {
  if (state.u.empty()) return state;
  const Sparse forth = interpolationFrom(old, run), back = old.interpolationFrom(*this, run);
  const std::size_t here = forth.rows(), there = back.rows();
  const auto projected = [&](Reals given) {
    Reals taken(interior.size()), lost(given.size()), load(taken.size()), correction(taken.size());
    for (std::size_t i = 0; i < taken.size(); ++i)
      taken[i] = forth.rowTimes(static_cast<int>(i % here), &given[i / here * there]);
    interior.distribute(taken.data());
    for (std::size_t i = 0; i < given.size(); ++i)
      given[i] -= back.rowTimes(static_cast<int>(i % there), &taken[i / there * here]);
    old.interior.addProduct(1, 0, given.data(), lost.data());
    for (std::size_t i = 0; i < lost.size(); ++i)
      back.addRow(static_cast<int>(i % there), lost[i], &load[i / there * here]);
    system.solve({}, load, correction);
    addScaled(1, correction, taken.data());
    return taken;
  };
  return {projected(state.u), projected(state.v), state.w, state.time, state.radiated};
}

class Sweep {
 public:
  Sweep(const Task& task, const Meshed& roots, const Adaptivity& adaptivity, const RunControl& run)
      : task_(task),
        roots_(roots),
        adaptivity_(adaptivity),
        run_(run),
        corners_(roots.mesh, 1, run),
        kernels_(kernelsFor(task.kernels, run)) {
    // The data are resolved from the start: a mesh cannot find what it has never sampled.
    for (const Source& source : task.sources) {
      const Vector& c = source.region.centre;
      if (source.kind == Source::kInitial)
        demands_.push_back(
            {task.revolves ? Vector{c.x, std::hypot(c.y, c.z), 0} : c, source.region.reach, adaptivity.levels});
    }
    stage_ = nextStage();
    outcome_.pace.step = HUGE_VAL;
  }

  Outcome run() {
    State state{{}, {}, {}, task_.start};
    Recorder recorder(task_.readout, task_.modes, nullptr, 4, task_.kernels.horizon, task_.kernels.accuracy,
                      stepOn(*stage_), run_);
    for (int tries = 0; !recorder.isDone() && outcome_.ending == Outcome::kFinished;) {
      State after = state;
      const Observer observer(stage_->system, recorder);
      const std::vector<Snapshot> snapshots = slab(after, observer);
      const bool isTooCoarse = review(after);
      tries = isTooCoarse && tries <= adaptivity_.levels ? tries + 1 : 0;
      if (tries == 0) {
        for (const Snapshot& snapshot : snapshots) recorder.push(snapshot);
        if (recorder.isDone()) outcome_.outputs = recorder.outputs(observer.found());
        const auto steps = static_cast<double>(snapshots.size());
        outcome_.steps += steps;
        outcome_.updates += steps * static_cast<double>(after.u.size());
        if (outcome_.updates > task_.mostUpdates) outcome_.ending = Outcome::kTooLong;
        run_.residual = after.time;
        run_.advance(snapshots.size());
        state = std::move(after);
      }
      std::unique_ptr<Stage> next = nextStage();
      state = next->takenFrom(*stage_, state, run_);
      stage_ = std::move(next);
    }
    return std::move(outcome_);
  }

 private:
  [[nodiscard]] double stepOn(const Stage& stage) const { return adaptivity_.courant * stage.smallest / roots_.degree; }

  [[nodiscard]] std::unique_ptr<Stage> nextStage() const {
    const double travel = stage_ ? kCellsInSlab * stage_->smallest : 0;
    std::vector<Box> boxes;
    for (const auto& [centre, radius, level] : demands_) boxes.push_back(Box{centre, centre}.grown(radius + travel));
    const BoxTree tree(boxes);
    const int sides = 2 * roots_.mesh.dimension();
    const auto isSplit = [&](const Leaf& leaf, const Vector& centre, double size) {
      if (leaf.level >= adaptivity_.levels) return false;
      bool isWanted = false;
      for (int side = 0; side < sides && leaf.level < adaptivity_.rimLevels; ++side)
        isWanted |= roots_.beyond[sides * leaf.root + side] == elements::kOpen && leaf.liesOn(side);
      tree.visit(Box{centre, centre}.grown(size), [&](int i) {
        const Demand& demand = demands_[i];
        isWanted |= demand.level > leaf.level && length(demand.centre - centre) < demand.radius + travel + 0.7 * size;
      });
      return isWanted;
    };
    return std::make_unique<Stage>(task_, roots_, Forest(roots_.mesh, corners_, isSplit), kernels_, run_);
  }

  std::vector<Snapshot> slab(State& state, const Observer& observer) {
    const Pace pace = Pace::of(stage_->system, stepOn(*stage_));
    std::vector<Snapshot> snapshots;
    if (pace.step <= outcome_.pace.step) outcome_.pace = pace;
    if (pace.step > pace.limit) outcome_.ending = Outcome::kUnstable;
    const bool starts = state.u.empty();
    const std::unique_ptr<Stepper> stepper = Stepper::of(stage_->system, state, pace);
    if (starts) snapshots.push_back(observer.snapshotOf(state));
    for (const double end = state.time + kCellsInSlab * stage_->smallest; outcome_.ending == Outcome::kFinished;) {
      if (observer.hasBlownUp(state, scale_, outcome_.peak)) outcome_.ending = Outcome::kBlewUp;
      if (state.time + pace.step / 2 > end && snapshots.size() > 1) break;
      stepper->advance(state);
      snapshots.push_back(observer.snapshotOf(state));
    }
    outcome_.time = state.time;
    outcome_.unknowns = std::max(outcome_.unknowns, static_cast<double>(state.u.size()));
    outcome_.cells = std::max(outcome_.cells, static_cast<double>(stage_->cells.size()));
    outcome_.states = static_cast<double>(state.w.size());
    return snapshots;
  }

  // Sets the demands for the next mesh, and says whether this one was too coarse. Halving a cell leaves 4⁻ᵖ of its η²,
  // which its parts share. No cell can lose more than its energy, so the ripples behind a front do not keep it fine.
  bool review(const State& state) {
    Reals indicator, energies;
    std::tie(indicator, energies) = stage_->indicatorOf(state.u, run_);
    const double gain = std::pow(4, roots_.degree), parts = 1 << roots_.mesh.dimension();
    double least = 0;
    for (std::size_t i = 0; i < indicator.size(); ++i)
      least += indicator[i] / std::pow(gain, adaptivity_.levels - stage_->cells[i].level);
    outcome_.indicator = std::max(outcome_.indicator, least);
    const double aim = std::max(outcome_.indicator, adaptivity_.indicator);
    const auto levelFor = [&](std::size_t i, double threshold) {
      const double halvings = std::ceil(std::log(indicator[i] / threshold) / std::log(gain * parts));
      const int change =
          static_cast<int>(halvings > -1 && kEffectivity * energies[i] > threshold ? std::min(halvings, 20.0) : -1);
      return std::clamp(stage_->cells[i].level + change, 0, adaptivity_.levels);
    };
    const auto addedBy = [&](double threshold) {
      double sum = 0;
      for (std::size_t i = 0; i < indicator.size(); ++i) {
        const int level = levelFor(i, threshold);
        const double added = indicator[i] * std::pow(gain, stage_->cells[i].level - level);
        if (level < adaptivity_.levels) sum += std::min(added, kEffectivity * energies[i]);
      }
      return sum;
    };
    // The highest threshold that keeps within the allowance.
    double threshold = kAllowance * aim / static_cast<double>(indicator.size());
    while (threshold < kAllowance * aim && addedBy(2 * threshold) < kAllowance * aim) threshold *= 2;
    std::vector<Demand> demands;
    double lacking = 0;
    for (std::size_t i = 0; i < indicator.size(); ++i) {
      Demand demand = stage_->cells[i];
      const int level = std::exchange(demand.level, levelFor(i, threshold));
      lacking += demand.level > level ? indicator[i] : 0;
      if (demand.level > 0) demands.push_back(demand);
    }
    const bool isTooCoarse = lacking > aim;
    // A slab that is done again starts where the pulse was.
    if (isTooCoarse) demands.insert(demands.end(), demands_.begin(), demands_.end());
    demands_ = std::move(demands);
    return isTooCoarse;
  }

  const Task& task_;
  const Meshed& roots_;
  const Adaptivity& adaptivity_;
  const RunControl& run_;
  elements::Space corners_;
  std::vector<boundary::MemoryKernel> kernels_;
  std::vector<Demand> demands_;
  std::unique_ptr<Stage> stage_;
  double scale_ = 0;
  Outcome outcome_;
};

}  // namespace

Outcome runAdaptively(const Task& task, const Meshed& roots, const Adaptivity& adaptivity, const RunControl& run) {
  return Sweep(task, roots, adaptivity, run).run();
}

}  // namespace scatterwave::transient
