#include "tarski/search/boolean/encoder.hpp"

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom::search {

void Encoder::require(const Formula& formula) {
  for (const Formula& conjunct : conjuncts_of(formula)) {
    Clause clause;
    for (const Formula& disjunct : disjuncts_of(conjunct)) clause.push_back(literal_for(disjunct));
    learner_.add_clause(std::move(clause));
  }
}

Literal Encoder::literal_for(const Formula& formula) {
  if (const auto known = literals_.find(formula); known != literals_.end()) return known->second;
  const Literal literal = encode(formula);
  literals_.emplace(formula, literal);
  return literal;
}

Literal Encoder::encode(const Formula& formula) {
  THOM_CHECK(!formula.is_quantifier());
  charge(microsecond);
  if (formula.is_atom()) {
    const Translation translation = translate_(formula);
    const Literal* literal = std::get_if<Literal>(&translation);
    return literal != nullptr ? *literal : literal_for(std::get<Formula>(translation));
  }
  const Literal gate(learner_.add_proposition(), true);
  if (formula.is_constant()) {
    learner_.add_clause({formula.is_true() ? gate : !gate});
  } else if (formula.kind() == Formula::Kind::conjunction) {
    for (const Formula& operand : formula.operands()) learner_.add_clause({!gate, literal_for(operand)});
  } else {
    Clause clause = {!gate};
    for (const Formula& operand : formula.operands()) clause.push_back(literal_for(operand));
    learner_.add_clause(std::move(clause));
  }
  return gate;
}

}  // namespace thom::search
