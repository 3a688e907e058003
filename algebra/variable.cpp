#include "algebra/variable.hpp"

#include <algorithm>
#include <iterator>

namespace thom {

std::vector<Variable> sorted_distinct(std::vector<Variable> variables) {
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

std::vector<Variable> united(const std::vector<Variable>& a, const std::vector<Variable>& b) {
  std::vector<Variable> both;
  both.reserve(a.size() + b.size());
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

}  // namespace thom
