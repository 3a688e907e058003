// Each shape comes down to whether a sum of Tarski queries is positive, once the cases of vanishing leading
// coefficients are told apart (González-Vega, "A combinatorial algorithm solving some quantifier elimination problems",
// 1998). Every function here gives a formula that need only be right where its context holds.
#include "tarski/rewrite/root_counting.hpp"

#include <algorithm>
#include <bit>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/tuning.hpp"
#include "tarski/rewrite/query_condition.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom {
namespace {

using Atoms = std::vector<Formula>;
using Branch = std::function<Formula(const Formula& context)>;
using PolynomialBranch = std::function<Formula(const Polynomial&, const Formula& context)>;

// These two work out the branch only if it is needed, and tell it the outcome of the test.
Formula and_then(const Formula& test, const Formula& context, const Branch& branch) {
  const Formula reduced = simplify(test, context);
  return reduced.is_false() ? reduced : reduced && branch(context && test);
}

Formula or_else(const Formula& test, const Formula& context, const Branch& branch) {
  const Formula reduced = simplify(test, context);
  return reduced.is_true() ? reduced : reduced || branch(context && !test);
}

// The branch gets p without the leading terms that vanish. Its leading coefficient is not zero, or it is free of x.
Formula by_degree(const Polynomial& p, Variable x, const Formula& context, const PolynomialBranch& branch) {
  if (!p.contains(x)) return branch(p, context);
  const Formula drops = comparison(p.leading_coefficient(x), Relation::equal);
  return and_then(!drops, context, [&](const Formula& known) { return branch(p, known); }) ||
         and_then(drops, context, [&](const Formula& known) { return by_degree(p.reductum(x), x, known, branch); });
}

// The same at the other end: the branch gets p divided by x as often as 0 is a root.
Formula by_order(const Polynomial& p, Variable x, const Formula& context, const PolynomialBranch& branch) {
  if (!p.contains(x)) return branch(p, context);
  const Polynomial last = p.coefficient(x, 0);
  const Formula vanishes = comparison(last, Relation::equal);
  return and_then(!vanishes, context, [&](const Formula& known) { return branch(p, known); }) ||
         and_then(vanishes, context, [&](const Formula& known) {
           return by_order(exact_quotient(p - last, Polynomial(x)), x, known, branch);
         });
}

// For sums to which no root adds a negative amount.
std::optional<bool> some_root_counts(long sum) { return sum < 0 ? std::nullopt : std::optional(sum > 0); }

// A root of p, whose leading coefficient is not zero, satisfies the atoms. With s the sign of g at a root, s^2 + s is
// positive if g > 0 and zero otherwise; 1 + s does the same for g >= 0, s^2 for g != 0 and 1 - s^2 for g = 0.
Formula has_root_with(const Polynomial& p, Variable x, const Atoms& sides, const Formula& context) {
  if (sides.empty() && p.degree(x) % 2 == 1) return Formula::constant(true);
  std::vector<WeightedQuery> queries{{1}};
  for (const Formula& side : sides) {
    Polynomial g = side.polynomial();
    Relation relation = side.relation();
    // At finitely many points, g > 0 is g - infinitesimal >= 0, which halves the degree of the queries.
    if (is_one_sign(relation) && relation != Relation::equal &&
        g.term_count() > tuned_count<"rewrite.most_terms_squared">()) {
      THOM_CHECK(!p.contains(infinitesimal));
      g += Polynomial(infinitesimal) * (relation == Relation::less ? 1 : -1);
      relation = relation | Relation::equal;
    }
    std::vector<WeightedQuery> parts{{admits(relation, Sign::zero) ? 1 : g * g}};
    if (relation == Relation::equal) parts.push_back({g * g, -1});
    if (relation != mirrored(relation)) parts.push_back({g, admits(relation, Sign::positive) ? 1 : -1});
    std::vector<WeightedQuery> products;
    for (const WeightedQuery& part : parts) {
      for (const WeightedQuery& query : queries) products.push_back({query.q * part.q, query.weight * part.weight});
    }
    queries = std::move(products);
  }
  return condition_on_queries(p, x, queries, true, some_root_counts, context);
}

// Neither the leading nor the last coefficient of p is zero.
Formula has_positive_root(const Polynomial& p, Variable x, const Formula& context) {
  return has_root_with(p, x, {Formula::atom(Polynomial(x), Relation::greater_equal)}, context);
}

// exists x. p <= 0
Formula not_positive_on_line(const Polynomial& p, Variable x, const Formula& context) {
  if (!p.contains(x)) return comparison(p, Relation::less_equal);
  const Polynomial lead = p.leading_coefficient(x);
  const Relation suffices = p.degree(x) % 2 == 1 ? Relation::not_equal : Relation::less;
  return or_else(comparison(lead, suffices), context, [&](const Formula& outer) {
    return and_then(comparison(lead, ~suffices & Relation::greater), outer,
                    [&](const Formula& known) { return has_root_with(p, x, {}, known); }) ||
           and_then(comparison(lead, Relation::equal), outer,
                    [&](const Formula& known) { return not_positive_on_line(p.reductum(x), x, known); });
  });
}

// exists x > 0. p <= 0
Formula not_positive_on_positive_axis(const Polynomial& p, Variable x, const Formula& context) {
  if (!p.contains(x)) return comparison(p, Relation::less_equal);
  const Polynomial lead = p.leading_coefficient(x), last = p.coefficient(x, 0);
  const auto with_positive_lead = [&](const Formula& outer) {
    return and_then(comparison(last, Relation::greater), outer,
                    [&](const Formula& known) { return has_positive_root(p, x, known); }) ||
           and_then(comparison(last, Relation::equal), outer, [&](const Formula& known) {
             return not_positive_on_positive_axis(exact_quotient(p - last, Polynomial(x)), x, known);
           });
  };
  return or_else(
      comparison(lead, Relation::less) || comparison(last, Relation::less), context, [&](const Formula& outer) {
        return and_then(comparison(lead, Relation::greater), outer, with_positive_lead) ||
               and_then(comparison(lead, Relation::equal), outer,
                        [&](const Formula& known) { return not_positive_on_positive_axis(p.reductum(x), x, known); });
      });
}

// The atom, an equation or an inequality, holds somewhere in the interval.
Formula holds_in(const Formula& atom, Variable x, const OpenInterval& interval, const Formula& context) {
  if (atom.relation() == Relation::equal) {
    return by_degree(on_positive_axis(atom.polynomial(), x, interval), x, context,
                     [&](const Polynomial& p, const Formula& outer) {
                       return by_order(p, x, outer, [&](const Polynomial& q, const Formula& known) {
                         return q.contains(x) ? has_positive_root(q, x, known) : Formula::atom(q, Relation::equal);
                       });
                     });
  }
  // Some value is negative if and only if some value is at most minus an infinitesimal.
  Polynomial p = admits(atom.relation(), Sign::negative) ? atom.polynomial() : -atom.polynomial();
  if (!admits(atom.relation(), Sign::zero)) p += Polynomial(infinitesimal);
  if (interval.is_whole_line()) return not_positive_on_line(p, x, context);
  return not_positive_on_positive_axis(on_positive_axis(p, x, interval), x, context);
}

Formula all_hold_at(const Atoms& atoms, Variable x, const OpenInterval::End& point) {
  std::vector<Formula> parts;
  for (const Formula& atom : atoms) {
    parts.push_back(comparison(atom.polynomial().substituted(x, point.numerator, point.denominator), atom.relation()));
  }
  return Formula::all_of(std::move(parts));
}

// A conjunction as an interval and the atoms that are not its bounds.
struct BoundedAtoms {
  BoundedAtoms(const Atoms& atoms, Variable x, const Formula& context) {
    for (const Formula& atom : atoms) {
      if (!take_bound(atom, x, context)) others.push_back(atom);
    }
  }

  bool take_bound(const Formula& atom, Variable x, const Formula& context) {
    const Polynomial& p = atom.polynomial();
    if (p.degree(x) != 1 || atom.relation() == mirrored(atom.relation())) return false;
    for (const Sign slope : {Sign::positive, Sign::negative}) {
      if (!simplify(Formula::atom(p.coefficient(x, 1), only(slope)), context).is_true()) continue;
      std::optional<OpenInterval::End>& end = admits(atom.relation(), slope) ? interval.lower : interval.upper;
      if (end) return false;
      end = {-to_int(slope) * p.coefficient(x, 0), to_int(slope) * p.coefficient(x, 1)};
      if (admits(atom.relation(), Sign::zero)) closed_ends.push_back(*end);
      return true;
    }
    return false;
  }

  OpenInterval interval;
  std::vector<OpenInterval::End> closed_ends;
  Atoms others;
};

Formula at_an_end_or_inside(const Atoms& atoms, const BoundedAtoms& bounded, Variable x, const Formula& context) {
  Formula at_an_end = Formula::constant(false);
  for (const OpenInterval::End& end : bounded.closed_ends) at_an_end = at_an_end || all_hold_at(atoms, x, end);
  return or_else(at_an_end, context, [&](const Formula& outer) {
    return and_then(Formula::atom(bounded.interval.length(), Relation::greater), outer, [&](const Formula& known) {
      return bounded.others.empty() ? Formula::constant(true) : holds_in(bounded.others[0], x, bounded.interval, known);
    });
  });
}

// A root of p satisfies the atoms. Where p vanishes for all x, the last branch decides.
Formula some_root_with(const Polynomial& p, Variable x, const Atoms& sides, const Formula& context,
                       const Branch& if_zero) {
  return by_degree(p, x, context, [&](const Polynomial& q, const Formula& known) {
    return q.contains(x) ? has_root_with(q, x, sides, known)
                         : and_then(Formula::atom(q, Relation::equal), known, if_zero);
  });
}

Atoms all_but(Atoms atoms, const Formula& atom) {
  std::erase(atoms, atom);
  return atoms;
}

// Any conjunction, at a high price. A part of the solution set is unbounded, or ends in the root of a weak atom, or
// lies between two roots of the product of the strict atoms and so holds a root of its derivative.
Formula holds_at_a_test_point(const Atoms& atoms, Variable x, const Formula& context) {
  const Branch never = [](const Formula&) { return Formula::constant(false); };
  const Polynomial small(infinitesimal);
  Formula found = all_hold_at(atoms, x, {1, small}) || all_hold_at(atoms, x, {-1, small});
  Polynomial strict_product = 1;
  for (const Formula& atom : atoms) {
    if (admits(atom.relation(), Sign::zero)) {
      found = found || some_root_with(atom.polynomial(), x, all_but(atoms, atom), context, never);
    } else {
      strict_product *= atom.polynomial();
    }
  }
  return found || some_root_with(strict_product.derivative(x), x, atoms, context, never);
}

std::optional<Formula> eliminate_from_atoms(const Atoms& atoms, Variable x, const Formula& context) {
  const BoundedAtoms bounded(atoms, x, context);
  if (bounded.others.empty()) return at_an_end_or_inside(atoms, bounded, x, context);
  if (bounded.others.size() == 1) {
    const Relation relation = bounded.others[0].relation();
    const bool is_bounded_equation = relation == Relation::equal && !bounded.interval.is_whole_line();
    if (relation != mirrored(relation) || is_bounded_equation) return at_an_end_or_inside(atoms, bounded, x, context);
  }
  const Formula equation = std::ranges::min(atoms, {}, [&](const Formula& atom) {
    return std::pair(atom.relation() != Relation::equal, atom.polynomial().degree(x));
  });
  if (equation.relation() != Relation::equal || std::ssize(atoms) > 1 + tuned_count<"rewrite.most_side_conditions">())
    return std::nullopt;
  const Atoms sides = all_but(atoms, equation);
  return some_root_with(equation.polynomial(), x, sides, context, [&](const Formula& known) {
    const std::optional<Formula> rest = eliminate_from_atoms(sides, x, known);
    return rest ? *rest : holds_at_a_test_point(sides, x, known);
  });
}

// The conjuncts with x, if they are atoms, and the others.
std::optional<std::pair<Atoms, Formula>> atoms_with(Variable x, const Formula& body) {
  Atoms atoms;
  std::vector<Formula> others;
  for (const Formula& part : conjuncts_of(body)) {
    const bool contains_x = occurs_free(x, part);
    if (part.has_quantifier() || (contains_x && !part.is_atom())) return std::nullopt;
    (contains_x ? atoms : others).push_back(part);
  }
  return std::pair(std::move(atoms), Formula::all_of(std::move(others)));
}

// Where p does not vanish for all x, and the Tarski query of q over its roots in the interval has a wanted value.
Formula where_query_is_wanted(const std::function<bool(long)>& is_wanted, const Polynomial& p, const Polynomial& q,
                              Variable x, const OpenInterval& interval, const Formula& context) {
  std::vector<WeightedQuery> queries{{on_positive_axis(q, x, interval)}};
  if (!interval.is_whole_line()) queries.push_back({queries[0].q * Polynomial(x)});
  const long repeats = std::ssize(queries);  // how often the sum counts a root in the interval
  const SumVerdict verdict = [&](long sum) {
    return sum % repeats != 0 ? std::nullopt : std::optional(is_wanted(sum / repeats));
  };
  const PolynomialBranch count = [&](const Polynomial& part, const Formula& known) {
    if (part.contains(x)) return condition_on_queries(part, x, queries, q == 1, verdict, known);
    return Formula::constant(is_wanted(0)) && Formula::atom(part, Relation::not_equal);
  };
  const PolynomialBranch count_positive = [&](const Polynomial& part, const Formula& known) {
    return by_order(part, x, known, count);
  };
  return by_degree(on_positive_axis(p, x, interval), x, context, interval.is_whole_line() ? count : count_positive);
}

}  // namespace

std::optional<Formula> eliminate_by_root_counting(Variable x, const Formula& body, const Formula& context) {
  const auto split = atoms_with(x, body);
  if (!split) return std::nullopt;
  const auto& [atoms, outside] = *split;
  const std::optional<Formula> inside = eliminate_from_atoms(atoms, x, context && outside);
  if (!inside) return std::nullopt;
  return simplify(outside && *inside, context);
}

Formula where_tarski_query_is(long value, const Polynomial& p, const Polynomial& q, Variable x,
                              const OpenInterval& interval, const Formula& context) {
  return simplify(where_query_is_wanted([&](long query) { return query == value; }, p, q, x, interval, context),
                  context);
}

// The roots at closed ends are counted apart from those inside.
std::optional<Formula> has_at_least_roots(long count, Variable x, const Formula& body, const Formula& context) {
  const auto split = atoms_with(x, body);
  if (!split) return std::nullopt;
  const Atoms& atoms = split->first;
  const Formula& outside = split->second;
  const BoundedAtoms bounded(atoms, x, context && outside);
  if (count < 1 || bounded.others.size() != 1 || !bounded.others[0].is_equation()) return std::nullopt;
  const Polynomial& p = bounded.others[0].polynomial();
  const Formula is_wide = Formula::atom(bounded.interval.length(), Relation::greater);
  std::vector<Formula> cases{is_wide && vanishes_for_all(x, p)};
  for (unsigned chosen = 0; chosen < 1U << bounded.closed_ends.size(); ++chosen) {
    const long inside = count - std::popcount(chosen);
    Formula at_ends = count == 1 && chosen != 0 ? Formula() : is_wide;
    for (std::size_t i = 0; i < bounded.closed_ends.size(); ++i) {
      if ((chosen >> i & 1U) != 0) at_ends = at_ends && all_hold_at(atoms, x, bounded.closed_ends[i]);
    }
    cases.push_back(and_then(at_ends, context && outside, [&](const Formula& known) {
      const auto is_enough = [&](long roots) { return roots >= inside; };
      return inside <= 0 ? Formula() : where_query_is_wanted(is_enough, p, 1, x, bounded.interval, known);
    }));
  }
  return simplify(outside && Formula::any_of(std::move(cases)), context);
}

}  // namespace thom
