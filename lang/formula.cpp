#include "lang/formula.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>

#include "algebra/hash.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// Absorbing longer operands would make a deep chain of conjunctions quadratic to build.
constexpr std::size_t longest_absorbed = 64;
constexpr std::size_t most_atoms = std::size_t{1} << 60U;

std::uint64_t variable_bit(Variable x) { return std::uint64_t{1} << (index_of(x) % 64); }

void remove_repeats(std::vector<Formula>& formulas) {
  std::unordered_set<Formula> seen;
  const bool is_short = formulas.size() <= 16;
  auto kept_end = formulas.begin();
  for (Formula& formula : formulas) {
    const bool is_new =
        is_short ? std::find(formulas.begin(), kept_end, formula) == kept_end : seen.insert(formula).second;
    if (is_new) std::swap(*kept_end++, formula);
  }
  formulas.erase(kept_end, formulas.end());
}

}  // namespace

// Nodes are atoms that exclude the positive sign, conjunctions and existential quantifiers. The null node is true.
struct Formula::Node {
  Kind kind = Kind::atom;
  Relation relation = Relation::never;
  bool has_quantifier = false;
  Polynomial polynomial;
  std::vector<Formula> parts;
  std::vector<Variable> bound;
  std::uint64_t variable_bits = 0;
  std::size_t atom_count = 0, depth = 0, hash = 0;

  static Formula over(Kind kind, std::vector<Formula> parts, std::vector<Variable> bound) {
    charge(400 + 70 * static_cast<Work>(parts.size()));
    auto node = std::make_shared<Node>();
    node->kind = kind;
    node->has_quantifier = kind == Kind::exists;
    for (const Formula& part : parts) {
      node->has_quantifier |= part.has_quantifier();
      node->variable_bits |= part.node_->variable_bits;
      node->atom_count = std::min(node->atom_count + part.atom_count(), most_atoms);
      node->depth = std::max(node->depth, part.depth() + 1);
      node->hash = mixed_hash(node->hash, part.hash());
    }
    for (const Variable x : bound) node->hash = mixed_hash(node->hash, index_of(x) + 1);
    node->parts = std::move(parts);
    node->bound = std::move(bound);
    return {std::move(node), false};
  }
};

// Remembers equal pairs of large nodes, since two graphs may share their parts in different ways.
struct Formula::Comparison {
  std::set<std::pair<const Node*, const Node*>> known;

  bool equal(const Formula& a, const Formula& b) {
    if (a.negated_ != b.negated_) return false;
    const Node *left = a.node_.get(), *right = b.node_.get();
    if (left == right) return true;
    if (left == nullptr || right == nullptr || left->hash != right->hash || left->kind != right->kind) return false;
    if (left->kind == Kind::atom) return left->relation == right->relation && left->polynomial == right->polynomial;
    if (left->atom_count > 256 && !known.emplace(left, right).second) return true;
    return left->bound == right->bound &&
           std::ranges::equal(left->parts, right->parts, [&](const auto& x, const auto& y) { return equal(x, y); });
  }
};

Formula::Formula() = default;
Formula Formula::constant(bool value) { return {nullptr, !value}; }

Formula Formula::atom(const Polynomial& p, Relation relation) {
  if (relation == Relation::never || relation == Relation::always) return constant(relation == Relation::always);
  const Sign lead = p.leading_integer().sign();
  if (p.is_constant()) return constant(admits(relation, lead));
  if (lead == Sign::negative) relation = mirrored(relation);
  const bool negated = admits(relation, Sign::positive);
  charge(300);
  auto node = std::make_shared<Node>();
  node->relation = negated ? ~relation : relation;
  node->polynomial = p.normalised();
  for (const Variable x : p.variables()) node->variable_bits |= variable_bit(x);
  node->atom_count = 1;
  node->hash = mixed_hash(node->polynomial.hash(), bits_of(node->relation));
  return {std::move(node), negated};
}

Formula Formula::all_of(std::vector<Formula> operands) {
  std::vector<Formula> parts;
  parts.reserve(operands.size());
  for (Formula& operand : operands) {
    if (operand.is_false()) return operand;
    if (operand.kind() == Kind::conjunction && operand.node_->parts.size() <= longest_absorbed) {
      parts.insert(parts.end(), operand.node_->parts.begin(), operand.node_->parts.end());
    } else if (!operand.is_true()) {
      parts.push_back(std::move(operand));
    }
  }
  remove_repeats(parts);
  if (parts.size() <= 1) return parts.empty() ? Formula() : parts.front();
  return Node::over(Kind::conjunction, std::move(parts), {});
}

Formula Formula::any_of(std::vector<Formula> operands) {
  for (Formula& operand : operands) operand.negated_ = !operand.negated_;
  return !all_of(std::move(operands));
}

Formula Formula::exists(std::vector<Variable> bound, const Formula& body) {
  std::erase_if(bound, [&](Variable x) { return !body.may_contain(x); });
  if (bound.empty()) return body;
  const bool merges = body.kind() == Kind::exists && body.bound().size() <= longest_absorbed;
  if (merges) std::ranges::copy(body.bound(), std::back_inserter(bound));
  bound = sorted_distinct(std::move(bound));
  return Node::over(Kind::exists, {merges ? body.body() : body}, std::move(bound));
}

Formula Formula::forall(std::vector<Variable> bound, const Formula& body) { return !exists(std::move(bound), !body); }

Formula::Kind Formula::kind() const {
  if (!node_) return Kind::constant;
  if (!negated_ || node_->kind == Kind::atom) return node_->kind;
  return node_->kind == Kind::conjunction ? Kind::disjunction : Kind::forall;
}

const Polynomial& Formula::polynomial() const { return node_->polynomial; }
Relation Formula::relation() const { return negated_ ? ~node_->relation : node_->relation; }
const std::vector<Variable>& Formula::bound() const { return node_->bound; }
Formula Formula::body() const { return negated_ ? !node_->parts.front() : node_->parts.front(); }

std::vector<Formula> Formula::operands() const {
  std::vector<Formula> result = node_->parts;
  for (Formula& operand : result) operand.negated_ ^= negated_;
  return result;
}

Formula Formula::with_operands(std::vector<Formula> operands) const {
  return negated_ ? any_of(std::move(operands)) : all_of(std::move(operands));
}

Formula Formula::with_body(const Formula& body) const {
  return negated_ ? forall(bound(), body) : exists(bound(), body);
}

bool Formula::has_quantifier() const { return node_ && node_->has_quantifier; }
bool Formula::may_contain(Variable x) const { return node_ && (node_->variable_bits & variable_bit(x)) != 0; }
std::size_t Formula::atom_count() const { return node_ ? node_->atom_count : 0; }
std::size_t Formula::depth() const { return node_ ? node_->depth : 0; }
Formula Formula::operator!() const { return {node_, !negated_}; }
std::size_t Formula::hash() const { return (node_ ? node_->hash : 0) ^ (negated_ ? 0x5851F42D4C957F2DULL : 0); }

bool operator==(const Formula& a, const Formula& b) {
  return a.hash() == b.hash() && Formula::Comparison().equal(a, b);
}

Formula vanishes_for_all(Variable x, const Polynomial& p) {
  std::vector<Formula> zero;
  for (const Polynomial& coefficient : p.coefficients(x)) zero.push_back(Formula::atom(coefficient, Relation::equal));
  return Formula::all_of(std::move(zero));
}

}  // namespace thom
