// When more threads are at work than there are cores, they take turns on the cores. The system would share them out
// evenly, and so leave a small solve, and the host's event loop, one part in a hundred beside a hundred long solves.
#pragma once

#include <atomic>

namespace scatterwave {

// Of one solve.
struct TurnRecord {
  bool takesTurns = false;
  std::atomic<int> taken{0};
};

// The threads at work, less the cores.
extern std::atomic<int> excessWorkers;

inline bool crowded() { return excessWorkers.load(std::memory_order_relaxed) > 0; }

// Between these two a thread counts as at work, and must not wait for another.
void joinWorkers() noexcept;
void leaveWorkers() noexcept;

// Returns at once while this thread's turn lasts, and otherwise at its next turn or soon after a cancellation.
void awaitTurn(TurnRecord& record, const std::atomic<bool>& cancelled);

}  // namespace scatterwave
