// The record of a computation of a Gröbner basis, which can be replayed without any search: modulo other primes, or
// over the integers (Traverso, "Gröbner trace algorithms", 1988).
//
// A replay trusts nothing. Each step forms a combination of multiples of earlier polynomials, and checks that it has
// the recorded leading term and no term outside the recorded ones. So whatever a replay gives lies in the ideal.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "algebra/modular/kernels.hpp"
#include "runtime/effort.hpp"

namespace thom::groebner {

// The coefficients of polynomials, each in the order of its falling monomials.
template <class Number>
using CoefficientLists = std::vector<std::vector<Number>>;

struct Trace {
  using Index = std::uint32_t;
  static constexpr Index none = ~Index{0};

  // A monomial times a polynomial, as a row of a matrix.
  struct Row {
    Index polynomial;
    std::vector<Index> columns;  // rising
  };
  // Subtracts from a row a multiple of each reducer in turn, so that the reducer's first column becomes zero.
  struct Step {
    Index source;
    std::vector<Index> reducers;
    Index result;                  // a row, whose polynomial this step defines; none if all must become zero
    std::vector<Index> vanishing;  // the other columns that were touched
    std::vector<Index> released;   // the polynomials that no later step needs
  };

  // Drops the steps that neither lead to these outputs nor end in zero, and fills in what a replay needs.
  Trace finished(std::vector<Index> wanted) const;

  std::vector<Row> rows;
  std::vector<Step> steps;
  std::vector<Index> outputs;
  std::size_t polynomial_count = 0, column_count = 0;  // the first polynomials are the inputs
  Work work = 0;                                       // of one replay modulo primes
};

struct ModularReplay {
  CoefficientLists<ResidueLanes> outputs;  // monic
  std::vector<std::size_t> lanes;          // those that followed the trace; the others are void
};

// Modulo one prime in each lane.
ModularReplay replay(const Trace& trace, const CoefficientLists<Integer>& inputs, std::span<const PrimeField> fields);

// The outputs up to constant factors; nothing if the trace does not hold over the integers.
std::optional<CoefficientLists<Integer>> replay_exactly(const Trace& trace, const CoefficientLists<Integer>& inputs);

// Keeps sums of products from overflowing: reduces all of them in place after so many calls.
class OverflowGuard {
 public:
  void before_subtraction(std::span<SumLanes> sums, const LaneFields& fields);

 private:
  std::size_t subtractions_ = 0;
};

}  // namespace thom::groebner
