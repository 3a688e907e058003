#include "projection/operators.hpp"

#include <algorithm>

#include "projection/subresultants.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

bool is_nonzero_constant(const Polynomial& p) { return p.is_constant() && !p.is_zero(); }

class Closure {
 public:
  Closure(std::size_t variable_count, Projector& projector) : found_(variable_count), projector_(projector) {}

  void add_factors(const std::vector<Polynomial>& factors, bool needs_order) {
    charge(200 * static_cast<Work>(factors.size()));
    for (const Polynomial& p : factors) {
      THOM_CHECK(index_of(p.main_variable()) < found_.size());
      found_[index_of(p.main_variable())][p] |= needs_order;
    }
  }
  void add(const Polynomial& p, bool needs_order = false) { add_factors(projector_.factors(p), needs_order); }

  ProjectionLevel level(Variable x, const EquationalConstraint& constraint) {
    add_factors(constraint, false);
    ProjectionLevel result{{}, constraint};
    for (const auto& [p, needs_order] : found_[index_of(x)]) {
      result.factors.push_back({p, needs_order, std::ranges::find(constraint, p) != constraint.end()});
    }
    return result;
  }

  std::vector<Polynomial> factors_up_to(Variable x) const {
    std::vector<Polynomial> factors;
    for (const auto& level : std::span(found_).first(index_of(x) + 1)) {
      for (const auto& entry : level) factors.push_back(entry.first);
    }
    return factors;
  }

  // Collins 1975 takes the principal subresultant coefficients of all pairs of reducta; Hong 1990 showed that one
  // polynomial of each pair may stay whole.
  void collins_or_hong(const ProjectionLevel& level, Variable x, bool reduces_both) {
    std::vector<std::vector<Polynomial>> all_reducta;
    for (const ProjectionFactor& factor : level.factors) {
      std::vector<Polynomial> own = reducta(factor.polynomial, x);
      for (const Polynomial& p : own) {
        add(p.leading_coefficient(x));
        add_principal_coefficients(p, p.derivative(x), x);
        for (const std::vector<Polynomial>& earlier : all_reducta) {
          for (const Polynomial& q : std::span(earlier).first(reduces_both ? earlier.size() : 1)) {
            add_principal_coefficients(p, q, x);
          }
        }
      }
      all_reducta.push_back(std::move(own));
    }
  }

  // McCallum 1998, with his reductions for an equational constraint (1999, 2001).
  void mccallum(const ProjectionLevel& level) {
    const bool is_constrained = !level.constraint.empty();
    for (const auto& [p, needs_order, is_constraint] : level.factors) {
      if (is_constrained && !is_constraint && !needs_order) continue;
      add_degree_deciding_coefficients(p);
      add_discriminant(p);
    }
    add_resultants(level,
                   [&](const auto& a, const auto& b) { return !is_constrained || a.is_constraint || b.is_constraint; });
  }

  // Lazard 1994, proved by McCallum, Parusiński and Paunescu in 2019. Brown and McCallum (2020) showed that the
  // trailing coefficient is needed only where the polynomial can be nullified.
  // Over an open cell, where the leading coefficient has no zero, it cannot.
  void lazard(const ProjectionLevel& level, bool is_open) {
    for (const ProjectionFactor& factor : level.factors) {
      const std::vector<Polynomial>& coefficients = projector_.coefficients(factor.polynomial);
      add(coefficients.back());
      if (!is_open && may_be_nullified(factor.polynomial)) add(coefficients.front());
      add_discriminant(factor.polynomial);
    }
    add_resultants(level, [](const auto&, const auto&) { return true; });
  }

 private:
  static std::vector<Polynomial> reducta(Polynomial p, Variable x) {
    std::vector<Polynomial> result;
    for (; !p.is_zero(); p = p.reductum(x)) {
      result.push_back(p);
      if (p.leading_coefficient(x).is_constant()) break;
    }
    return result;
  }

  void add_principal_coefficients(const Polynomial& p, const Polynomial& q, Variable x) {
    if (!p.contains(x) || !q.contains(x)) return;
    for (const Polynomial& coefficient : principal_subresultant_coefficients(p, q, x)) add(coefficient);
  }

  // Coefficients in one variable have no common root, since p is irreducible.
  bool may_be_nullified(const Polynomial& p) {
    return p.variables().size() > 2 && std::ranges::none_of(projector_.coefficients(p), is_nonzero_constant);
  }

  // The leading coefficient suffices if p is never nullified (Brown 2001). Otherwise the next ones follow,
  // until those taken have only isolated common zeros.
  void add_degree_deciding_coefficients(const Polynomial& p) {
    const std::vector<Polynomial>& coefficients = projector_.coefficients(p);
    Polynomial common;
    for (std::size_t i = coefficients.size(); i-- > 0;) {
      add(coefficients[i]);
      if (!may_be_nullified(p)) return;
      if (p.variables().size() == 3 && is_nonzero_constant(common = gcd(common, coefficients[i]))) return;
    }
  }

  void add_discriminant(const Polynomial& p) {
    if (p.variables().size() > 1 && p.degree(p.main_variable()) > 1) {
      add_factors(projector_.discriminant_factors(p), true);
    }
  }

  template <class Wanted>
  void add_resultants(const ProjectionLevel& level, Wanted wanted) {
    for (std::size_t i = 0; i < level.factors.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const ProjectionFactor &a = level.factors[i], &b = level.factors[j];
        const bool is_constant = a.polynomial.variables().size() == 1 && b.polynomial.variables().size() == 1;
        if (!is_constant && wanted(a, b)) add_factors(projector_.resultant_factors(a.polynomial, b.polynomial), true);
      }
    }
  }

  std::vector<std::map<Polynomial, bool>> found_;
  Projector& projector_;
};

}  // namespace

Projection project(std::span<const Polynomial> polynomials, std::size_t variable_count, ProjectionOperator kind,
                   Projector& projector, const std::map<Variable, EquationalConstraint>& constraints,
                   std::size_t open_levels) {
  using enum ProjectionOperator;
  if (kind == automatic) kind = constraints.empty() ? lazard : mccallum;
  Projection projection{kind, std::vector<ProjectionLevel>(variable_count)};
  Closure closure(variable_count, projector);
  for (const Polynomial& p : polynomials) closure.add(p);
  for (std::size_t i = variable_count; i-- > 0;) {
    const Variable x = variable_at(i);
    const bool is_open = i < open_levels;
    if (i + 1 == open_levels) projection.borders = closure.factors_up_to(x);
    const bool is_constrained = kind == mccallum && !is_open && constraints.contains(x);
    const ProjectionLevel& level = projection.levels[i] =
        closure.level(x, is_constrained ? constraints.at(x) : EquationalConstraint());
    THOM_TRACE(projection, "level {}: {} factors, {} of a constraint", i + 1, level.factors.size(),
               level.constraint.size());
    if (i == 0) break;
    if (kind == lazard || is_open) {
      closure.lazard(level, is_open);
    } else if (kind == mccallum) {
      closure.mccallum(level);
    } else {
      closure.collins_or_hong(level, x, kind == collins);
    }
  }
  return projection;
}

}  // namespace thom
