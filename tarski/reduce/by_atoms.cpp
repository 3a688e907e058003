#include "tarski/reduce/by_atoms.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/reduce/cylindrical.hpp"
#include "tarski/reduce/root_forms.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom {
namespace {

class AtomSolver {
 public:
  AtomSolver(const std::vector<Variable>& unknowns, const Formula& context) : unknowns_(unknowns) {
    std::vector<Formula> parts = conjuncts_of(context);
    std::erase_if(parts, [&](const Formula& part) { return level_of(part) > 0; });
    assumption_ = Formula::all_of(std::move(parts));
  }

  SolvedForm solved(const Formula& formula, const Formula& context) {
    if (level_of(formula) == 0) return SolvedForm::where(formula);
    if (formula.is_atom()) return solved_atom(formula, context);
    const bool is_conjunction = formula.kind() == Formula::Kind::conjunction;
    std::vector<Formula> operands = is_conjunction ? conjuncts_of(formula) : disjuncts_of(formula);
    std::ranges::stable_sort(operands, {}, [&](const Formula& operand) { return level_of(operand); });
    std::vector<SolvedForm> parts;
    Formula known = context;
    for (const Formula& operand : operands) {
      parts.push_back(solved(operand, known));
      if (is_conjunction && (operand.is_atom() || level_of(operand) == 0)) known = known && operand;
    }
    return is_conjunction ? SolvedForm::all_of(std::move(parts)) : SolvedForm::any_of(std::move(parts));
  }

 private:
  using Branch = std::function<SolvedForm(const Formula& context)>;

  // The place of its last unknown, from 1.
  std::size_t level_of(const Formula& formula) const {
    std::size_t level = unknowns_.size();
    while (level > 0 && !occurs_free(unknowns_[level - 1], formula)) --level;
    return level;
  }

  static bool is_impossible(const Formula& formula) {
    return within(tuned_work<"reduce.empty_case">(), [&] { return is_satisfiable(formula); }) == false;
  }

  SolvedForm in_case(const Formula& test, const Formula& context, const Branch& branch) {
    const Formula simple = simplify(test, context);
    if (simple.is_false() || (!simple.is_true() && is_impossible(context && simple))) return never();
    if (simple.is_true() || is_impossible(context && !simple)) return branch(context);
    return SolvedForm::all_of({solved(simple, context), branch(context && test)});
  }

  static SolvedForm never() { return SolvedForm::where(Formula::constant(false)); }

  SolvedForm solved_comparison(const Polynomial& p, Relation relation, const Formula& context) {
    return solved(simplify(Formula::atom(p, relation), context), context);
  }

  SolvedForm solved_atom(const Formula& atom, const Formula& context) {
    const Variable x = unknowns_[level_of(atom) - 1];
    const Polynomial& p = atom.polynomial();
    const Factorisation parts = factor(p);
    if (parts.factors.size() > 1 || parts.factors[0].multiplicity > 1) return solved_product(atom, parts, x, context);
    if (p.degree(x) > 2) {
      auto known = by_cells_.find(atom);
      if (known == by_cells_.end()) known = by_cells_.emplace(atom, solve_by_cells(atom, unknowns_, assumption_)).first;
      return known->second;
    }
    const std::vector<Polynomial> c = p.coefficients(x);
    const Relation relation = atom.relation();
    const auto with_lead = [&](Relation lead) {
      const Relation oriented = lead == Relation::less ? mirrored(relation) : relation;
      return in_case(Formula::atom(c.back(), lead), context, [&](const Formula& known) {
        if (lead == Relation::equal) return solved_comparison(p.reductum(x), relation, known);
        if (c.size() == 2) return SolvedForm::compared(x, oriented, ExplicitTerm::quotient(-c[0], c[1]));
        return solved_quadratic(QuadraticRoots(c), x, oriented,
                                lead == Relation::less ? Sign::negative : Sign::positive, known);
      });
    };
    if (relation == mirrored(relation))
      return SolvedForm::any_of({with_lead(Relation::equal), with_lead(Relation::not_equal)});
    return SolvedForm::any_of({with_lead(Relation::less), with_lead(Relation::equal), with_lead(Relation::greater)});
  }

  // By cases on the sign of one factor, which is free of x if there is such a one.
  SolvedForm solved_product(const Formula& atom, const Factorisation& parts, Variable x, const Formula& context) {
    const Factor part = std::ranges::min(parts.factors, {}, [&](const Factor& own) { return own.base.degree(x); });
    const Polynomial rest = exact_quotient(atom.polynomial(), pow(part.base, part.multiplicity));
    const Relation relation = atom.relation();
    const Formula is_zero =
        Formula::atom(part.base, Relation::equal) && Formula::constant(admits(relation, Sign::zero));
    if (part.multiplicity % 2 == 0 || relation == mirrored(relation)) {
      const Formula own = Formula::atom(rest, relation);
      return solved(is_zero.is_false() ? Formula::atom(part.base, Relation::not_equal) && own : is_zero || own,
                    context);
    }
    std::vector<SolvedForm> cases{solved(is_zero, context)};
    for (const Relation side : {Relation::less, Relation::greater}) {
      cases.push_back(in_case(Formula::atom(part.base, side), context, [&](const Formula& known) {
        return solved(Formula::atom(rest, side == Relation::less ? mirrored(relation) : relation), known);
      }));
    }
    return SolvedForm::any_of(std::move(cases));
  }

  // The relation is that of the monic polynomial. The sign of the leading coefficient matters for inequalities only.
  SolvedForm solved_quadratic(const QuadraticRoots& roots, Variable x, Relation relation, Sign lead,
                              const Formula& context) {
    const bool holds_outside = admits(relation, Sign::positive), holds_at_roots = admits(relation, Sign::zero);
    const auto with_roots = [&](Sign larger) {
      const auto side = [&](Sign which, Relation outwards) {
        const Relation own = relation == mirrored(relation) ? relation
                             : which == Sign::positive      ? outwards
                                                            : mirrored(outwards);
        return SolvedForm::compared(x, own, roots.root(which * larger));
      };
      std::vector<SolvedForm> both{side(Sign::negative, relation), side(Sign::positive, relation)};
      const bool is_union = relation == Relation::equal || (holds_outside && relation != Relation::not_equal);
      return is_union ? SolvedForm::any_of(std::move(both)) : SolvedForm::all_of(std::move(both));
    };
    const SolvedForm real =
        in_case(Formula::atom(roots.inner, Relation::greater_equal), context, [&](const Formula& known) {
          if (relation == mirrored(relation)) return with_roots(Sign::positive);
          const Formula is_upright = Formula::atom(roots.outer, Relation::greater_equal);
          return SolvedForm::any_of({in_case(is_upright, known, [&](const Formula&) { return with_roots(lead); }),
                                     in_case(!is_upright, known, [&](const Formula&) { return with_roots(-lead); })});
        });
    // The square root is undefined, but where its factor is zero there is a double root all the same.
    const Formula is_double = Formula::atom(roots.outer, Relation::equal);
    const Formula is_imaginary = Formula::atom(roots.inner, Relation::less);
    const auto always = [](const Formula&) { return SolvedForm(); };
    const auto by_vertex = [&](const Formula&) {
      return SolvedForm::compared(x, holds_at_roots ? Relation::equal : Relation::not_equal, roots.vertex());
    };
    if (holds_outside == holds_at_roots) {
      return SolvedForm::any_of({holds_outside ? in_case(is_imaginary, context, always) : never(), real});
    }
    return SolvedForm::any_of({holds_outside ? in_case(is_imaginary && !is_double, context, always) : never(),
                               in_case(is_imaginary && is_double, context, by_vertex), real});
  }

  const std::vector<Variable>& unknowns_;
  Formula assumption_;
  std::unordered_map<Formula, SolvedForm> by_cells_;
};

}  // namespace

SolvedForm solve_by_atoms(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& context) {
  return AtomSolver(unknowns, context).solved(formula, context);
}

}  // namespace thom
