// Lets coverings step over a whole block of variables: its truth at a point of the parameters is explained by its
// discriminant variety, and not by the projections of one variable after another.
//
// On an open cell that is Thom's isotopy lemma. On a section it is Teissier's principle of non-splitting ("The hunting
// of invariants in the geometry of discriminants", 1976): where the discriminant keeps its order, no isolated singular
// point of a complete intersection splits, and none changes its Milnor number. So solutions neither meet nor leave the
// reals, and plane curves keep their shape. Where that does not apply, coverings go on in their usual way.
#pragma once

#include "tarski/block/system.hpp"
#include "tarski/covering/covering.hpp"

namespace thom {

// Whether the shortcut has anything to offer: for as many equations as unknowns or more, and for two unknowns.
bool has_shortcut(const BlockSystem& system);

// For the innermost blocks of a formula with distinct blocks, as the problem has it in this order. If `skipped` is
// given, only open cells of the free variables are wanted, and it collects the polynomials whose zeros were skipped.
BlockShortcut block_shortcut(const Formula& formula, const std::vector<Variable>& order, std::size_t free_count,
                             Projector& projector, std::set<Polynomial>* skipped);

}  // namespace thom
