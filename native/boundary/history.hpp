// The last few samples of some signals, and the polynomials through them.
#pragma once

#include "core/dense.hpp"
#include "core/reals.hpp"
#include "special/taylor_weights.hpp"

namespace scatterwave::boundary {

class History {
 public:
  History(std::size_t width, std::size_t depth) : width_(width), times_(depth), values_(width * depth) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t depth() const { return times_.size(); }

  // Empty values leave a sample that must not be needed.
  void push(double time, std::span<const double> values) {
    const std::size_t slot = pushed_++ % depth();
    times_[slot] = time;
    std::ranges::copy(values, values_.begin() + static_cast<std::ptrdiff_t>(slot * width_));
  }

  // Calls use(from, to) for each new step that now has samples enough on both sides; or for all, at the last sample.
  template <class Use>
  void forNewSteps(bool isLast, Use use) {
    for (; pushed_ >= depth() && taken_ + (isLast ? 1 : depth() / 2) < pushed_; ++taken_)
      use(times_[taken_ % depth()], times_[(taken_ + 1) % depth()]);
  }

  // For each k below `count`, each signal's coefficient of sᵏ at the time `from` + s × `step`.
  [[nodiscard]] Reals polynomials(double from, double step, std::size_t count) const {
    Reals nodes = times_, coefficients(count * width_);
    for (double& node : nodes) node = (node - from) / step;
    const auto width = static_cast<std::ptrdiff_t>(width_), terms = static_cast<std::ptrdiff_t>(count);
    addProduct({values_.data(), width, std::ssize(nodes)},
               {taylorWeights(nodes, count).data(), std::ssize(nodes), terms}, {coefficients.data(), width, terms});
    return coefficients;
  }
  [[nodiscard]] Reals at(double time) const { return polynomials(time, std::abs(times_[1] - times_[0]), 1); }

 private:
  std::size_t width_, pushed_ = 0, taken_ = 0;
  Reals times_, values_;
};

// Signals at rising times of one's choice, from their samples at others. Before the first sample they are zero.
class Resampler {
 public:
  Resampler(std::size_t width, std::size_t depth, std::span<const double> times)
      : history_(width, depth), times_(times), values_(width * times.size()) {}

  [[nodiscard]] bool isDone() const { return done_ == times_.size() || history_.width() == 0; }
  // Whether a sample at this time can count, if steps are equal.
  [[nodiscard]] bool needs(double time, double step) const {
    return !isDone() && times_[done_] < time + step * static_cast<double>(history_.depth());
  }
  // By signal, and then by time.
  [[nodiscard]] const Reals& values() const { return values_; }

  void push(double time, std::span<const double> values) {
    history_.push(time, values);
    history_.forNewSteps(false, [&](double from, double to) {
      for (; !isDone() && times_[done_] <= to; ++done_) {
        const Reals own = times_[done_] < from ? Reals() : history_.at(times_[done_]);
        for (std::size_t i = 0; i < own.size(); ++i) values_[i * times_.size() + done_] = own[i];
      }
    });
  }

 private:
  History history_;
  std::span<const double> times_;
  std::size_t done_ = 0;
  Reals values_;
};

}  // namespace scatterwave::boundary
