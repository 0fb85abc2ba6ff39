// BiCGSTAB, with the bound on its step of Sleijpen and van der Vorst (1995). It holds six vectors.
#pragma once

#include "core/gmres.hpp"

namespace scatterwave {

// An empty guess is zero. The iterations are counted in products, of which a step takes two.
Gmres::Outcome bicgstab(const std::function<Values(const Values&)>& apply, const Values& b, Values guess, double aim,
                        int mostProducts, const RunControl& run);

}  // namespace scatterwave
