// Unpacks and checks the numbers that src/particle/kernel.ts and src/particle/request.ts pack.
#pragma once

#include "addon/records.hpp"
#include "tmatrix/batch.hpp"

namespace scatterwave {

Settings settingsOf(const Inputs& in);
// It refers to the arrays of `in`.
Batch batchOf(const Inputs& in);
Request requestOf(const Inputs& in);

// T-matrices between calls. The layout belongs to one binary, and is never stored.
std::vector<double> packKept(std::span<Kept> kept);
std::vector<Kept> unpackKept(std::span<const double> values, std::size_t count);

}  // namespace scatterwave
