#include "tarski/search/quantified/prenex.hpp"

#include <algorithm>
#include <limits>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom::search {
namespace {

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
    return map_quantified_parts(formula, [&](const Formula& part) {
      const bool alternates = (part.kind() == Formula::Kind::exists) != (outer_block % 2 == 0);
      const std::size_t block = outer_block + (alternates ? 1 : 0);
      if (block > last_block_) return part;
      if (const auto known = done_[block].find(part); known != done_[block].end()) return known->second;
      const Opened inner = opened(part, next_);
      for (const Variable x : inner.variables) result_.blocks[x] = block;
      const Formula matrix = pull(inner.body, block);
      return done_[block][part] = matrix;
    });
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

}  // namespace thom::search
