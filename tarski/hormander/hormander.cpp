// A formula is evaluated by asking for signs. Each quantifier answers for the polynomials in its own variable, and
// runs through the answers that its table allows; making that table asks the quantifiers further out in turn.
#include "tarski/hormander/hormander.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/hormander/cases.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom {
namespace {

class Evaluator {
 public:
  bool truth(const Formula& formula, const SignOracle& sign) {
    std::unordered_map<Formula, bool> known;
    return truth(formula, sign, known);
  }

  RemainderCache cache;

 private:
  bool truth(const Formula& formula, const SignOracle& sign, std::unordered_map<Formula, bool>& known) {
    charge(100);
    if (formula.is_constant()) return formula.is_true();
    if (formula.is_atom()) return admits(formula.relation(), sign(formula.polynomial()));
    if (formula.kind() == Formula::Kind::forall || formula.kind() == Formula::Kind::disjunction) {
      return !truth(!formula, sign, known);
    }
    if (const auto found = known.find(formula); found != known.end()) return found->second;
    const auto holds = [&](const Formula& operand) { return truth(operand, sign, known); };
    const bool result = formula.is_junction() ? std::ranges::all_of(formula.operands(), holds)
                                              : exists(outermost_first(formula), formula.body(), sign);
    return known[formula] = result;
  }

  bool exists(std::span<const Variable> bound, const Formula& body, const SignOracle& outer) {
    if (bound.empty()) return truth(body, outer);
    const Variable x = bound.front();
    SignTableMaker tables(x, outer, cache);
    SignPath path;
    const SignOracle sign_of_factor = [&](const Polynomial& p) {
      if (!p.contains(x)) return outer(p);
      if (const auto chosen = path.find(p)) return *chosen;
      return path.choose(p, path.signs_on_line(p, tables, [](const Polynomial&) { return true; }));
    };
    const SignOracle sign = [&](const Polynomial& p) { return cache.factorisation(p).sign(sign_of_factor); };
    do {
      if (exists(bound.subspan(1), body, sign)) return true;
    } while (path.advance());
    return false;
  }

  // Variables of low degree go innermost, where their remainders do least harm.
  const std::vector<Variable>& outermost_first(const Formula& quantified) {
    if (const auto found = orders_.find(quantified); found != orders_.end()) return found->second;
    const std::vector<Polynomial> polynomials = polynomials_of(quantified.body());
    std::vector<Variable> order = quantified.bound();
    std::ranges::stable_sort(order, std::greater(), [&](Variable x) {
      std::pair<long, long> highest_and_sum;
      for (const Polynomial& p : polynomials) {
        highest_and_sum = {std::max(highest_and_sum.first, p.degree(x)), highest_and_sum.second + p.degree(x)};
      }
      return highest_and_sum;
    });
    return orders_[quantified] = std::move(order);
  }

  std::unordered_map<Formula, std::vector<Variable>> orders_;
};

}  // namespace

Formula eliminate_by_sign_tables(const Formula& formula) {
  if (!formula.has_quantifier() && !free_variables(formula).empty()) return formula;
  Evaluator evaluator;
  const ParameterCases cases(evaluator.cache,
                             [&](const SignOracle& sign) { return evaluator.truth(formula, sign) ? 1 : 0; });
  return simplify(cases.condition(1));
}

std::vector<SignTableCase> sign_tables(const std::vector<Polynomial>& polynomials, Variable x) {
  RemainderCache cache;
  std::map<SignTable, std::size_t> numbers;
  const ParameterCases cases(cache, [&](const SignOracle& sign) {
    return numbers.try_emplace(SignTableMaker(x, sign, cache).table(polynomials), numbers.size()).first->second;
  });
  std::vector<SignTableCase> result(numbers.size());
  for (const auto& [table, number] : numbers) result[number] = {simplify(cases.condition(number)), table};
  return result;
}

}  // namespace thom
