// Carries a kernel's inputs, outputs and failures between C++ and JavaScript. For the JavaScript thread only.
#pragma once

#include <napi.h>

#include <exception>

#include "addon/job.hpp"

namespace scatterwave {

Inputs unpackInputs(const Napi::Object& object);

Napi::Object packOutputs(Napi::Env env, Outputs&& outputs);

// { code, message }, where code is an ErrorCode of src/core/errors.ts.
Napi::Object packFailure(Napi::Env env, const std::exception_ptr& failure);

}  // namespace scatterwave
