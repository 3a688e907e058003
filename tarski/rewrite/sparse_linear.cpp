// The steps of linear elimination that make a conjunction shorter, all in one sweep. Each touches only the atoms of its
// variable, so a long chain costs time in proportion to its length.
#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/rewrite/rule.hpp"

namespace thom {
namespace {

bool is_linear_constraint(const Formula& part) {
  return part.is_atom() && part.relation() != Relation::not_equal && part.polynomial().total_degree() == 1;
}

class SparseSystem {
 public:
  explicit SparseSystem(const std::vector<Variable>& candidates) {
    for (const Variable x : candidates) uses_[x];
  }

  void add(const Formula& atom) {
    if (!atom.is_true() && known_.insert(atom).second) {
      atoms_.push_back(atom);
      if (atom.is_atom()) record(atoms_.size() - 1, true);
    }
  }

  // Variables with few atoms go first. Says whether any went.
  bool sweep() {
    bool has_changed = false;
    while (!pending_.empty()) has_changed |= eliminate(pending_.extract(pending_.begin()).value().second);
    return has_changed;
  }

  const std::vector<Formula>& atoms() const { return atoms_; }  // with `true` for those that went

 private:
  void record(std::size_t index, bool is_present) {
    for (const Variable x : atoms_[index].polynomial().variables()) {
      const auto found = uses_.find(x);
      if (found == uses_.end()) continue;
      charge(200);
      std::set<std::size_t>& uses = found->second;
      pending_.erase({uses.size(), x});
      is_present ? void(uses.insert(index)) : void(uses.erase(index));
      if (!uses.empty()) pending_.emplace(uses.size(), x);
    }
  }

  // An atom as `polynomial relation 0`, where the polynomial has a positive slope in the variable.
  struct Row {
    Polynomial polynomial;
    Integer slope;
    Relation relation;
  };

  // The variable is set on its equation or its only bound from one side, or goes to infinity if that side has none.
  bool eliminate(Variable x) {
    const std::set<std::size_t> indices = uses_.at(x);
    std::vector<Row> equations, lower, upper;
    for (const std::size_t index : indices) {
      const Polynomial& p = atoms_[index].polynomial();
      const Integer slope = p.coefficient(x, 1).constant_term();
      const Relation relation = atoms_[index].relation() * only(slope.sign());
      auto& side = relation == Relation::equal ? equations : admits(relation, Sign::positive) ? lower : upper;
      side.push_back({slope.sign() == Sign::positive ? p : -p, abs(slope), relation});
    }
    if (equations.empty() && std::min(lower.size(), upper.size()) > 1) return false;
    for (const std::size_t index : indices) {
      record(index, false);
      known_.erase(std::exchange(atoms_[index], Formula()));
    }
    const auto add_difference = [&](const Row& a, const Row& b) {
      add(Formula::atom(a.polynomial * b.slope - b.polynomial * a.slope, a.relation + mirrored(b.relation)));
    };
    if (equations.empty()) {
      for (const Row& low : lower) std::ranges::for_each(upper, [&](const Row& high) { add_difference(low, high); });
      return true;
    }
    const Row pivot = std::ranges::min(equations, {}, [](const Row& row) { return row.polynomial.term_count(); });
    for (const auto* side : {&equations, &lower, &upper}) {
      for (const Row& row : *side) add_difference(row, pivot);
    }
    return true;
  }

  std::vector<Formula> atoms_;
  std::unordered_set<Formula> known_;
  std::unordered_map<Variable, std::set<std::size_t>> uses_;  // of the candidates
  std::set<std::pair<std::size_t, Variable>> pending_;        // by the number of uses
};

}  // namespace

// exists x, y. a < x and x < y and y + z = b  ->  a < b - z, for the variables that only linear atoms have
std::optional<Cases> sweep_linear_variables(const Block& block) {
  std::vector<Formula> linear, others;
  for (const Formula& part : conjuncts_of(block.body)) (is_linear_constraint(part) ? linear : others).push_back(part);
  if (linear.empty()) return std::nullopt;
  const Formula rest = Formula::all_of(std::move(others));
  std::vector<Variable> candidates;
  std::ranges::set_difference(block.variables, free_variables(rest), std::back_inserter(candidates));
  if (candidates.empty()) return std::nullopt;
  SparseSystem system(candidates);
  for (const Formula& atom : linear) system.add(atom);
  return system.sweep() ? std::optional(Cases{Formula::all_of(system.atoms()) && rest}) : std::nullopt;
}

}  // namespace thom
