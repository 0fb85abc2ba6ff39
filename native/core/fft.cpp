#include "core/fft.hpp"

#include <mutex>
#include <stdexcept>
#include <vector>

#ifdef SCATTERWAVE_HAS_FFTW
#include <fftw3.h>
#endif

namespace scatterwave {

int Fft::fastSize(int size) {
  for (size += size % 2;; size += 2) {
    int rest = size;
    for (const int factor : {2, 3, 5, 7}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

#ifdef SCATTERWAVE_HAS_FFTW

namespace {

// Of FFTW's routines, only those that execute a plan may run on several threads at once.
std::mutex plannerMutex;

fftw_complex* cast(std::complex<double>* values) { return reinterpret_cast<fftw_complex*>(values); }

}  // namespace

bool Fft::available() { return true; }

// A measured plan would make the last digits depend on timing. A plan serves rows of the same alignment, which FFTW
// counts modulo 16 bytes.
Fft::Fft(int size) : size_(size) {
  std::vector<std::complex<double>> row(size), into(size);
  const std::lock_guard lock(plannerMutex);
  forward_ = fftw_plan_dft_1d(size, cast(row.data()), cast(row.data()), FFTW_FORWARD, FFTW_ESTIMATE);
  backward_ = fftw_plan_dft_1d(size, cast(row.data()), cast(row.data()), FFTW_BACKWARD, FFTW_ESTIMATE);
  forwardInto_ = fftw_plan_dft_1d(size, cast(row.data()), cast(into.data()), FFTW_FORWARD, FFTW_ESTIMATE);
  backwardInto_ = fftw_plan_dft_1d(size, cast(row.data()), cast(into.data()), FFTW_BACKWARD, FFTW_ESTIMATE);
}

Fft::~Fft() {
  const std::lock_guard lock(plannerMutex);
  for (fftw_plan_s* plan : {forward_, backward_, forwardInto_, backwardInto_}) fftw_destroy_plan(plan);
}

void Fft::execute(fftw_plan_s* plan, const std::complex<double>* row, std::complex<double>* into) {
  fftw_execute_dft(plan, cast(const_cast<std::complex<double>*>(row)), cast(into));
}

void Fft::execute(fftw_plan_s* plan, std::complex<double>* rows, std::size_t count) const {
  for (std::size_t i = 0; i < count; ++i, rows += size_) fftw_execute_dft(plan, cast(rows), cast(rows));
}

#else

bool Fft::available() { return false; }
Fft::Fft(int size) : size_(size) { throw std::logic_error("this binary was built without FFTW"); }
Fft::~Fft() = default;
void Fft::execute(fftw_plan_s* /*plan*/, const std::complex<double>* /*row*/, std::complex<double>* /*into*/) {}
void Fft::execute(fftw_plan_s* /*plan*/, std::complex<double>* /*rows*/, std::size_t /*count*/) const {}

#endif

}  // namespace scatterwave
