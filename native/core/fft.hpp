// One-dimensional complex transforms, on FFTW.
#pragma once

#include <complex>
#include <cstddef>

struct fftw_plan_s;

namespace scatterwave {

// Not normalised. Any thread may use one.
class Fft {
 public:
  // Without FFTW, the constructor throws.
  static bool available();
  // The least even size from `size` on that has only the factors 2, 3, 5 and 7.
  static int fastSize(int size);

  explicit Fft(int size);
  Fft(const Fft&) = delete;
  Fft& operator=(const Fft&) = delete;
  ~Fft();

  [[nodiscard]] int size() const { return size_; }
  // In place, of `count` rows, one after the other. Forward is Σ exp(−2πi jm/n) x_j.
  void forward(std::complex<double>* rows, std::size_t count = 1) const { execute(forward_, rows, count); }
  void backward(std::complex<double>* rows, std::size_t count = 1) const { execute(backward_, rows, count); }
  // Of one row, which is kept.
  void forward(const std::complex<double>* row, std::complex<double>* into) const { execute(forwardInto_, row, into); }
  void backward(const std::complex<double>* row, std::complex<double>* into) const {
    execute(backwardInto_, row, into);
  }

 private:
  static void execute(fftw_plan_s* plan, const std::complex<double>* row, std::complex<double>* into);
  void execute(fftw_plan_s* plan, std::complex<double>* rows, std::size_t count) const;

  int size_;
  fftw_plan_s *forward_ = nullptr, *backward_ = nullptr, *forwardInto_ = nullptr, *backwardInto_ = nullptr;
};

}  // namespace scatterwave
