// The stiffness of a vector field, without a matrix. On a meridian the components along x and ρ go as a Fourier term
// T(φ) of the order m, and that along φ as its partner T̃ = −T′/m.
#pragma once

#include "elements/batches.hpp"
#include "elements/factors.hpp"
#include "elements/vector_space.hpp"

namespace scatterwave::elements {

class VectorForm {
 public:
  // Lamé's λ and μ at a node of a cell.
  using Moduli = std::function<std::array<double, 2>(int cell, int node)>;

  // ∫ curl v·curl u over some cells of a space with edges. Rounding may err by `accuracy`.
  static std::unique_ptr<VectorForm> curlCurl(const VectorSpace& space, const std::vector<int>& cells, double accuracy,
                                              const RunControl& run);
  // ∫ λ div v div u + 2μ ε(v):ε(u), likewise for one without.
  static std::unique_ptr<VectorForm> elasticity(const VectorSpace& space, const std::vector<int>& cells,
                                                const Moduli& moduliAt, double accuracy, const RunControl& run);

  VectorForm(const VectorForm&) = delete;
  VectorForm& operator=(const VectorForm&) = delete;
  virtual ~VectorForm() = default;

  // y += factor × the matrix of the order m × x
  void addProduct(int m, double factor, const double* x, double* y) const {
    batches_.addProduct(x, y, [&](std::size_t batch, Pack* values) { applyTo(batch, m, factor, values); });
  }

 protected:
  VectorForm(const VectorSpace& space, const std::vector<int>& cells, int terms, double accuracy, const RunControl& run)
      : count_(space.nodal().degree() + 1),
        each_(space.nodesInCell()),
        terms_(terms),
        isShort_(!space.revolves() && accuracy >= Factors::kShortError),
        batches_(
            static_cast<int>(cells.size()), each_, 3, space.size(),
            [&](int cell, int i) { return space.signedPlace(cells[cell], i); }, run),
        room_(run.memory, Factors::bytesOf(batches_.count(), each_, terms, isShort_)),
        factors_(batches_.count(), each_, terms, isShort_) {}

  // Calls fill(cell, number, point, factors) at each point of the rule, and takes the slopes on its nodes.
  template <class Fill>
  void measure(const VectorSpace& space, const std::vector<int>& cells, const QuadratureRule<double>& rule, Fill fill) {
    slopes_ = Line::slopes(rule.nodes, rule.nodes);
    slopesBack_ = slopes_.transposed();
    const Basis geometry(space.mesh().dimension(), space.mesh().abscissae(), rule);
    batches_.forEachCell([&](int cell) {
      Reals factors(1UL * each_ * terms_);
      for (int i = 0; const Point& point : space.mesh().pointsOf(cells[cell], geometry)) {
        fill(cells[cell], i, space.inSpace(point), &factors[1UL * i * terms_]);
        ++i;
      }
      factors_.set(cell, factors);
    });
  }

  // In place, on the three parts in turn.
  virtual void applyTo(std::size_t batch, int m, double factor, Pack* values) const = 0;

  int count_, each_, terms_;
  bool isShort_;
  Batches batches_;
  Reservation room_;
  Factors factors_;
  Line slopes_, slopesBack_;
};

}  // namespace scatterwave::elements
