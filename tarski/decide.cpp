#include "tarski/decide.hpp"

#include <algorithm>
#include <unordered_map>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/eliminate.hpp"
#include "tarski/rewrite/radicals.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/search/linear/polyhedron.hpp"
#include "tarski/search/pin.hpp"
#include "tarski/search/portfolio.hpp"
#include "tarski/search/quantified/game.hpp"
#include "tarski/search/quantified/prenex.hpp"

namespace thom {
namespace search {
namespace {

MaybeModel eliminate_inner_parts(const Formula& formula) {
  return satisfy(map_quantified_parts(formula, [](const Formula& part) { return eliminate(part).answer; })).model;
}

std::optional<Conclusion> conclude_if_free_of_quantifiers(const Formula& formula) {
  const Formula open = skolemised(formula);
  return open.has_quantifier() ? std::nullopt : std::optional(Conclusion{satisfy(open).model});
}

// For parts that say that a point lies outside the shadow of a polyhedron.
std::optional<Conclusion> project_polyhedra(const Formula& formula) {
  return conclude_if_free_of_quantifiers(map_quantified_parts(formula, [](const Formula& part) {
    const std::optional<Formula> shadow = project_polyhedron(!part.body(), part.bound());
    return shadow ? !*shadow : part;
  }));
}

// Unlike eliminate(), this spends nothing on a short answer.
std::optional<Conclusion> rewrite_inner_parts(const Formula& formula) {
  return conclude_if_free_of_quantifiers(rewrite(formula, {}, RuleSet::quadratic));
}

// Each case then has the equations of its radicals as conjuncts, which presolving can use.
MaybeModel satisfy_by_cases(const Formula& formula) {
  std::vector<Formula> parts = conjuncts_of(formula);
  const auto choice = std::ranges::find_if(parts, &Formula::has_quantifier);
  if (choice == parts.end()) return satisfy(formula).model;
  for (const Formula& alternative : disjuncts_of(*choice)) {
    *choice = alternative.is_quantifier() ? skolemised(alternative, first_unused_variable(formula)) : alternative;
    if (MaybeModel model = satisfy_by_cases(Formula::all_of(parts))) return model;
  }
  return std::nullopt;
}

// Finds the wanted variables one at a time, so that no elimination has more than one free variable. It gives up at
// an irrational value that is not the last.
std::optional<Conclusion> fix_in_turn(Formula formula, const std::vector<Variable>& wanted) {
  if (eliminate(Formula::exists(free_variables(formula), formula)).answer.is_false()) return Conclusion{};
  std::vector<std::pair<Variable, Rational>> fixed;
  Model model;
  for (const Variable x : wanted) {
    std::vector<Variable> others = free_variables(formula);
    std::erase(others, x);
    model = satisfy(eliminate(Formula::exists(others, formula)).answer).model.value();
    if (x == wanted.back()) break;
    if (model.rational(x) == nullptr) return std::nullopt;
    fixed.emplace_back(x, *model.rational(x));
    formula = substituted(formula, x, fixed.back().second);
  }
  for (const auto& [x, value] : fixed) model.assign(x, value);
  return Conclusion{model};
}

// Weakens each universal part to its instances at the counterexamples so far. It gives up once all counterexamples
// are irrational, and may run for ever.
std::optional<Conclusion> instantiate(const Formula& formula) {
  std::unordered_map<Formula, Formula> instances;
  for (bool progress = true; progress;) {
    const Formula weakened = map_quantified_parts(formula, [&](const Formula& part) { return instances[part]; });
    const MaybeModel candidate = decide(weakened).model;
    if (!candidate) return Conclusion{candidate};
    progress = false;
    const Formula checked = map_quantified_parts(formula, [&](const Formula& part) {
      const MaybeModel counterexample = decide(pinned(!part.body(), *candidate, free_variables(part))).model;
      if (!counterexample) return Formula::constant(true);
      const std::vector<Variable>& bound = part.bound();
      if (std::ranges::all_of(bound, [&](Variable x) { return counterexample->rational(x) != nullptr; })) {
        Formula instance = part.body();
        for (const Variable x : bound) instance = substituted(instance, x, *counterexample->rational(x));
        instances[part] = instances[part] && instance;
        progress = true;
      }
      return Formula::constant(false);
    });
    if (candidate->satisfies(checked)) return Conclusion{candidate};
  }
  return std::nullopt;
}

}  // namespace
}  // namespace search

Decision decide(const Formula& formula, const SearchOptions& options) {
  using namespace search;
  const Formula open = skolemised(formula);
  if (!open.has_quantifier()) return satisfy(open, options);
  const auto play = [&] { return play_linear_game(open); };
  std::vector<Method> methods;
  if (is_linear(open)) {
    if (auto answer = within(tuned_work<"decide.quick_game">(), play)) return {std::move(*answer), "linear game"};
    methods.push_back({"linear game", [&] { return Conclusion{play()}; }, tuned_pace<"decide.game">()});
    methods.push_back(
        {"projection of polyhedra", [&] { return project_polyhedra(open); }, tuned_pace<"decide.polyhedra">()});
  } else {
    methods.push_back({"rewriting", [&] { return rewrite_inner_parts(open); }, tuned_pace<"decide.rewriting">()});
    if (const Formula turned = with_radicals_in_outer_blocks(open, true); !skolemised(turned).has_quantifier()) {
      methods.push_back({"radicals as variables", [turned] { return Conclusion{satisfy_by_cases(turned)}; },
                         tuned_pace<"decide.radicals">()});
    }
    methods.push_back({"instantiation", [&] { return instantiate(open); }, tuned_pace<"decide.instantiation">()});
    methods.push_back({"elimination in turn", [&] { return fix_in_turn(open, free_variables(formula)); },
                       tuned_pace<"decide.in_turn">()});
  }
  methods.push_back({"elimination of inner parts", [&] { return Conclusion{eliminate_inner_parts(open)}; },
                     tuned_pace<"decide.inner_parts">()});
  return first_answer(methods, options);
}

}  // namespace thom
