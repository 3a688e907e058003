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
};

std::vector<Method> all_methods();

}  // namespace thom
