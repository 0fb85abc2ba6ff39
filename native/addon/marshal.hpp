// Carries a kernel's inputs, outputs and failures between C++ and JavaScript. For the JavaScript thread only.
#pragma once

#include <napi.h>

#include <cstddef>
#include <exception>
#include <vector>

#include "addon/job.hpp"

namespace scatterwave {

// A long input crosses in parts, between which the event loop turns. `staged` is undefined for the first part.
Napi::Value stageInput(const Napi::Value& part, std::size_t length, const Napi::Value& staged);
// Leaves `staged` empty.
std::vector<double> takeStaged(const Napi::Value& staged);

std::vector<double> unpackList(const Napi::Value& list);
Inputs unpackInputs(const Napi::Object& object);

Napi::Object packOutputs(Napi::Env env, Outputs&& outputs);

// { code, message }, where code is an ErrorCode of src/core/errors.ts.
Napi::Object packFailure(Napi::Env env, const std::exception_ptr& failure);

}  // namespace scatterwave
