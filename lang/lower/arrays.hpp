// Complex numbers, vectors and matrices, as arithmetic on real terms.
#pragma once

#include <unordered_map>

#include "lang/read/term_builder.hpp"

namespace thom {

// Every function throws Fault, at the place that the budget blames, where shapes do not match.
class ArrayAlgebra {
 public:
  explicit ArrayAlgebra(TermBuilder& builder) : builder_(builder) {}

  static Array scalar(ComplexTerm value) { return {{}, {std::move(value)}}; }
  // Of scalars a vector, and of vectors of one length a matrix.
  Array list(const std::vector<Array>& items) const;
  Array identity(std::size_t size) const;
  Array element(const Array& array, const std::vector<long>& indices) const;  // from 1
  static Array transposed(const Array& array);
  Array conjugate(Array array);

  Array negated(Array array);
  Array sum(const Array& a, const Array& b);
  Array product(const Array& a, const Array& b);
  Array quotient(const Array& dividend, const Array& divisor);
  Array power(const Array& base, const Integer& exponent);
  ComplexTerm dot(const Array& a, const Array& b);
  Piecewise squared_norm(const Array& array);

  // A scalar passes for a square matrix of size 1.
  std::size_t size_of_square(const Array& matrix) const;
  ComplexTerm trace(const Array& matrix);
  ComplexTerm determinant(const Array& matrix);
  ComplexTerm leading_minor(const Array& matrix, std::size_t size);
  Array inverse(const Array& matrix);
  ComplexTerm characteristic(const Array& matrix, const ComplexTerm& unknown);  // det(unknown - matrix)

  // For each entry, but `!=` denies `=`. A scalar is compared with all entries. Helpers are left free.
  Formula compare(const Array& a, Relation relation, const Array& b);

  ComplexTerm times(const ComplexTerm& a, const ComplexTerm& b);
  ComplexTerm plus(const ComplexTerm& a, const ComplexTerm& b);
  ComplexTerm minus(ComplexTerm value);

 private:
  using Minors = std::unordered_map<std::uint64_t, ComplexTerm>;  // by their sets of columns

  [[noreturn]] void mismatch(const std::string& verb, const Array& a, const Array& b) const;
  const ComplexTerm& minor(const Array& matrix, std::uint64_t columns, std::size_t row, std::size_t skipped_row,
                           Minors& known);

  TermBuilder& builder_;
};

// "a complex number", "a vector of 3", "a 2 by 3 matrix".
std::string shape_in_words(const Array& array);

}  // namespace thom
