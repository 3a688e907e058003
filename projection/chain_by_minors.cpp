// Subresultants as minors of the hybrid Bezout matrix (Hou and Wang, "Subresultants with the Bezout matrix", 2000).
// With many variables, expansion by minors beats elimination (Gentleman and Johnson, 1976).
#include <bit>

#include "projection/chain.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// The rows from the bottom up: q, x*q, ... while the degree is below that of p, and from there on
// lc(p) * x^k * q modulo p, with the multiples of the rows before it that clear the denominators.
std::vector<Coefficients> bezout_rows(const Coefficients& p, const Coefficients& q) {
  const long m = std::ssize(p) - 1, n = std::ssize(q) - 1;
  std::vector<Coefficients> rows(m, Coefficients(m));
  for (long shift = 0; shift < m - n; ++shift) std::copy(q.begin(), q.end(), rows[shift].begin() + shift);
  for (long k = 0; k < n; ++k) {
    Coefficients& row = rows[m - n + k];
    for (long i = 0; i < m; ++i) {
      if (i >= m - n) row[i] = p[m - k] * q[i - (m - n)];
      row[i] -= q[n - k] * p[i];
      if (k > 0 && i > 0) row[i] += rows[m - n + k - 1][i - 1];
    }
  }
  return rows;
}

}  // namespace

Chain chain_by_minors(const Coefficients& p, const Coefficients& q) {
  const std::vector<Coefficients> rows = bezout_rows(p, q);
  const std::size_t size = rows.size(), all = (std::size_t{1} << size) - 1;
  // By set of columns, the minor on as many rows from the bottom; the highest power is the leftmost column.
  std::vector<Polynomial> minors(all + 1);
  minors[0] = 1;
  for (std::size_t columns = 1; columns <= all; ++columns) {
    charge(50);
    const Coefficients& row = rows[std::popcount(columns) - 1];
    bool is_added = true;
    for (std::size_t i = size; i-- > 0;) {
      if ((columns >> i & 1U) == 0) continue;
      const Polynomial product = row[i] * minors[columns ^ (std::size_t{1} << i)];
      minors[columns] = is_added ? minors[columns] + product : minors[columns] - product;
      is_added = !is_added;
    }
  }
  Chain chain;
  for (std::size_t j = 0; j + 1 < q.size(); ++j) {
    const std::size_t leading_columns = all >> (j + 1) << (j + 1);
    Coefficients member;
    for (std::size_t i = 0; i <= j; ++i) member.push_back(minors[leading_columns | std::size_t{1} << i]);
    chain.push_back(trimmed(std::move(member)));
  }
  return chain;
}

}  // namespace thom
