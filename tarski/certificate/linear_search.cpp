#include "tarski/certificate/gram_search.hpp"
#include "tarski/search/linear/simplex.hpp"

namespace thom {
namespace {

using search::Simplex;

// The Gram matrices of the allowed squares, by column of the equations.
std::vector<SparseRow> allowed_squares(const GramEquations& equations) {
  std::vector<SparseRow> squares;
  for (std::size_t b = 0; b < equations.ansatz().blocks.size(); ++b) {
    for (std::size_t j = 0; j < equations.ansatz().blocks[b].basis.size(); ++j) {
      squares.push_back({{equations.column(b, j, j), 1}});
      for (std::size_t i = 0; i < j; ++i) {
        for (const long sign : {1, -1}) {
          squares.push_back(
              {{equations.column(b, i, i), 1}, {equations.column(b, j, j), 1}, {equations.column(b, i, j), sign}});
        }
      }
    }
  }
  return squares;
}

// False if that is evidently impossible.
bool require(Simplex& simplex, const SparseRow& row, long value) {
  if (row.empty()) return value == 0;
  Integer denominator = 1;
  for (const auto& [unknown, weight] : row) denominator = lcm(denominator, weight.denominator());
  Simplex::Sum sum;
  for (const auto& [unknown, weight] : row) {
    sum.push_back({static_cast<Simplex::Column>(unknown), (weight * denominator).numerator()});
  }
  const Simplex::Column column = simplex.add_sum(std::move(sum));
  return !simplex.tighten(column, Simplex::lower, {denominator * value, 0}, {}) &&
         !simplex.tighten(column, Simplex::upper, {denominator * value, 0}, {});
}

}  // namespace

std::optional<Certificate> solve_by_linear_programming(const Ansatz& ansatz) {
  const GramEquations equations(ansatz);
  const std::vector<SparseRow> squares = allowed_squares(equations);
  Simplex simplex;
  std::vector<SparseRow> by_column(equations.column_count());
  SparseRow strict_weights;
  for (std::size_t k = 0; k < squares.size(); ++k) {
    simplex.tighten(simplex.add_unknown(), Simplex::lower, {}, {});
    for (const auto& [column, entry] : squares[k]) by_column[column][k] = entry;
    if (equations.ansatz().blocks[equations.place(squares[k].begin()->first).block].is_strict) strict_weights[k] = 1;
  }
  if (!require(simplex, strict_weights, 1)) return std::nullopt;
  for (const SparseRow* row : equations.rows()) {
    SparseRow in_squares;
    for (const auto& [column, weight] : *row) add_multiple(in_squares, weight, by_column[column]);
    if (!require(simplex, in_squares, 0)) return std::nullopt;
  }
  if (simplex.check()) return std::nullopt;
  std::vector<Rational> values(equations.column_count());
  for (std::size_t k = 0; k < squares.size(); ++k) {
    for (const auto& [column, entry] : squares[k]) values[column].add_product(entry, simplex.value(k).standard);
  }
  return equations.certificate(std::move(values));
}

}  // namespace thom
