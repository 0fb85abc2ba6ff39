#include "transient/modal.hpp"

#include "elements/basis.hpp"
#include "special/lagrange.hpp"
#include "transient/perturbation.hpp"
#include "transient/radial_bands.hpp"

namespace scatterwave::transient {
namespace {

using elements::Line;

// The fields are the modes already.
class Identity final : public boundary::Projection {
 public:
  Identity(std::size_t size, double area) : size_(size), area_(area) {}

  void analyse(const double* u, double* modes) override { std::copy_n(u, size_, modes); }
  void addLoad(const double* modes, double* load) override { addScaled(area_, {modes, size_}, load); }

 private:
  std::size_t size_;
  double area_;
};

// A matrix along the radius, for many fields at once.
struct Along {
  Line forth, back;

  explicit Along(Line line = {}) : forth(std::move(line)), back(forth.transposed()) {}
  void add(const double* in, std::ptrdiff_t fields, double* out, bool isTransposed = false) const {
    const Line& byColumns = isTransposed ? forth : back;
    addProduct({byColumns.entries.data(), byColumns.columns, byColumns.rows}, {in, byColumns.rows, fields},
               {out, byColumns.columns, fields});
  }
};

// The polynomial is kept as its values at Lobatto's nodes, so that the two ends are unknowns of their own.
class ModalShell final : public Interior {
 public:
  ModalShell(const Task& task, double inner, int degree, int terms, const RunControl& run)
      : Interior(Angles(task.modes), terms),
        task_(task),
        run_(run),
        area_(2 * kPi * (task.dimension() - 1)),
        inner_(inner),
        lobatto_(elements::lobattoRule(degree + 1)),
        room_(run.memory, (degree + 2.0) * angles_.samples() * (200 + (terms > 1 ? 56 * (terms + 4) : 0))) {
    nodes_ = degree + 1;
    if (terms > 1) {
      std::vector<Query> queries(angles_.samples());
      for (int sample = 0; sample < angles_.samples(); ++sample) queries[sample].point = axesAt(sample).radial;
      inner_ = perturbation_.emplace(angles_, task.dimension(), ask(Topic::kRadius, 0, queries, 1, run)).mean();
    }
    for (int i = 0; i < nodes_; ++i) {
      lobatto_.nodes[i] = 1 + (lobatto_.nodes[i] - 1) * (1 - inner_) / 2;
      lobatto_.weights[i] *= area_ * (1 - inner_) / 2;
    }
    rule_ = gaussLegendreOn(inner_, 1, degree + 2);
    for (double& weight : rule_.weights) weight *= area_;
    values_ = Along(Line::values(lobatto_.nodes, rule_.nodes));
    slopes_ = Along(Line::slopes(lobatto_.nodes, rule_.nodes));
    for (std::size_t q = 0; q < rule_.nodes.size(); ++q) measures_.push_back(rule_.weights[q] * areaAt(rule_.nodes[q]));
    bands_.emplace(task.dimension(), lobatto_.nodes, rule_.nodes, measures_);
    invertRadialMass();
    if (perturbation_) perturbation_->prepare(rule_, terms);
  }

  // With a perturbation it takes the stiffness alone.
  void addProduct(double mass, double stiffness, const double* x, double* y) const override {
    const std::size_t points = measures_.size(), lines = size() / nodes_;
    Reals values(points * lines), slopes(values.size());
    values_.add(x, static_cast<std::ptrdiff_t>(lines), values.data());
    slopes_.add(x, static_cast<std::ptrdiff_t>(lines), slopes.data());
    if (perturbation_) perturbation_->turnIntoFluxes(values.data(), slopes.data(), run_);
    for (std::size_t line = 0; line < lines; ++line) {
      const double eigenvalue = stiffness * eigenvalueOf(line);
      for (std::size_t q = 0, at = line * points; q < points; ++q, ++at) {
        values[at] *=
            perturbation_ ? stiffness : measures_[q] * (mass + eigenvalue / (rule_.nodes[q] * rule_.nodes[q]));
        slopes[at] *= perturbation_ ? stiffness : measures_[q] * stiffness;
      }
    }
    values_.add(values.data(), static_cast<std::ptrdiff_t>(lines), y, true);
    slopes_.add(slopes.data(), static_cast<std::ptrdiff_t>(lines), y, true);
  }

  [[nodiscard]] Reals diagonal(double mass, double /*stiffness*/) const override {
    Reals all(size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = mass * lobatto_.weights[i % nodes_];
    return all;
  }
  [[nodiscard]] bool isLumped() const override { return false; }

  [[nodiscard]] bool invertsMass() const override { return true; }
  void invertMass(double* f, double* a) const override {
    const int fields = angles_.fields();
    Reals values(measures_.size() * fields), next(values.size());
    for (int term = 0; term < terms_; ++term, f += 1L * fields * nodes_, a += 1L * fields * nodes_) {
      for (int field = 0; field < fields && task_.walls[0].isSoft; ++field) f[field * nodes_] = a[field * nodes_];
      std::fill_n(a, fields * nodes_, 0);
      inverse_.add(f, fields, a);
      if (term + 1 == terms_) break;
      std::ranges::fill(values, 0);
      values_.add(a, fields, values.data());
      perturbation_->massAfter(term, values.data(), next.data());
      for (double& load : next) load = -load;
      values_.add(next.data(), fields, f + 1L * fields * nodes_, true);
    }
  }

  [[nodiscard]] bool factorises() const override { return !perturbation_; }
  [[nodiscard]] std::function<void(double*)> inverseOf(double stiffness, const Reals& diagonal) const override {
    std::vector<std::optional<Band>> factors(task_.modes.degree() + 1);
    for (int field = 0; field < angles_.fields(); ++field, run_.poll()) {
      std::optional<Band>& own = factors[task_.modes.degrees()[field]];
      if (own) continue;
      const double* ends = &diagonal[1UL * field * nodes_];
      own = bands_->matrix(stiffness, eigenvalueOf(field), ends[0], ends[nodes_ - 1]);
      own->factor(task_.walls[0].isSoft);
    }
    return [this, factors = std::move(factors), basis = Along(bands_->values())](double* load) {
      Reals series(size());
      basis.add(load, angles_.fields(), series.data(), true);
      for (int field = 0; field < angles_.fields(); ++field)
        factors[task_.modes.degrees()[field]]->solve(&series[1UL * field * nodes_]);
      std::fill_n(load, size(), 0);
      basis.add(series.data(), angles_.fields(), load);
    };
  }

  [[nodiscard]] double stretching() const override {
    double most = 1;
    for (int sample = 0; perturbation_ && sample < angles_.samples(); ++sample) {
      const double slope = std::hypot(heightAt(sample, Angles::kAround), heightAt(sample, Angles::kDown)) / inner_;
      most = std::max(most, std::hypot(1, slope) * (1 + std::abs(heightAt(sample)) / (1 - inner_)));
    }
    return most;
  }

  [[nodiscard]] Patch volume(const Region& /*region*/) const override {
    Patch patch;
    for (int node = 0; node < nodes_; ++node) patch.nodes.push_back(node);
    for (int sample = 0; sample < angles_.samples(); ++sample) {
      const double squeeze = 1 - heightAt(sample) / (1 - inner_);
      for (int node = 0; node < nodes_; ++node) {
        const double r = 1 - (1 - lobatto_.nodes[node]) * squeeze;
        patch.points.push_back(axesAt(sample).radial * r);
        patch.weights.push_back(lobatto_.weights[node] * squeeze * areaAt(r) * angles_.weight(sample));
      }
    }
    return patch;
  }
  [[nodiscard]] Patch contrast() const override { return {}; }

  [[nodiscard]] Patch wall(int /*number*/, const Region& /*region*/) const override {
    Patch patch{{0}, {}, {}, {}};
    for (int sample = 0; sample < angles_.samples(); ++sample) {
      const auto [radial, theta, phi] = axesAt(sample);
      const double r = inner_ + heightAt(sample);
      const Vector normal =
          radial - (phi * heightAt(sample, Angles::kAround) + theta * heightAt(sample, Angles::kDown)) * (1 / r);
      patch.points.push_back(radial * r);
      patch.normals.push_back(normal * (1 / length(normal)));
      patch.weights.push_back(area_ * areaAt(r) * length(normal) * angles_.weight(sample));
    }
    return patch;
  }

  [[nodiscard]] Patch rim() const override {
    Patch patch{{nodes_ - 1}, {}, {}, {}};
    for (int sample = 0; sample < angles_.samples(); ++sample) {
      patch.normals.push_back(patch.points.emplace_back(axesAt(sample).radial));
      patch.weights.push_back(area_ * angles_.weight(sample));
    }
    return patch;
  }

  [[nodiscard]] Stencils stencilsAt(std::span<const Vector> points) const override {
    const std::size_t fields = angles_.fields();
    run_.memory.expect(8.0 * static_cast<double>(points.size() * fields));
    Stencils stencils{{}, Reals(points.size() * fields), {}};
    const Lagrange lagrange(lobatto_.nodes);
    Reals weights(nodes_);
    for (std::size_t i = 0; i < points.size(); ++i, run_.poll(), stencils.rows.endRow()) {
      double* factors = &stencils.factors[i * fields];
      task_.modes.evaluate(length(points[i]) > 0 ? points[i] : Vector{1, 0, 0}, factors);
      const double height = perturbation_ ? inner(perturbation_->series().data(), factors, fields) : 0;
      const double rho = 1 - (1 - length(points[i])) / (1 - height / (1 - inner_));
      stencils.isFound.push_back(rho > inner_ - (perturbation_ ? 1e-5 : 1e-9));
      lagrange.evaluate(rho, weights.data());
      for (int node = 0; node < nodes_ && stencils.isFound.back(); ++node) stencils.rows.append(node, weights[node]);
    }
    return stencils;
  }

  [[nodiscard]] std::unique_ptr<boundary::Projection> projection() const override {
    return std::make_unique<Identity>(size() / nodes_, area_);
  }
  [[nodiscard]] std::function<void(const double*, double*)> rimLaplacian() const override {
    return [this](const double* u, double* out) {
      for (std::size_t line = 0; line < size() / nodes_; ++line) out[line] = eigenvalueOf(line) * u[line];
    };
  }

 private:
  [[nodiscard]] double areaAt(double r) const { return task_.dimension() == 2 ? r : r * r; }
  [[nodiscard]] double heightAt(int sample, Angles::Part part = Angles::kValue) const {
    return perturbation_ ? perturbation_->heightAt(sample, part) : 0;
  }
  [[nodiscard]] double eigenvalueOf(std::size_t line) const {
    const int n = task_.modes.degrees()[line % angles_.fields()];
    return n * (n + task_.dimension() - 2);
  }
  // On a sphere the pole is at x.
  [[nodiscard]] Direction axesAt(int sample) const {
    const Direction d = directionAt(angles_.polar(sample), angles_.azimuth(sample));
    if (task_.dimension() == 2) return {{d.radial.x, d.radial.y, 0}, {}, d.phi};
    const auto turn = [](const Vector& v) { return Vector{v.z, v.x, v.y}; };
    return {turn(d.radial), turn(d.theta), turn(d.phi)};
  }

  // On a soft obstacle the first entry of a load is instead the first unknown, which is given.
  void invertRadialMass() {
    const bool isSoft = task_.walls[0].isSoft;
    const Band mass = bands_->matrix(0, 0, 0, 0);
    Band factors = mass;
    factors.factor(isSoft);
    // Row j starts as the load of node j on each function, and ends as the series of its solution.
    Reals series = bands_->values().entries;
    for (int i = 0; i < nodes_ && isSoft; ++i) series[i] = mass.firstIn(i) == 0 ? -mass(i, 0) : 0;
    for (int j = 0; j < nodes_; ++j, run_.poll()) factors.solve(&series[1UL * j * nodes_]);
    if (isSoft) series[0] = 1;
    Line byColumns{nodes_, nodes_, Reals(series.size())};
    Along(bands_->values()).add(series.data(), nodes_, byColumns.entries.data());
    inverse_ = Along(byColumns.transposed());
  }

  const Task& task_;
  const RunControl& run_;
  double area_, inner_;
  QuadratureRule<double> lobatto_, rule_;
  Reservation room_;
  Reals measures_;
  Along values_, slopes_, inverse_;
  std::optional<RadialBands> bands_;
  mutable std::optional<Perturbation> perturbation_;
};

}  // namespace

std::unique_ptr<Interior> modalShell(const Task& task, double inner, int degree, int terms, const RunControl& run) {
  return std::make_unique<ModalShell>(task, inner, degree, terms, run);
}

}  // namespace scatterwave::transient
