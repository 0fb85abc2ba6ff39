// With y = r^((d − 1)/2) u, a mode obeys y_tt = y_rr − (ν² − ¼) y/r². The radial step is the time step, so the first
// two terms are exact. Each ray ends just past its receiver, on the exact condition under the trapezoid rule.
#include <list>

#include "boundary/exterior.hpp"
#include "boundary/memory_kernel.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::boundary {
namespace {

// One degree on one radius.
struct Ray {
  Reals now, before, memory;

  void advance(const MemoryKernel& kernel, double potential, double step, double input) {
    const std::size_t last = now.size() - 1;
    const auto share = [&](std::size_t j) {
      const double ratio = step / (2 * (1 + static_cast<double>(j) * step));
      return potential * ratio * ratio;
    };
    for (std::size_t j = 1; j < last; ++j)
      before[j] = (1 - share(j)) * (now[j + 1] + now[j - 1]) - 2 * share(j) * now[j] - before[j];
    const double a = share(last), scaled = step / (1 + static_cast<double>(last) * step);
    const double recalled = scaled * inner(kernel.output, memory);
    before[last] = (2 * (1 - a) * (now[last - 1] + recalled) - a * (2 * now[last] + before[last])) / (2 - a);
    before[0] = input;
    now.swap(before);

    Reals rate(memory.size());
    kernel.addRate(memory.data(), rate.data());
    addScaled(now[last] + before[last], kernel.input, rate.data());
    addScaled(scaled / 2, rate, memory.data());
    kernel.solve(scaled / 2, memory.data());
  }
};

class Marching final : public Exterior {
 public:
  Marching(const Modes& modes, std::vector<Receiver> receivers, double horizon, double accuracy, double step,
           const RunControl& run)
      : modes_(modes),
        receivers_(std::move(receivers)),
        step_(std::min(step, 1.0 / (modes.degree() + 1))),
        run_(run),
        kernels_(kernelsFor(
            {.dimension = modes.dimension(), .degree = modes.degree(), .accuracy = accuracy, .horizon = horizon},
            run)) {
    for (const Receiver& receiver : receivers_) {
      const double position = (1 / receiver.nearness - 1) / step_;
      room_.emplace_back(run.memory, 16 * (position + 4) * (modes.degree() + 1));
      const int count = std::max(4, static_cast<int>(position) + 3);
      Line line{Reals(modes.size()), {}, {position, count}, {1, 4, receiver.times}};
      modes.evaluate(receiver.direction, line.harmonics.data());
      for (const MemoryKernel& kernel : kernels_)
        line.rays.push_back({Reals(count), Reals(count), Reals(kernel.size())});
      lines_.push_back(std::move(line));
    }
  }

  void advance(const History& history, double from, double to) override {
    if (steps_ == 0) start_ = from;
    for (; start_ + static_cast<double>(steps_) * step_ <= to; ++steps_) {
      const double time = start_ + static_cast<double>(steps_) * step_;
      const Reals modes = history.at(time);
      shareIf(true, lines_.size(), run_, [&](std::size_t i) { march(lines_[i], receivers_[i], modes, time); });
    }
  }

  [[nodiscard]] bool isDone() const override {
    return std::ranges::all_of(lines_, [](const Line& line) { return line.signal.isDone(); });
  }

 private:
  struct Line {
    Reals harmonics;
    std::vector<Ray> rays;
    Stencil<4> place;
    Resampler signal;
  };

  void march(Line& line, const Receiver& receiver, const Reals& modes, double time) const {
    if (line.signal.isDone()) return;
    const int d = modes_.dimension();
    Reals inputs(kernels_.size());
    for (int mode = 0; mode < modes_.size(); ++mode)
      inputs[modes_.degrees()[mode]] += line.harmonics[mode] * modes[mode];
    double total = 0;
    for (int n = 0; n <= modes_.degree(); ++n) {
      line.rays[n].advance(kernels_[n], n * (n + d - 2) - (d == 2 ? 0.25 : 0), step_, inputs[n]);
      total += line.place.of(line.rays[n].now.data()) * std::pow(receiver.nearness, (d - 1) / 2.0);
    }
    line.signal.push(time, {&total, 1});
    if (line.signal.isDone()) std::ranges::copy(line.signal.values(), receiver.values);
  }

  Modes modes_;
  std::vector<Receiver> receivers_;
  double step_, start_ = 0;
  std::size_t steps_ = 0;
  const RunControl& run_;
  std::vector<MemoryKernel> kernels_;
  std::list<Reservation> room_;
  std::vector<Line> lines_;
};

}  // namespace

std::unique_ptr<Exterior> Exterior::byMarching(const Modes& modes, std::vector<Receiver> receivers, double horizon,
                                               double accuracy, double step, const RunControl& run) {
  return std::make_unique<Marching>(modes, std::move(receivers), horizon, accuracy, step, run);
}

}  // namespace scatterwave::boundary
