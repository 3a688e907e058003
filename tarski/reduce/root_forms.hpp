// Explicit terms for the roots of polynomials.
#pragma once

#include <map>

#include "lang/solved_form.hpp"
#include "lifting/describe.hpp"
#include "lifting/single_cell.hpp"

namespace thom {

// Wherever `domain` holds, the term is the root of `polynomial` at which `selector` holds, or is undefined if there is
// none. On a connected set where the guards keep their signs, it is defined everywhere or nowhere, and is continuous.
struct RootForm {
  ExplicitTerm term;
  Polynomial polynomial;  // irreducible; the unknown is its main variable
  Formula domain;         // in the other variables
  Formula selector;       // not for an indexed root
  std::vector<Polynomial> guards;
};

// Remembers the forms that it gives, which keep their addresses.
class RootForms {
 public:
  // The simplest for this root over the point, whose coordinates are all below the unknown.
  const RootForm& of(const IndexedRoot& root, const SamplePoint& below);
  const RootForm& indexed(const IndexedRoot& root);

 private:
  std::map<std::pair<Polynomial, long>, std::vector<RootForm>> explicit_;  // by the degree over the point
  std::map<std::pair<Polynomial, std::size_t>, RootForm> indexed_;
};

bool selects(const RootForm& form, const IndexedRoot& root, const SamplePoint& below);

// The two solutions of a*x^2 + b*x + c = 0 are (-b +- outer * sqrt(inner)) / 2a, where `inner` is square-free.
struct QuadraticRoots {
  explicit QuadraticRoots(const std::vector<Polynomial>& rising);
  ExplicitTerm root(Sign side) const;
  ExplicitTerm vertex() const;

  Polynomial a, b, outer, inner;
};

// A fraction, a radical, or an indexed root of the number's polynomial.
ExplicitTerm explicit_number(const AlgebraicNumber& number);

}  // namespace thom
