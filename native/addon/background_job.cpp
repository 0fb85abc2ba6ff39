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
  job->run_.ask = [own = job.get()](std::vector<double> question) { return own->ask(std::move(question)); };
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

std::vector<double> BackgroundJob::ask(std::vector<double> question) {
  std::optional<std::vector<double>> answer;
  leaveWorkers();
  {
    std::unique_lock lock(channelMutex_);
    question_ = std::move(question);
    if (channelOpen_) channel_.NonBlockingCall(&question_);
    answered_.wait(lock, [this] { return answer_ || run_.cancelled; });
    answer.swap(answer_);
  }
  joinWorkers();
  if (!answer) throw Cancelled();
  return *std::move(answer);
}

void BackgroundJob::answer(std::vector<double> values) {
  const std::lock_guard lock(channelMutex_);
  answer_ = std::move(values);
  answered_.notify_one();
}

void BackgroundJob::cancel() {
  {
    const std::lock_guard lock(channelMutex_);
    run_.cancelled = true;
    answered_.notify_one();
  }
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
  answered_.notify_one();
}

void BackgroundJob::deliver(Napi::Env env, Napi::Function onEnd, BackgroundJob* job, void* question) {
  // Node empties the queue of an ending environment with a null env, after the finalizer has let go of the job.
  if (env == nullptr) return;
  Napi::Value outputs;
  if (question != nullptr) {
    try {
      const std::lock_guard lock(job->channelMutex_);
      Outputs asked;
      asked["question"] = std::move(job->question_);
      outputs = packOutputs(env, std::move(asked));
    } catch (...) {
      return job->cancel();
    }
    onEnd.Call({env.Undefined(), outputs, Napi::Boolean::New(env, true)});
    return;
  }
  job->channel_.Release();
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
