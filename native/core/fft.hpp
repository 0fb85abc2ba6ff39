// One-dimensional complex transforms, on FFTW.
#pragma once

#include <complex>
#include <cstddef>

struct fftw_plan_s;

namespace scatterwave {

// In place, and not normalised. Any thread may use one.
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
  // Of `count` rows, one after the other. Forward is Σ exp(−2πi jm/n) x_j.
  void forward(std::complex<double>* rows, std::size_t count = 1) const { execute(forward_, rows, count); }
  void backward(std::complex<double>* rows, std::size_t count = 1) const { execute(backward_, rows, count); }

 private:
  void execute(fftw_plan_s* plan, std::complex<double>* rows, std::size_t count) const;

  int size_;
  fftw_plan_s *forward_ = nullptr, *backward_ = nullptr;
};

}  // namespace scatterwave
