#include "tarski/cad/equational_constraints.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "algebra/text.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;
using Equation = std::set<Polynomial>;  // one of these vanishes

Variable level_of(const Equation& equation) {
  Variable level{};
  for (const Polynomial& p : equation) level = std::max(level, p.main_variable());
  return level;
}

// An equation with factors of lower levels holds on whole fibres, where it is of no use.
std::tuple<bool, long, long> weight_of(const Equation& equation) {
  const Variable x = level_of(equation);
  std::tuple<bool, long, long> weight{};
  for (const Polynomial& p : equation) {
    std::get<0>(weight) |= !p.contains(x);
    std::get<1>(weight) += p.degree(x);
    std::get<2>(weight) += p.total_degree();
  }
  return weight;
}

class Finder {
 public:
  Finder(const OrderedProblem& problem, Projector& projector) : problem_(problem), projector_(projector) {}

  std::map<Variable, EquationalConstraint> run() {
    for (const OrderedProblem::Node& node : problem_.nodes()) {
      implied_.push_back({implied_by(node, false), implied_by(node, true)});
    }
    std::vector<Equation> equations = implied_[problem_.root()][1];
    for (std::size_t i = problem_.free_count(); i-- > 0;) equations = eliminated(variable_at(i), equations);
    return chosen_;
  }

 private:
  // Equations that hold wherever the node has this truth. Children come before their parents.
  std::vector<Equation> implied_by(const OrderedProblem::Node& node, bool truth) {
    charge(300);
    std::vector<Equation> equations;
    if (node.kind == Kind::atom) {
      if (node.relation != (truth ? Relation::equal : Relation::not_equal)) return {};
      equations.emplace_back();
      for (const auto& part : node.factors) equations.back().insert(problem_.polynomials()[part.first]);
    } else if (node.kind == (truth ? Kind::exists : Kind::forall)) {
      equations = eliminated(node.variable, implied_[node.children.front()][truth]);
    } else if (node.kind == (truth ? Kind::forall : Kind::exists)) {
      equations = implied_[node.children.front()][truth];
      std::erase_if(equations, [&](const Equation& equation) { return level_of(equation) == node.variable; });
    } else if (node.kind == (truth ? Kind::conjunction : Kind::disjunction)) {
      for (const auto child : node.children) std::ranges::copy(implied_[child][truth], std::back_inserter(equations));
    } else {
      equations.emplace_back();
      for (const auto child : node.children) {
        const std::vector<Equation>& own = implied_[child][truth];
        if (own.empty()) return {};
        const Equation& highest = *std::ranges::max_element(own, {}, level_of);
        equations.back().insert(highest.begin(), highest.end());
      }
    }
    return equations;
  }

  // Chooses the constraint for x, and returns the equations that remain for lower variables.
  std::vector<Equation> eliminated(Variable x, std::vector<Equation> equations) {
    const auto first_own =
        std::stable_partition(equations.begin(), equations.end(), [&](auto& e) { return level_of(e) != x; });
    std::vector<Equation> own(first_own, equations.end());
    equations.erase(first_own, equations.end());
    if (own.empty()) return equations;
    std::ranges::stable_sort(own, {}, weight_of);
    chosen_[x].assign(own.front().begin(), own.front().end());
    THOM_TRACE(cad, "level {}: equational constraint {}", index_of(x) + 1, chosen_[x]);
    for (const Equation& other : std::span(own).subspan(1)) {
      if (auto common = resultant_of(own.front(), other, x); common && !common->empty()) equations.push_back(*common);
    }
    return equations;
  }

  // An equation in lower variables that holds wherever both hold for some x. A shared factor leaves none.
  std::optional<Equation> resultant_of(const Equation& a, const Equation& b, Variable x) {
    Equation result;
    for (const Polynomial& p : a) {
      for (const Polynomial& q : b) {
        if (p == q && p.contains(x)) return std::nullopt;
        if (!p.contains(x) || !q.contains(x)) {
          result.insert(p.contains(x) ? q : p);
        } else {
          for (const Polynomial& part : projector_.resultant_factors(p, q)) result.insert(part);
        }
      }
    }
    return result;
  }

  const OrderedProblem& problem_;
  Projector& projector_;
  std::vector<std::array<std::vector<Equation>, 2>> implied_;  // by node and truth
  std::map<Variable, EquationalConstraint> chosen_;
};

}  // namespace

std::map<Variable, EquationalConstraint> equational_constraints(const OrderedProblem& problem, Projector& projector) {
  return Finder(problem, projector).run();
}

}  // namespace thom
