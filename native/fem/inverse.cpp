#include "fem/inverse.hpp"

namespace scatterwave::fem {
namespace {

// Harmonics, and waves, that pass through the factors together.
constexpr std::size_t kColumns = 32, kWaves = 16;
// A direct solve that ends above this residual has met a resonance of some front.
constexpr double kResonant = 1e-8;

}  // namespace

Inverse::Inverse(const System& system, std::span<const Frontal::Join> joins, const RunControl& run)
    : system_(system), joins_(joins), run_(run) {
  const Task& task = system.d.task;
  if (task.solver == Solver::kDirect) factor(nullptr);
  if (task.solver != Solver::kQmrSsor) return;
  // Beside the plain map K₁ is that of a closed room. So it borrows B₁, which the rest takes off again.
  if (task.local == boundary::Local::kNone) {
    const Discretisation& d = system.d;
    const Entry constant = boundary::LocalCondition(task.rim, boundary::Local::kFirst).constant;
    borrowed_.emplace(d.rim.basis, d.rim.nodes, d.rim.points, run,
                      [&](std::size_t) { return elements::Coefficients<Entry>{constant}; });
  }
  ssor_.emplace(system.pieces(nullptr, borrowed_ ? &*borrowed_ : nullptr), task.relaxation, run);
}

Values Inverse::freeRows(Values columns) const {
  const std::vector<int>& nodes = system_.d.rim.nodes;
  for (std::size_t at = 0; at < columns.size(); at += system_.fixed.size()) {
    for (const int node : nodes) columns[at + node] *= system_.fixed[node] ? 0 : 1;
  }
  return columns;
}

// Woodbury's formula: with a = Z Cᵀu, K₁u = f + C a, and (I − Z Cᵀ K₁⁻¹ C) a = Z Cᵀ K₁⁻¹ f.
void Inverse::factor(const elements::Form<Entry>* cells) {
  const std::size_t size = system_.fixed.size(), count = system_.impedances.size();
  std::vector<bool> isOnRim(size);
  for (const int node : system_.d.rim.nodes) isOnRim[node] = true;
  const Frontal& sparse = sparse_.emplace(system_.pieces(cells, nullptr), joins_, isOnRim, run_);
  if (system_.d.task.exactDegree < system_.order) return;
  room_.emplace(run_.memory, sizeof(Entry) * (1.0 * count * count +
                                              3.0 * kColumns * size *
                                                  std::min(run_.threads, 1 + static_cast<int>(count / kColumns))));
  LuMatrix& capacitance = capacitance_.emplace(count);
  parallelFor((count + kColumns - 1) / kColumns, run_, [&](std::size_t tile) {
    const std::size_t first = tile * kColumns, width = std::min(kColumns, count - first);
    Values units(count * width);
    for (std::size_t j = 0; j < width; ++j) units[j * count + first + j] = 1;
    Values fields = freeRows(system_.projection.spread(units));
    sparse.solve({fields.data(), std::ssize(system_.fixed), static_cast<std::ptrdiff_t>(width)}, true, run_);
    const Values responses = system_.projection.coefficientsOf(fields);
    auto* columns = reinterpret_cast<Entry*>(capacitance.column(first));
    for (std::size_t i = 0; i < units.size(); ++i) columns[i] = units[i] - system_.impedances[i % count] * responses[i];
  });
  capacitance.factor(run_);
}

void Inverse::correctDirectly(std::span<const Values> residuals, std::span<Values> fields) const {
  if (!sparse_) return;
  const std::ptrdiff_t size = std::ssize(system_.fixed), count = std::ssize(system_.impedances);
  Values loads;
  for (const Values& residual : residuals) loads.insert(loads.end(), residual.begin(), residual.end());
  if (capacitance_) {
    Values bare = loads;
    sparse_->solve({bare.data(), size, std::ssize(fields)}, false, run_);
    Values a = system_.projection.coefficientsOf(bare);
    for (std::size_t i = 0; i < a.size(); ++i) a[i] *= system_.impedances[i % count];
    capacitance_->solve({a.data(), count, std::ssize(fields)}, false, run_);
    const Values fromOutside = freeRows(system_.projection.spread(a));
    for (std::size_t i = 0; i < loads.size(); ++i) loads[i] += fromOutside[i];
  }
  sparse_->solve({loads.data(), size, std::ssize(fields)}, false, run_);
  for (std::size_t i = 0; i < loads.size(); ++i) fields[i / size][i % size] += loads[i];
}

Values Inverse::residualOf(const Values& load, const Values& field) const {
  Values residual = normOf(field) == 0 ? Values(field.size()) : system_.apply(field);
  for (std::size_t i = 0; i < load.size(); ++i) residual[i] = system_.fixed[i] ? 0 : load[i] - residual[i];
  return residual;
}

double Inverse::solveDirectly(std::span<const Values> loads, std::span<Values> fields) const {
  std::vector<Values> residuals(loads.size());
  std::vector<double> sizes(loads.size());
  for (double before = HUGE_VAL;;) {
    double worst = 0;
    parallelFor(loads.size(), run_, [&](std::size_t i) { residuals[i] = residualOf(loads[i], fields[i]); });
    for (std::size_t i = 0; i < loads.size(); ++i) {
      if (before == HUGE_VAL) sizes[i] = normOf(residuals[i]);
      if (sizes[i] != 0) worst = worse(worst, normOf(residuals[i]) / sizes[i]);
    }
    if (worst <= system_.d.task.residual || !(worst < before / 2)) return worst;
    before = worst;
    parallelFor((loads.size() - 1) / kWaves + 1, run_, [&](std::size_t part) {
      const std::size_t count = std::min(kWaves, loads.size() - part * kWaves);
      correctDirectly(std::span(residuals).subspan(part * kWaves, count), fields.subspan(part * kWaves, count));
    });
  }
}

Effort Inverse::iterate(const Values& load, Values& field) const {
  const Task& task = system_.d.task;
  const auto rest = [&](const Values& x) {
    Values y = system_.applyMap(x);
    if (borrowed_) borrowed_->addProduct(x.data(), y.data(), run_, -1);
    return y;
  };
  Values residual = residualOf(load, field);
  const double size = normOf(residual);
  Effort effort{0, size == 0 ? 0.0 : 1.0};
  // The residual that QMR follows is not quite the true one, so it may have to go on.
  for (double before = HUGE_VAL; effort.residual > task.residual && effort.residual < before;) {
    const double aim = 0.5 * task.residual / effort.residual;
    const int left = task.iterations - effort.iterations;
    const Gmres::Outcome outcome =
        ssor_ ? ssor_->solve(rest, residual, aim, left, run_)
              : qmr([&](const Values& x) { return system_.apply(x); }, residual, aim, left, run_);
    for (std::size_t i = 0; i < field.size(); ++i) field[i] += outcome.solution[i];
    residual = residualOf(load, field);
    before = effort.residual;
    effort = {effort.iterations + outcome.iterations, normOf(residual) / size};
  }
  return effort;
}

void Inverse::solve(std::span<const Values> loads, std::span<Values> fields, Effort& effort) {
  std::vector<Effort> efforts(loads.size());
  if (!sparse_) {
    parallelFor(loads.size(), run_, [&](std::size_t i) { efforts[i] = iterate(loads[i], fields[i]); });
  } else {
    efforts[0].residual = solveDirectly(loads, fields);
    if (!isShifted_ && !(efforts[0].residual <= std::max(kResonant, system_.d.task.residual))) {
      // With a little loss no front is singular, and the corrections remove that loss again.
      isShifted_ = true;
      const elements::Form<Entry> lossy = system_.cellForm(std::pow(system_.d.task.rim.wavenumber, 2) * Entry(1, 1e-6));
      factor(&lossy);
      for (Values& field : fields) {
        for (std::size_t i = 0; i < field.size(); ++i) field[i] = system_.fixed[i] ? field[i] : 0;
      }
      return solve(loads, fields, effort);
    }
  }
  for (const Effort& own : efforts)
    effort = {std::max(effort.iterations, own.iterations), worse(effort.residual, own.residual)};
}

}  // namespace scatterwave::fem
