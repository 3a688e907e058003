#include "tarski/search/quantified/prenex.hpp"

#include <algorithm>
#include <limits>

#include "algebra/effort.hpp"
#include "lang/formula_walk.hpp"

namespace thom::search {
namespace {

using Replacement = std::function<Formula(const Formula&)>;

Formula map_parts(const Formula& formula, const Replacement& replacement, std::unordered_map<Formula, Formula>& done) {
  if (!formula.has_quantifier()) return formula;
  if (const auto known = done.find(formula); known != done.end()) return known->second;
  charge(microsecond);
  if (formula.is_quantifier()) return done[formula] = replacement(formula);
  std::vector<Formula> operands = formula.operands();
  for (Formula& operand : operands) operand = map_parts(operand, replacement, done);
  return done[formula] = formula.with_operands(std::move(operands));
}

// Occurrences of the same part may share their variables, since all are positive.
class QuantifierPuller {
 public:
  QuantifierPuller(const Formula& formula, std::size_t last_block, Variable least_name = {})
      : next_(std::max(first_unused_variable(formula), least_name)), last_block_(last_block) {
    result_.matrix = pull(formula, 0);
  }

  Prenex result() && { return std::move(result_); }

 private:
  Formula pull(const Formula& formula, std::size_t outer_block) {
    const Replacement open = [&](const Formula& part) {
      const bool alternates = (part.kind() == Formula::Kind::exists) != (outer_block % 2 == 0);
      const std::size_t block = outer_block + (alternates ? 1 : 0);
      if (block > last_block_) return part;
      std::unordered_map<Variable, Variable> names;
      for (const Variable x : part.bound()) {
        names[x] = next_;
        result_.blocks[next_] = block;
        next_ = successor(next_);
      }
      return pull(renamed(part.body(), [&](Variable x) { return names.contains(x) ? names.at(x) : x; }), block);
    };
    return map_parts(formula, open, done_[outer_block]);
  }

  Variable next_;
  std::size_t last_block_;
  Prenex result_;
  std::unordered_map<std::size_t, std::unordered_map<Formula, Formula>> done_;  // by block
};

}  // namespace

Prenex prenex_form(const Formula& formula) {
  return QuantifierPuller(formula, std::numeric_limits<std::size_t>::max()).result();
}

Formula skolemised(const Formula& formula, Variable least_name) {
  return QuantifierPuller(formula, 0, least_name).result().matrix;
}

Formula map_quantified_parts(const Formula& formula, const Replacement& replacement) {
  std::unordered_map<Formula, Formula> done;
  return map_parts(formula, replacement, done);
}

}  // namespace thom::search
