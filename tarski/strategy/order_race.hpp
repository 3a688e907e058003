// Elimination by cells, under several variable orders at once.
#pragma once

#include "tarski/eliminate.hpp"

namespace thom {

// The engine is CAD, covering or block, or automatic for the first two. A given order is the only one tried.
Elimination race_orders(const Formula& formula, const EliminationOptions& options);

}  // namespace thom
