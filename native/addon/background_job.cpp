#include "addon/background_job.hpp"

#include <utility>

#include "addon/marshal.hpp"
#include "core/recycling.hpp"
#include "core/thread_pool.hpp"

namespace scatterwave {

std::shared_ptr<BackgroundJob> BackgroundJob::start(Kernel kernel, Inputs inputs, int threads, double memory,
                                                    const Napi::Function& onEnd, std::function<void()> forget) {
  auto job = std::make_shared<BackgroundJob>();
  job->kernel_ = kernel;
  job->inputs_ = std::move(inputs);
  job->run_.threads = threads;
  job->run_.turns.takesTurns = true;
  job->run_.memory.limit = memory;
  job->run_.advance = [&done = job->stepsDone_](std::size_t steps) {
    done.fetch_add(steps, std::memory_order_relaxed);
  };
  const auto finalize = [job, forget = std::move(forget)](Napi::Env, void*, BackgroundJob*) {
    job->closeChannel();
    forget();
  };
  job->channel_ = Channel::New(onEnd.Env(), onEnd, "scatterwave", 0, 1, job.get(), finalize);
  try {
    runInBackground([job] { job->execute(true); });
  } catch (...) {
    job->channel_.Release();
    throw;
  }
  return job;
}

void BackgroundJob::cancel() {
  run_.cancelled = true;
  // A job that is still queued ends here and now, at its first poll.
  execute(false);
}

void BackgroundJob::execute(bool onPool) noexcept {
  if (begun_.exchange(true)) return;
  try {
    const WorkingFor working(run_);
    const Inputs inputs = std::move(inputs_);
    run_.poll();
    outputs_ = kernel_(inputs, run_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  if (onPool && (run_.cancelled || run_.memory.wasLarge())) returnFreeMemory();
  const std::lock_guard lock(channelMutex_);
  if (channelOpen_) channel_.NonBlockingCall();
}

void BackgroundJob::closeChannel() {
  run_.cancelled = true;
  const std::lock_guard lock(channelMutex_);
  channelOpen_ = false;
}

void BackgroundJob::deliver(Napi::Env env, Napi::Function onEnd, BackgroundJob* job, void* /*unused*/) {
  // Node empties the queue of an ending environment with a null env, after the finalizer has let go of the job.
  if (env == nullptr) return;
  job->channel_.Release();
  Napi::Value outputs;
  try {
    if (!job->failure_) outputs = packOutputs(env, std::move(job->outputs_));
  } catch (...) {
    job->failure_ = std::current_exception();
  }
  if (job->failure_) {
    onEnd.Call({packFailure(env, job->failure_)});
  } else {
    onEnd.Call({env.Undefined(), outputs});
  }
}

}  // namespace scatterwave
