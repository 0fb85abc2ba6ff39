// The steps of one solve, in one precision. Each precision is compiled in a file of its own, as that takes a while.
#pragma once

#include <list>

#include "tmatrix/ebcm/assembly.hpp"
#include "tmatrix/ebcm/ebcm.hpp"
#include "tmatrix/ebcm/elimination.hpp"

namespace scatterwave {

template <class Real>
class Workspace {
 public:
  Workspace(const Shape& shape, const Settings& settings) : shape_(shape), settings_(settings) {}

  void solve(const Optics& optics, const Resolution& resolution, std::span<const int> cuts,
             std::span<GroupMatrix* const> results, const RunControl& run);
  Table<Complex<Pack>> solveInside(const Optics& optics, const Resolution& resolution, const Incidence& incidence,
                                   const RunControl& run);

 private:
  using W = Wide<Real>;
  using C = Complex<W>;

  void checkMemory(const Resolution& resolution, const RunControl& run);
  const Surface<Real>& surfaceFor(const Resolution& resolution);
  Modes assemble(const Optics& optics, const Resolution& resolution, const RunControl& run);

  const Shape& shape_;
  const Settings& settings_;
  std::list<Surface<Real>> surfaces_;  // the most recently used first
  RadialTables<Real> radial_;
  Assembler<Real> assembler_;
  Elimination<W> systems_[2];
  std::vector<int> stages_;
  double heldBytes_ = 0;
};

// Each table counts itself, but only the whole step tells the caller what it needs.
template <class Real>
void Workspace<Real>::checkMemory(const Resolution& resolution, const RunControl& run) {
  const double bytes = workspaceBytes(shape_, resolution);
  if (bytes <= heldBytes_) return;
  run.memory.expect(bytes - heldBytes_);
  heldBytes_ = bytes;
}

template <class Real>
const Surface<Real>& Workspace<Real>::surfaceFor(const Resolution& resolution) {
  const auto found = std::ranges::find_if(surfaces_, [&](const Surface<Real>& surface) {
    return surface.modes.firstM == resolution.firstM && surface.nodes == resolution.nodes &&
           surface.order >= resolution.order;
  });
  if (found != surfaces_.end()) {
    surfaces_.splice(surfaces_.begin(), surfaces_, found);
    return surfaces_.front();
  }
  // Only small tables are worth keeping: beside a large solve, making one costs nothing.
  constexpr std::size_t kKeptBytes = 4 << 20;
  std::size_t bytes = 0;
  surfaces_.remove_if([&bytes](const Surface<Real>& surface) {
    return (bytes += 2 * sizeof(W) * surface.nodes * surface.order) > kKeptBytes;
  });
  const auto generatrix =
      sampleGeneratrix<Finer<Real>>(shape_, resolution.nodes, settings_.integrands == Integrands::Stable);
  return surfaces_.emplace_front(generatrix, Modes{resolution.firstM, shape_.mirror()}, resolution.order);
}

template <class Real>
Modes Workspace<Real>::assemble(const Optics& optics, const Resolution& resolution, const RunControl& run) {
  checkMemory(resolution, run);
  const Surface<Real>& surface = surfaceFor(resolution);
  const Modes modes = surface.modes;
  const int size = modes.count(resolution.outputOrder);
  radial_.compute(surface, roundedTo<Real>(optics.size), roundedTo<Real>(optics.index), resolution.order,
                  resolution.besselOrder);
  for (int i = 0; i < modes.systems(); ++i) systems_[i].reshape(modes.count(resolution.order), size, size);

  const Pack m = countingFrom(modes.firstM);
  const auto store = [&](int n, bool rowElectric, int k, bool columnElectric, const auto& entry)
                         SCATTERWAVE_INLINE_LAMBDA {
                           Elimination<W>& system = systems_[modes.system(n, rowElectric)];
                           const int row = modes.index(n, rowElectric), column = modes.index(k, columnElectric);
                           C q = timesI(entry[0]);
                           if (entry.size() == 2) {
                             system.p(row)[column] = entry.back();
                             q = q + entry.back();
                           }
                           if (row == column) q.re = select(m > n, W{splat(1)}, q.re);  // padding
                           system.q(row)[column] = q;
                         };
  const Product irregular = settings_.integrands == Integrands::Stable ? Product::PositivePart : Product::Irregular;
  // A row of P is negligible in Q wherever that row of T is negligible in the result.
  assembler_.assemble(surface, radial_, irregular, resolution.order, resolution.outputOrder, run, store);
  return modes;
}

template <class Real>
void Workspace<Real>::solve(const Optics& optics, const Resolution& resolution, std::span<const int> cuts,
                            std::span<GroupMatrix* const> results, const RunControl& run) {
  const Modes modes = assemble(optics, resolution, run);
  const int size = modes.count(resolution.outputOrder);
  stages_.clear();
  for (const int cut : cuts) stages_.push_back(modes.count(cut));
  for (int i = 0; i < modes.systems(); ++i) {
    systems_[i].solve(stages_, run, [&](int stage) {
      GroupMatrix& t = *results[stage];
      t.modes = modes;
      t.order = resolution.outputOrder;
      t.systems[i].reshape(size, size);
      for (int row = 0; row < size; ++row) {
        const C* entries = systems_[i].result(row);
        for (int column = 0; column < size; ++column) t.systems[i][row][column] = leading(entries[column]);
      }
    });
  }
}

template <class Real>
Table<Complex<Pack>> Workspace<Real>::solveInside(const Optics& optics, const Resolution& resolution,
                                                  const Incidence& incidence, const RunControl& run) {
  const Modes modes = assemble(optics, resolution, run);
  const int size = modes.count(resolution.outputOrder);
  // Q⁻¹ has huge entries that cancel against a plane wave, so the wave needs the working precision too.
  std::vector<Real> cosines, sines;
  for (int wave = 0; wave < incidence.count(); ++wave) {
    const Real cosine{incidence.cosines[wave]}, sine{incidence.sines[wave]},
        norm = squareRoot(cosine * cosine + sine * sine);
    cosines.push_back(cosine / norm);
    sines.push_back(sine / norm);
  }
  const PlaneWaveTable<Real> waves(modes, resolution.outputOrder, cosines, sines);

  Table<Complex<Pack>> inside(waves.rows(), size);
  const int stages[] = {size};
  for (int i = 0; i < modes.systems(); ++i) {
    // With −I in the place of P, the elimination gives Q⁻¹.
    for (int row = 0; row < size; ++row) {
      std::fill_n(systems_[i].p(row), size, C{});
      systems_[i].p(row)[row].re = W{splat(-1)};
    }
    systems_[i].solve(stages, run, [](int) {});
    for (int wave = 0; wave < incidence.count(); ++wave) {
      run.poll();
      for (const Polarization polarization : kPolarizations) {
        const W* v = waves.vector(wave, polarization, i);
        for (int row = 0; row < size; ++row) {
          C coefficient{};
          for (int column = 0; column < size; ++column)
            coefficient = mulAdd(systems_[i].result(row)[column], v[column], coefficient);
          inside[waveRow(wave, polarization, i)][row] = leading(coefficient);
        }
      }
    }
  }
  return inside;
}

extern template class Workspace<double>;
extern template class Workspace<DoubleDouble>;
extern template class Workspace<TripleDouble>;

}  // namespace scatterwave
