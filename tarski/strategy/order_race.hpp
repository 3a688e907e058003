// Elimination by cells, under several variable orders at once.
#pragma once

#include "tarski/eliminate.hpp"

namespace thom {

// The engine is CAD or covering, or automatic for both. A given order is the only one tried.
Elimination race_orders(const Formula& formula, const EliminationOptions& options);

}  // namespace thom
