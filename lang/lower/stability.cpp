#include "lang/lower/stability.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"

namespace thom {
namespace {

// The coefficients have one sign, and so has every second Hurwitz determinant, from the last but one downwards
// (Liénard and Chipart 1914). It is false where the leading coefficient is zero.
Formula is_hurwitz(const std::vector<Polynomial>& rising, TermBuilder& builder) {
  const long n = std::ssize(rising) - 1;
  const auto size = static_cast<std::size_t>(std::max(n - 1, 0L));
  builder.budget.spend_on_steps(static_cast<double>(size) * static_cast<double>(size));
  Array matrix{{size, size}};
  for (long i = 0; i < (n - 1) * (n - 1) && n > 0; ++i) {
    const long index = n - 1 + i / (n - 1) - 2 * (i % (n - 1));
    matrix.entries.push_back({Piecewise(index >= 0 && index <= n ? rising[index] : Polynomial())});
  }
  std::vector<Formula> positive, negative;
  const auto require = [&](const Polynomial& p, long order) {
    positive.push_back(builder.budget.atom(p, Relation::greater));
    negative.push_back(builder.budget.atom(p, order % 2 == 1 ? Relation::less : Relation::greater));
  };
  for (const Polynomial& c : rising) require(c, 1);
  if (const Polynomial sum = Polynomial::sum(rising); sum.is_constant()) require(sum, 1);  // which settles the sign
  if (Formula::all_of(positive).is_false() && Formula::all_of(negative).is_false()) return Formula::constant(false);
  for (long order = n - 1; order > 1; order -= 2)
    require(ArrayAlgebra(builder).leading_minor(matrix, order).real.cases[0].numerator, order);
  return Formula::all_of(positive) || Formula::all_of(negative);
}

// z = (1 + w)/(1 - w) maps the left half-plane onto the disc. A root at z = -1 makes the degree drop.
std::vector<Polynomial> on_half_plane(const std::vector<Polynomial>& rising, Variable w, ExpansionBudget& budget) {
  std::vector<Polynomial> summands;
  for (std::size_t k = 0; k < rising.size(); ++k) {
    const Polynomial weight = budget.product(budget.power(1 + Polynomial(w), static_cast<long>(k)),
                                             budget.power(1 - Polynomial(w), static_cast<long>(rising.size() - 1 - k)));
    summands.push_back(budget.product(rising[k], weight));
  }
  std::vector<Polynomial> image = budget.sum(summands).coefficients(w);
  image.resize(rising.size());
  return image;
}

// The real and the imaginary part of p(x + i*y).
std::pair<Polynomial, Polynomial> parts_at(const Polynomial& p, Variable x, Variable y) {
  Polynomial real, imaginary;
  for (long k = p.degree(x); k >= 0; --k) {
    const Polynomial next = real * Polynomial(x) - imaginary * Polynomial(y) + p.coefficient(x, k);
    imaginary = real * Polynomial(y) + imaginary * Polynomial(x);
    real = next;
  }
  return {real, imaginary};
}

}  // namespace

Formula is_stable(const Polynomial& p, Variable x, StableRegion region, TermBuilder& builder) {
  std::vector<Formula> cases;
  Formula higher_vanish;
  for (std::vector<Polynomial> c = p.coefficients(x); !c.empty() && !higher_vanish.is_false(); c.pop_back()) {
    if (c.back().is_zero()) continue;
    // With a leading coefficient of zero, the image on the half-plane has the root 1, and is not stable either.
    cases.push_back(higher_vanish &&
                    is_hurwitz(region == StableRegion::unit_disc ? on_half_plane(c, x, builder.budget) : c, builder));
    higher_vanish = higher_vanish && builder.budget.atom(c.back(), Relation::equal);
  }
  return Formula::any_of(std::move(cases));
}

std::optional<Formula> as_unstable_root(const Formula& body, Variable x, Variable y, TermBuilder& builder) {
  std::vector<Formula> own, others;
  for (const Formula& part : conjuncts_of(body))
    (occurs_free(x, part) || occurs_free(y, part) ? own : others).push_back(part);
  if (own.size() != 3) return std::nullopt;
  const Formula right_half = Formula::atom(Polynomial(x), Relation::greater_equal);
  const Formula outside_disc = Formula::atom(Polynomial(x, 2) + Polynomial(y, 2) - 1, Relation::greater_equal);
  const bool is_disc = std::erase(own, outside_disc) > 0;
  if ((!is_disc && std::erase(own, right_half) == 0) || !std::ranges::all_of(own, &Formula::is_equation))
    return std::nullopt;
  for (std::size_t i = 0; i < 2; ++i) {
    const Polynomial p = own[i].polynomial().coefficient(y, 0);
    const auto [real, imaginary] = parts_at(p, x, y);
    if (Formula::atom(real, Relation::equal) != own[i] || Formula::atom(imaginary, Relation::equal) != own[1 - i])
      continue;
    return Formula::all_of(others) &&
           !is_stable(p, x, is_disc ? StableRegion::unit_disc : StableRegion::left_half_plane, builder);
  }
  return std::nullopt;
}

// Sylvester's criterion; or, since all eigenvalues are real, the signs of the characteristic polynomial.
Formula is_definite(const Array& matrix, bool is_strict, Variable spare, TermBuilder& builder) {
  ArrayAlgebra algebra(builder);
  const std::size_t size = algebra.size_of_square(matrix);
  const Array hermitian = algebra.sum(matrix, algebra.conjugate(ArrayAlgebra::transposed(matrix)));
  std::vector<Formula> parts;
  if (is_strict) {
    for (std::size_t k = 1; k <= size; ++k)
      parts.push_back(builder.compare_with_zero(algebra.leading_minor(hermitian, k).real, Relation::greater));
    return Formula::all_of(std::move(parts));
  }
  const Piecewise shifted = algebra.characteristic(algebra.negated(hermitian), {Piecewise(spare)}).real;
  if (builder.helpers.depends_on(Piecewise(shifted.cases[0].denominator), [&](Variable x) { return x == spare; }) ||
      std::ranges::any_of(
          shifted.cases, [&](const auto& piece) { return piece.numerator.degree(spare) != static_cast<long>(size); })) {
    builder.budget.refuse("the entries of this matrix have too many cases");
  }
  for (std::size_t k = size; k-- > 0;) {
    Piecewise coefficient = shifted;
    for (Piecewise::Case& piece : coefficient.cases)
      piece.numerator = piece.numerator.coefficient(spare, static_cast<long>(k));
    parts.push_back(builder.compare_with_zero(coefficient, Relation::greater_equal));
  }
  return Formula::all_of(std::move(parts));
}

}  // namespace thom
