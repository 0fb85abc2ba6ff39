// The task of a transient run, from a kernel's inputs.
#pragma once

#include "addon/records.hpp"
#include "transient/task.hpp"

namespace scatterwave::transient {

inline bool flagOf(const Inputs& in, const char* name) { return in.integer(name, 0, 1) == 1; }
// The physics is 0 for sound, 1 for light and 2 for a solid.
inline bool isVector(const Inputs& in) { return in.integer("physics", 0, 2) > 0; }
std::span<const double> risingOf(const Inputs& in, const std::string& name);

boundary::Modes modesOf(const Inputs& in);
boundary::Multipoles multipolesOf(const Inputs& in, const boundary::Modes& modes, std::vector<int> terms);
boundary::KernelChoice kernelChoiceOf(const Inputs& in);
Readout readoutOf(const Inputs& in);
Task taskOf(const Inputs& in);

}  // namespace scatterwave::transient
