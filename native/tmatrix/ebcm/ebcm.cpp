#include "tmatrix/ebcm/ebcm.hpp"

#include "tmatrix/ebcm/workspace.hpp"

namespace scatterwave {

double workspaceBytes(const Shape& shape, const Attempt& attempt) {
  const double side = attempt.order + attempt.outputOrder;
  const double tables = attempt.order * (attempt.nodes * (1 + 12.0 / kLanes));
  return ((shape.mirror() ? 2 : 4) * side * side + tables) * attempt.parts * sizeof(Complex<Pack>);
}

struct Ebcm::Workspaces {
  Workspace<double> plain;
  Workspace<DoubleDouble> doubled;
  Workspace<TripleDouble> tripled;

  template <class Use>
  auto with(int parts, Use use) {
    return parts == 1 ? use(plain) : parts == 2 ? use(doubled) : use(tripled);
  }
};

Ebcm::Ebcm(const Shape& shape, const Settings& settings)
    : workspaces_(new Workspaces{{shape, settings}, {shape, settings}, {shape, settings}}) {}

Ebcm::~Ebcm() = default;

void Ebcm::solve(const Optics& optics, const Resolution& resolution, std::span<const int> cuts,
                 std::span<GroupMatrix* const> results, const RunControl& run) {
  workspaces_->with(resolution.parts,
                    [&](auto& workspace) { workspace.solve(optics, resolution, cuts, results, run); });
}

Table<Complex<Pack>> Ebcm::solveInside(const Optics& optics, const Resolution& resolution, const Incidence& incidence,
                                       const RunControl& run) {
  return workspaces_->with(resolution.parts,
                           [&](auto& workspace) { return workspace.solveInside(optics, resolution, incidence, run); });
}

}  // namespace scatterwave
