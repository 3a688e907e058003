#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// One way to a quantifier-free equivalent, which is compared with plain CAD.
struct Method {
  std::string name;
  std::function<Formula(const Formula&)> eliminate;
  std::function<bool(const Formula&)> fires;  // of a rewrite rule: whether it changes the formula
  bool needs_special_shapes = false;  // of a rule that random formulas seldom match; tests/tarski/rewrite has it
};

std::vector<Method> all_methods();

}  // namespace thom
