// Linear systems in positive variables that the signs of their coefficients decide, as in qualitative economics. This
// test is thom's own; for Afriat's inequalities it retraces his proof.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/rewrite/bounds.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {

// exists x, y > 0. a*x + b*y > 0 and ...  ->  (a > 0 or b > 0) and ..., where that is also enough
// Each inequality needs a positive coefficient, or may have only zeros if it is weak. For the converse, make one
// variable far larger than the others. That satisfies the inequalities in which its coefficient is positive, and
// passes on those in which it is zero, so it needs a variable that has no negative coefficient. A search proves that
// there is always one, among any set of variables that may be left. The constant term counts as a variable too.
std::optional<Cases> decide_by_signs(const Block& block) {
  if (block.variables.size() < 2) return std::nullopt;
  std::vector<Formula> parts = conjuncts_of(block.body);
  std::vector<Formula> is_left;  // the variables serve as truth values in the search
  for (const Variable x : block.variables) {
    is_left.push_back(Formula::atom(Polynomial(x), Relation::greater));
    if (std::erase(parts, is_left.back()) == 0) return std::nullopt;
  }
  is_left.push_back(Formula::atom(Polynomial(first_unused_variable(block.body && block.context)), Relation::greater));
  std::vector<Formula> needed;
  std::vector<std::vector<Formula>> objections(is_left.size());
  for (const Formula& part : parts) {
    const std::optional<Inequality> row = as_inequality(part);
    if (!row || degree_in(row->polynomial, block.variables) > 1) return std::nullopt;
    std::vector<Polynomial> coefficients;
    Polynomial constant = row->polynomial;
    for (const Variable x : block.variables) {
      coefficients.push_back(constant.coefficient(x, 1));
      constant = constant.coefficient(x, 0);
    }
    coefficients.push_back(constant);
    std::vector<Formula> positive, zero, passed_on;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      positive.push_back(Formula::atom(coefficients[i], Relation::greater));
      zero.push_back(Formula::atom(coefficients[i], Relation::equal));
      passed_on.push_back(is_left[i] || zero.back());
    }
    needed.push_back(Formula::any_of(positive) || (Formula::constant(!row->is_strict) && Formula::all_of(zero)));
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      objections[i].push_back(Formula::atom(coefficients[i], Relation::less) && Formula::all_of(passed_on));
    }
  }
  std::vector<Formula> is_stuck{block.context, Formula::all_of(needed), Formula::any_of(is_left)};
  for (std::size_t i = 0; i < is_left.size(); ++i) is_stuck.push_back(!is_left[i] || Formula::any_of(objections[i]));
  const auto effort = tuned_work<"rewrite.sign_search_per_row">() * std::ssize(parts);
  if (within(effort, [&] { return is_satisfiable(Formula::all_of(is_stuck)); }).value_or(true)) return std::nullopt;
  return Cases{Formula::all_of(needed)};
}

}  // namespace thom
