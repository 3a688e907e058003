#include "lang/lower/arrays.hpp"

#include <algorithm>

namespace thom {
namespace {

constexpr std::size_t no_row = SIZE_MAX;
constexpr std::size_t largest_determinant = 63;

bool is_zero_term(const Piecewise& term) { return term.constant() == Rational(0); }

}  // namespace

std::string shape_in_words(const Array& array) {
  if (array.shape.empty()) return array.entries[0].is_real() ? "a number" : "a complex number";
  if (array.shape.size() == 1) return "a vector of " + std::to_string(array.shape[0]);
  return "a " + std::to_string(array.shape[0]) + " by " + std::to_string(array.shape[1]) + " matrix";
}

void ArrayAlgebra::mismatch(const std::string& verb, const Array& a, const Array& b) const {
  builder_.budget.refuse("cannot " + verb + " " + shape_in_words(a) + " and " + shape_in_words(b));
}

ComplexTerm ArrayAlgebra::plus(const ComplexTerm& a, const ComplexTerm& b) {
  return {builder_.sum({a.real, b.real}), a.is_real() ? b.imaginary : builder_.sum({a.imaginary, b.imaginary})};
}

ComplexTerm ArrayAlgebra::minus(ComplexTerm value) {
  return {builder_.negated(std::move(value.real)), builder_.negated(std::move(value.imaginary))};
}

ComplexTerm ArrayAlgebra::times(const ComplexTerm& a, const ComplexTerm& b) {
  builder_.budget.spend_on_steps(1);
  const Piecewise real = builder_.product(a.real, b.real);
  if (a.is_real() && b.is_real()) return {real};
  return {builder_.sum({real, builder_.negated(builder_.product(a.imaginary, b.imaginary))}),
          builder_.sum({builder_.product(a.real, b.imaginary), builder_.product(a.imaginary, b.real)})};
}

Array ArrayAlgebra::list(const std::vector<Array>& items) const {
  Array result{items[0].shape};
  if (result.shape.size() == 2) builder_.budget.refuse("a list cannot hold matrices");
  result.shape.insert(result.shape.begin(), items.size());
  for (const Array& item : items) {
    if (item.shape != items[0].shape) mismatch("list", items[0], item);
    builder_.budget.spend_on_steps(item.entries.size());
    result.entries.insert(result.entries.end(), item.entries.begin(), item.entries.end());
  }
  return result;
}

Array ArrayAlgebra::identity(std::size_t size) const {
  builder_.budget.spend_on_steps(static_cast<double>(size) * static_cast<double>(size));
  Array result{{size, size}, std::vector<ComplexTerm>(size * size)};
  for (std::size_t i = 0; i < size; ++i) result.entries[i * size + i].real = Piecewise(Rational(1));
  return result;
}

Array ArrayAlgebra::element(const Array& array, const std::vector<long>& indices) const {
  Array part = array;
  for (const long index : indices) {
    if (part.shape.empty() || index < 1 || index > static_cast<long>(part.shape[0])) {
      builder_.budget.refuse("there is no such entry in " + shape_in_words(array) + "; indices begin at 1");
    }
    const auto stride = static_cast<long>(part.entries.size() / part.shape[0]);
    const auto first = part.entries.begin() + (index - 1) * stride;
    part = {{part.shape.begin() + 1, part.shape.end()}, {first, first + stride}};
  }
  return part;
}

// A vector is a column, and its transpose a matrix of one row.
Array ArrayAlgebra::transposed(const Array& array) {
  if (array.shape.size() < 2) return array.shape.empty() ? array : Array{{1, array.shape[0]}, array.entries};
  const std::size_t rows = array.shape[0], columns = array.shape[1];
  Array result{{columns, rows}, array.entries};
  for (std::size_t i = 0; i < rows * columns; ++i) result.entries[i % columns * rows + i / columns] = array.entries[i];
  return result;
}

Array ArrayAlgebra::conjugate(Array array) {
  for (ComplexTerm& entry : array.entries) entry.imaginary = builder_.negated(std::move(entry.imaginary));
  return array;
}

Array ArrayAlgebra::negated(Array array) {
  for (ComplexTerm& entry : array.entries) entry = minus(std::move(entry));
  return array;
}

Array ArrayAlgebra::sum(const Array& a, const Array& b) {
  // [[a]] is read as a in brackets, so a number passes for a matrix with one entry.
  if (a.shape != b.shape && (a.entries.size() != 1 || b.entries.size() != 1)) mismatch("add", a, b);
  Array result = a.shape.empty() ? b : a;
  for (std::size_t i = 0; i < a.entries.size(); ++i) result.entries[i] = plus(a.entries[i], b.entries[i]);
  return result;
}

Array ArrayAlgebra::product(const Array& a, const Array& b) {
  if (a.shape.empty() || b.shape.empty()) {
    Array result = a.shape.empty() ? b : a;
    for (ComplexTerm& entry : result.entries) entry = times(entry, (a.shape.empty() ? a : b).entries[0]);
    return result;
  }
  if (a.shape.size() == 1 && b.shape.size() == 1) builder_.budget.refuse("for the product of two vectors, write `dot`");
  // A vector is a column, unless only a row fits.
  const bool is_column = a.shape.size() == 1 && b.shape[0] == 1;
  const std::size_t inner = is_column ? 1 : a.shape.back();
  if (inner != b.shape[0]) mismatch("multiply", a, b);
  const std::size_t rows = a.entries.size() / inner, columns = b.entries.size() / inner;
  Array result;
  if (a.shape.size() == 2 || is_column) result.shape.push_back(rows);
  if (b.shape.size() == 2) result.shape.push_back(columns);
  for (std::size_t i = 0; i < rows * columns; ++i) {
    ComplexTerm entry;
    for (std::size_t k = 0; k < inner; ++k)
      entry = plus(entry, times(a.entries[i / columns * inner + k], b.entries[k * columns + i % columns]));
    result.entries.push_back(std::move(entry));
  }
  if (result.entries.size() == 1) result.shape.clear();
  return result;
}

Array ArrayAlgebra::quotient(const Array& dividend, const Array& divisor) {
  if (!divisor.shape.empty())
    builder_.budget.refuse("cannot divide by " + shape_in_words(divisor) + "; a matrix has an `inverse`");
  const bool is_real = divisor.entries[0].is_real();
  const Piecewise size = is_real ? divisor.entries[0].real : squared_norm(divisor);
  Array result = is_real ? dividend : product(dividend, conjugate(divisor));
  for (ComplexTerm& entry : result.entries) {
    entry = {builder_.quotient(entry.real, size),
             entry.is_real() ? entry.imaginary : builder_.quotient(entry.imaginary, size)};
  }
  return result;
}

Array ArrayAlgebra::power(const Array& base, const Integer& exponent) {
  if (exponent.sign() == Sign::negative) return power(inverse(base), -exponent);
  const std::size_t size = size_of_square(base);
  if (exponent.is_zero()) return base.shape.empty() ? scalar({builder_.power(squared_norm(base), 0)}) : identity(size);
  if (exponent.is_one()) return base;
  if (exponent > limits::degree)
    builder_.budget.refuse("this exponent is too large: the limit on degrees is " + std::to_string(limits::degree));
  const Array root = power(base, exponent.to_long() / 2), square = product(root, root);
  return exponent.to_long() % 2 == 0 ? square : product(square, base);
}

ComplexTerm ArrayAlgebra::dot(const Array& a, const Array& b) {
  if (a.shape != b.shape || a.shape.size() > 1) mismatch("take the dot product of", a, b);
  ComplexTerm total;
  for (std::size_t i = 0; i < a.entries.size(); ++i) total = plus(total, times(a.entries[i], b.entries[i]));
  return total;
}

Piecewise ArrayAlgebra::squared_norm(const Array& array) {
  std::vector<Piecewise> squares;
  for (const auto& [real, imaginary] : array.entries)
    squares.insert(squares.end(), {builder_.power(real, 2), builder_.power(imaginary, 2)});
  return builder_.sum(std::move(squares));
}

std::size_t ArrayAlgebra::size_of_square(const Array& matrix) const {
  if (matrix.shape.empty()) return 1;
  if (matrix.shape.size() == 2 && matrix.shape[0] == matrix.shape[1]) return matrix.shape[0];
  builder_.budget.refuse("this takes a square matrix, not " + shape_in_words(matrix));
}

ComplexTerm ArrayAlgebra::trace(const Array& matrix) {
  ComplexTerm total;
  for (std::size_t i = 0, size = size_of_square(matrix); i < size; ++i)
    total = plus(total, matrix.entries[i * size + i]);
  return total;
}

// Laplace's expansion along the first of the rows from `row` on. It divides by nothing, and gains from each zero.
const ComplexTerm& ArrayAlgebra::minor(const Array& matrix, std::uint64_t columns, std::size_t row,
                                       std::size_t skipped_row, Minors& known) {
  if (const auto found = known.find(columns); found != known.end()) return found->second;
  if (row == skipped_row) ++row;
  const std::size_t size = size_of_square(matrix);
  ComplexTerm total{Piecewise(Rational(columns == 0 ? 1 : 0))};
  bool is_odd = false;
  for (std::size_t column = 0; column < size; ++column) {
    const std::uint64_t bit = std::uint64_t{1} << column;
    if ((columns & bit) == 0) continue;
    const ComplexTerm& entry = matrix.entries[row * size + column];
    if (!entry.is_real() || !is_zero_term(entry.real)) {
      total =
          plus(total, times(is_odd ? minus(entry) : entry, minor(matrix, columns & ~bit, row + 1, skipped_row, known)));
    }
    is_odd = !is_odd;
  }
  return known.emplace(columns, std::move(total)).first->second;
}

ComplexTerm ArrayAlgebra::leading_minor(const Array& matrix, std::size_t size) {
  if (size_of_square(matrix) > largest_determinant)
    builder_.budget.refuse("this matrix is too large for a determinant");
  Minors known;
  return minor(matrix, (std::uint64_t{1} << size) - 1, 0, no_row, known);
}

ComplexTerm ArrayAlgebra::determinant(const Array& matrix) {
  return leading_minor(matrix, std::min(size_of_square(matrix), largest_determinant));
}

Array ArrayAlgebra::inverse(const Array& matrix) {
  const ComplexTerm whole = determinant(matrix);
  const auto vanishes = [](const Piecewise& term) {
    return std::ranges::all_of(term.cases, [](const Piecewise::Case& piece) { return piece.numerator.is_zero(); });
  };
  if (vanishes(whole.real) && vanishes(whole.imaginary)) builder_.budget.refuse("this is singular, and has no inverse");
  const std::size_t size = size_of_square(matrix);
  Array adjugate = matrix;
  for (std::size_t row = 0; row < size; ++row) {
    Minors known;
    for (std::size_t column = 0; column < size; ++column) {
      const ComplexTerm& own =
          minor(matrix, ((std::uint64_t{1} << size) - 1) & ~(std::uint64_t{1} << column), 0, row, known);
      adjugate.entries[column * size + row] = (row + column) % 2 == 0 ? own : minus(own);
    }
  }
  return quotient(adjugate, scalar(whole));
}

ComplexTerm ArrayAlgebra::characteristic(const Array& matrix, const ComplexTerm& unknown) {
  Array difference = negated(matrix);
  for (std::size_t i = 0, size = size_of_square(matrix); i < size; ++i) {
    difference.entries[i * size + i] = plus(difference.entries[i * size + i], unknown);
  }
  return determinant(difference);
}

Formula ArrayAlgebra::compare(const Array& a, Relation relation, const Array& b) {
  if (a.shape != b.shape && !a.shape.empty() && !b.shape.empty()) mismatch("compare", a, b);
  std::vector<Formula> parts, defined;
  for (std::size_t i = 0; i < std::max(a.entries.size(), b.entries.size()); ++i) {
    const ComplexTerm &left = a.entries[a.shape.empty() ? 0 : i], &right = b.entries[b.shape.empty() ? 0 : i];
    parts.push_back(builder_.compare(left.real, relation, right.real));
    defined.insert(defined.end(), {left.real.defined, right.real.defined});
    if (left.is_real() && right.is_real()) continue;
    if (relation != mirrored(relation))
      builder_.budget.refuse("complex numbers have no order; compare `re`, `im` or `abs`");
    parts.push_back(builder_.compare(left.imaginary, relation, right.imaginary));
  }
  return relation == Relation::not_equal ? Formula::all_of(defined) && Formula::any_of(parts) : Formula::all_of(parts);
}

}  // namespace thom
