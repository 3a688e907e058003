#include "tarski/block/system.hpp"

#include <algorithm>
#include <set>

#include "algebra/factor.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/journal.hpp"
#include "tarski/rewrite/virtual_substitution.hpp"
#include "tarski/simplify/simplifier.hpp"

namespace thom {
namespace {

// High degrees in the unknowns cost most, and each condition brings a border of its own.
double difficulty(const BlockSystem& system) {
  double sum = 0;
  for (const Polynomial& p : polynomials_of(system.body)) {
    long degree = 0;
    for (const Variable x : system.unknowns) degree += p.degree(x);
    sum += static_cast<double>(degree * p.term_count());
  }
  return sum;
}

// Two solutions that agree in the other keys must agree in a key that is put in.
bool keeps_the_count(const BlockSystem& system, Variable x, const Polynomial& equation) {
  const auto is_key = [&](Variable y) { return std::ranges::binary_search(system.keys, y); };
  return !is_key(x) ||
         std::ranges::all_of(equation.variables(), [&](Variable y) { return is_key(y) || !system.is_unknown(y); });
}

}  // namespace

bool BlockSystem::is_unknown(Variable x) const { return std::ranges::binary_search(unknowns, x); }

bool BlockSystem::has_unknown(const Polynomial& p) const {
  return std::ranges::any_of(p.variables(), [&](Variable x) { return is_unknown(x); });
}

std::vector<Variable> BlockSystem::parameters() const {
  std::vector<Variable> free = free_variables(body);
  std::erase_if(free, [&](Variable x) { return is_unknown(x); });
  return free;
}

std::vector<Polynomial> BlockSystem::equations() const {
  std::set<Polynomial> found;
  for (const Formula& part : conjuncts_of(body)) {
    if (part.is_equation() && has_unknown(part.polynomial())) found.insert(part.polynomial());
  }
  return {found.begin(), found.end()};
}

Family BlockSystem::family(std::vector<Polynomial> equations) const {
  std::set<Polynomial> conditions;
  for (const Polynomial& p : polynomials_of(body)) {
    if (std::ranges::count(equations, p) > 0) continue;
    for (const Factor& part : factor(p).factors) {
      if (has_unknown(part.base)) conditions.insert(part.base);
    }
  }
  return {unknowns, std::move(equations), {conditions.begin(), conditions.end()}};
}

BlockSystem without_linear_unknowns(BlockSystem system) {
  Simplifier simplifier;
  system.body = simplifier(system.body);
  while (system.unknowns.size() > 1) {
    std::optional<BlockSystem> best;
    for (const Polynomial& equation : system.equations()) {
      std::vector<Formula> others = conjuncts_of(system.body);
      std::erase(others, Formula::atom(equation, Relation::equal));
      const Formula rest = Formula::all_of(std::move(others));
      for (const Variable x : system.unknowns) {
        if (equation.degree(x) != 1 || !keeps_the_count(system, x, equation)) continue;
        const Polynomial slope = equation.leading_coefficient(x);
        const Relation signs = simplifier.signs_of(slope, rest);
        if (admits(signs, Sign::zero) || signs == Relation::never) continue;
        const RootExpression root = RootExpression::linear(equation.coefficients(x), signs);
        BlockSystem smaller = system;
        smaller.body = simplifier(Formula::atom(slope, signs) && at_root(rest, x, root));
        std::erase(smaller.unknowns, x);
        std::erase(smaller.keys, x);
        if (!best || difficulty(smaller) < difficulty(*best)) best = std::move(smaller);
      }
    }
    if (!best) break;
    tally("unknowns solved for");
    system = std::move(*best);
  }
  return system;
}

Formula weakened(const Formula& body) {
  return map_atoms(
      body, [](const Formula& atom) { return Formula::atom(atom.polynomial(), atom.relation() | Relation::equal); });
}

}  // namespace thom
