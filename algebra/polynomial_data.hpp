// The FLINT side of Polynomial.
#pragma once

#include "algebra/flint.hpp"
#include "algebra/polynomial.hpp"

namespace thom {

// A lexicographic context. Position j of a rising list of n variables is FLINT's variable n - 1 - j.
const fmpz_mpoly_ctx_struct* context_for(std::size_t variable_count);

// An fmpz_mpoly over a list of variables: mutable while it is built, and frozen by finish().
struct PolynomialData {
  explicit PolynomialData(std::vector<Variable> rising);
  // p over a list that includes its variables.
  PolynomialData(const Polynomial& p, std::vector<Variable> rising);
  PolynomialData(PolynomialData&& other) noexcept;
  PolynomialData& operator=(PolynomialData&&) = delete;
  ~PolynomialData();

  const fmpz_mpoly_ctx_struct* context() const { return context_for(variables.size()); }
  long length() const { return poly.length; }
  const Integer& coefficient(long term) const { return reinterpret_cast<const Integer*>(poly.coeffs)[term]; }
  // Writes one exponent for each variable, in the order of the list.
  void read_exponents(long term, long* exponents) const;

  // Makes room for terms with exponents up to this; call once, before append().
  void reserve(long terms, long largest_exponent);
  // Terms that do not come in falling order, or are zero, need sort() afterwards.
  void append(Integer value, const long* exponents);
  void sort();

  // Drops the variables that do not occur, and works out the fields below.
  Polynomial finish() &&;

  fmpz_mpoly_struct poly;
  std::vector<Variable> variables;
  std::vector<long> degrees;
  long total_degree = 0;
  long coefficient_bits = 0;
  std::size_t hash = 0;

 private:
  void copy_terms(const PolynomialData& source);
};

// Two polynomials over one list of variables, copied only where that is needed.
class AlignedPair {
 public:
  AlignedPair(const Polynomial& a, const Polynomial& b);

  const fmpz_mpoly_struct* first() const { return first_; }
  const fmpz_mpoly_struct* second() const { return second_; }
  PolynomialData result;  // zero, over the common list

 private:
  std::optional<PolynomialData> first_copy_, second_copy_;
  const fmpz_mpoly_struct *first_, *second_;
};

// The estimated work of multiplying integers of these lengths in bits.
double multiplication_work(long a_bits, long b_bits);

}  // namespace thom
