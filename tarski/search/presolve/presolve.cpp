#include "tarski/search/presolve/presolve.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/presolve/box.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom::search {
namespace {

// The atoms that gave the box stay, and the box decides what it can of the others.
Formula decided_by(const Box& box, const Formula& formula) {
  const auto decide = [&](const Formula& atom) {
    const std::optional<bool> truth = truth_of(atom.relation(), box.signs_of(atom.polynomial()));
    return truth ? Formula::constant(*truth) : atom;
  };
  std::vector<Formula> atoms, others;
  for (const Formula& conjunct : conjuncts_of(formula)) (conjunct.is_atom() ? atoms : others).push_back(conjunct);
  if (others.empty()) return formula;
  const Formula rest = Formula::all_of(others), decided = map_atoms(rest, decide);
  if (decided == rest) return formula;
  atoms.push_back(decided);
  return Formula::all_of(atoms);
}

std::vector<Polynomial> equations_of(const Formula& formula) {
  std::vector<Polynomial> equations;
  for (const Formula& conjunct : conjuncts_of(formula)) {
    if (conjunct.is_equation()) equations.push_back(conjunct.polynomial());
  }
  return equations;
}

std::optional<Definition> solved_for(Variable x, const Polynomial& equation, const Box& box) {
  if (equation.degree(x) != 1) return std::nullopt;
  const std::vector<Polynomial> c = equation.coefficients(x);
  const Relation signs = box.signs_of(c[1]);
  if (signs == Relation::greater) return Definition{x, -c[0], c[1]};
  if (signs == Relation::less) return Definition{x, c[0], -c[1]};
  return std::nullopt;
}

std::vector<Definition> trivial_definitions(const Formula& formula, const Box& box) {
  std::vector<Definition> definitions;
  for (const auto& [x, side] : box.sides()) {
    if (side.is_point()) definitions.push_back({x, side.low.value.numerator(), side.low.value.denominator()});
  }
  for (const Polynomial& p : equations_of(formula)) {
    if (p.total_degree() == 1 && p.variables().size() <= 2) {
      definitions.push_back(*solved_for(p.main_variable(), p, box));
    }
  }
  return definitions;
}

// At most one for each equation, those that cause least growth first. A true quotient is taken only as a last resort.
std::vector<Definition> affordable_definitions(const Formula& formula, const Box& box) {
  const double most_new_terms = tuned<"presolve.most_new_terms">();
  std::unordered_map<Variable, std::vector<Polynomial>> uses;
  for (const Polynomial& p : polynomials_of(formula)) {
    for (const Variable x : p.variables()) uses[x].push_back(p);
  }
  using Rank = std::pair<bool, double>;
  std::multimap<Rank, Definition> ranked;
  for (const Polynomial& equation : equations_of(formula)) {
    std::optional<std::pair<Rank, Definition>> best;
    for (const Variable x : equation.variables()) {
      const auto definition = solved_for(x, equation, box);
      if (!definition) continue;
      const auto size = static_cast<double>(std::max(equation.term_count() - 1, 1L));
      double growth = 0;
      charge(30 * static_cast<Work>(uses[x].size()));
      for (const Polynomial& p : uses[x]) {
        if (p != equation) growth += static_cast<double>(p.term_count()) * std::pow(size, p.degree(x));
      }
      const Rank rank(!definition->denominator.is_constant(), growth);
      if (growth <= most_new_terms && (!best || rank < best->first)) best.emplace(rank, *definition);
    }
    if (best) ranked.insert(*best);
  }
  std::vector<Definition> definitions;
  for (const auto& [rank, definition] : ranked) {
    if (rank.first && !definitions.empty()) break;
    definitions.push_back(definition);
  }
  return definitions;
}

// Applies, in one pass, those of the definitions that do not depend on each other.
void substitute(const std::vector<Definition>& candidates, Presolved& problem) {
  std::unordered_map<Variable, const Definition*> chosen;
  std::set<Variable> kept;
  std::vector<Formula> conjuncts;
  for (const Definition& definition : candidates) {
    std::vector<Variable> used = definition.numerator.variables();
    used.insert(used.end(), definition.denominator.variables().begin(), definition.denominator.variables().end());
    if (kept.contains(definition.variable) || chosen.contains(definition.variable)) continue;
    if (std::ranges::any_of(used, [&](Variable x) { return chosen.contains(x); })) continue;
    kept.insert(used.begin(), used.end());
    chosen[definition.variable] = &definition;
    THOM_TRACE(search, "presolving: {} = ({}) / ({})", definition.variable, definition.numerator,
               definition.denominator);
    problem.definitions.push_back(definition);
    conjuncts.push_back(Formula::atom(definition.denominator, Relation::greater));
  }
  conjuncts.push_back(map_atoms(problem.formula, [&](const Formula& atom) {
    Polynomial p = atom.polynomial();
    for (const Variable x : atom.polynomial().variables()) {
      const auto found = chosen.find(x);
      if (found != chosen.end()) p = p.substituted(x, found->second->numerator, found->second->denominator);
    }
    return p == atom.polynomial() ? atom : Formula::atom(p, atom.relation());
  }));
  problem.formula = Formula::all_of(conjuncts);
}

// One round; false if nothing more is to be gained.
bool reduce(Presolved& problem, bool deeply) {
  if (problem.formula.is_constant()) return false;
  const Box box(problem.formula);
  if (box.is_empty()) {
    problem.formula = Formula::constant(false);
    return false;
  }
  const Formula before = problem.formula;
  problem.formula = decided_by(box, before);
  std::vector<Definition> definitions = trivial_definitions(problem.formula, box);
  if (definitions.empty() && deeply) definitions = affordable_definitions(problem.formula, box);
  if (!definitions.empty()) substitute(definitions, problem);
  return problem.formula != before;
}

}  // namespace

Model Presolved::extended(Model model) const {
  for (auto definition = definitions.rbegin(); definition != definitions.rend(); ++definition) {
    model.assign(definition->variable, definition->numerator, definition->denominator);
  }
  return model;
}

Presolved presolve(const Formula& formula) {
  const long rounds = tuned_count<"presolve.light_rounds">();
  Presolved problem{formula, {}};
  for (int round = 0; round < rounds && reduce(problem, false);) ++round;
  return problem;
}

Presolved presolve_deeply(Presolved problem) {
  const long rounds = tuned_count<"presolve.deep_rounds">();
  for (int round = 0; round < rounds; ++round) {
    problem.formula = simplify(problem.formula);
    if (!reduce(problem, true)) break;
  }
  return problem;
}

}  // namespace thom::search
