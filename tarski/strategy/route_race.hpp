// The default strategy. Rewriting can make a problem trivial or hopeless, so each set of rules runs beside the others,
// and what it leaves goes to the cell engines and the block engine.
#pragma once

#include "tarski/eliminate.hpp"

namespace thom {

// `rewritten` is the input after safe rewriting, and has a quantifier. With Engine::block only that engine's routes
// run.
Elimination race_routes(const Formula& input, const Formula& rewritten, const EliminationOptions& options);

// Shortens an answer that did not come from cells.
Elimination finished(Elimination found, const EliminationOptions& options);

}  // namespace thom
