// A formula laid out along a variable order, as CAD and coverings walk it.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "lang/formula.hpp"
#include "projection/projector.hpp"

namespace thom {

// The formula is not made prenex: a quantified part is decided as soon as its own free variables have values,
// and parts that share no bound variable are never projected against each other.
class OrderedProblem {
 public:
  using NodeId = std::size_t;
  struct Node {
    Formula::Kind kind;
    std::vector<NodeId> children;  // cheapest first; a quantifier has one
    Variable variable{};           // of a quantifier
    std::optional<Variable> highest_free;
    Relation relation = Relation::always;               // of an atom; always or never for a constant
    std::vector<std::pair<std::size_t, long>> factors;  // of an atom: the polynomial, and its multiplicity
    bool has_quantifier = false;
    double cost = 0;
  };

  // `order` lists the blocks of order_problem() one after another. Its i-th variable becomes variable_at(i).
  OrderedProblem(const Formula& formula, const Formula& assumption, std::vector<Variable> order, Projector& projector);

  std::size_t variable_count() const { return order_.size(); }
  std::size_t free_count() const { return free_count_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  NodeId root() const { return root_; }  // the conjunction of assumption and formula
  const std::vector<Polynomial>& polynomials() const { return polynomials_; }  // irreducible
  const Formula& assumption() const { return assumption_; }

  Formula in_original_variables(const Formula& formula) const;

 private:
  NodeId compile(const Formula& formula, Projector& projector);
  Node atom_node(const Formula& atom, Projector& projector);
  NodeId add(Node node);

  std::vector<Variable> order_;
  std::size_t free_count_;
  Formula assumption_;
  std::vector<Node> nodes_;
  std::vector<std::vector<Variable>> free_variables_;  // of each node
  std::vector<Polynomial> polynomials_;
  std::unordered_map<Polynomial, std::size_t> polynomial_ids_;
  std::unordered_map<Formula, NodeId> node_ids_;
  NodeId root_;
};

}  // namespace thom
