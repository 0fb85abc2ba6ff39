#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <utility>
#include <vector>

#include "core/memory_budget.hpp"
#include "core/turns.hpp"

namespace scatterwave {

struct Cancelled : std::exception {
  const char* what() const noexcept override { return "cancelled"; }
};

// What a kernel knows of its caller. All of it may be used from any thread.
struct RunControl {
  int threads = 1;
  std::atomic<bool> cancelled{false};
  mutable MemoryBudget memory{};
  mutable TurnRecord turns{};
  // Told how many more steps are finished. Cheap enough to call every few microseconds.
  std::function<void(std::size_t)> advance = [](std::size_t) {};
  // Where the steps are iterations, the relative residual after the last.
  mutable std::atomic<double> residual{1};

  // Puts numbers to the caller, and waits for its answer. One thread at a time may ask.
  std::function<std::vector<double>(std::vector<double>)> ask{};

  // It may wait for a turn on a core, so no lock may be held.
  void poll() const {
    if (crowded() && turns.takesTurns && !cancelled) awaitTurn(turns, cancelled);
    if (cancelled.load(std::memory_order_relaxed)) throw Cancelled();
  }
};

// While it lives, `run` is the one that this thread works for: its tables count against that run's memory, and loops
// too deep to be handed a RunControl can still be cancelled.
class WorkingFor {
 public:
  explicit WorkingFor(const RunControl& run) : outer_(std::exchange(current_, &run)) {
    if (outer_ == nullptr) joinWorkers();
  }
  WorkingFor(const WorkingFor&) = delete;
  WorkingFor& operator=(const WorkingFor&) = delete;
  ~WorkingFor() {
    current_ = outer_;
    if (outer_ == nullptr) leaveWorkers();
  }

  static const RunControl* current() { return current_; }

 private:
  static inline thread_local const RunControl* current_ = nullptr;
  const RunControl* outer_;
};

inline void pollCurrentRun() {
  if (const RunControl* run = WorkingFor::current()) run->poll();
}

}  // namespace scatterwave
