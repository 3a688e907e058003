#pragma once

#include <string>
#include <string_view>

namespace thom {

// For a statement that could not be read: if it looks like Maple, Redlog, LaTeX or Mathematica, words that say so and
// show thom's form. Otherwise empty.
std::string foreign_syntax_hint(std::string_view statement);

}  // namespace thom
