// The inner loops of modular arithmetic, compiled once for each instruction set. All sets compute the same values.
// Kernels charge no effort: their callers do, at one rate for all sets, so that runs repeat across machines.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/modular/prime_field.hpp"

namespace thom {

// Kernels do this many like computations side by side: for as many points, lines, rows or primes.
inline constexpr std::size_t lane_count = 16;

template <class Number>
struct alignas(64) Lanes : std::array<Number, lane_count> {};
using DoubleLanes = Lanes<double>;  // residues
using ResidueLanes = Lanes<Residue>;
using SumLanes = Lanes<std::int64_t>;  // sums of products, not yet reduced

// Each lane may have a prime of its own.
struct LaneFields {
  LaneFields() = default;
  explicit LaneFields(const PrimeField& field) {
    prime.fill(static_cast<double>(field.prime()));
    reciprocal.fill(field.reciprocal());
  }
  // Lanes beyond the list repeat its last field.
  explicit LaneFields(std::span<const PrimeField> fields) {
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      set(lane, fields[lane < fields.size() ? lane : fields.size() - 1]);
  }
  void set(std::size_t lane, const PrimeField& field) {
    prime[lane] = static_cast<double>(field.prime());
    reciprocal[lane] = field.reciprocal();
  }

  DoubleLanes prime{}, reciprocal{};
};

// Polynomials in one variable, term by term. Polynomial i has the terms from ends[i - 1] to ends[i].
struct TermTable {
  std::vector<std::uint32_t> ends;
  std::vector<std::uint32_t> powers;  // by term: a place in a table of powers
};

// The inputs are the rising coefficients of p, those of q unless it is p', and a number to divide the result by.
struct SubresultantShape {
  long p_degree, q_degree, j;
  bool is_q_derivative;
};

struct Kernels {
  const char* name;

  // The images of the natural number with these 64-bit digits, the lowest first.
  void (*reduce_digits)(std::span<const unsigned long> digits, ResidueLanes& images, const LaneFields& fields);
  // Chinese remaindering for `count` primes. Each image is replaced by its product with its field's inverse, and
  // images[count] by minus the nearest integer to the sum of image / prime. `table` has count + 1 signed 32-bit digits
  // for each of the `digits`, which become the sum of these multiples, in two's complement.
  void (*combine)(std::span<const PrimeField> fields, const Residue* inverses, ResidueLanes* images,
                  const std::int32_t* table, std::span<Lanes<std::uint32_t>> digits);

  // Lane by lane: powers[i] = base^exponents[i], for rising exponents.
  void (*raise)(const DoubleLanes& base, std::span<const long> exponents, DoubleLanes* powers,
                const LaneFields& fields);
  // Writes the lanes of values of polynomial i from values[i * value_stride] on. The coefficient of term k is
  // coefficients[k * lane_count].
  void (*evaluate)(const TermTable& terms, const double* coefficients, const DoubleLanes* powers, double* values,
                   std::size_t value_stride, const LaneFields& fields);
  // Writes the j + 1 coefficients of the j-th subresultant over a denominator, which comes last. A denominator is zero,
  // and its lane void, if a leading coefficient vanishes in that lane and not in all. The scratch space holds both
  // polynomials.
  void (*subresultant)(const SubresultantShape& shape, const double* inputs, std::size_t input_stride,
                       DoubleLanes* scratch, ResidueLanes* result, const LaneFields& fields);
  // Divides each of the runs of values, which are as long as the list of denominators, by that list.
  void (*divide)(std::span<ResidueLanes> values, std::span<const ResidueLanes> denominators, const PrimeField& field);
  void (*invert_factorials)(std::span<DoubleLanes> inverses, const LaneFields& fields);
  // From the values at origin, origin + 1, ... to the coefficients of Newton's form, and from those to the usual ones.
  // The scratch space is as long as the line.
  void (*to_newton_form)(std::span<ResidueLanes> line, const DoubleLanes* inverse_factorials, DoubleLanes* scratch,
                         const LaneFields& fields);
  void (*from_newton_form)(std::span<ResidueLanes> line, const DoubleLanes& origin, DoubleLanes* scratch,
                           const LaneFields& fields);

  // Row reduction: sums[columns[k]] -= factor * row[k], with one row for all lanes or one for each.
  void (*subtract_row)(SumLanes* sums, std::span<const std::uint32_t> columns, const Residue* row,
                       const ResidueLanes& factor);
  void (*subtract_rows)(SumLanes* sums, std::span<const std::uint32_t> columns, const ResidueLanes* rows,
                        const ResidueLanes& factor);
  // Reduces a sum, leaves zero in its place, and says whether any lane is not zero.
  bool (*take)(SumLanes& sum, ResidueLanes& residue, const LaneFields& fields);
  // Divides a row by its first entry. Lanes where that is zero become zero.
  void (*make_monic)(std::span<ResidueLanes> row, const LaneFields& fields);

  // Dense vectors over one field: the sum of a[i] * b[i]; and a[i] += factor * b[i].
  Residue (*dot)(const Residue* a, const Residue* b, std::size_t size, const PrimeField& field);
  void (*add_multiple)(Residue* a, const Residue* b, std::size_t size, Residue factor, const PrimeField& field);
  // The dot products of a vector with the rows of a matrix, one in each lane.
  void (*multiply)(std::span<const ResidueLanes> columns, const Residue* vector, ResidueLanes& sums,
                   const LaneFields& fields);
};

// The sets that this machine can run: the portable one first, and the fastest last.
std::span<const Kernels* const> available_kernels();
// The fastest, unless the tuning table says otherwise.
const Kernels& kernels();

ResidueLanes images_of(const Integer& value, const LaneFields& fields);

}  // namespace thom
