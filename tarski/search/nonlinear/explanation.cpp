#include "tarski/search/nonlinear/explanation.hpp"

#include <algorithm>

#include "runtime/check.hpp"

namespace thom::search {
namespace {

class Explanation {
 public:
  Explanation(Valuation& valuation, Projector& projector)
      : valuation_(valuation), projector_(projector), x_(variable_at(valuation.size())) {}

  std::vector<Constraint> of_chain(std::span<const Exclusion> chain) && {
    const auto is_linear = [&](const Exclusion& link) { return has_degree_at_most(link.constraint, 1); };
    if (chain.size() == 1 && has_degree_at_most(chain.front().constraint, 2)) {
      refute_alone(chain.front().constraint);
    } else if (std::ranges::all_of(chain, is_linear)) {
      combine_bounds(chain);
    } else {
      for (std::size_t i = 0; i < chain.size(); ++i) {
        keep_roots(chain[i].constraint);
        if (i > 0) keep_order(chain[i - 1].constraint, chain[i].constraint);
      }
      describe_cell();
    }
    return std::move(conditions_);
  }

  std::vector<Constraint> of_equation(const Constraint& equation, std::span<const Constraint> others) && {
    if (others.empty() && has_degree_at_most(equation, 2)) {
      refute_alone(equation);
    } else if (has_degree_at_most(equation, 1) && !others.front().root) {
      substitute(equation, others.front());
    } else {
      // One resultant keeps the sign of a polynomial on all sections of the equation (McCallum 1999).
      keep_roots(equation);
      for (const Constraint& other : others) {
        if (other.root) keep_roots(other);
        keep_order(equation, other);
      }
      describe_cell();
    }
    return std::move(conditions_);
  }

 private:
  const Polynomial& polynomial(const Constraint& constraint) { return valuation_.polynomial(constraint.polynomial); }
  const std::vector<Polynomial>& coefficients(const Constraint& constraint) {
    return projector_.coefficients(polynomial(constraint));
  }

  // At the present values; 0 if it vanishes.
  std::size_t degree(const Constraint& constraint) {
    const std::vector<Polynomial>& rising = coefficients(constraint);
    std::size_t degree = rising.size() - 1;
    while (degree > 0 && valuation_.sign(rising[degree]) == Sign::zero) --degree;
    return degree;
  }

  bool has_degree_at_most(const Constraint& constraint, std::size_t limit) {
    return !constraint.root && degree(constraint) <= limit;
  }

  // Adds conditions on the factors of p that imply `p relation 0`, which holds at present.
  void assume(const Polynomial& p, Relation relation) {
    if (p.is_constant()) return;
    const Factorisation& factorisation = projector_.factorisation(p);
    const bool admits_zero = admits(relation, Sign::zero);
    const Factor* vanishing = nullptr;
    Sign rest = factorisation.constant.sign();
    std::vector<Constraint> conditions;
    for (const Factor& factor : factorisation.factors) {
      const Valuation::Id id = valuation_.intern(factor.base);
      const Sign sign = valuation_.sign(id);
      const bool is_odd = factor.multiplicity % 2 == 1;
      if (sign == Sign::zero) {
        THOM_CHECK(admits_zero);
        if (relation == Relation::equal || !is_odd || vanishing != nullptr) {
          conditions_.push_back({id, Relation::equal});
          return;
        }
        vanishing = &factor;
      } else if (is_odd && relation != Relation::not_equal) {
        rest = rest * sign;
        conditions.push_back({id, admits_zero ? only(sign) | Relation::equal : only(sign)});
      } else if (!admits_zero) {
        conditions.push_back({id, Relation::not_equal});
      }
    }
    THOM_CHECK(vanishing != nullptr || relation == Relation::not_equal || admits(relation, rest));
    if (vanishing != nullptr) conditions.push_back({valuation_.intern(vanishing->base), relation * only(rest)});
    conditions_.insert(conditions_.end(), conditions.begin(), conditions.end());
  }

  // The coefficients up to the present degree. The higher ones are assumed to vanish, and unless the degree is 0,
  // the leading one to keep its sign.
  std::span<const Polynomial> assume_degree(const Constraint& constraint) {
    const std::span<const Polynomial> all = coefficients(constraint);
    const std::size_t present = degree(constraint);
    for (const Polynomial& coefficient : all.subspan(present + 1)) assume(coefficient, Relation::equal);
    if (present > 0) assume(all[present], only(valuation_.sign(all[present])));
    return all.first(present + 1);
  }

  // A constant or a quadratic that is false on the whole line.
  void refute_alone(const Constraint& constraint) {
    const auto c = assume_degree(constraint);
    if (c.size() == 1) {
      assume(c[0], ~constraint.relation);
    } else {
      THOM_CHECK(c.size() == 3);
      assume(c[1] * c[1] - 4 * c[2] * c[0],
             admits(constraint.relation, Sign::zero) ? Relation::less : Relation::less_equal);
    }
  }

  // Fourier and Motzkin: each exclusion reaches the next.
  void combine_bounds(std::span<const Exclusion> chain) {
    auto left = assume_degree(chain.front().constraint);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const auto right = assume_degree(chain[i].constraint);
      const bool may_touch = chain[i - 1].stretch.to.is_after || !chain[i].stretch.from.is_after;
      const Relation overlap = may_touch ? Relation::greater_equal : Relation::greater;
      assume(right[0] * left[1] - left[0] * right[1],
             overlap * only(valuation_.sign(left[1]) * valuation_.sign(right[1])));
      left = right;
    }
  }

  void substitute(const Constraint& equation, const Constraint& other) {
    const auto c = assume_degree(equation);
    const Polynomial& q = polynomial(other);
    const Sign scale = q.degree(x_) % 2 == 0 ? Sign::positive : valuation_.sign(c[1]);
    assume(q.substituted(x_, -c[0], c[1]), ~other.relation * only(scale));
  }

  void keep_roots(const Constraint& constraint) {
    requirements_.add_delineability(
        polynomial(constraint), [&](const Polynomial& p) { return valuation_.sign(p); }, projector_);
  }

  void keep_order(const Constraint& a, const Constraint& b) {
    requirements_.add_resultant(polynomial(a), polynomial(b), projector_);
  }

  // A linear bound needs no root: its leading coefficient keeps its sign on the cell below.
  void add_bound(const IndexedRoot& bound, Relation side) {
    const Valuation::Id id = valuation_.intern(bound.polynomial);
    if (bound.polynomial.degree(bound.polynomial.main_variable()) == 1) {
      conditions_.push_back({id, side * only(valuation_.sign(projector_.coefficients(bound.polynomial).back()))});
    } else {
      conditions_.push_back({id, side, bound.index});
    }
  }

  void describe_cell() {
    while (const auto x = requirements_.highest_variable()) {
      Fibre& fibre = valuation_.fibre(index_of(*x));
      const CellInterval interval =
          interval_around(valuation_.value(index_of(*x)), requirements_.take(*x), fibre, projector_);
      if (interval.lower) add_bound(*interval.lower, interval.is_section ? Relation::equal : Relation::greater);
      if (interval.upper && !interval.is_section) add_bound(*interval.upper, Relation::less);
      if (index_of(*x) > 0) requirements_.merge(project_interval(interval, fibre, projector_));
    }
  }

  Valuation& valuation_;
  Projector& projector_;
  Variable x_;
  Requirements requirements_;
  std::vector<Constraint> conditions_;
};

}  // namespace

std::vector<Constraint> explain_chain(std::span<const Exclusion> chain, Valuation& valuation, Projector& projector) {
  return Explanation(valuation, projector).of_chain(chain);
}

std::vector<Constraint> explain_equation(const Constraint& equation, std::span<const Constraint> others,
                                         Valuation& valuation, Projector& projector) {
  return Explanation(valuation, projector).of_equation(equation, others);
}

}  // namespace thom::search
