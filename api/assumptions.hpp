// Under assumptions that contradict each other every answer is right, and none is of use.
#pragma once

#include "api/settings.hpp"

namespace thom {

// Warns if the assumption is shown to hold nowhere, with about as much effort as so many seconds allow.
void warn_if_contradictory(const Formula& assumption, double seconds, const Limits& limits, const WarningSink& warn);

}  // namespace thom
