// Colour refinement, as in McKay and Piperno, "Practical graph isomorphism, II" (2014), without the search. A
// variable's colour sums up where it occurs, in terms of the colours of the last round. When the colours part the
// variables no further, one of a kind is singled out; those that still look alike then nearly always are alike.
#include "db/canonical.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "db/hash.hpp"
#include "db/record.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

// Small formulas get as many rounds as they need, and the largest a fixed number.
constexpr std::size_t refinement_steps = 4'000'000;
constexpr std::size_t least_rounds = 6;

struct Occurrence {
  std::size_t variable;
  StableHash exponent;
};

struct Monomial {
  StableHash magnitude;
  bool negative;
  std::vector<Occurrence> occurrences;
  StableHash hash = 0;  // without the sign
};

struct Node {
  Formula formula;
  std::vector<std::size_t> children;
  std::vector<std::size_t> bound;
  std::vector<Monomial> monomials;
  std::size_t users = 0;
  bool absorbed = false;
  // Which of p and -p an atom holds depends on the order of the variables, so both count alike.
  StableHash as_written = 0, as_negated = 0;
  StableHash hash = 0;
  StableHash context = 0;  // a sum over the paths from the roots, so that sharing does not show
};

StableHash magnitude_of(const Integer& coefficient) {
  const Integer size = abs(coefficient);
  return size.is_small() ? static_cast<StableHash>(size.to_long()) : stable_hash(size.to_string());
}

class Canoniser {
 public:
  explicit Canoniser(const std::vector<Formula>& formulas) {
    for (const Formula& formula : formulas) roots_.push_back(node_for(formula));
    for (std::size_t index = nodes_.size(); index-- > 0;) flatten(nodes_[index]);
    colours_.resize(originals_.size());
    ranking_.resize(originals_.size());
    std::iota(ranking_.begin(), ranking_.end(), 0);
  }

  CanonicalForm run() {
    rank_variables();
    CanonicalForm form;
    for (const std::size_t variable : ranking_) {
      colours_[variable] = form.variables.size();
      form.variables.push_back(originals_[variable]);
    }
    for (Node& node : nodes_) {
      if (node.absorbed) continue;
      hash(node);
      node.formula = respelt(node);
    }
    Record record;
    for (const std::size_t root : roots_) record.formulas.push_back(nodes_[root].formula);
    form.text = encode(record);
    return form;
  }

 private:
  std::size_t number_for(Variable x) {
    const auto [entry, is_new] = numbers_.try_emplace(x, originals_.size());
    if (is_new) originals_.push_back(x);
    return entry->second;
  }

  // Children get lower indices than their users.
  std::size_t node_for(const Formula& formula) {
    auto found = indices_.find(formula);
    if (found == indices_.end()) {
      charge(500);
      Node node{formula};
      if (formula.is_atom()) node.monomials = monomials_of(formula.polynomial());
      if (formula.is_junction()) {
        for (const Formula& operand : formula.operands()) node.children.push_back(node_for(operand));
      }
      if (formula.is_quantifier()) {
        for (const Variable x : formula.bound()) node.bound.push_back(number_for(x));
        node.children.push_back(node_for(formula.body()));
      }
      found = indices_.emplace(formula, nodes_.size()).first;
      nodes_.push_back(std::move(node));
    }
    ++nodes_[found->second].users;
    return found->second;
  }

  std::vector<Monomial> monomials_of(const Polynomial& p) {
    std::vector<Monomial> monomials;
    for (const Term& term : p.terms()) {
      charge(200);
      Monomial monomial{magnitude_of(term.coefficient), term.coefficient.sign() == Sign::negative};
      for (const Power& power : term.powers) {
        monomial.occurrences.push_back({number_for(power.variable), static_cast<StableHash>(power.exponent)});
      }
      steps_per_round_ += 1 + term.powers.size();
      monomials.push_back(std::move(monomial));
    }
    return monomials;
  }

  // Takes in the descendants of its own kind that nothing else uses, so that brackets do not show.
  void flatten(Node& node) {
    if (node.absorbed) return;
    std::vector<std::size_t> pending = std::exchange(node.children, {});
    while (!pending.empty()) {
      const std::size_t index = pending.back();
      pending.pop_back();
      Node& child = nodes_[index];
      if (child.users == 1 && child.formula.kind() == node.formula.kind()) {
        child.absorbed = true;
        pending.insert(pending.end(), child.children.begin(), child.children.end());
        node.bound.insert(node.bound.end(), child.bound.begin(), child.bound.end());
      } else {
        node.children.push_back(index);
      }
    }
    steps_per_round_ += 1 + node.children.size();
  }

  void rank_variables() {
    const std::size_t rounds = least_rounds + refinement_steps / (steps_per_round_ + 8 * colours_.size());
    const auto alike = [&](std::size_t a, std::size_t b) { return colours_[a] == colours_[b]; };
    std::size_t ties_before = colours_.size();
    for (std::size_t round = 0; round < rounds; ++round) {
      refine();
      std::ranges::sort(ranking_, {}, [&](std::size_t x) { return std::pair(colours_[x], x); });
      std::size_t ties = 0;
      for (std::size_t rank = 1; rank < ranking_.size(); ++rank) ties += alike(ranking_[rank - 1], ranking_[rank]);
      if (ties == 0) return;
      if (ties == ties_before) {
        ++colours_[*std::ranges::adjacent_find(ranking_, alike)];
        --ties;
      }
      ties_before = ties;
    }
  }

  void refine() {
    for (Node& node : nodes_) {
      if (!node.absorbed) hash(node);
    }
    for (std::size_t place = 0; place < roots_.size(); ++place) nodes_[roots_[place]].context += stable_mix(place, 0);
    std::vector<StableHash> uses(colours_.size());
    for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
      if (node->absorbed) continue;
      const StableHash context = std::exchange(node->context, 0) * (node->hash | 1U);
      for (const std::size_t child : node->children) nodes_[child].context += context;
      for (const std::size_t variable : node->bound) uses[variable] += context;
      for (const Monomial& monomial : node->monomials) {
        const StableHash place = stable_mix(monomial.negative ? node->as_negated : node->as_written, monomial.hash);
        for (const Occurrence& use : monomial.occurrences) {
          uses[use.variable] += context * stable_mix(place, use.exponent);
        }
      }
    }
    for (std::size_t x = 0; x < colours_.size(); ++x) colours_[x] = stable_mix(colours_[x], uses[x]);
  }

  void hash(Node& node) {
    charge(50 * static_cast<Work>(1 + node.monomials.size() + node.children.size()));
    if (node.formula.is_atom()) return hash_atom(node);
    StableHash parts = node.formula.is_true();
    for (const std::size_t child : node.children) parts += nodes_[child].hash;
    for (const std::size_t variable : node.bound) parts += stable_mix(colours_[variable], 0);
    node.hash = stable_mix(static_cast<StableHash>(node.formula.kind()), parts);
  }

  void hash_atom(Node& node) {
    StableHash sum = 0;
    for (Monomial& monomial : node.monomials) {
      StableHash powers = 0;
      for (const Occurrence& use : monomial.occurrences) powers += stable_mix(colours_[use.variable], use.exponent);
      monomial.hash = stable_mix(monomial.magnitude, powers);
      sum += monomial.negative ? -monomial.hash : monomial.hash;
    }
    node.as_written = stable_mix(bits_of(node.formula.relation()), sum);
    node.as_negated = stable_mix(bits_of(mirrored(node.formula.relation())), -sum);
    node.hash = node.as_written + node.as_negated;
  }

  // Once the colours are the ranks, and the node's children are respelt.
  Formula respelt(Node& node) {
    const Formula& formula = node.formula;
    if (formula.is_constant()) return formula;
    if (formula.is_atom()) {
      const auto renaming = [&](Variable x) { return variable_at(colours_[numbers_.at(x)]); };
      return Formula::atom(formula.polynomial().renamed(renaming), formula.relation());
    }
    std::ranges::sort(node.children, {}, [&](std::size_t child) { return nodes_[child].hash; });
    std::vector<Formula> operands;
    operands.reserve(node.children.size());
    for (const std::size_t child : node.children) operands.push_back(nodes_[child].formula);
    if (formula.is_junction()) return formula.with_operands(std::move(operands));
    std::vector<Variable> bound;
    bound.reserve(node.bound.size());
    for (const std::size_t variable : node.bound) bound.push_back(variable_at(colours_[variable]));
    return formula.kind() == Kind::exists ? Formula::exists(bound, operands[0]) : Formula::forall(bound, operands[0]);
  }

  std::vector<Node> nodes_;
  std::unordered_map<Formula, std::size_t> indices_;
  std::vector<std::size_t> roots_;
  std::size_t steps_per_round_ = 1;

  // Variables go by their number of appearance.
  std::unordered_map<Variable, std::size_t> numbers_;
  std::vector<Variable> originals_;
  std::vector<StableHash> colours_;
  std::vector<std::size_t> ranking_;
};

}  // namespace

CanonicalForm canonical_form(const std::vector<Formula>& formulas) { return Canoniser(formulas).run(); }

}  // namespace thom
