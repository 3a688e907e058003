// Conditions on Tarski queries, as formulas in the parameters.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "lang/formula.hpp"

namespace thom {

// In polynomials that are given to the functions below, this variable is positive and infinitely small.
inline constexpr Variable infinitesimal = variable_at(std::numeric_limits<std::uint32_t>::max());

// `p relation 0`, without the infinitesimal.
Formula comparison(const Polynomial& p, Relation relation);

struct WeightedQuery {
  Polynomial q;
  long weight = 1;
};

// Whether a sum of queries is wanted; nothing if it cannot occur.
using SumVerdict = std::function<std::optional<bool>(long)>;

// Where the weighted sum of the Tarski queries at p is wanted. The formula is right where the context holds and lc(p)
// is not zero. If `first_counts_roots`, the first q is a square, and all the others vanish wherever it does.
Formula condition_on_queries(const Polynomial& p, Variable x, std::span<const WeightedQuery> queries,
                             bool first_counts_roots, const SumVerdict& verdict, const Formula& context);

}  // namespace thom
