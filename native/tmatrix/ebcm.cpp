#include "tmatrix/ebcm.hpp"

#include <list>

#include "tmatrix/assembly.hpp"
#include "tmatrix/elimination.hpp"

namespace scatterwave {

template <class Real>
struct Ebcm<Real>::Workspace {
  using W = Wide<Real>;
  using C = Complex<W>;

  Spheroid shape;
  Integrands integrands;
  std::list<Surface<Real>> surfaces{};  // the most recently used first
  RadialTables<Real> radial{};
  Assembler<Real> assembler{};
  Elimination<W> systems[2]{};
  std::vector<int> stages{};

  const Surface<Real>& surfaceFor(int firstM, const Resolution& resolution) {
    const auto found = std::find_if(surfaces.begin(), surfaces.end(), [&](const Surface<Real>& surface) {
      return surface.modes.firstM == firstM && surface.nodes == resolution.nodes && surface.order >= resolution.order;
    });
    if (found != surfaces.end()) {
      surfaces.splice(surfaces.begin(), surfaces, found);
      return surfaces.front();
    }
    // Only small tables are worth keeping: beside a large solve, making one costs nothing.
    constexpr std::size_t kKeptBytes = 4 << 20;
    std::size_t bytes = 0;
    surfaces.remove_if([&bytes](const Surface<Real>& surface) {
      return (bytes += 2 * sizeof(W) * surface.nodes * surface.order) > kKeptBytes;
    });
    const auto generatrix = sampleGeneratrix(shape, resolution.nodes, integrands == Integrands::Stable);
    return surfaces.emplace_front(generatrix, Modes{firstM, true}, resolution.order);
  }

  void assemble(const Surface<Real>& surface, const Resolution& resolution, const RunControl& run) {
    const Modes& modes = surface.modes;
    const Pack m = countingFrom(modes.firstM);
    const Product irregular = integrands == Integrands::Stable ? Product::PositivePart : Product::Irregular;
    assembler.assemble(surface, radial, irregular, resolution.order, resolution.order, run,
                       [&](int n, bool rowElectric, int k, bool columnElectric, const C& u) {
                         C& q = systems[modes.system(n, rowElectric)].q(modes.index(n, rowElectric))[modes.index(k, columnElectric)];
                         q = timesI(u);
                         if (n == k && rowElectric == columnElectric) q.re = select(m > n, W{splat(1)}, q.re);  // padding
                       });
    // A row of P is negligible in Q wherever that row of T is negligible in the result.
    assembler.assemble(surface, radial, Product::Regular, resolution.outputOrder, resolution.order, run,
                       [&](int n, bool rowElectric, int k, bool columnElectric, const C& p) {
                         Elimination<W>& system = systems[modes.system(n, rowElectric)];
                         const int row = modes.index(n, rowElectric), column = modes.index(k, columnElectric);
                         system.p(row)[column] = p;
                         system.q(row)[column] = system.q(row)[column] + p;
                       });
  }
};

template <class Real>
Ebcm<Real>::Ebcm(const Spheroid& shape, Integrands integrands) : work_(new Workspace{shape, integrands}) {}

template <class Real>
Ebcm<Real>::~Ebcm() = default;

template <class Real>
void Ebcm<Real>::solve(const Optics& optics, int firstM, const Resolution& resolution, std::span<const int> cuts,
                       std::span<GroupMatrix* const> results, const RunControl& run) {
  Workspace& work = *work_;
  const Surface<Real>& surface = work.surfaceFor(firstM, resolution);
  const Modes& modes = surface.modes;
  const int size = modes.count(resolution.outputOrder);
  work.radial.compute(surface, roundedTo<Real>(optics.size), roundedTo<Real>(optics.index), resolution.order,
                      std::max(resolution.besselOrder, resolution.order + 1));
  for (int i = 0; i < modes.systems(); ++i) work.systems[i].reshape(modes.count(resolution.order), size, size);
  work.assemble(surface, resolution, run);

  work.stages.clear();
  for (const int cut : cuts) work.stages.push_back(modes.count(cut));
  for (int i = 0; i < modes.systems(); ++i) {
    work.systems[i].solve(work.stages, run, [&](int stage) {
      GroupMatrix& t = *results[stage];
      t.modes = modes;
      t.order = resolution.outputOrder;
      t.systems[i].reshape(size, size);
      for (int row = 0; row < size; ++row) {
        const auto* entries = work.systems[i].result(row);
        for (int column = 0; column < size; ++column) t.systems[i][row][column] = leading(entries[column]);
      }
    });
  }
}

template <class Real>
double Ebcm<Real>::memory(const Resolution& resolution) {
  const double side = resolution.order + resolution.outputOrder;
  const double tables = resolution.order * (3.0 * resolution.nodes);
  const double kept = 12.0 * resolution.outputOrder * resolution.outputOrder;  // six matrices of two systems
  return (2 * side * side + tables) * sizeof(typename Workspace::C) + kept * sizeof(Complex<Pack>);
}

template class Ebcm<double>;
template class Ebcm<DoubleDouble>;

}  // namespace scatterwave
