// A decomposition gives the neatest form, where it is affordable. It races with a method that eliminates one unknown
// after another, and solves the atoms one by one.
#include "tarski/reduce/reduce.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/eliminate.hpp"
#include "tarski/reduce/by_atoms.hpp"
#include "tarski/reduce/cylindrical.hpp"
#include "tarski/rewrite/independent_parts.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/solution/prune.hpp"

namespace thom {
namespace {

// The simplest of the atoms that gives x one value wherever the context holds.
std::optional<Formula> defining_equation(std::vector<Formula> parts, Variable x, const Formula& context) {
  std::erase_if(parts, [&](const Formula& part) { return !part.is_equation() || part.polynomial().degree(x) != 1; });
  std::ranges::stable_sort(parts, {}, &Formula::polynomial);
  for (const Formula& equation : parts) {
    const Formula degenerate = context && Formula::atom(equation.polynomial().coefficient(x, 1), Relation::equal);
    if (within(tuned_work<"reduce.empty_case">(), [&] { return is_satisfiable(degenerate); }) == false) return equation;
  }
  return std::nullopt;
}

SolvedForm by_elimination(const Formula& formula, std::vector<Variable> unknowns, const Formula& assumption) {
  if (unknowns.size() == 1) return solve_by_atoms(formula, unknowns, assumption);
  if (formula.kind() == Formula::Kind::disjunction) {
    std::vector<SolvedForm> cases;
    for (const Formula& part : disjuncts_of(formula)) cases.push_back(solved_for(part, unknowns, assumption));
    return SolvedForm::any_of(std::move(cases));
  }
  const Variable last = unknowns.back();
  std::vector<Formula> own, others;
  for (const Formula& part : conjuncts_of(formula)) (occurs_free(last, part) ? own : others).push_back(part);
  const std::optional<Formula> shadow = within(tuned_work<"reduce.shadow">(), [&] {
    return eliminate(Formula::exists({last}, formula), {.assumption = assumption}).answer;
  });
  const Formula base = shadow.value_or(Formula::all_of(others)), context = assumption && base;
  // Over the shadow there is a solution, so the only one of an equation satisfies all the rest.
  const std::optional<Formula> equation = shadow ? defining_equation(own, last, context) : std::nullopt;
  const Formula bounds = equation ? *equation : pruned(Formula::all_of(own), context, tuned_work<"reduce.pruning">());
  const SolvedForm above = solve_by_atoms(bounds, unknowns, context);
  unknowns.pop_back();
  return SolvedForm::all_of({solved_for(base, unknowns, assumption), above});
}

SolvedForm solved_part(const Formula& formula, std::vector<Variable> unknowns, const Formula& assumption, int jobs) {
  std::erase_if(unknowns, [&](Variable x) { return !occurs_free(x, formula); });
  if (unknowns.empty()) return SolvedForm::where(formula);
  const std::size_t variables = free_variables(formula).size();
  const auto by_cells = [&] { return solve_by_cells(formula, unknowns, assumption); };
  const auto by_atoms = [&] { return by_elimination(formula, unknowns, assumption); };
  std::optional<SolvedForm> quick = within(tuned_work<"reduce.quick_cells">(), by_cells);
  if (!quick) {
    const bool is_wide = variables > tuned<"reduce.most_variables">();
    const Pace pace = is_wide ? tuned_pace<"reduce.wide_by_atoms">() : tuned_pace<"reduce.by_atoms">();
    const Winner<SolvedForm> winner = race<SolvedForm>({{"by cells", by_cells}, {"by atoms", by_atoms, pace}}, jobs).value();
    if (winner.name == "by atoms") return winner.value;
    quick = winner.value;
  }
  // Cells order all bounds, which parameters often do not need.
  if (variables == unknowns.size()) return *quick;
  const std::optional<SolvedForm> other = within(tuned_work<"reduce.second_opinion">(), by_atoms);
  return other && other->size() < tuned<"reduce.much_shorter">() * static_cast<double>(quick->size()) ? *other : *quick;
}

}  // namespace

SolvedForm solved_for(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& assumption, int jobs) {
  const std::vector<IndependentPart> parts = independent_parts(formula, assumption);
  if (parts.size() <= 1) return solved_part(formula, unknowns, assumption, jobs);
  std::vector<std::pair<std::ptrdiff_t, SolvedForm>> forms;  // with the place of the first unknown, or -1
  for (const IndependentPart& part : parts) {
    const auto first = std::ranges::find_if(unknowns, [&](Variable x) { return occurs_free(x, part.formula); });
    forms.emplace_back(first == unknowns.end() ? -1 : first - unknowns.begin(),
                       solved_part(part.formula, unknowns, part.assumption, jobs));
  }
  std::ranges::stable_sort(forms, {}, [](const auto& entry) { return entry.first; });
  std::vector<SolvedForm> operands;
  operands.reserve(forms.size());
  for (auto& entry : forms) operands.push_back(std::move(entry.second));
  return formula.kind() == Formula::Kind::conjunction ? SolvedForm::all_of(std::move(operands))
                                                      : SolvedForm::any_of(std::move(operands));
}

}  // namespace thom
