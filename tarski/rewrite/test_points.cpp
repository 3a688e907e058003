// Elimination by test points. A set of reals that is not empty reaches to minus infinity, or has a lower end at a
// root where some atom turns true (Loos and Weispfenning 1993; Košta 2016).
#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "tarski/rewrite/rule.hpp"
#include "tarski/rewrite/virtual_substitution.hpp"

namespace thom {
namespace {

struct TestPoint {
  Polynomial polynomial;  // of degree 1 or 2
  Sign slope;             // there; zero for a linear polynomial whose slope does not matter
  bool is_strict;         // the point lies just above the root
  Polynomial vanishing;   // the leading coefficient that it takes to be zero, if any
  friend auto operator<=>(const TestPoint&, const TestPoint&) = default;
};

Formula mirror_image(const Formula& formula, Variable x) {
  const Polynomial opposite = -Polynomial(x);
  return map_atoms(formula, [&](const Formula& atom) {
    return Formula::atom(atom.polynomial().substituted(x, opposite), atom.relation());
  });
}

class TestPoints {
 public:
  TestPoints(const Block& block, Formula body, Variable x) : block_(&block), body_(std::move(body)), x_(x) {}

  // Those of the mirror image, whose lower ends are the upper ends.
  TestPoints mirrored() const { return {*block_, mirror_image(body_, x_), x_}; }

  // From the atoms but one. Says whether all their factors have at most this degree.
  bool collect(long highest_degree, const Formula& skipped = {}) {
    for (const Formula& atom : atoms_of(body_)) {
      if (!atom.polynomial().contains(x_) || atom == skipped) continue;
      const std::vector<Factor>& factors = block_->simplifier.factorisation(atom.polynomial()).factors;
      const bool is_alone = factors.size() == 1 && factors.front().multiplicity == 1;
      const bool is_strict = !admits(atom.relation(), Sign::zero);
      const Relation strict_signs = atom.relation() & Relation::not_equal;
      const Relation slopes = is_alone && strict_signs != Relation::never ? strict_signs : Relation::not_equal;
      for (const Factor& factor : factors) {
        if (factor.base.degree(x_) > highest_degree) return false;
        add(factor.base, slopes, is_strict, {});
      }
      size_ += static_cast<double>(atom.polynomial().degree(x_) * atom.polynomial().term_count());
    }
    return true;
  }

  double cost() const {
    double cost = 0;
    for (const TestPoint& point : points_) {
      cost += (point.polynomial.degree(x_) == 2 ? 4 : 1) * (point.is_strict ? 1.5 : 1) *
              static_cast<double>(point.polynomial.total_degree());
    }
    return cost * size_;
  }

  Cases cases() const {
    Cases cases{at_infinity(body_, x_, Sign::negative)};
    for (const TestPoint& point : points_) {
      const std::vector<Polynomial> c = point.polynomial.coefficients(x_);
      const Relation signs = block_->signs_of(c.back());
      const RootExpression root =
          c.size() == 3 ? RootExpression::quadratic(c, point.slope, signs)
                        : RootExpression::linear(c, point.slope == Sign::zero ? signs : signs & only(point.slope));
      const Formula guard = root.guard() && Formula::atom(point.vanishing, Relation::equal);
      if (block_->simplifier(guard, block_->context).is_false()) continue;
      cases.push_back(guard && (point.is_strict ? just_above_root : at_root)(body_, x_, root));
    }
    return cases;
  }

 private:
  void add(const Polynomial& p, Relation slopes, bool is_strict, const Polynomial& vanishing) {
    if (!p.contains(x_)) return;
    const Polynomial lead = p.leading_coefficient(x_);
    const Relation signs = block_->signs_of(lead);
    if (p.degree(x_) == 2) {
      for (const Sign slope : {Sign::negative, Sign::positive}) {
        if (admits(slopes, slope)) points_.insert({p, slope, is_strict, {}});
      }
      if (admits(signs, Sign::zero)) add(p.reductum(x_), slopes, is_strict, lead);
    } else if ((slopes & signs) != Relation::never) {
      const bool any_slope = implies(signs & Relation::not_equal, slopes);
      points_.insert({p,
                      any_slope                  ? Sign::zero
                      : slopes == Relation::less ? Sign::negative
                                                 : Sign::positive,
                      is_strict, vanishing});
    }
  }

  const Block* block_;
  Formula body_;
  Variable x_;
  std::set<TestPoint> points_;
  double size_ = 0;
};

std::optional<Cases> by_cheapest_test_points(const Block& block, long highest_degree) {
  std::optional<TestPoints> best;
  for (const Variable x : block.exposed_variables()) {
    TestPoints from_below(block, block.body, x);
    if (!from_below.collect(highest_degree)) continue;
    TestPoints from_above = from_below.mirrored();
    if (!best || from_below.cost() < best->cost()) best = std::move(from_below);
    if (from_above.collect(highest_degree) && from_above.cost() < best->cost()) best = std::move(from_above);
  }
  return best ? std::optional(best->cases()) : std::nullopt;
}

}  // namespace

// exists x. F(x), where each atom in x that holds anywhere holds for all large x  ->  F(infinity)
std::optional<Cases> drop_unbounded_variable(const Block& block) {
  const std::vector<Formula> atoms = atoms_of(block.body);
  for (const Variable x : block.exposed_variables()) {
    for (const Sign side : {Sign::positive, Sign::negative}) {
      const auto holds_far_away = [&](const Formula& atom) {
        const Polynomial& p = atom.polynomial();
        if (!p.contains(x) || atom.relation() == Relation::not_equal) return true;
        if (atom.relation() == Relation::equal) return false;
        const Relation far =
            block.signs_of(p.leading_coefficient(x)) * only(p.degree(x) % 2 == 0 ? Sign::positive : side);
        return implies(far, atom.relation() & Relation::not_equal);
      };
      if (std::ranges::all_of(atoms, holds_far_away)) return Cases{at_infinity(block.body, x, side)};
    }
  }
  return std::nullopt;
}

// exists x. F(x), linear in x  ->  F(-infinity) or F(t1) or F(t2 + epsilon) or ...
std::optional<Cases> substitute_linear_test_points(const Block& block) { return by_cheapest_test_points(block, 1); }

// The same with the roots of quadratic factors.
std::optional<Cases> substitute_quadratic_test_points(const Block& block) { return by_cheapest_test_points(block, 2); }

// exists x. f(x) > 0 and G(x), where G is at most quadratic  ->  the same at the lower and upper ends of G, or where
// f' = 0. An interval of solutions that ends where G does not is a whole interval of f > 0, so Rolle's theorem applies.
std::optional<Cases> test_critical_points(const Block& block) {
  if (block.variables.size() != 1 || block.body.has_quantifier()) return std::nullopt;
  const Variable x = block.variables.front();
  const auto is_equation_in_x = [&](const Formula& part) {
    return part.is_equation() && part.polynomial().contains(x);
  };
  const Formula highest =
      std::ranges::max(atoms_of(block.body), {}, [&](const Formula& atom) { return atom.polynomial().degree(x); });
  if (highest.relation() == Relation::equal || std::ranges::any_of(conjuncts_of(block.body), is_equation_in_x))
    return std::nullopt;
  TestPoints from_below(block, block.body, x), from_above = from_below.mirrored();
  if (!from_below.collect(2, highest) || !from_above.collect(2, mirror_image(highest, x))) return std::nullopt;
  Cases cases = from_below.cases();
  std::ranges::copy(from_above.cases(), std::back_inserter(cases));
  for (const Factor& own : factor(highest.polynomial().derivative(x)).factors) {
    if (!own.base.contains(x)) continue;
    cases.push_back(block.simplifier(Formula::atom(own.base, Relation::equal) && block.body, block.context));
    // Without its equation, the case would match this rule again.
    if (occurs_free(x, cases.back()) && std::ranges::none_of(conjuncts_of(cases.back()), is_equation_in_x))
      return std::nullopt;
  }
  return cases;
}

}  // namespace thom
