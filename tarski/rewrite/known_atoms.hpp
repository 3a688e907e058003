#pragma once

#include <unordered_map>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// The atoms that hold at a place in a formula. Each rule reads its whole context, so where they are many, a part gets
// only the first and the last few that have each of its variables. Otherwise n sibling parts would cost n^2.
class KnownAtoms {
 public:
  explicit KnownAtoms(const Formula& context) { learn(context); }

  // The atoms among its conjuncts.
  void learn(const Formula& formula);
  Formula context_for(const Formula& part) const;

 private:
  std::vector<Formula> atoms_;
  std::unordered_map<Variable, std::vector<std::size_t>> positions_;
};

}  // namespace thom
