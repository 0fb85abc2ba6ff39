#pragma once

#include <napi.h>

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "addon/job.hpp"

namespace scatterwave {

// One call of a kernel on the pool. Its public members are for the JavaScript thread that started it.
class BackgroundJob {
 public:
  // Calls onEnd(failure) or onEnd(undefined, outputs) once, and keeps the event loop alive until then.
  // Before that, onEnd(undefined, { question }, true) passes on what the kernel asks, and `answer` must follow.
  // If the Node environment ends first, the kernel is cancelled instead. `forget` is called last in either case.
  static std::shared_ptr<BackgroundJob> start(Kernel kernel, Inputs inputs, int threads, double memory,
                                              const Napi::Function& onEnd, std::function<void()> forget);

  void cancel();
  void answer(std::vector<double> values);
  std::size_t stepsDone() const { return stepsDone_.load(std::memory_order_relaxed); }
  double residual() const { return run_.residual; }

 private:
  static void deliver(Napi::Env env, Napi::Function onEnd, BackgroundJob* job, void* question);
  using Channel = Napi::TypedThreadSafeFunction<BackgroundJob, void, deliver>;

  void execute(bool onPool) noexcept;
  void closeChannel();
  std::vector<double> ask(std::vector<double> question);

  Kernel kernel_ = nullptr;
  Inputs inputs_;
  RunControl run_;
  std::atomic<std::size_t> stepsDone_{0};
  std::atomic<bool> begun_{false};
  Outputs outputs_;
  std::exception_ptr failure_;

  // Node frees the channel when a Worker ends, whoever still holds it. Its finalizer runs first and closes it here.
  std::mutex channelMutex_;
  bool channelOpen_ = true;
  Channel channel_;
  // Under the same mutex.
  std::vector<double> question_;
  std::optional<std::vector<double>> answer_;
  std::condition_variable answered_;
};

}  // namespace scatterwave
