// The exports of a binary; src/native/addon.ts declares their types.
#include <napi.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <memory>
#include <unordered_map>

#include "addon/background_job.hpp"
#include "addon/build_info.hpp"
#include "addon/job.hpp"
#include "addon/lock.hpp"
#include "addon/marshal.hpp"

namespace scatterwave {
namespace {

// stage(part, length, staged) gives `staged`, which may be new, with `part` appended; or a failure.
Napi::Value stage(const Napi::CallbackInfo& call) {
  try {
    return stageInput(call[0], call[1].As<Napi::Number>().Int64Value(), call[2]);
  } catch (...) {
    return packFailure(call.Env(), std::current_exception());
  }
}

void discard(const Napi::CallbackInfo& call) { takeStaged(call[0]); }

// compute(kernel, inputs) gives the outputs of a kernel that takes microseconds, at once; or a failure.
Napi::Value compute(const Napi::CallbackInfo& call) {
  try {
    const Kernel kernel = findKernel(call[0].As<Napi::String>().Utf8Value());
    return packOutputs(call.Env(), kernel(unpackInputs(call[1].As<Napi::Object>()), RunControl{}));
  } catch (...) {
    return packFailure(call.Env(), std::current_exception());
  }
}

// One for each Node environment: the main thread's and every Worker's.
class Addon : public Napi::Addon<Addon> {
 public:
  Addon(Napi::Env env, Napi::Object exports) {
    DefineAddon(exports,
                {InstanceValue("build", buildInfo(env)), InstanceMethod("start", &Addon::start),
                 InstanceMethod("cancel", &Addon::cancel), InstanceMethod("stepsDone", &Addon::stepsDone),
                 InstanceMethod("residual", &Addon::residual), InstanceMethod("lock", &Addon::lock),
                 InstanceMethod("answer", &Addon::answer), InstanceValue("compute", Napi::Function::New(env, compute)),
                 InstanceValue("stage", Napi::Function::New(env, stage)),
                 InstanceValue("discard", Napi::Function::New(env, discard))});
  }

 private:
  using Jobs = std::unordered_map<std::int64_t, std::shared_ptr<BackgroundJob>>;

  // start(kernel, inputs, threads, memory, onEnd) gives the job's id, or the failure that kept it from starting.
  Napi::Value start(const Napi::CallbackInfo& call) {
    try {
      const std::int64_t id = nextId_++;
      const Kernel kernel = findKernel(call[0].As<Napi::String>().Utf8Value());
      const int threads = std::max(call[2].As<Napi::Number>().Int32Value(), 1);
      (*jobs_)[id] = BackgroundJob::start(kernel, unpackInputs(call[1].As<Napi::Object>()), threads,
                                          call[3].As<Napi::Number>().DoubleValue(), call[4].As<Napi::Function>(),
                                          [jobs = jobs_, id] { jobs->erase(id); });
      return Napi::Number::New(call.Env(), static_cast<double>(id));
    } catch (...) {
      return packFailure(call.Env(), std::current_exception());
    }
  }

  void cancel(const Napi::CallbackInfo& call) {
    if (BackgroundJob* job = find(call[0])) job->cancel();
  }

  // answer(job, values) gives a failure, or nothing.
  Napi::Value answer(const Napi::CallbackInfo& call) {
    try {
      if (BackgroundJob* job = find(call[0])) job->answer(unpackList(call[1]));
      return call.Env().Undefined();
    } catch (...) {
      return packFailure(call.Env(), std::current_exception());
    }
  }

  Napi::Value stepsDone(const Napi::CallbackInfo& call) {
    const BackgroundJob* job = find(call[0]);
    return Napi::Number::New(call.Env(), job != nullptr ? static_cast<double>(job->stepsDone()) : 0);
  }

  Napi::Value residual(const Napi::CallbackInfo& call) {
    const BackgroundJob* job = find(call[0]);
    return Napi::Number::New(call.Env(), job != nullptr ? job->residual() : 1);
  }

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static)
  Napi::Value lock(const Napi::CallbackInfo& call) {
    return Napi::String::New(call.Env(), lockExclusively(call[0].As<Napi::Number>().Int32Value()));
  }

  BackgroundJob* find(const Napi::Value& id) const {
    const auto entry = jobs_->find(id.As<Napi::Number>().Int64Value());
    return entry == jobs_->end() ? nullptr : entry->second.get();
  }

  // Shared with the jobs, since Node finalizes them and this object in no promised order.
  std::shared_ptr<Jobs> jobs_ = std::make_shared<Jobs>();
  std::int64_t nextId_ = 0;
};

}  // namespace

NODE_API_ADDON(Addon)

}  // namespace scatterwave

#ifdef SCATTERWAVE_WRAP_ATEXIT
// process.exit() destroys statics while kernels on the pool may still be reading them. The linker sends this binary's
// registrations of such destructors here, where they are dropped: GCC has no -fno-c++-static-destructors.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" int __wrap___cxa_atexit(void (* /*destroy*/)(void*), void* /*object*/, void* /*library*/) { return 0; }
#endif
