#include "lang/write/shape.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

long terms_with(Variable x, const Polynomial& p) { return p.term_count() - p.coefficient(x, 0).term_count(); }

void append(TermShape& sum, const TermShape& more) {
  sum.summands.insert(sum.summands.end(), more.summands.begin(), more.summands.end());
}

}  // namespace

TermShape TermShape::of(std::vector<Term> terms) {
  TermShape shape;
  for (Term& term : terms) shape.summands.push_back({std::move(term)});
  return shape;
}

TermShape TermShape::operator-() const {
  TermShape negated = *this;
  for (Product& product : negated.summands) product.term.coefficient = -product.term.coefficient;
  return negated;
}

bool TermShape::has_brackets() const {
  return std::ranges::any_of(summands, [](const Product& product) { return !product.brackets.empty(); });
}

long Shaper::size(const TermShape& shape) const {
  long total = -3;
  for (const auto& [term, brackets] : shape.summands) {
    const bool shows_number = abs(term.coefficient) != 1 || (term.powers.empty() && brackets.empty());
    total += 2 + (shows_number ? 2 + term.coefficient.bits() * 3 / 10 : 0);
    for (const Power& power : term.powers) total += names_.length(power.variable) + (power.exponent == 1 ? 1 : 3);
    for (const auto& [inner, exponent] : brackets) total += size(inner) + (exponent == 1 ? 3 : 5);
  }
  return total;
}

Shaper::Shaper(const Names& names) : names_(names), end_(effort_spent() + tuned_work<"shape.all_searches">()) {}

TermShape Shaper::expanded(const Polynomial& p) const { return TermShape::of(terms_in_reading_order(p, names_)); }

TermShape Shaper::shortest(const Polynomial& p) {
  if (p.term_count() <= 2 || p.term_count() > tuned_count<"shape.most_terms">()) return expanded(p);
  if (p.total_degree() == 1 || effort_spent() > end_) return expanded(p);
  return within(tuned_work<"shape.one_search">(), [&] { return search(p); }).value_or(expanded(p));
}

// A factor begins with a positive term.
void Shaper::multiply(TermShape::Product& product, const Polynomial& factor, long exponent) {
  TermShape shape = search(factor, false);
  if (shape.summands.front().is_negative()) {
    shape = -shape;
    if (exponent % 2 == 1) product.term.coefficient = -product.term.coefficient;
  }
  if (factor.term_count() == 1) {
    product.term.powers.push_back({factor.main_variable(), exponent});
  } else {
    product.brackets.push_back({std::move(shape), exponent});
  }
}

TermShape Shaper::factored(const Polynomial& p) {
  const Factorisation parts = factor(p);
  if (parts.factors.size() == 1 && parts.factors[0].multiplicity == 1 && abs(parts.constant) == 1) return expanded(p);
  std::vector<Factor> factors = parts.factors;
  std::ranges::stable_sort(factors, [&](const Factor& a, const Factor& b) {
    const bool are_alike = a.base.term_count() == b.base.term_count() && a.base.total_degree() == b.base.total_degree();
    return are_alike ? names_.precedes(a.base.main_variable(), b.base.main_variable()) : a.base < b.base;
  });
  TermShape::Product product{{parts.constant}};
  for (const auto& [base, multiplicity] : factors) multiply(product, base, multiplicity);
  return {{product}};
}

TermShape Shaper::collected(const Polynomial& p, Variable x) {
  TermShape sum;
  const std::vector<Polynomial> coefficients = p.coefficients(x);
  for (long degree = std::ssize(coefficients) - 1; degree > 0; --degree) {
    const Polynomial& c = coefficients[degree];
    if (c.is_zero()) continue;
    const TermShape plain = expanded(c * Polynomial(x, degree)), &inner = search(c);
    TermShape::Product product{{1}};
    if (inner.summands.size() == 1) {
      product = inner.summands.front();
    } else {
      const bool is_negative = inner.summands.front().is_negative();
      product = {{is_negative ? -1 : 1}, {{is_negative ? -inner : inner, 1}}};
    }
    std::vector<Power>& powers = product.term.powers;
    powers.insert(
        std::ranges::partition_point(powers, [&](const Power& own) { return names_.precedes(own.variable, x); }),
        {x, degree});
    const TermShape bracketed{{product}};
    append(sum, size(bracketed) < size(plain) ? bracketed : plain);
  }
  if (!coefficients[0].is_zero()) append(sum, search(coefficients[0]));
  return sum;
}

// a*x^2 + 2*a*t*x + rest is a*(x + t)^2 + (rest - a*t^2).
std::optional<TermShape> Shaper::with_square(const Polynomial& p, Variable x) {
  if (p.degree(x) != 2 || !p.leading_coefficient(x).is_constant() || p.coefficient(x, 1).is_zero()) return std::nullopt;
  const Polynomial a = p.leading_coefficient(x);
  const std::optional<Polynomial> shift = try_divide(p.coefficient(x, 1), 2 * a);
  if (!shift) return std::nullopt;
  const Polynomial base = Polynomial(x) + *shift, rest = p - a * base * base;
  if (rest.term_count() > p.term_count() - 2) return std::nullopt;
  TermShape::Product square{{a.constant_term()}};
  multiply(square, base, 2);
  TermShape sum{{square}};
  if (!rest.is_zero()) append(sum, search(rest));
  return sum;
}

const TermShape& Shaper::search(const Polynomial& p, bool may_factor) {
  if (const auto known = known_.find(p); known != known_.end()) return known->second;
  charge(500 * p.term_count());
  TermShape best = expanded(p);
  auto to_beat = static_cast<long>(tuned<"shape.much_shorter">() * static_cast<double>(size(best)));
  const auto consider = [&](std::optional<TermShape> shape) {
    if (!shape || size(*shape) >= to_beat) return;
    to_beat = size(*shape);
    best = std::move(*shape);
  };
  if (may_factor && p.term_count() > 1) consider(factored(p));
  if (p.term_count() > 2 && p.variables().size() > 1 && p.total_degree() > 1 && best.summands.size() > 1) {
    std::vector<Variable> variables = p.variables();
    std::ranges::sort(variables, [&](Variable x, Variable y) { return names_.precedes(x, y); });
    for (const Variable x : variables) {
      const std::optional<TermShape> shape = with_square(p, x);
      consider(shape);
      if (shape) break;
    }
    std::ranges::stable_sort(variables, std::greater(), [&](Variable x) { return terms_with(x, p); });
    variables.resize(std::min<std::size_t>(variables.size(), tuned_count<"shape.variables_tried">()));
    for (const Variable x : variables) consider(collected(p, x));
  }
  return known_.emplace(p, std::move(best)).first->second;
}

ShapedComparison Shaper::comparison(const Formula& atom) {
  const Comparison plain = laid_out(atom, names_);
  ShapedComparison result{TermShape::of(plain.left), plain.relation, TermShape::of(plain.right)};
  const Polynomial& own = atom.polynomial();
  if (own.term_count() <= 2) return result;
  const Polynomial p = terms_in_reading_order(own, names_).front().coefficient.sign() == Sign::positive ? own : -own;
  const TermShape whole = shortest(p);
  if (whole.has_brackets() || p.variables().size() > 1) {
    result.left = result.right = {};
    for (const TermShape::Product& product : whole.summands)
      (product.is_negative() ? result.right : result.left).summands.push_back(product);
    result.right = -result.right;
    if (result.left.summands.empty()) result = {result.right, mirrored(plain.relation), {}};
  }
  const Polynomial constant = p.constant_term();
  if (constant.is_zero() || p.variables().size() == 1 ||
      result.left.summands.size() + result.right.summands.size() <= 2)
    return result;
  const TermShape rest = shortest(p - constant);
  if (rest.summands.size() > 1 || size(rest) + size(expanded(constant)) >= size(result.left) + size(result.right))
    return result;
  return {rest, plain.relation, expanded(-constant)};
}

}  // namespace thom
