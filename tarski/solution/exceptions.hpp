// Generic answers, and the polynomials on whose zeros they may be wrong.
#pragma once

#include <vector>

#include "lang/formula.hpp"

namespace thom {

// Under the assumption, the formula is exact wherever no exception is zero.
struct GenericFormula {
  Formula formula;
  std::vector<Polynomial> exceptions;  // distinct and irreducible, the simplest first
};

// Takes a formula without quantifiers that is right on a dense open part of the assumption, and exceptions as in a
// GenericTree. Makes its atoms strict, adds its polynomials and those of the assumption to the exceptions, and drops
// those that a short search proves needless.
GenericFormula with_few_exceptions(const Formula& formula, const std::vector<Polynomial>& exceptions,
                                   const Formula& assumption);

}  // namespace thom
