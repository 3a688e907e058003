// Dense polynomials in one variable over the integers, for root isolation.
#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

using Univariate = std::vector<Integer>;  // rising coefficients; the last is not zero

Univariate to_univariate(const Polynomial& p);  // p has at most one variable
Polynomial to_polynomial(const Univariate& p, Variable x);

// p(x) becomes p(x + amount), where p is not zero.
void shift_by(Univariate& p, const Integer& amount);
void shift_by_one(Univariate& p);
void remove_content(Univariate& p);

// A constant multiple of the inverse of p modulo an irreducible polynomial of higher degree.
Univariate inverse_modulo(Univariate p, const Univariate& modulus);

// True only if p has no multiple root; one test modulo a prime, which a square-free p almost always passes.
bool is_evidently_squarefree(const Univariate& p);

}  // namespace thom
