#include "tarski/cylinder/blocks.hpp"

#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

class BlockMaker {
 public:
  explicit BlockMaker(Variable first_fresh) : next_(first_fresh) {}

  Formula operator()(const Formula& formula) {
    charge(200);
    if (!formula.has_quantifier()) return formula;
    if (formula.kind() == Kind::forall) return !(*this)(!formula);
    if (formula.is_junction()) {
      std::vector<Formula> operands = formula.operands();
      for (Formula& operand : operands) operand = (*this)(operand);
      return formula.with_operands(std::move(operands));
    }
    std::vector<Variable> block;
    const Formula body = gather(formula, block);
    return Formula::exists(block, body);
  }

  std::unordered_map<Variable, Variable> original;

 private:
  Formula gather(const Formula& formula, std::vector<Variable>& block) {
    if (formula.kind() == Kind::conjunction && formula.has_quantifier()) {
      std::vector<Formula> operands = formula.operands();
      for (Formula& operand : operands) operand = gather(operand, block);
      return Formula::all_of(std::move(operands));
    }
    if (formula.kind() != Kind::exists) return (*this)(formula);
    const auto [variables, body] = opened(formula, next_);
    const std::vector<Variable> occurring = free_variables(body);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (!std::ranges::binary_search(occurring, variables[i])) continue;
      block.push_back(variables[i]);
      original[variables[i]] = formula.bound()[i];
    }
    return gather(body, block);
  }

  Variable next_;
};

void collect_blocks(const Formula& formula, OrderProblem& problem) {
  if (!formula.has_quantifier()) return;
  if (formula.is_junction()) {
    for (const Formula& operand : formula.operands()) collect_blocks(operand, problem);
    return;
  }
  problem.blocks.push_back(formula.bound());
  for (const Formula& part : conjuncts_of(formula.kind() == Kind::exists ? formula.body() : !formula.body())) {
    if (!part.is_equation()) continue;
    problem.equations.push_back(factor(part.polynomial()).factors.back().base);
  }
  collect_blocks(formula.body(), problem);
}

}  // namespace

DistinctBlocks with_distinct_blocks(const Formula& formula, Variable first_fresh) {
  BlockMaker maker(first_fresh);
  const Formula distinct = maker(formula);
  return {distinct, std::move(maker.original)};
}

OrderProblem order_problem(const Formula& formula, const Formula& assumption) {
  OrderProblem problem;
  problem.blocks.push_back(free_variables(formula && assumption));
  collect_blocks(formula, problem);
  std::set<Polynomial> polynomials;
  for (const Polynomial& p : polynomials_of(formula && assumption)) {
    for (const Factor& part : factor(p).factors) polynomials.insert(part.base);
  }
  problem.polynomials.assign(polynomials.begin(), polynomials.end());
  return problem;
}

}  // namespace thom
