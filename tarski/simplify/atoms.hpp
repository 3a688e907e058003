#pragma once

#include "tarski/simplify/context.hpp"

namespace thom {

// An equivalent of the atom in the context: factors of known sign go, and equations and even powers split.
Formula simplified_atom(const Formula& atom, const Context& context, Shapes& shapes);

// The signs that any polynomial can have in the context.
Relation signs_in(const Polynomial& p, const Context& context, Shapes& shapes);

}  // namespace thom
