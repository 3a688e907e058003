#include "tarski/cylinder/ordered_problem.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {

using Kind = Formula::Kind;

OrderedProblem::OrderedProblem(const Formula& formula, const Formula& assumption, std::vector<Variable> order,
                               Projector& projector)
    : order_(std::move(order)), free_count_(free_variables(formula && assumption).size()) {
  std::map<Variable, Variable> place;
  for (std::size_t i = 0; i < order_.size(); ++i) place[order_[i]] = variable_at(i);
  const auto renaming = [&](Variable x) { return place.at(x); };
  if (!formula.is_false()) assumption_ = renamed(assumption, renaming);
  root_ = compile(renamed(formula && assumption, renaming), projector);
}

Formula OrderedProblem::in_original_variables(const Formula& formula) const {
  return renamed(formula, [&](Variable x) { return order_[index_of(x)]; });
}

OrderedProblem::NodeId OrderedProblem::add(Node node) {
  std::set<Variable> free;
  for (const auto& part : node.factors) {
    free.insert(polynomials_[part.first].variables().begin(), polynomials_[part.first].variables().end());
  }
  for (const NodeId child : node.children) {
    free.insert(free_variables_[child].begin(), free_variables_[child].end());
    node.cost += nodes_[child].cost;
    node.has_quantifier |= nodes_[child].has_quantifier;
  }
  if (node.kind == Kind::exists || node.kind == Kind::forall) {
    free.erase(node.variable);
    THOM_CHECK(free.empty() || *free.rbegin() < node.variable);  // the order must respect the nesting
  }
  if (!free.empty()) node.highest_free = *free.rbegin();
  charge(500 + 100 * static_cast<Work>(node.children.size() * free.size()));
  std::ranges::stable_sort(node.children, {}, [&](NodeId child) { return nodes_[child].cost; });
  free_variables_.emplace_back(free.begin(), free.end());
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

OrderedProblem::Node OrderedProblem::atom_node(const Formula& atom, Projector& projector) {
  Node node{.kind = Kind::atom, .relation = atom.relation()};
  for (const auto& [p, multiplicity] : projector.factorisation(atom.polynomial()).factors) {
    const auto [entry, is_new] = polynomial_ids_.try_emplace(p, polynomials_.size());
    if (is_new) polynomials_.push_back(projector.factors(p).front());
    node.factors.emplace_back(entry->second, multiplicity);
    const long degree = p.degree(p.main_variable());
    node.cost +=
        static_cast<double>(degree * p.total_degree() * static_cast<long>(p.variables().size()) * 4 + p.term_count());
  }
  return node;
}

OrderedProblem::NodeId OrderedProblem::compile(const Formula& formula, Projector& projector) {
  if (const auto known = node_ids_.find(formula); known != node_ids_.end()) return known->second;
  NodeId id = 0;
  if (formula.is_constant()) {
    id = add({.kind = Kind::atom, .relation = formula.is_true() ? Relation::always : Relation::never});
  } else if (formula.is_atom()) {
    id = add(atom_node(formula, projector));
  } else if (formula.is_junction()) {
    Node node{.kind = formula.kind()};
    for (const Formula& operand : formula.operands()) node.children.push_back(compile(operand, projector));
    id = add(std::move(node));
  } else {
    id = compile(formula.body(), projector);
    for (std::size_t i = formula.bound().size(); i-- > 0;) {
      id = add({.kind = formula.kind(),
                .children = {id},
                .variable = formula.bound()[i],
                .has_quantifier = true,
                .cost = tuned<"cells.quantifier_cost">()});
    }
  }
  return node_ids_[formula] = id;
}

}  // namespace thom
