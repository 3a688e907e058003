#pragma once

#include <map>
#include <unordered_map>

#include "tarski/search/boolean/encoder.hpp"
#include "tarski/search/linear/simplex.hpp"
#include "tarski/search/model.hpp"

namespace thom::search {

// Incremental satisfiability of linear formulas without quantifiers, by clause learning over simplex.
class LinearSolver : private Theory {
 public:
  LinearSolver();
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;

  void require(const Formula& formula) { encoder_.require(formula); }
  Verdict solve(std::span<const Formula> assumptions = {}, long conflict_limit = std::numeric_limits<long>::max());

  // After the verdict `satisfiable`.
  Rational value(Variable x) const;
  Model model(std::span<const Variable> variables) const;
  // Also then, and it ends the model: how far x can go while the same atoms hold; nothing if there is no limit.
  std::optional<Perturbed> extreme(Variable x, Simplex::Side side);
  // After the verdict `unsatisfiable`: the positions of assumptions that suffice for it.
  std::vector<std::size_t> core() const;

 private:
  // The meaning of a proposition: column <= bound.
  struct UpperBound {
    Simplex::Column column;
    Perturbed bound;
  };

  std::optional<Clause> check() override;
  std::optional<bool> preferred_truth(Proposition p) override;
  void backtrack(int level, std::size_t trail_size) override;

  Encoder::Translation translate(const Formula& atom);
  Simplex::Column column_for(const Polynomial& form);
  Literal at_most(Simplex::Column column, const Perturbed& bound);

  ClauseLearner learner_;
  Encoder encoder_;
  Simplex simplex_;
  std::unordered_map<Variable, Simplex::Column> unknowns_;
  std::unordered_map<Polynomial, Simplex::Column> sums_;
  std::unordered_map<Simplex::Column, std::map<Perturbed, Literal>> ladders_;  // the atoms of each column
  std::vector<std::optional<UpperBound>> meanings_;                            // by proposition
  std::vector<std::size_t> bounds_before_;  // for each literal of the trail that simplex has been told
  std::vector<Literal> assumed_;
  Rational epsilon_;
};

}  // namespace thom::search
