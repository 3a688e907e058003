#include "tests/tarski/differential/methods.hpp"

#include <stdexcept>

#include "tarski/decide.hpp"
#include "tarski/eliminate.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tarski/solution/prune.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

Formula by_covering(const Formula& formula) {
  return formula.has_quantifier() ? plain_elimination(formula, std::nullopt) : formula;
}
Formula by_strategy(const Formula& formula) { return eliminate(formula).answer; }

Formula by_renaming(const Formula& formula) {
  const auto mirror = [](Variable x) { return variable_at(20 - index_of(x)); };
  return renamed(by_covering(renamed(formula, mirror)), mirror);
}

// A free x becomes 1 - x, which is its own inverse. A bound x is also shifted by a free variable.
Formula by_affine_change(const Formula& formula) {
  const std::vector<Variable> free = free_variables(formula);
  const auto changed = [&](const Formula& before) {
    return map_atoms(before, [&](const Formula& atom) {
      Polynomial p = atom.polynomial();
      for (const Variable x : atom.polynomial().variables()) {
        const bool is_sheared = !free.empty() && x > free.back();
        p = p.substituted(x, (is_sheared ? Polynomial(free.front()) : 0) + 1 - Polynomial(x));
      }
      return Formula::atom(p, atom.relation());
    });
  };
  return changed(by_strategy(changed(formula)));
}

// A half-open region of the free variables.
Formula some_side(const Formula& formula) {
  const std::vector<Variable> free = free_variables(formula);
  if (free.empty()) return {};
  const Polynomial first(free.front()), last(free.back());
  return Formula::atom(first, Relation::greater_equal) && Formula::atom(first * last - 2, Relation::less);
}

Formula by_assuming_both_ways(const Formula& formula) {
  const Formula side = some_side(formula);
  if (side.is_true()) return by_strategy(formula);
  return (side && eliminate(formula, {.assumption = side}).answer) ||
         (!side && eliminate(formula, {.assumption = !side}).answer);
}

// A generic answer where it claims to be exact, and the exact one elsewhere.
Formula completed(const Formula& formula, const GenericFormula& generic, const Formula& assumption = {}) {
  Formula claimed = assumption;
  for (const Polynomial& p : generic.exceptions) {
    if (p.is_constant() || factor(p).factors.size() != 1) throw std::logic_error("an exception is not irreducible");
    claimed = claimed && Formula::atom(p, Relation::not_equal);
  }
  return (claimed && generic.formula) || (!claimed && by_covering(formula));
}

Formula completed(const Formula& formula, const Elimination& generic) {
  return completed(formula, GenericFormula{generic.answer, generic.exceptions});
}

Formula by_blocks(const Formula& formula, bool generic) {
  try {
    const Elimination found = eliminate(formula, {.engine = Engine::block, .generic = generic});
    return found.exceptions.empty() ? found.answer : completed(formula, found);
  } catch (const EngineNotApplicable&) {
    return by_covering(formula);
  }
}

Formula by_structure(const Formula& formula) {
  return by_covering(rewrite(rewrite_by_structure(formula, {}).value_or(formula), {}, RuleSet::all));
}

Formula by_generic_covering_on_a_side(const Formula& formula) {
  const Formula side = some_side(formula);
  return completed(formula, plain_generic_elimination(formula, std::nullopt, side), side);
}

// The search gives no formula. It must find a point of the set if there is one, and none that parts it from the answer.
Formula by_search(const Formula& formula) {
  Formula answer = by_covering(formula);
  for (const bool truth : {true, false}) {
    const Formula side = truth ? formula : !formula, expected = truth ? answer : !answer;
    const std::optional<Model> model = decide(side).model;
    const bool is_right = model ? model->satisfies(expected) : agree_everywhere(expected, Formula::constant(false));
    if (!is_right || decide(side && !expected).model) throw std::logic_error("the search disagrees");
  }
  return answer;
}

}  // namespace

std::vector<Method> all_methods() {
  using enum ProjectionOperator;
  std::vector<Method> methods{
      {"collins", [](const Formula& f) { return plain_elimination(f, collins); }},
      {"hong", [](const Formula& f) { return plain_elimination(f, hong); }},
      {"mccallum", [](const Formula& f) { return plain_elimination(f, mccallum); }},
      {"parallel_lifting", [](const Formula& f) { return plain_elimination(f, automatic, 2); }},
      {"covering", by_covering},
      {"generic_covering", [](const Formula& f) { return completed(f, plain_generic_elimination(f, std::nullopt)); }},
      {"generic_cad", [](const Formula& f) { return completed(f, plain_generic_elimination(f, automatic)); }},
      {"generic_assumption", by_generic_covering_on_a_side},
      {"hormander", eliminate_by_sign_tables},
      {"simplifier", [](const Formula& f) { return by_covering(simplify(f)); }},
      {"all_rules", [](const Formula& f) { return by_covering(rewrite(f, {}, RuleSet::root_counting)); }},
      {"structure", by_structure},
      {"block", [](const Formula& f) { return by_blocks(f, false); }},
      {"generic_block", [](const Formula& f) { return by_blocks(f, true); }},
      {"generic_strategy", [](const Formula& f) { return completed(f, eliminate(f, {.generic = true})); }},
      {"pruning",
       [](const Formula& f) { return pruned(by_covering(rewrite(f, {}, RuleSet::quadratic)), {}, 5 * millisecond); }},
      {"strategy", by_strategy},
      {"two_jobs", [](const Formula& f) { return eliminate(f, {.jobs = 2}).answer; }},
      {"negation", [](const Formula& f) { return !by_strategy(!f); }},
      {"renaming", by_renaming},
      {"affine_change", by_affine_change},
      {"assumption", by_assuming_both_ways},
      {"search", by_search},
  };
  for (const Rule& rule : rewrite_rules()) {
    std::string name = "rule " + std::string(rule.name);
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '-'; }, '_');
    const auto rewritten = [&rule](const Formula& f) { return rewrite(f, {}, {&rule, 1}); };
    methods.push_back({name, [=](const Formula& f) { return by_covering(rewritten(f)); },
                       [=](const Formula& f) { return rewritten(f) != rewrite(f, {}, std::span<const Rule>()); },
                       rule.rule_set == RuleSet::structure || rule.apply == reduce_equations ||
                           rule.apply == remove_rotations || rule.apply == decide_by_signs ||
                           rule.apply == pass_to_gcd});
  }
  return methods;
}

}  // namespace thom
