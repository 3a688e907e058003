// The truth of an ordered formula at a partial sample point: the part that CAD and coverings share.
#pragma once

#include <functional>
#include <span>

#include "lifting/single_cell.hpp"
#include "tarski/cylinder/ordered_problem.hpp"
#include "tarski/cylinder/truth_tree.hpp"

namespace thom {

// The truth of a formula at a sample point, and how far around the point it stays the same.
struct CellTruth {
  TruthTree tree;  // a leaf, unless free variables are still without a value
  // It follows from weak inequalities alone, so it also holds on the boundary of any set on which it does
  // (Bär et al., "Exploiting strict constraints in the cylindrical algebraic covering", 2023).
  bool is_closed = false;
  Requirements reason;  // the truth is the same on any cell around the point that meets these; coverings only
};

class Evaluator {
 public:
  using NodeId = OrderedProblem::NodeId;
  // Decides a quantifier whose free variables have values; the flag says whether a reason is wanted.
  using Decider = std::function<CellTruth(const OrderedProblem::Node&, bool)>;

  Evaluator(const OrderedProblem& problem, Decider decider);

  const SamplePoint& point() const { return point_; }
  // `roots` are known to pass through the new coordinate.
  void push(Variable x, const Real& value, std::span<const IndexedRoot> roots);
  void pop();

  // Nothing if the truth depends on variables that have no value yet.
  std::optional<CellTruth> evaluate(NodeId id, bool wants_reason);

 private:
  using Stamp = std::uint64_t;  // names one push; 0 stands for no value
  template <class Value>
  struct Stamped {
    Stamp stamp = 0;
    Value value{};
  };
  struct NodeState {
    Stamp round = 0;  // in which `truth` was worked out
    std::optional<bool> truth;
    Stamp explained = 0;
    Stamped<CellTruth> decided;  // of a quantifier
  };

  Stamp stamp_of(std::optional<Variable> x) const { return x ? stamps_[index_of(*x)] : 1; }
  bool is_decided(NodeId id) const;
  std::optional<Sign> sign_of_factor(std::size_t polynomial);
  std::optional<bool> truth_of_atom(const OrderedProblem::Node& atom);
  std::optional<bool> truth(NodeId id);
  std::optional<NodeId> ready_quantifier(NodeId id);
  void explain(NodeId id, bool wants_reason, CellTruth& found);

  const OrderedProblem& problem_;
  Decider decider_;
  SamplePoint point_;
  Stamp clock_ = 1, round_ = 1;
  std::vector<Stamp> stamps_;                   // by variable
  std::vector<std::vector<Polynomial>> zeros_;  // by variable
  std::vector<Stamped<Sign>> signs_;            // by polynomial
  std::vector<NodeState> states_;
};

}  // namespace thom
