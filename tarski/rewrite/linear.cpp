// Fourier-Motzkin elimination, which keeps a conjunction a conjunction.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/rewrite/rule.hpp"
#include "tarski/search/linear/polyhedron.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

// The conjuncts of a body, sorted by what they say of x.
struct Bounds {
  // slope * x + rest is positive, or not negative; the slope is positive in a lower bound.
  struct Bound {
    Polynomial slope, rest;
    bool is_strict;
  };
  std::vector<Bound> lower, upper;
  std::vector<Formula> others;

  long growth() const { return static_cast<long>(lower.size() * upper.size() - lower.size() - upper.size()); }

  Formula paired() const {
    std::vector<Formula> parts = others;
    for (const Bound& low : lower) {
      for (const Bound& high : upper) {
        const Relation relation = low.is_strict || high.is_strict ? Relation::greater : Relation::greater_equal;
        parts.push_back(Formula::atom(low.slope * high.rest - high.slope * low.rest, relation));
      }
    }
    return Formula::all_of(std::move(parts));
  }
};

std::optional<Bounds> bounds_on(Variable x, const Block& block) {
  Bounds bounds;
  for (const Formula& part : conjuncts_of(block.body)) {
    if (!occurs_free(x, part)) {
      bounds.others.push_back(part);
      continue;
    }
    if (!part.is_atom() || part.polynomial().degree(x) != 1) return std::nullopt;
    const Relation side = part.relation() & Relation::not_equal;
    if (side != Relation::less && side != Relation::greater) return std::nullopt;
    const std::vector<Polynomial> c = (side == Relation::less ? -part.polynomial() : part.polynomial()).coefficients(x);
    const Relation slope = c[1].is_constant()
                               ? block.signs_of(c[1])
                               : block.simplifier.signs_of(c[1], block.context && Formula::all_of(bounds.others));
    if (slope != Relation::less && slope != Relation::greater) return std::nullopt;
    (slope == Relation::greater ? bounds.lower : bounds.upper).push_back({c[1], c[0], side == part.relation()});
  }
  return bounds;
}

// Drops the conjuncts that the others imply, the later ones first.
Formula irredundant(const Formula& conjunction) {
  std::vector<Formula> parts = conjuncts_of(conjunction);
  for (std::size_t i = parts.size(); i-- > 0;) {
    const Formula own = parts[i];
    parts[i] = !own;
    parts[i] = is_satisfiable(Formula::all_of(parts)) ? own : Formula();
  }
  return Formula::all_of(std::move(parts));
}

// Atoms that hold in the model and imply the formula, without disequations.
void collect_implicant(const Formula& formula, const Model& model, std::vector<Formula>& atoms) {
  const auto is_true = [&](const Formula& part) { return model.satisfies(part); };
  if (formula.is_atom()) {
    const bool splits = formula.relation() == Relation::not_equal;
    atoms.push_back(splits ? Formula::atom(formula.polynomial(), only(model.sign_of(formula.polynomial()))) : formula);
  } else if (formula.kind() == Formula::Kind::disjunction) {
    const std::vector<Formula> operands = formula.operands();
    collect_implicant(*std::ranges::find_if(operands, is_true), model, atoms);
  } else {
    for (const Formula& operand : conjuncts_of(formula)) collect_implicant(operand, model, atoms);
  }
}

// Chernikov's rules are quick where they keep the inequalities few. Otherwise each step is pruned by search.
Formula projected_polyhedron(const Block& whole, const Formula& conjunction) {
  const auto quick = within(20 * millisecond, [&] { return search::project_polyhedron(conjunction, whole.variables); });
  if (quick && *quick) return irredundant(whole.simplifier(**quick));
  Block block = whole;
  for (block.body = conjunction;;) {
    block.body = block.simplifier(block.body);
    std::erase_if(block.variables, [&](Variable x) { return !occurs_free(x, block.body); });
    if (block.variables.empty()) return irredundant(block.body);
    const std::optional<Cases> solved = solve_linear_equation(block);
    block.body = (solved ? solved : pair_bounds(block)).value().front();
  }
}

}  // namespace

// exists x. l1 < x and l2 < x and x < u  ->  l1 < u and l2 < u
std::optional<Cases> pair_bounds(const Block& block) {
  std::optional<Bounds> best;
  for (const Variable x : block.variables) {
    std::optional<Bounds> bounds = bounds_on(x, block);
    if (bounds && (!best || bounds->growth() < best->growth())) best = std::move(bounds);
  }
  if (!best) return std::nullopt;
  const Formula result = best->paired();
  const bool prunes = best->growth() > 0 && !result.has_quantifier() && is_linear(result);
  return Cases{prunes ? irredundant(block.simplifier(result)) : result};
}

// exists x, y, z. F, all linear  ->  the shadows of those polyhedra in F that a search finds outside the shadows
// so far (Monniaux, "A quantifier elimination algorithm for linear real arithmetic", 2008)
std::optional<Cases> project_linear_block(const Block& block) {
  if (block.variables.size() < 3 || block.body.has_quantifier() || !is_linear(block.body)) return std::nullopt;
  std::vector<Formula> known = conjuncts_of(block.context);
  std::erase_if(known, [](const Formula& atom) { return !is_linear(atom); });
  const Formula searched = block.body && Formula::all_of(known);
  Cases shadows;
  while (const std::optional<Model> model = satisfy(searched && !Formula::any_of(shadows)).model) {
    std::vector<Formula> atoms;
    collect_implicant(block.body, *model, atoms);
    const bool is_sentence = free_variables(block.body) == block.variables;
    shadows.push_back(is_sentence ? Formula() : projected_polyhedron(block, Formula::all_of(std::move(atoms))));
  }
  return shadows;
}

}  // namespace thom
