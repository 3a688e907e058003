// One spelling for formulas that differ only in the names of variables and the order of operands.
#pragma once

#include <string>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

struct CanonicalForm {
  std::string text;                 // an encoded Record of the formulas
  std::vector<Variable> variables;  // the original of each variable in the text
};

// Equal texts always mean equal formulas, up to the renaming. The converse is graph isomorphism, so the effort is
// capped to stay linear: a few highly regular formulas have several forms, which costs a miss and nothing more.
CanonicalForm canonical_form(const std::vector<Formula>& formulas);

}  // namespace thom
