// The meaning of a real term, in all three syntaxes.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "lang/formula.hpp"
#include "lang/symbols.hpp"

namespace thom {

// A piecewise rational function. Where it is defined, exactly one guard holds and that denominator is not zero.
struct Piecewise {
  struct Case {
    Formula guard;
    Polynomial numerator;
    Polynomial denominator;  // positive if it is constant
    friend bool operator==(const Case&, const Case&) = default;
  };

  Piecewise() = default;
  explicit Piecewise(const Rational& value);
  explicit Piecewise(const Polynomial& p);
  explicit Piecewise(Variable x) : Piecewise(Polynomial(x)) {}

  // A polynomial with rational coefficients, defined everywhere.
  bool is_polynomial() const { return defined.is_true() && cases.size() == 1 && cases[0].denominator.is_constant(); }
  std::optional<Rational> constant() const {
    if (!is_polynomial() || !cases[0].numerator.is_constant()) return std::nullopt;
    return Rational(cases[0].numerator.constant_term(), cases[0].denominator.constant_term());
  }
  // The variable, if the term is nothing else.
  std::optional<Variable> variable() const {
    if (!is_polynomial() || cases[0].numerator.variables().size() != 1) return std::nullopt;
    const Variable x = cases[0].numerator.main_variable();
    return *this == Piecewise(x) ? std::optional(x) : std::nullopt;
  }
  std::vector<Variable> variables() const;  // rising
  friend bool operator==(const Piecewise&, const Piecewise&) = default;

  Formula defined;
  std::vector<Case> cases;
};

struct ComplexTerm {
  bool is_real() const { return imaginary.constant() == Rational(0); }
  friend bool operator==(const ComplexTerm&, const ComplexTerm&) = default;

  Piecewise real{Rational(0)}, imaginary{Rational(0)};
};

// A scalar, a vector or a matrix.
struct Array {
  std::vector<std::size_t> shape;
  std::vector<ComplexTerm> entries;  // row by row
  friend bool operator==(const Array&, const Array&) = default;
};

// Of any expression. A real scalar is never an Array.
using Meaning = std::variant<Piecewise, Formula, Array>;

inline Meaning meaning_of(Array array) {
  return array.shape.empty() && array.entries[0].is_real() ? Meaning(std::move(array.entries[0].real))
                                                           : Meaning(std::move(array));
}

struct MeaningHash {
  std::size_t operator()(const Piecewise& term) const;
  std::size_t operator()(const std::vector<Meaning>& values) const;
};

// How a Boolean variable appears in a formula.
inline Formula boolean_atom(Variable b) { return Formula::atom(Polynomial(b), Relation::greater); }
inline Meaning meaning_of(Variable x, Sort sort) {
  return sort == Sort::boolean ? Meaning(boolean_atom(x)) : Meaning(Piecewise(x));
}

}  // namespace thom
