#include "tarski/block/finite_projection.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "algebra/factor.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "tarski/search/nonlinear/finite_system.hpp"

namespace thom {
namespace {

// The body of the formula as one existential block, if its quantifiers lie under conjunctions alone.
std::optional<Formula> existential_body(const Formula& formula) {
  Variable fresh = first_unused_variable(formula);
  std::vector<Formula> pending{formula}, body;
  while (!pending.empty()) {
    const std::vector<Formula> conjuncts = conjuncts_of(pending.back());
    pending.pop_back();
    for (const Formula& conjunct : conjuncts) {
      if (conjunct.kind() == Formula::Kind::exists) {
        pending.push_back(opened(conjunct, fresh).body);
      } else if (conjunct.has_quantifier()) {
        return std::nullopt;
      } else {
        body.push_back(conjunct);
      }
    }
  }
  return Formula::all_of(std::move(body));
}

// Describes sets of real roots of one variable's eliminant.
class EliminantRoots {
 public:
  EliminantRoots(const RealSolutions& solutions, Variable x) : x_(x), roots_(solutions.eliminant_roots(x)) {
    std::size_t placed = 0;
    for (const Factor& part : factor(solutions.eliminant(x)).factors) {
      std::vector<std::size_t>& own = factors_.emplace_back(part.base, std::vector<std::size_t>()).second;
      for (std::size_t i = 0; i < roots_.size(); ++i) {
        if (is_root(roots_[i], part.base)) own.push_back(i);
      }
      placed += own.size();
    }
    THOM_CHECK(placed == roots_.size());
  }

  // Each factor is zero at its chosen roots, which come in runs with a bound towards each other root beside them.
  Formula one_of(const std::set<std::size_t>& chosen) const {
    std::vector<Formula> cases;
    for (const auto& [base, own] : factors_) {
      const auto cut_before = [&, &own = own](std::size_t i, Relation side) {
        if (i == 0 || i == own.size()) return Formula();
        return Formula::atom(offset(x_, simple_rational_between(&roots_[own[i - 1]], &roots_[own[i]])), side);
      };
      std::vector<Formula> runs;
      for (std::size_t first = 0, end = 0; first < own.size(); first = ++end) {
        while (end < own.size() && chosen.contains(own[end])) ++end;
        if (end > first) runs.push_back(cut_before(first, Relation::greater) && cut_before(end, Relation::less));
      }
      cases.push_back(Formula::atom(base, Relation::equal) && Formula::any_of(std::move(runs)));
    }
    return Formula::any_of(std::move(cases));
  }

 private:
  // The interval of a root holds no other root of the eliminant, and an irreducible polynomial that is not linear is
  // not zero at its ends.
  bool is_root(const Real& value, const Polynomial& irreducible) const {
    if (irreducible.total_degree() == 1) {
      return compare(value, Rational(-irreducible.constant_term(), irreducible.leading_integer())) == 0;
    }
    const auto sign_at_end = [&](const Rational& end) {
      return irreducible.specialised(x_, end).constant_term().sign();
    };
    return sign_at_end(value.lower()) != sign_at_end(value.upper());
  }

  Variable x_;
  std::vector<Real> roots_;
  std::vector<std::pair<Polynomial, std::vector<std::size_t>>> factors_;  // each with its roots
};

using RootIndices = std::vector<std::size_t>;  // a point, by its root for each variable

// The points rise, and agree before this variable. Values with the same points above them are named together.
Formula one_of_points(std::span<const RootIndices> points, std::span<const EliminantRoots> variables,
                      std::size_t level) {
  if (level == variables.size()) return Formula::constant(!points.empty());
  std::vector<std::pair<Formula, std::set<std::size_t>>> groups;
  while (!points.empty()) {
    const std::size_t value = points.front()[level];
    const auto count = std::ranges::count(points, value, [&](const RootIndices& point) { return point[level]; });
    const Formula above = one_of_points(points.first(count), variables, level + 1);
    const auto group = std::ranges::find_if(groups, [&](const auto& known) { return known.first == above; });
    (group == groups.end() ? groups.emplace_back(above, std::set<std::size_t>()) : *group).second.insert(value);
    points = points.subspan(count);
  }
  std::vector<Formula> cases;
  cases.reserve(groups.size());
  for (const auto& [above, values] : groups) cases.push_back(variables[level].one_of(values) && above);
  return Formula::any_of(std::move(cases));
}

std::optional<Formula> project_solutions(const Formula& formula) {
  const std::optional<Formula> body = existential_body(formula);
  if (!body) return std::nullopt;
  const std::vector<Variable> free = free_variables(formula);
  const auto candidates = search::finite_candidates(*body, free.empty() ? std::nullopt : std::optional(free.front()));
  if (candidates && candidates->kept.empty()) return Formula::constant(false);
  if (!candidates || !candidates->are_models) return std::nullopt;
  std::vector<EliminantRoots> variables;
  std::vector<RootIndices> points(candidates->kept.size());
  for (const Variable x : free) {
    variables.emplace_back(candidates->solutions, x);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i].push_back(candidates->solutions.root_index(candidates->kept[i], x));
    }
  }
  std::ranges::sort(points);
  return one_of_points(points, variables, 0);
}

}  // namespace

bool may_be_finite_projection(const Formula& formula) {
  return std::ranges::any_of(std::array{formula, !formula}, [](const Formula& side) {
    const std::optional<Formula> body = existential_body(side);
    return body && search::may_be_finite_system(*body);
  });
}

std::optional<Formula> eliminate_by_finite_projection(const Formula& formula) {
  if (std::optional<Formula> answer = project_solutions(formula)) return answer;
  const std::optional<Formula> negation = project_solutions(!formula);
  return negation ? std::optional(!*negation) : std::nullopt;
}

}  // namespace thom
