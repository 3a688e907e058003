#include "tarski/eliminate.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/rewrite/independent_parts.hpp"
#include "tarski/rewrite/radicals.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tarski/solution/polish.hpp"
#include "tarski/strategy/order_race.hpp"
#include "tarski/strategy/route_race.hpp"

namespace thom {
namespace {

Formula announced(std::string_view name, const EliminationOptions& options, const std::function<Formula()>& task) {
  if (options.progress) options.progress(name);
  return phase(name, task, options.jobs);
}

// Parts that share no variable would only multiply each other's cells.
Elimination part_by_part(const Formula& formula, const std::vector<IndependentPart>& parts,
                         EliminationOptions options) {
  options.on_answer = nullptr;
  Elimination whole;
  std::vector<Formula> answers;
  for (const IndependentPart& part : parts) {
    options.assumption = part.assumption;
    Elimination found = eliminate(part.formula, options);
    answers.push_back(found.answer);
    if (part.formula.has_quantifier()) whole.engine = std::move(found.engine);
    add_exceptions(whole.exceptions, found.exceptions);
    if (found.answer == Formula::constant(formula.kind() == Formula::Kind::disjunction)) break;
  }
  whole.answer = formula.with_operands(std::move(answers));
  return whole;
}

Elimination by_chosen_engine(const Formula& input, const Formula& formula, EliminationOptions options) {
  if (options.engine == Engine::hormander) {
    return finished({announced("sign tables", options, [&] { return eliminate_by_sign_tables(formula); }), "hormander"},
                    options);
  }
  if (options.engine == Engine::virtual_substitution) {
    Elimination found{{}, "vs"};
    found.answer = announced("virtual substitution", options, [&] {
      return rewrite(formula, options.assumption, RuleSet::quadratic, options.generic ? &found.exceptions : nullptr);
    });
    if (!found.answer.has_quantifier()) return finished(std::move(found), options);
    throw EngineNotApplicable("virtual substitution does not apply: a quantified variable has a degree above 2");
  }
  if (options.engine == Engine::block) return race_routes(input, formula, options);
  if (options.engine == Engine::automatic && options.projection != ProjectionOperator::automatic)
    options.engine = Engine::cad;
  if (options.engine != Engine::automatic || !options.order.empty()) return race_orders(formula, options);
  const std::vector<IndependentPart> parts = independent_parts(formula, options.assumption);
  const auto has_quantifier = [](const IndependentPart& part) { return part.formula.has_quantifier(); };
  if (std::ranges::count_if(parts, has_quantifier) > 1) return part_by_part(formula, parts, options);
  return race_routes(input, formula, options);
}

}  // namespace

void add_exceptions(std::vector<Polynomial>& exceptions, const std::vector<Polynomial>& more) {
  exceptions.insert(exceptions.end(), more.begin(), more.end());
  std::ranges::sort(exceptions);
  exceptions.erase(std::unique(exceptions.begin(), exceptions.end()), exceptions.end());
}

Elimination eliminate(const Formula& question, const EliminationOptions& given) {
  const Formula input = with_radicals_in_outer_blocks(question);
  EliminationOptions options = given;
  if (options.assumption.has_quantifier())
    options.assumption = eliminate(options.assumption, {.jobs = options.jobs}).answer;
  const Formula formula = announced("simplifying", options, [&] {
    // Rewriting renames bound variables, which a given order may name.
    return options.order.empty() ? rewrite(input, options.assumption, RuleSet::safe)
                                 : simplify(input, options.assumption);
  });
  // On an equation between the free variables no cell is open, and a generic answer would say nothing.
  if (std::ranges::any_of(conjuncts_of(formula && options.assumption), &Formula::is_equation)) options.generic = false;
  const bool input_is_shorter = !input.has_quantifier() && input.atom_count() < formula.atom_count();
  Elimination found = formula.has_quantifier() ? by_chosen_engine(input, formula, options)
                                               : finished({input_is_shorter ? input : formula, "simplifier"}, options);
  found.answer = reduced_by_equations(found.answer, options.assumption);
  return found;
}

}  // namespace thom
