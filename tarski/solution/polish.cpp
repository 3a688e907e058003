#include "tarski/solution/polish.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/minimise.hpp"

namespace thom {
namespace {

// The lightest polynomial found that has the same sign on the zeros of the equations.
Polynomial lightest_remainder(Polynomial p, const std::vector<Polynomial>& equations) {
  for (bool has_changed = true; std::exchange(has_changed, false) && !p.is_constant();) {
    for (const Polynomial& equation : equations) {
      for (const Variable x : equation.variables()) {
        const Polynomial lead = equation.leading_coefficient(x);
        if (!lead.is_constant() || p.degree(x) < equation.degree(x)) continue;
        const Polynomial rest = pseudo_remainder(p, lead.constant_term() > 0 ? equation : -equation, x).primitive();
        if (weight_of(rest) >= weight_of(p)) continue;
        p = rest;
        has_changed = true;
      }
    }
  }
  return p;
}

// An operand is reduced by the equations among the simpler ones, so that none is reduced by what it has itself reduced.
Formula reduced_in(const Formula& formula, std::vector<Polynomial> equations, std::vector<Formula> context) {
  charge(300);
  if (formula.is_atom()) {
    const Polynomial p = lightest_remainder(formula.polynomial(), equations);
    if (p == formula.polynomial()) return formula;
    const Formula atom = Formula::atom(p, formula.relation());
    return std::min(atom, simplify(atom, Formula::all_of(std::move(context))), is_shorter);
  }
  if (formula.kind() == Formula::Kind::disjunction)
    return !reduced_in(!formula, std::move(equations), std::move(context));
  if (formula.is_constant()) return formula;
  std::vector<Formula> parts = conjuncts_of(formula);
  std::vector<Formula*> by_length;
  by_length.reserve(parts.size());
  for (Formula& part : parts) by_length.push_back(&part);
  std::ranges::stable_sort(by_length, [](const Formula* a, const Formula* b) {
    return a->is_equation() != b->is_equation() ? a->is_equation() : is_shorter(*a, *b);
  });
  for (Formula* part : by_length) {
    *part = reduced_in(*part, equations, context);
    if (part->is_equation()) equations.push_back(part->polynomial());
    if (part->is_atom()) context.push_back(*part);
  }
  return Formula::all_of(std::move(parts));
}

}  // namespace

Formula reduced_by_equations(const Formula& formula, const Formula& assumption) {
  const auto is_symmetric = [](const Formula& atom) { return atom.relation() == mirrored(atom.relation()); };
  if (std::ranges::none_of(atoms_of(formula), is_symmetric)) return formula;
  std::vector<Formula> context = conjuncts_of(assumption);
  std::erase_if(context, std::not_fn(&Formula::is_atom));
  const auto reduce = [&] { return std::min(formula, reduced_in(formula, {}, context), is_shorter); };
  return within(tuned_work<"shorten.by_equations">(), reduce).value_or(formula);
}

Formula minimised_over_factors(const Formula& formula) {
  const auto minimise = [&] {
    FactorCache factors;
    TruthTable table;
    for (const Polynomial& p : polynomials_of(formula)) {
      for (const Factor& part : factors.of(p).factors) {
        if (std::ranges::count(table.polynomials, part.base) == 0) table.polynomials.push_back(part.base);
      }
      if (std::ssize(table.polynomials) > tuned_count<"shorten.most_factors">()) return formula;
    }
    std::vector<std::string> rows{""};
    for (std::size_t column = 0; column < table.polynomials.size(); ++column) {
      for (const std::string& row : std::exchange(rows, {})) {
        for (const Sign sign : all_signs) rows.push_back(row + static_cast<char>(sign));
      }
    }
    for (const std::string& row : rows) {
      const auto sign_of_base = [&](const Polynomial& base) {
        return static_cast<Sign>(row[std::ranges::find(table.polynomials, base) - table.polynomials.begin()]);
      };
      table.rows.push_back(
          {row, holds(formula, [&](const Polynomial& p) { return factors.of(p).sign(sign_of_base); })});
    }
    return std::min(formula, minimal_formula(table), is_shorter);
  };
  return formula.atom_count() < 2 ? formula : within(tuned_work<"shorten.over_factors">(), minimise).value_or(formula);
}

}  // namespace thom
