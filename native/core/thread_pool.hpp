#pragma once

#include <cstddef>
#include <functional>

#include "core/run_control.hpp"

namespace scatterwave {

// Runs `task`, which must not throw, on a thread of the process-wide pool. Each task gets a thread of its own, so a
// short one never waits for a long one, until 256 (or twice the cores, if that is more) are running; the rest queue.
void runInBackground(std::function<void()> task);

// Calls body(0) ... body(count - 1), handing out indices in order to the caller and to threads of the pool.
// Nested loops share one budget: at most run.threads threads work at any time. While a thread waits here it runs
// nothing else, so a body may keep thread_local scratch across a nested loop.
// After a cancellation or an exception no new item starts, and the first exception is thrown once the rest have ended.
void parallelFor(std::size_t count, const RunControl& run, const std::function<void(std::size_t)>& body);

}  // namespace scatterwave
