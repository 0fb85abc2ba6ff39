#include "tmatrix/spectrum.hpp"

#include <atomic>
#include <optional>

#include "core/thread_pool.hpp"
#include "tmatrix/mie.hpp"
#include "tmatrix/search.hpp"

namespace scatterwave {

Spectrum solveSpectrum(const SpectrumProblem& problem, const RunControl& run) {
  const std::size_t count = problem.wavelengths.size(), width = 1 + problem.incidence.count();
  Spectrum spectrum{std::vector<double>(count * width), std::vector<double>(count * width), std::vector<Report>(count)};
  const std::size_t workers = std::min<std::size_t>(count, run.threads);
  Settings settings = problem.settings;
  settings.memory /= static_cast<double>(workers);

  // Each worker keeps one Search, with its tables and memory, and takes wavelengths as they come.
  std::atomic<std::size_t> next{0};
  parallelFor(workers, run, [&](std::size_t) {
    const FlushToZero flush;
    std::optional<Search> search;
    if (!problem.mie) search.emplace(problem.shape, problem.incidence, settings);
    ShadowedMatrix matrix;
    CrossSections<double> sections{std::vector<double>(width), std::vector<double>(width)};
    for (std::size_t i = next++; i < count; i = next++) {
      run.poll();
      const double medium = problem.medium[i];
      const DoubleDouble wavenumber = roundedTo<DoubleDouble>(kExactPi) * (2 * medium) / problem.wavelengths[i];
      const Optics optics{
          wavenumber * problem.shape.outerRadius(),
          {DoubleDouble{problem.indices[2 * i]} / medium, DoubleDouble{problem.indices[2 * i + 1]} / medium}};
      try {
        spectrum.reports[i] =
            search ? search->solve(optics, sections, matrix, run) : solveSphere(optics, settings, sections, run);
      } catch (...) {
        next = count;  // stops the other workers
        throw;
      }
      const double squared = leading(wavenumber * wavenumber);
      for (std::size_t j = 0; j < width; ++j) {
        spectrum.extinction[i * width + j] = sections.extinction[j] / squared;
        spectrum.scattering[i * width + j] = sections.scattering[j] / squared;
      }
      run.advance(1);
    }
  });
  return spectrum;
}

}  // namespace scatterwave
