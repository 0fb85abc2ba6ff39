#include "core/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace scatterwave {
namespace {

using Lock = std::unique_lock<std::mutex>;

// Waking a sleeping thread costs a good part of a small solve, so a thread watches this long before it sleeps.
constexpr std::chrono::microseconds kWatchTime{200};
// A thread with nothing to do for this long ends, which frees its thread_local scratch.
constexpr std::chrono::seconds kIdleLifetime{10};

template <class Condition>
void watchBriefly(Condition met) {
  const auto deadline = std::chrono::steady_clock::now() + kWatchTime;
  while (!met() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
}

// The threads at work on an outermost loop and the loops nested in it.
struct Team {
  const RunControl& run;
  int working = 1;
};

thread_local Team* currentTeam = nullptr;

struct Loop {
  Loop(std::size_t count, Team& team, const std::function<void(std::size_t)>& body)
      : count(count), team(team), body(body) {}

  void work() noexcept {
    const WorkingFor working(team.run);
    Team* const outer = std::exchange(currentTeam, &team);
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        team.run.poll();
        body(i);
      }
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    currentTeam = outer;
  }

  // How many more threads could be of use.
  std::size_t vacancies() const {
    const std::size_t unclaimed = count - std::min(next.load(), count);
    return std::min(unclaimed, static_cast<std::size_t>(std::max(team.run.threads - team.working, 0)));
  }

  const std::size_t count;
  Team& team;
  const std::function<void(std::size_t)>& body;
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
  std::atomic<int> helpers{0};
  bool callerWaits = false;
  std::condition_variable helpersLeft;
};

// One mutex guards the pool, each Team::working, and changes to Loop::helpers and Loop::callerWaits.
class Pool {
 public:
  // Never destroyed, and its threads are detached: they neither delay the end of the process nor outlive their pool.
  static Pool& instance() {
    static Pool* const pool = new Pool;
    return *pool;
  }

  void submit(std::function<void()> task) {
    const Lock lock(mutex_);
    // With no thread at all the task would wait for ever, so this failure is the caller's to hear.
    if (idle_ + runningTasks_ + helpers_ == 0) spawn();
    tasks_.push_back(std::move(task));
    recruit();
  }

  void share(Loop& loop) {
    Lock lock(mutex_);
    loops_.push_back(&loop);
    recruit();
    lock.unlock();

    loop.work();

    lock.lock();
    std::erase(loops_, &loop);
    if (loop.helpers == 0) return;
    // The caller lends its place in the team to nested loops; the last helper to leave hands its own back.
    loop.callerWaits = true;
    --loop.team.working;
    recruit();
    lock.unlock();
    const auto alone = [&] { return loop.helpers == 0; };
    const bool wasWorking = WorkingFor::current() != nullptr;
    if (wasWorking) leaveWorkers();
    watchBriefly(alone);
    lock.lock();
    loop.helpersLeft.wait(lock, alone);
    if (wasWorking) joinWorkers();
  }

 private:
  void spawn() {
    std::thread([this] { serve(); }).detach();
    ++idle_;
  }

  // Rouses or starts as many threads as there is work for.
  void recruit() noexcept {
    std::size_t vacancies = 0;
    for (const Loop* loop : loops_) vacancies += loop->vacancies();
    const std::size_t wanted =
        std::min(tasks_.size(), mostTasks_ - runningTasks_) + std::min(vacancies, mostHelpers_ - helpers_);
    if (wanted == 0) return;
    ++announcements_;
    for (std::size_t awake = watching_; awake < wanted; ++awake) workArrived_.notify_one();
    try {
      while (idle_ < wanted) spawn();
    } catch (const std::exception&) {
      // The system has no thread to give. Those that exist will get to the work.
    }
  }

  bool runTask(Lock& lock) {
    if (tasks_.empty() || runningTasks_ == mostTasks_) return false;
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    --idle_;
    ++runningTasks_;
    recruit();
    lock.unlock();
    task();
    task = nullptr;
    lock.lock();
    --runningTasks_;
    ++idle_;
    return true;
  }

  bool helpLoop(Lock& lock) {
    if (helpers_ == mostHelpers_) return false;
    const auto open =
        std::find_if(loops_.begin(), loops_.end(), [](const Loop* loop) { return loop->vacancies() > 0; });
    if (open == loops_.end()) return false;
    Loop& loop = **open;
    --idle_;
    ++helpers_;
    ++loop.helpers;
    ++loop.team.working;
    lock.unlock();
    loop.work();
    lock.lock();
    if (--loop.helpers == 0 && loop.callerWaits) {
      loop.helpersLeft.notify_one();
    } else {
      --loop.team.working;
    }
    --helpers_;
    ++idle_;
    return true;
  }

  // False if nothing was announced for kIdleLifetime.
  bool awaitWork(Lock& lock) {
    const auto announced = [this, seen = announcements_.load()] { return announcements_ != seen; };
    ++watching_;
    lock.unlock();
    watchBriefly(announced);
    lock.lock();
    --watching_;
    return workArrived_.wait_for(lock, kIdleLifetime, announced);
  }

  void serve() {
    Lock lock(mutex_);
    while (runTask(lock) || helpLoop(lock) || awaitWork(lock)) {
    }
    --idle_;
  }

  // Both limits exceed the cores, so that no solve waits for another to end: they take turns instead.
  const std::size_t cores_ = std::thread::hardware_concurrency();
  const std::size_t mostTasks_ = std::max<std::size_t>(256, 2 * cores_);
  const std::size_t mostHelpers_ = std::max<std::size_t>(8, 2 * cores_);

  std::mutex mutex_;
  std::condition_variable workArrived_;
  std::atomic<std::uint64_t> announcements_{0};
  std::deque<std::function<void()>> tasks_;
  std::vector<Loop*> loops_;
  std::size_t runningTasks_ = 0;
  std::size_t helpers_ = 0;
  std::size_t idle_ = 0;
  std::size_t watching_ = 0;  // idle, but not yet asleep
};

}  // namespace

void runInBackground(std::function<void()> task) { Pool::instance().submit(std::move(task)); }

void parallelFor(std::size_t count, const RunControl& run, const std::function<void(std::size_t)>& body) {
  Team newTeam{run};
  const bool nested = currentTeam != nullptr && &currentTeam->run == &run;
  Loop loop(count, nested ? *currentTeam : newTeam, body);
  if (count > 1 && run.threads > 1) {
    Pool::instance().share(loop);
  } else {
    loop.work();
  }
  if (loop.failure) std::rethrow_exception(loop.failure);
}

}  // namespace scatterwave
