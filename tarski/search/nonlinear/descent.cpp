#include "tarski/search/nonlinear/descent.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <random>
#include <unordered_map>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/nonlinear/mcsat.hpp"

namespace thom::search {
namespace {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void add_multiple(Vector& target, double factor, const Vector& source) {
  for (std::size_t i = 0; i < target.size(); ++i) target[i] += factor * source[i];
}

// The square of how far an atom is from holding with a margin; summed over a conjunction, and least of a disjunction.
class Violation {
 public:
  Violation(const Formula& formula, const std::vector<Variable>& variables) : variables_(variables) { add(formula); }

  double evaluate(const Vector& point, double margin, Vector& gradient) {
    charge(cost_);
    for (Node& node : nodes_) {
      node.weight = 0;
      if (node.kind == Formula::Kind::atom) {
        node.excess = excess(node, point, margin);
        node.value = node.excess * node.excess;
      } else if (node.kind == Formula::Kind::disjunction) {
        node.value = nodes_[best_operand(node)].value;
      } else {
        node.value = 0;
        for (const std::size_t operand : node.operands) node.value += nodes_[operand].value;
      }
    }
    gradient.assign(point.size(), 0);
    nodes_.back().weight = 1;
    for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
      if (node->weight != 0 && node->value != 0) pass_down(*node, point, gradient);
    }
    return nodes_.back().value;
  }

 private:
  struct Monomial {
    double coefficient;
    std::vector<std::size_t> factors;  // with repetition
  };
  struct Node {
    Formula::Kind kind;
    std::vector<std::size_t> operands;
    std::vector<Monomial> terms;
    Relation relation = Relation::always;
    double excess = 0, value = 0, weight = 0;
  };

  std::size_t add(const Formula& formula) {
    if (const auto known = indices_.find(formula); known != indices_.end()) return known->second;
    Node node{formula.kind()};
    if (formula.is_atom()) {
      node.relation = formula.relation();
      node.terms = scaled_terms(formula.polynomial());
    } else if (formula.is_junction()) {
      for (const Formula& operand : formula.operands()) node.operands.push_back(add(operand));
    }
    cost_ += 15;
    nodes_.push_back(std::move(node));
    return indices_[formula] = nodes_.size() - 1;
  }

  // The largest coefficient of a variable term becomes 1.
  std::vector<Monomial> scaled_terms(const Polynomial& p) {
    const std::vector<Term> terms = p.terms();
    Integer scale = 1;
    for (const Term& term : terms) {
      if (!term.powers.empty()) scale = std::max(scale, abs(term.coefficient));
    }
    std::vector<Monomial> monomials;
    for (const Term& term : terms) {
      Monomial monomial{Rational(term.coefficient, scale).to_double(), {}};
      for (const Power& power : term.powers) {
        charge(10 * power.exponent);
        const std::size_t index = std::ranges::lower_bound(variables_, power.variable) - variables_.begin();
        monomial.factors.insert(monomial.factors.end(), power.exponent, index);
      }
      cost_ += 2 + 2 * static_cast<Work>(monomial.factors.size());
      monomials.push_back(std::move(monomial));
    }
    return monomials;
  }

  static double excess(const Node& atom, const Vector& point, double margin) {
    double value = 0;
    for (const Monomial& term : atom.terms) {
      double product = term.coefficient;
      for (const std::size_t factor : term.factors) product *= point[factor];
      value += product;
    }
    if (atom.relation == Relation::equal) return value;
    const bool wants_positive =
        atom.relation == Relation::not_equal ? value >= 0 : admits(atom.relation, Sign::positive);
    return wants_positive ? std::min(value - margin, 0.0) : std::max(value + margin, 0.0);
  }

  std::size_t best_operand(const Node& node) const {
    return *std::ranges::min_element(node.operands, {}, [&](std::size_t operand) { return nodes_[operand].value; });
  }

  void pass_down(const Node& node, const Vector& point, Vector& gradient) {
    if (node.kind == Formula::Kind::disjunction) {
      nodes_[best_operand(node)].weight += node.weight;
      return;
    }
    for (const std::size_t operand : node.operands) nodes_[operand].weight += node.weight;
    for (const Monomial& term : node.terms) {
      prefixes_.assign(1, 2 * node.weight * node.excess * term.coefficient);
      for (const std::size_t factor : term.factors) prefixes_.push_back(prefixes_.back() * point[factor]);
      double suffix = 1;
      for (std::size_t i = term.factors.size(); i-- > 0;) {
        gradient[term.factors[i]] += prefixes_[i] * suffix;
        suffix *= point[term.factors[i]];
      }
    }
  }

  const std::vector<Variable>& variables_;
  std::vector<Node> nodes_;  // each after its operands
  std::unordered_map<Formula, std::size_t> indices_;
  Vector prefixes_;
  Work cost_ = 100;
};

// The quasi-Newton step of limited-memory BFGS.
class Curvature {
 public:
  void remember(Vector step, Vector change) {
    const std::size_t memory = tuned_count<"descent.memory">();
    const double product = dot(step, change);
    if (!(product > 0)) return;
    if (history_.size() == memory) history_.pop_front();
    history_.push_back({std::move(step), std::move(change), product});
  }

  Vector uphill(Vector direction) const {
    charge(300 + 5 * static_cast<Work>(direction.size() * (1 + history_.size())));
    Vector weights(history_.size());
    for (std::size_t i = history_.size(); i-- > 0;) {
      weights[i] = dot(history_[i].step, direction) / history_[i].product;
      add_multiple(direction, -weights[i], history_[i].change);
    }
    const double scale = history_.empty()
                             ? 1 / (1 + std::sqrt(dot(direction, direction)))
                             : history_.back().product / dot(history_.back().change, history_.back().change);
    for (double& component : direction) component *= scale;
    for (std::size_t i = 0; i < history_.size(); ++i) {
      add_multiple(direction, weights[i] - dot(history_[i].change, direction) / history_[i].product, history_[i].step);
    }
    return direction;
  }

 private:
  struct Pair {
    Vector step, change;
    double product;
  };
  std::deque<Pair> history_;
};

// Moves the point downhill until the violation reaches the target or stalls, and returns the violation.
double minimise(Violation& violation, double margin, double target, Vector& point) {
  const long patience = tuned_count<"descent.patience">();
  Curvature curvature;
  Vector gradient, next, next_gradient;
  double value = violation.evaluate(point, margin, gradient), milestone = value;
  for (int iteration = 1; value > target; ++iteration) {
    if (iteration % patience == 0 && !(value < tuned<"descent.least_progress">() * std::exchange(milestone, value)))
      break;
    const Vector direction = curvature.uphill(gradient);
    const double slope = dot(direction, gradient);
    double length = 1, next_value = 0;
    for (;; length /= 3) {
      if (length < 1e-9 || !(slope > 0)) return value;
      next = point;
      add_multiple(next, -length, direction);
      next_value = violation.evaluate(next, margin, next_gradient);
      if (next_value <= value - 1e-4 * length * slope) break;
    }
    Vector step = next, change = next_gradient;
    add_multiple(step, -1, point);
    add_multiple(change, -1, gradient);
    curvature.remember(std::move(step), std::move(change));
    point.swap(next);
    gradient.swap(next_gradient);
    value = next_value;
  }
  return value;
}

// Tries ever smaller margins. If the point becomes a near solution, returns by how much it may be rounded.
std::optional<double> approach(Violation& violation, Vector& point) {
  for (const double margin : {tuned<"descent.wide_margin">(), tuned<"descent.narrow_margin">()}) {
    const double target = 1e-10 * margin * margin, value = minimise(violation, margin, target, point);
    if (value <= target) return 1e-4 * margin;
    if (!(value < 1e3 * margin * margin)) return std::nullopt;
  }
  return minimise(violation, 0, 1e-20, point) < 1e-16 ? std::optional(1e-6) : std::nullopt;
}

}  // namespace

std::optional<Model> descend(const Formula& formula) {
  const std::vector<Variable> variables = free_variables(formula);
  Violation violation(formula, variables);
  std::mt19937 random(1);
  McsatOptions options{variables};
  Work budget = tuned_work<"descent.exact_search">();
  for (int start = 0;; ++start) {
    const double spread = start % 4 == 3 ? std::pow(4.0, start / 4 % 4) : 1;
    Vector point(variables.size());
    for (double& coordinate : point) coordinate = spread * (std::ldexp(static_cast<double>(random()), -31) - 1);
    const std::optional<double> tolerance = approach(violation, point);
    if (!tolerance || !std::ranges::all_of(point, [](double c) { return std::isfinite(c); })) continue;
    THOM_TRACE(search, "descent: start {} comes within {} of a solution", start, *tolerance);
    const Rational slack = Rational::from_double(*tolerance);
    for (std::size_t i = 0; i < point.size(); ++i) {
      const Rational exact = Rational::from_double(point[i]);
      options.hints[variables[i]] = simplest_between(exact - slack, exact + slack);
    }
    if (auto outcome = within(budget, [&] { return solve_by_mcsat(formula, options); })) return *outcome;
    budget = static_cast<Work>(static_cast<double>(budget) * tuned<"descent.growth">());
    std::reverse(options.order.begin(), options.order.end());
  }
}

}  // namespace thom::search
