#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

// A first-order formula over the reals: immutable, shared, and always seen in negation normal form.
// Negation only flips a bit in the handle. A formula is a graph that may be exponentially smaller than its
// tree, so walks remember what they have seen (see formula_walk.hpp).
class Formula {
 public:
  enum class Kind { constant, atom, conjunction, disjunction, exists, forall };

  Formula();  // true
  static Formula constant(bool value);
  // `p relation 0`. The polynomial is normalised, and a comparison of constants is decided.
  static Formula atom(const Polynomial& p, Relation relation);
  // These drop constants and repeated operands, and absorb short operands of their own kind.
  static Formula all_of(std::vector<Formula> operands);
  static Formula any_of(std::vector<Formula> operands);
  static Formula exists(std::vector<Variable> bound, const Formula& body);
  static Formula forall(std::vector<Variable> bound, const Formula& body);

  Kind kind() const;
  bool is_true() const { return kind() == Kind::constant && !negated_; }
  bool is_false() const { return kind() == Kind::constant && negated_; }
  bool is_constant() const { return kind() == Kind::constant; }
  bool is_atom() const { return kind() == Kind::atom; }
  bool is_equation() const { return is_atom() && relation() == Relation::equal; }
  bool is_junction() const { return kind() == Kind::conjunction || kind() == Kind::disjunction; }
  bool is_quantifier() const { return kind() == Kind::exists || kind() == Kind::forall; }

  const Polynomial& polynomial() const;        // of an atom
  Relation relation() const;                   // of an atom
  std::vector<Formula> operands() const;       // of a junction, at least two
  const std::vector<Variable>& bound() const;  // of a quantifier
  Formula body() const;                        // of a quantifier

  // The same junction or quantifier over other parts.
  Formula with_operands(std::vector<Formula> operands) const;
  Formula with_body(const Formula& body) const;

  bool has_quantifier() const;
  bool may_contain(Variable x) const;  // false only if x occurs in no atom; takes constant time
  std::size_t atom_count() const;      // as written out in full; saturates at 2^60
  std::size_t depth() const;

  Formula operator!() const;
  std::size_t hash() const;
  friend bool operator==(const Formula& a, const Formula& b);  // the same structure, with operands in order

 private:
  struct Node;
  struct Comparison;
  Formula(std::shared_ptr<const Node> node, bool negated) : node_(std::move(node)), negated_(negated) {}

  std::shared_ptr<const Node> node_;
  bool negated_ = false;
};

inline Formula operator&&(const Formula& a, const Formula& b) { return Formula::all_of({a, b}); }
inline Formula operator||(const Formula& a, const Formula& b) { return Formula::any_of({a, b}); }
inline Formula implication(const Formula& a, const Formula& b) { return !a || b; }
inline Formula equivalence(const Formula& a, const Formula& b) { return (a && b) || (!a && !b); }

// The condition on the other variables for p to be zero at every x.
Formula vanishes_for_all(Variable x, const Polynomial& p);

}  // namespace thom

template <>
struct std::hash<thom::Formula> {
  std::size_t operator()(const thom::Formula& formula) const { return formula.hash(); }
};
