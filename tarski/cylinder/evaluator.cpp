#include "tarski/cylinder/evaluator.hpp"

#include <algorithm>

#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

bool is_quantifier(const OrderedProblem::Node& node) { return node.kind == Kind::exists || node.kind == Kind::forall; }

}  // namespace

Evaluator::Evaluator(const OrderedProblem& problem, Decider decider)
    : problem_(problem),
      decider_(std::move(decider)),
      stamps_(problem.variable_count()),
      zeros_(problem.variable_count()),
      signs_(problem.polynomials().size()),
      states_(problem.nodes().size()) {}

void Evaluator::push(Variable x, const Real& value, std::span<const IndexedRoot> roots) {
  charge(3000);
  point_.push(x, value);
  stamps_[index_of(x)] = ++clock_;
  zeros_[index_of(x)].clear();
  for (const IndexedRoot& root : roots) zeros_[index_of(x)].push_back(root.polynomial);
}

void Evaluator::pop() {
  stamps_[index_of(point_.coordinates().back().variable)] = 0;
  point_.pop();
}

bool Evaluator::is_decided(NodeId id) const {
  const Stamp stamp = states_[id].decided.stamp;
  return stamp != 0 && stamp == stamp_of(problem_.nodes()[id].highest_free);
}

std::optional<Sign> Evaluator::sign_of_factor(std::size_t polynomial) {
  const Polynomial& p = problem_.polynomials()[polynomial];
  const Stamp stamp = stamp_of(p.main_variable());
  if (stamp == 0) return std::nullopt;
  if (signs_[polynomial].stamp != stamp) {
    const std::vector<Polynomial>& zeros = zeros_[index_of(p.main_variable())];
    signs_[polynomial] = {stamp, std::ranges::find(zeros, p) != zeros.end() ? Sign::zero : sign_at(p, point_)};
    THOM_AUDIT(signs_[polynomial].value != Sign::zero || sign_at(p, point_) == Sign::zero);
  }
  return signs_[polynomial].value;
}

std::optional<bool> Evaluator::truth_of_atom(const OrderedProblem::Node& atom) {
  Relation possible = Relation::greater;
  for (const auto& [polynomial, multiplicity] : atom.factors) {
    const std::optional<Sign> sign = sign_of_factor(polynomial);
    possible = possible * pow(sign ? only(*sign) : Relation::always, multiplicity);
    if (possible == Relation::equal) break;
  }
  return truth_of(atom.relation, possible);
}

std::optional<bool> Evaluator::truth(NodeId id) {
  NodeState& state = states_[id];
  if (state.round == round_) return state.truth;
  charge(70);
  const OrderedProblem::Node& node = problem_.nodes()[id];
  std::optional<bool> result;
  if (node.kind == Kind::atom) {
    result = truth_of_atom(node);
  } else if (is_quantifier(node)) {
    result = is_decided(id) ? state.decided.value.tree.truth() : truth(node.children.front());
  } else {
    const bool decisive = node.kind == Kind::disjunction;
    result = !decisive;
    for (const NodeId child : node.children) {
      const std::optional<bool> own = truth(child);
      if (own != !decisive) result = own;
      if (own == decisive) break;
    }
  }
  state.round = round_;
  return state.truth = result;
}

std::optional<Evaluator::NodeId> Evaluator::ready_quantifier(NodeId id) {
  const OrderedProblem::Node& node = problem_.nodes()[id];
  if (!node.has_quantifier || truth(id)) return std::nullopt;
  // Inner parts come first, since they may need fewer values than the part around them.
  for (const NodeId child : node.children) {
    if (const auto found = ready_quantifier(child)) return found;
  }
  return is_quantifier(node) && stamp_of(node.highest_free) != 0 ? std::optional(id) : std::nullopt;
}

// Collects the atoms that suffice for the node's truth: one child of a junction that a child decides, else all of them.
// For a product that is zero, one factor that is zero suffices.
void Evaluator::explain(NodeId id, bool wants_reason, CellTruth& found) {
  NodeState& state = states_[id];
  if (std::exchange(state.explained, round_) == round_) return;
  const OrderedProblem::Node& node = problem_.nodes()[id];
  THOM_CHECK(state.round == round_ && state.truth.has_value());
  if (node.kind == Kind::atom) {
    found.is_closed &= admits(*state.truth ? node.relation : ~node.relation, Sign::zero);
    if (!wants_reason) return;
    const auto zero =
        std::ranges::find_if(node.factors, [&](auto part) { return sign_of_factor(part.first) == Sign::zero; });
    for (const auto& part : zero == node.factors.end() ? std::span(node.factors) : std::span(zero, 1)) {
      if (sign_of_factor(part.first)) {
        found.reason.add_irreducible(problem_.polynomials()[part.first], Invariance::sign);
      }
    }
  } else if (is_quantifier(node) && is_decided(id)) {
    found.is_closed &= state.decided.value.is_closed;
    if (wants_reason) found.reason.merge(state.decided.value.reason);
  } else {
    const bool one_suffices = *state.truth == (node.kind == Kind::disjunction);
    for (const NodeId child : node.children) {
      if (truth(child) != state.truth) continue;
      explain(child, wants_reason, found);
      if (one_suffices) break;
    }
  }
}

// A quantifier that was decided without a reason may be looked up later, above the same point, by a caller that wants
// one. That is sound: the missing reason would mention only the quantifier's free variables, and it was not wanted
// because all of those are fixed to points, around which no cell is built.
std::optional<CellTruth> Evaluator::evaluate(NodeId id, bool wants_reason) {
  for (++round_; !truth(id); ++round_) {
    const std::optional<NodeId> ready = ready_quantifier(id);
    if (!ready) return std::nullopt;
    const OrderedProblem::Node& node = problem_.nodes()[*ready];
    CellTruth decided = decider_(node, wants_reason);
    states_[*ready].decided = {stamp_of(node.highest_free), std::move(decided)};
  }
  CellTruth result{TruthTree(*truth(id)), true, {}};
  explain(id, wants_reason, result);
  return result;
}

}  // namespace thom
