#include "core/turns.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

namespace scatterwave {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kTurn{4};
constexpr std::chrono::milliseconds kCancellationCheck{25};
// A thread queues as if it had come this much later for each turn that its solve has had. So short solves pass long
// ones, and the limit keeps long ones from starving.
constexpr std::chrono::milliseconds kHandicap{100};
constexpr int kMostHandicaps = 30;

int cores() noexcept { return static_cast<int>(std::max(1U, std::thread::hardware_concurrency())); }

struct Queue {
  std::mutex mutex;
  std::multimap<Clock::time_point, std::condition_variable*> waiting;
  int freeCores = cores();

  void callNext() const {
    if (freeCores > 0 && !waiting.empty()) waiting.begin()->second->notify_one();
  }
};

Queue& queue() {
  static Queue& one = *new Queue;  // never destroyed, like the pool
  return one;
}

thread_local bool holdsCore = false;
thread_local Clock::time_point turnEnd;

}  // namespace

std::atomic<int> excessWorkers{-cores()};

void joinWorkers() noexcept { ++excessWorkers; }

void leaveWorkers() noexcept {
  --excessWorkers;
  if (!holdsCore) return;
  Queue& all = queue();
  const std::lock_guard lock(all.mutex);
  holdsCore = false;
  ++all.freeCores;
  all.callNext();
}

void awaitTurn(TurnRecord& record, const std::atomic<bool>& cancelled) {
  const Clock::time_point now = Clock::now();
  if (holdsCore && now < turnEnd) return;
  Queue& all = queue();
  std::condition_variable called;
  std::unique_lock lock(all.mutex);
  const auto place = all.waiting.emplace(now + kHandicap * record.taken.load(), &called);
  if (holdsCore) ++all.freeCores;
  all.callNext();
  const auto isNext = [&] { return all.freeCores > 0 && all.waiting.begin() == place; };
  while (!isNext() && !cancelled) called.wait_for(lock, kCancellationCheck);
  holdsCore = isNext();
  if (holdsCore) --all.freeCores;
  all.waiting.erase(place);
  all.callNext();
  if (record.taken < kMostHandicaps) ++record.taken;
  turnEnd = Clock::now() + kTurn;
}

}  // namespace scatterwave
