// A product needs no `*`, so a word of English or of another system, as in `x > 1 such that y > 0`, reads as a factor.
#pragma once

#include <functional>
#include <vector>

#include "lang/read/fault.hpp"

namespace thom {

// The words of a statement that stand as factors and are hardly meant as variables. `is_known` tells the names that
// earlier statements have given a meaning. Throws Fault on a word that is certainly not meant as one.
std::vector<Warning> stray_words(std::string_view statement, const std::function<bool(const std::string&)>& is_known);

// Whether this word, at the start of a statement, is a misspelling of the keyword or another system's word for it.
bool stands_for_assume(std::string_view word);
bool stands_for_let(std::string_view word);

}  // namespace thom
