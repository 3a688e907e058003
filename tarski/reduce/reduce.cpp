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
#include "tarski/simplify/simplify.hpp"
#include "tarski/solution/prune.hpp"

namespace thom {
namespace {

// The simplest of the atoms that gives x one value wherever the context holds.
std::optional<Formula> defining_equation(std::vector<Formula> parts, Variable x, const Formula& context) {
  std::erase_if(parts, [&](const Formula& part) { return !part.is_equation() || part.polynomial().degree(x) != 1; });
  std::ranges::stable_sort(parts, {}, &Formula::polynomial);
  for (const Formula& equation : parts) {
    const Formula degenerate = context && Formula::atom(equation.polynomial().coefficient(x, 1), Relation::equal);
    const auto may_vanish = [&] { return is_satisfiable(degenerate); };
    if (simplify(degenerate).is_false() || within(tuned_work<"reduce.empty_case">(), may_vanish) == false)
      return equation;
  }
  return std::nullopt;
}

// The equation with the values put in that the context gives the earlier unknowns, if it then falls into factors of
// lower degree.
Formula split_by_earlier(const Formula& equation, const std::vector<Variable>& unknowns, const Formula& context) {
  const Variable last = unknowns.back();
  if (!equation.is_equation() || equation.polynomial().degree(last) < 2) return equation;
  Polynomial p = equation.polynomial();
  std::vector<Formula> known = conjuncts_of(context);
  for (auto x = unknowns.rbegin() + 1; x != unknowns.rend(); ++x) {
    if (const std::optional<Formula> own = p.contains(*x) ? defining_equation(known, *x, context) : std::nullopt) {
      const std::vector<Polynomial> c = own->polynomial().coefficients(*x);
      p = p.substituted(*x, -c[0], c[1]);
      std::erase(known, *own);
      for (Formula& other : known) {
        if (other.is_equation())
          other = Formula::atom(other.polynomial().substituted(*x, -c[0], c[1]), Relation::equal);
      }
    }
    std::erase_if(known, [&](const Formula& part) { return occurs_free(*x, part); });
  }
  const Formula split = simplify(Formula::atom(p, Relation::equal), context);
  const auto is_lower = [&](const Polynomial& q) { return q.degree(last) < equation.polynomial().degree(last); };
  return std::ranges::all_of(polynomials_of(split), is_lower) ? split : equation;
}

// As in Gaussian elimination, a pivot that may be zero makes two cases.
std::optional<Formula> cases_of_pivot(const Formula& formula, Variable x, const Formula& assumption) {
  std::vector<Formula> parts = conjuncts_of(formula);
  if (defining_equation(parts, x, assumption && formula)) return std::nullopt;
  const auto pivot = std::ranges::min_element(parts, {}, [&](const Formula& part) {
    const bool is_linear = part.is_equation() && part.polynomial().degree(x) == 1;
    return std::pair(!is_linear, is_linear ? part.polynomial().coefficient(x, 1) : Polynomial());
  });
  if (!pivot->is_equation() || pivot->polynomial().degree(x) != 1) return std::nullopt;
  const Formula vanishes = Formula::atom(pivot->polynomial().coefficient(x, 1), Relation::equal);
  const Formula generic = !vanishes && formula;
  *pivot = Formula::atom(pivot->polynomial().reductum(x), Relation::equal);
  return generic || simplify(vanishes && Formula::all_of(parts), assumption);
}

SolvedForm by_elimination(const Formula& formula, std::vector<Variable> unknowns, const Formula& assumption) {
  if (unknowns.size() == 1) return solve_by_atoms(formula, unknowns, assumption);
  const Variable last = unknowns.back();
  const Formula split = formula.kind() == Formula::Kind::disjunction
                            ? formula
                            : cases_of_pivot(formula, last, assumption).value_or(formula);
  if (split.kind() == Formula::Kind::disjunction) {
    std::vector<SolvedForm> cases;
    for (const Formula& part : disjuncts_of(split)) cases.push_back(solved_for(part, unknowns, assumption));
    return SolvedForm::any_of(std::move(cases));
  }
  std::vector<Formula> own, others;
  for (const Formula& part : conjuncts_of(formula)) (occurs_free(last, part) ? own : others).push_back(part);
  const std::optional<Formula> shadow = within(tuned_work<"reduce.shadow">(), [&] {
    return eliminate(Formula::exists({last}, formula), {.assumption = assumption}).answer;
  });
  const Formula base = shadow.value_or(Formula::all_of(others)), context = assumption && base;
  for (Formula& part : own) {
    part = within(tuned_work<"reduce.pruning">(), [&] {
             return split_by_earlier(part, unknowns, context);
           }).value_or(part);
  }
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
    const Winner<SolvedForm> winner =
        race<SolvedForm>({{"by cells", by_cells}, {"by atoms", by_atoms, pace}}, jobs).value();
    if (winner.name == "by atoms") return winner.value;
    quick = winner.value;
  }
  // Cells order all bounds, which parameters often do not need.
  if (variables == unknowns.size()) return *quick;
  const std::optional<SolvedForm> other = within(tuned_work<"reduce.second_opinion">(), by_atoms);
  return other && other->size() < tuned<"reduce.much_shorter">() * static_cast<double>(quick->size()) ? *other : *quick;
}

}  // namespace

SolvedForm solved_for(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& assumption,
                      int jobs) {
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
