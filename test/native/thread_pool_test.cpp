// Run by thread-pool.test.ts, one case at a time. A case that deadlocks is ended by that test's time limit.
#include "core/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <iostream>
#include <latch>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace scatterwave {
namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void waitUntil(const std::atomic<int>& counter, int wanted) {
  while (counter < wanted) std::this_thread::yield();
}

// The most threads that were ever inside `visit` together.
struct Crowd {
  void visit() {
    const int now = ++present;
    for (int seen = largest; seen < now && !largest.compare_exchange_weak(seen, now);) {
    }
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    --present;
  }
  std::atomic<int> present{0};
  std::atomic<int> largest{0};
};

void everyIndexOnce() {
  for (const int threads : {1, 2, 3, 1024}) {
    for (const std::size_t count : {0, 1, 2, 7, 1000}) {
      const RunControl run{threads};
      std::vector<std::atomic<int>> visits(count);
      parallelFor(count, run, [&](std::size_t i) { ++visits[i]; });
      require(std::all_of(visits.begin(), visits.end(), [](const auto& n) { return n == 1; }), "one visit each");
    }
  }
}

void usesItsThreads() {
  const RunControl run{4};
  std::atomic<int> arrived{0};
  parallelFor(4, run, [&](std::size_t) {
    ++arrived;
    waitUntil(arrived, 4);
  });
}

void nestedLoopsShareTheBudget() {
  for (const int threads : {1, 2, 3}) {
    const RunControl run{threads};
    Crowd crowd;
    std::atomic<int> visits{0};
    parallelFor(5, run, [&](std::size_t) {
      parallelFor(4, run, [&](std::size_t) {
        parallelFor(3, run, [&](std::size_t) {
          crowd.visit();
          ++visits;
        });
      });
    });
    require(visits == 5 * 4 * 3, "every item ran");
    require(crowd.largest <= threads, "no more threads than allowed");
  }
}

void aWaitingCallerLendsItsPlace() {
  const RunControl run{2};
  const auto caller = std::this_thread::get_id();
  std::atomic<int> outer{0};
  std::atomic<int> inner{0};
  parallelFor(2, run, [&](std::size_t) {
    ++outer;
    waitUntil(outer, 2);
    if (std::this_thread::get_id() == caller) return;
    parallelFor(2, run, [&](std::size_t) {
      ++inner;
      waitUntil(inner, 2);
    });
  });
}

void rethrowsAfterTheRestHaveEnded() {
  const RunControl run{3};
  Crowd crowd;
  try {
    // Without the early stop this would take days.
    parallelFor(std::size_t{1} << 32, run, [&](std::size_t i) {
      if (i == 10) throw std::range_error("item 10");
      crowd.visit();
    });
  } catch (const std::range_error&) {
    require(crowd.present == 0, "no item still runs");
    return;
  }
  require(false, "the exception reached the caller");
}

void stopsWhenCancelled() {
  for (const int threads : {1, 3}) {
    RunControl run{threads};
    std::atomic<int> begunAfter{0};
    try {
      parallelFor(std::size_t{1} << 40, run, [&](std::size_t i) {
        if (run.cancelled) ++begunAfter;
        if (i == 100) run.cancelled = true;
      });
      require(false, "Cancelled was thrown");
    } catch (const Cancelled&) {
      require(begunAfter < threads, "only items already past their poll began");
    }
  }
}

void aShortTaskPassesLongOnes() {
  constexpr int kLong = 20;
  const auto shortDone = std::make_shared<std::latch>(1);
  const auto longDone = std::make_shared<std::latch>(kLong);
  for (int i = 0; i < kLong; ++i) {
    runInBackground([=] {
      const RunControl run{4};
      parallelFor(4, run, [&](std::size_t) { shortDone->wait(); });
      longDone->count_down();
    });
  }
  runInBackground([=] {
    const RunControl run{4};
    parallelFor(100, run, [](std::size_t) {});
    shortDone->count_down();
  });
  longDone->wait();
}

void threadsAreBounded() {
  constexpr int kTasks = 2000;
  static std::atomic<int> threadsSeen{0};
  const auto done = std::make_shared<std::latch>(kTasks);
  for (int i = 0; i < kTasks; ++i) {
    runInBackground([=] {
      const RunControl run{1024};
      parallelFor(4, run, [](std::size_t) {
        [[maybe_unused]] thread_local const int counted = ++threadsSeen;
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      });
      done->count_down();
    });
  }
  done->wait();
  const int twiceTheCores = 2 * static_cast<int>(std::thread::hardware_concurrency());
  require(threadsSeen <= std::max(256, twiceTheCores) + std::max(8, twiceTheCores), "within the documented bound");
}

}  // namespace
}  // namespace scatterwave

int main(int argc, char** argv) {
  using namespace scatterwave;
  const std::map<std::string, void (*)()> cases = {
      {"visits every index once", everyIndexOnce},
      {"uses as many threads as it may", usesItsThreads},
      {"shares one budget among nested loops", nestedLoopsShareTheBudget},
      {"lends a waiting caller's place to a nested loop", aWaitingCallerLendsItsPlace},
      {"rethrows once the other items have ended", rethrowsAfterTheRestHaveEnded},
      {"starts no item after a cancellation", stopsWhenCancelled},
      {"lets a short task pass long ones", aShortTaskPassesLongOnes},
      {"bounds its threads", threadsAreBounded},
  };
  try {
    require(argc == 2, "one argument, the name of a case");
    cases.at(argv[1])();
    std::cout << "ok\n";
  } catch (const std::exception& error) {
    std::cout << "failed: " << error.what() << '\n';
  }
}
