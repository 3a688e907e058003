// A positive polynomial is |h|^2, where h has one of each pair of its complex roots. With a margin of even powers set
// aside first, an approximate h will do, since the margin absorbs the error (Chevillard, Harrison, Joldes and Lauter,
// "Efficient and accurate computation of upper bounds of approximation errors", 2011).
#include "tarski/certificate/sum_of_squares.hpp"

#include <optional>
#include <stdexcept>

#include "algebra/complex_roots.hpp"
#include "algebra/factor.hpp"
#include "lifting/sample_point.hpp"

namespace thom {
namespace {

using Squares = std::vector<WeightedSquare>;

// Each odd term becomes the square of a binomial at the cost of its neighbours; nothing if they do not suffice.
std::optional<Squares> by_binomials(const Polynomial& p, Variable x) {
  const Univariate c = to_univariate(p);
  if (c.size() % 2 == 0) return p.is_zero() ? std::optional(Squares()) : std::nullopt;
  Squares squares;
  Rational owed;
  for (long i = 0; i < std::ssize(c); i += 2) {
    const Integer odd = i + 1 < std::ssize(c) ? c[i + 1] : 0;
    const Rational half(abs(odd), 2), left = Rational(c[i]) - owed - half;
    if (left.sign() == Sign::negative) return std::nullopt;
    if (!left.is_zero()) squares.push_back({left, Polynomial(x, i / 2)});
    if (!half.is_zero()) {
      squares.push_back({half, Polynomial(x, i / 2 + 1) + to_int(odd.sign()) * Polynomial(x, i / 2)});
    }
    owed = half;
  }
  return squares;
}

// The real and imaginary parts of 2^bits * h, rounded, where h is monic.
std::pair<Polynomial, Polynomial> approximate_half(const Polynomial& p, Variable x, long bits) {
  const long precision = 2 * bits + p.coefficient_bits() + p.degree(x) + 32;
  const Integer unit = Integer(1) << precision;
  const auto shortened = [&](const Polynomial& q, long dropped_bits) {
    Univariate c = to_univariate(q);
    for (Integer& value : c) value = (Rational(value).times_power_of_two(-dropped_bits) + Rational(1, 2)).floor();
    return to_polynomial(c, x);
  };
  Polynomial real = unit, imaginary;
  for (const ComplexRational& root : approximate_complex_roots(to_univariate(p), precision)) {
    if (root.imaginary.sign() != Sign::positive) continue;
    const Polynomial a = Polynomial(x) * unit - (root.real * unit).floor(), b = (root.imaginary * unit).floor();
    imaginary =
        shortened(imaginary * a + std::exchange(real, shortened(real * a - imaginary * b, precision)) * b, precision);
  }
  return {shortened(real, precision - bits), shortened(imaginary, precision - bits)};
}

Squares of_positive(const Polynomial& p, Variable x) {
  if (auto squares = by_binomials(p, x)) return *squares;
  if (!is_positive_everywhere(p, x)) throw std::logic_error("a sum of squares is sought for a negative polynomial");
  if (p.degree(x) == 2) {
    const Univariate c = to_univariate(p);
    return {{Rational(1, c[2] * 4), p.derivative(x)}, {Rational(c[0]) - Rational(c[1] * c[1], c[2] * 4), 1}};
  }
  Polynomial margin;
  for (long i = 0; i <= p.degree(x); i += 2) margin += Polynomial(x, i);
  Integer scale = 1;
  const auto leaves_margin = [&] {
    const Polynomial lowered = p * scale - margin;
    return lowered.degree(x) == p.degree(x) && is_positive_everywhere(lowered, x) &&
           is_evidently_squarefree(to_univariate(lowered));
  };
  while (!leaves_margin()) scale = (scale << (1 + scale.bits() / 2)) + 1;
  const Polynomial lowered = p * scale - margin;
  for (long bits = 2;; bits += bits / 2) {
    const auto [real, imaginary] = approximate_half(lowered, x, bits);
    const Integer total = scale << 2 * bits;
    std::optional<Squares> squares =
        by_binomials(p * total - (real * real + imaginary * imaginary) * lowered.leading_integer(), x);
    if (!squares) continue;
    squares->push_back({lowered.leading_integer(), real});
    if (!imaginary.is_zero()) squares->push_back({lowered.leading_integer(), imaginary});
    for (WeightedSquare& square : *squares) square.weight /= total;
    return *squares;
  }
}

}  // namespace

bool is_positive_everywhere(const Polynomial& p, Variable x) {
  if (p.leading_integer().sign() != Sign::positive) return false;
  const std::optional<std::vector<FibreRoot>> roots = roots_over(p, x, SamplePoint());
  return roots && roots->empty();
}

std::vector<WeightedSquare> sum_of_squares(const Polynomial& p, Variable x) {
  if (p.is_zero()) return {};
  const Factorisation parts = squarefree_factor(p);
  Polynomial root = 1, positive = 1;
  for (const auto& [base, multiplicity] : parts.factors) {
    root *= pow(base, multiplicity / 2);
    if (multiplicity % 2 == 1) positive *= base;
  }
  Squares squares = of_positive(positive, x);
  for (auto& [weight, base] : squares) {
    weight *= parts.constant * pow(base.content(), 2);
    base = base.normalised() * root;
  }
  return squares;
}

}  // namespace thom
