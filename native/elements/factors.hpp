// The geometric factors of a form: some terms at each point of each cell, with a cell in each lane. They are most of
// the memory of a run, and of its traffic.
#pragma once

#include <array>

#include "core/reals.hpp"

namespace scatterwave::elements {

class Factors {
 public:
  static constexpr int kMostTerms = 11;
  // A short factor is a 32-bit step within its term's range over the cell. It errs by at most this share of the range.
  static constexpr double kShortError = 0x1p-33;

  static double bytesOf(std::size_t batches, int points, int terms, bool isShort) {
    return static_cast<double>(batches) * terms * kLanes * (isShort ? 4.0 * points + 16 : 8.0 * points);
  }
  Factors(std::size_t batches, int points, int terms, bool isShort)
      : terms_(terms),
        each_(1UL * points * terms),
        whole_(isShort ? 0 : batches * each_),
        ranges_(isShort ? 2 * batches * terms : 0),
        steps_(isShort ? batches * each_ : 0) {}

  // `values` goes by point, and then by term.
  void set(int cell, const Reals& values) {
    const std::size_t batch = cell / kLanes;
    const int lane = cell % kLanes;
    for (std::size_t i = 0; i < each_ && steps_.empty(); ++i) whole_[batch * each_ + i][lane] = values[i];
    for (int term = 0; term < terms_ && !steps_.empty(); ++term) {
      double least = HUGE_VAL, most = -HUGE_VAL;
      for (std::size_t i = term; i < each_; i += terms_) {
        least = std::min(least, values[i]);
        most = std::max(most, values[i]);
      }
      const double middle = (least + most) / 2, step = (most - least) / (2.0 * INT32_MAX);
      ranges_[2 * (batch * terms_ + term)][lane] = middle;
      ranges_[2 * (batch * terms_ + term) + 1][lane] = step;
      for (std::size_t i = term; i < each_ && step > 0; i += terms_) {
        const double steps = std::clamp((values[i] - middle) / step, -1.0 * INT32_MAX, 1.0 * INT32_MAX);
        steps_[batch * each_ + i][lane] = static_cast<std::int32_t>(std::lrint(steps));
      }
    }
  }

  // Calls use(factorAt), where factorAt(point, term) is a pack of this batch.
  template <class Use>
  void read(std::size_t batch, Use use) const {
    const int terms = terms_;
    if (steps_.empty())
      return use([terms, own = &whole_[batch * each_]](int point, int term) { return own[point * terms + term]; });
    std::array<Pack, 2UL * kMostTerms> ranges{};
    std::copy_n(&ranges_[2 * batch * terms], 2 * terms, ranges.begin());
    use([terms, &ranges, own = &steps_[batch * each_]](int point, int term) {
      return mulAdd(widened(own[point * terms + term]), ranges[2 * term + 1], ranges[2UL * term]);
    });
  }

 private:
  using Steps = std::int32_t __attribute__((vector_size(4 * kLanes)));

  SCATTERWAVE_INLINE static Pack widened(Steps steps) {
    // GCC would convert each half by itself.
#if defined(__AVX512F__)
    return _mm512_maskz_cvtepi32_pd(0xff, __builtin_bit_cast(__m256i, steps));
#elif defined(__AVX2__)
    return _mm256_cvtepi32_pd(__builtin_bit_cast(__m128i, steps));
#else
    return __builtin_convertvector(steps, Pack);
#endif
  }

  int terms_;
  std::size_t each_;
  std::vector<Pack> whole_, ranges_;
  std::vector<Steps> steps_;
};

}  // namespace scatterwave::elements
