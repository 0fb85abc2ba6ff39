// The scalar wave equation, on any of its methods in space.
#pragma once

#include "transient/interior.hpp"
#include "transient/model.hpp"

namespace scatterwave::transient {

std::unique_ptr<Model> soundOn(const Task& task, const Interior& interior,
                               std::span<const boundary::MemoryKernel> kernels, const RunControl& run);

}  // namespace scatterwave::transient
