// Formulas and polynomials as text, on one line. Deep formulas need on_large_stack().
#pragma once

#include <map>
#include <string>

#include "lang/formula.hpp"
#include "lang/solved_form.hpp"
#include "lang/symbols.hpp"

namespace thom {

// `text` is the formula language, and reads back in. `sympy` is an expression for sympify(); SymPy has no
// quantifiers, and QEPCAD only a prefix of them, so these two throw std::invalid_argument on a formula with any.
enum class Notation { text, smtlib, qepcad, latex, sympy, mathematica };

// Throws std::length_error if the formula is too large to write out.
std::string write(const Formula& formula, const Symbols& symbols, Notation notation = Notation::text);
// The same, with these spellings of some variables in place of the notation's own.
std::string write(const Formula& formula, const Symbols& symbols, Notation notation,
                  const std::map<Variable, std::string>& spellings);
// These two take neither `smtlib` nor `qepcad`, which have no radicals.
std::string write(const SolvedForm& form, const Symbols& symbols, Notation notation = Notation::text);
std::string write(const ExplicitTerm& term, Variable unknown, const Symbols& symbols,
                  Notation notation = Notation::text);
std::string write(const Polynomial& p, const Symbols& symbols, Notation notation = Notation::text);
std::string write(const Polynomial& p, const Symbols& symbols, Notation notation,
                  const std::map<Variable, std::string>& spellings);
// p / denominator, with a fraction for each coefficient.
std::string write(const Polynomial& p, const Integer& denominator, const Symbols& symbols,
                  Notation notation = Notation::text);
std::string write(const Rational& value, Notation notation = Notation::text);
// The name, quoted or escaped as the notation needs.
std::string write(Variable x, const Symbols& symbols, Notation notation = Notation::text);

}  // namespace thom
