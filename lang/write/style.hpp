// The formula language, QEPCAD, LaTeX, SymPy and Mathematica differ in little but these spellings.
#pragma once

#include <string>
#include <string_view>

#include "lang/write.hpp"

namespace thom {

// In a pattern, each @ stands for the next argument.
struct Style {
  std::string_view truth, falsity, negation, conjunction, disjunction;
  std::string_view open, close;
  std::string_view relations[7];  // by the bits of the relation
  std::string_view times, power, fraction;
  std::string_view exists, forall;  // before the body; none if the notation has no quantifiers
  std::string_view after_body;
  bool has_chains;
  std::string_view square_root, cube_root;
};

const Style& style_of(Notation notation);

std::string filled(std::string_view pattern, std::initializer_list<std::string_view> arguments);

}  // namespace thom
