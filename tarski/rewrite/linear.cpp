// Fourier-Motzkin elimination and projection of polyhedra, which keep a conjunction a conjunction.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/trace.hpp"
#include "tarski/polyhedra/project.hpp"
#include "tarski/rewrite/bounds.hpp"
#include "tarski/search/linear/linear_solver.hpp"

namespace thom {
namespace {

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

}  // namespace

// exists x. l1 < x and l2 < x and x < u  ->  l1 < u and l2 < u
std::optional<Cases> pair_bounds(const Block& block) {
  std::optional<Bounds> best;
  for (const Variable x : block.variables) {
    std::optional<Bounds> bounds = bounds_on(x, block);
    if (bounds && (!best || bounds->growth() < best->growth())) best = std::move(bounds);
  }
  if (!best) return std::nullopt;
  const Formula result = Formula::all_of(best->others) && best->paired();
  return Cases{best->growth() > 0 ? without_redundant_atoms(block.simplifier(result)) : result};
}

// exists x, y, z. F, all linear  ->  the shadows of those polyhedra in F that a search finds outside the shadows
// so far (Monniaux, "A quantifier elimination algorithm for linear real arithmetic", 2008)
std::optional<Cases> project_linear_block(const Block& block) {
  if (block.body.has_quantifier() || !is_linear(block.body)) return std::nullopt;
  const std::vector<Variable> variables = free_variables(block.body);
  const bool is_sentence = variables == block.variables;
  if (const auto shadow =
          is_sentence ? std::nullopt : shadow_of_polyhedron(block.body, block.variables, block.context)) {
    return Cases{*shadow};
  }
  if (block.variables.size() < 3) return std::nullopt;
  search::LinearSolver solver;
  solver.require(block.body);
  for (const Formula& atom : conjuncts_of(block.context)) {
    if (is_linear(atom)) solver.require(atom);
  }
  Cases shadows;
  while (solver.solve() == search::Verdict::satisfiable) {
    if (is_sentence) return Cases{Formula()};
    std::vector<Formula> atoms;
    collect_implicant(block.body, solver.model(variables), atoms);
    const auto shadow = shadow_of_polyhedron(without_redundant_atoms(Formula::all_of(std::move(atoms)), block.context),
                                             block.variables, block.context);
    if (!shadow) return std::nullopt;
    THOM_TRACE(linear, "shadow {}: {} atoms", shadows.size(), shadow->atom_count());
    shadows.push_back(*shadow);
    solver.require(!*shadow);
  }
  return shadows;
}

}  // namespace thom
