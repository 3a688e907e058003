#pragma once

#include <optional>

#include "tarski/search/model.hpp"

namespace thom::search {

// Local search: minimises the formula's violation in floating point from random starts, and hands each near solution
// to the exact search as a hint. Returns a model, or none for an unsatisfiable formula; it may run for ever.
std::optional<Model> descend(const Formula& formula);

}  // namespace thom::search
