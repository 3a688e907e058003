// Where the parameters enter a quantified part only through a few terms, each term becomes one parameter.
#pragma once

#include <functional>
#include <optional>

#include "lang/formula.hpp"

namespace thom {

struct NamedTerms {
  Formula formula;
  std::vector<Polynomial> terms;  // the i-th has the name first_name + i
  Variable first_name;

  // With the terms in place of their names.
  Polynomial expanded(const Polynomial& p) const;
  Formula expanded(const Formula& answer) const;
};

// The formula with names in its quantified parts, if they then have fewer free variables. Its other atoms stay as they
// are. The names count up from `first_name`, which lies above all variables in use. An answer for the new formula,
// once expanded, is an answer for the old one.
std::optional<NamedTerms> with_named_terms(const Formula& formula, Variable first_name);

}  // namespace thom
