// A run on one mesh, as the steppers see it:  M ü + C u̇ + K u = f + the rim's load,  with dw/dt = A w + B u on the rim.
// C and K include the walls, and the local part of the rim's condition.
#pragma once

#include "transient/model.hpp"

namespace scatterwave::transient {

struct State {
  Reals u, v, w;
  double time = 0;
  double radiated = 0;  // the energy that has crossed the rim
};

class System {
 public:
  System(const Task& task, Model& model, const RunControl& run);

  // For equal steps from the state's time on, and the drives' derivatives below `count`. An empty state gets the
  // initial data.
  void begin(State& state, double step, int count);
  // Moves the drives on by a step.
  void nextStep() { forcing_->moveTo(++steps_); }
  [[nodiscard]] double time() const { return start_ + static_cast<double>(steps_) * step_; }

  // These take the drives' derivative of the order k. The first sets the fixed unknowns; the second the bound ones too.
  void setFixed(int k, double* u) const;
  void constrain(int k, double* u) const;
  // The scattered field at the rim's unknowns.
  [[nodiscard]] Reals onRim(int k, const double* u) const;
  // The load there, from such fields.
  [[nodiscard]] Reals rimLoad(const Reals& u, const Reals& v, const double* w);
  // Adds all but the volume's stiffness and the reactions.
  void addLoads(int k, const double* u, const double* v, const Reals& rim, double* f) const;

  // Solves (M + damping C + stiffness K − stiffness × the memory's response over `response`) a = f, given a's fixed
  // unknowns and a guess for the rest. It changes f.
  struct Blend {
    double damping = 0, stiffness = 0, response = 0;
    bool operator==(const Blend&) const = default;
    [[nodiscard]] bool responds() const { return response > 0 && stiffness > 0; }
  };
  void solve(const Blend& blend, Reals& f, Reals& a);
  // For a lumped mass, with 0 where an unknown is not free.
  [[nodiscard]] const Reals& inverseMass() const { return inverseMass_; }

  // The largest eigenvalues of M⁻¹K and M⁻¹C.
  [[nodiscard]] std::array<double, 2> fastestRates();
  // How large the present drives could make the field.
  [[nodiscard]] double driveScale() const;
  [[nodiscard]] double energyOf(const State& state) const;
  // Of u or, for k = 1, of ∂u/∂t.
  [[nodiscard]] Reals modesOf(int k, const Reals& u) const { return model.modesOf(onRim(k, u.data())); }

  const Task& task;
  Model& model;
  const Matrices& interior;
  boundary::Condition& radiation;
  const RunControl& run;

 private:
  void addProduct(double mass, const Blend& blend, const double* x, double* y);
  // The part of the walls and the rim: its product, and the sums of its rows.
  void addSurfaceProduct(const Blend& blend, const double* x, double* y);
  [[nodiscard]] Reals surfaceSums(const Blend& blend);
  // The memory's part, as a block over the rim; and the whole matrix.
  [[nodiscard]] Reals responseOf(const Blend& blend);
  [[nodiscard]] Sparse mergedMatrix(const Blend& blend);
  void prepare(const Blend& blend);
  // Leaves a load on the free unknowns alone.
  void reduce(double* load) const;
  void precondition(const Reals& residual, Reals& z) const;
  [[nodiscard]] Reals inverseDiagonal(const Blend& blend) const;
  [[nodiscard]] double largestRate(const Blend& blend, int steps);

  Reservation room_;
  const std::vector<int>&fixed_, &rim_;
  Reals inverseMass_;
  std::optional<Forcing> forcing_;
  double start_ = 0, step_ = 0;
  std::int64_t steps_ = 0;
  // For the last blend: its inverse diagonal, and what else is stored of it.
  Blend blend_;
  Reals jacobi_, response_;
  Sparse merged_;
  std::function<void(double*)> inverse_;
};

}  // namespace scatterwave::transient
