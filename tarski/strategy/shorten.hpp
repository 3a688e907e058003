#pragma once

#include "tarski/eliminate.hpp"

namespace thom {

// A formula no longer than this quantifier-free one, and equivalent under the assumption. The effort is bounded.
Formula shortened(const Formula& formula, const EliminationOptions& options);

}  // namespace thom
