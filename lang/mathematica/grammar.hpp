// Mathematica's operators and brackets, without their meaning.
#pragma once

#include <string_view>
#include <vector>

namespace thom::mathematica {

struct Node {
  enum class Kind { symbol, number, string, slot, call, list, part, prefix, postfix, infix };

  Kind kind;
  // A leaf's own text, or the operator or opening bracket. A product without a sign has an empty one, at its place.
  std::string_view text;
  std::vector<Node> operands;  // of a call or a part, the head comes first
  std::string_view whole;
  bool is_bracketed = false;
  long depth = 0;
};

// The expressions of the text, which semicolons and line breaks part. Throws Fault.
std::vector<Node> parse(std::string_view text);

}  // namespace thom::mathematica
