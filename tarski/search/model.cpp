#include "tarski/search/model.hpp"

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"

namespace thom {

Model::Model(SamplePoint point, const std::vector<Variable>& names) : point_(std::move(point)) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Coordinate& coordinate = point_.coordinates()[i];
    if (const Rational* value = coordinate.value.rational()) {
      rationals_[names[i]] = *value;
    } else {
      quotients_[names[i]] = {Polynomial(coordinate.variable), 1};
    }
  }
}

void Model::assign(Variable x, Rational value) {
  quotients_.erase(x);
  rationals_[x] = std::move(value);
}

void Model::assign(Variable x, const Polynomial& numerator, const Polynomial& denominator) {
  Quotient value = at_point(numerator, denominator);
  if (value.numerator.is_constant() && value.denominator.is_constant()) {
    assign(x, Rational(value.numerator.constant_term(), value.denominator.constant_term()));
  } else {
    rationals_.erase(x);
    quotients_[x] = std::move(value);
  }
}

void Model::adopt(const Model& other, const std::vector<Variable>& variables) {
  std::optional<std::size_t> shift;
  const auto shifted = [&](Variable y) { return variable_at(index_of(y) + *shift); };
  for (const Variable x : variables) {
    if (const Rational* value = other.rational(x)) {
      assign(x, *value);
      continue;
    }
    if (!shift) shift = point_.append(other.point_);
    const Quotient& value = other.quotients_.at(x);
    rationals_.erase(x);
    quotients_[x] = {value.numerator.renamed(shifted), value.denominator.renamed(shifted)};
  }
}

const Rational* Model::rational(Variable x) const {
  static const Rational zero;
  if (const auto known = rationals_.find(x); known != rationals_.end()) return &known->second;
  return quotients_.contains(x) ? nullptr : &zero;
}

// Horner's rule in an irrational variable, whose coefficients are treated in the same way.
Model::Quotient Model::at_point(const Polynomial& p) const {
  for (const Variable x : p.variables()) {
    if (rational(x) != nullptr) continue;
    const Quotient& value = quotients_.at(x);
    const std::vector<Polynomial> coefficients = p.coefficients(x);
    Quotient total{0, 1};
    for (auto coefficient = coefficients.rbegin(); coefficient != coefficients.rend(); ++coefficient) {
      const Quotient summand = at_point(*coefficient);
      if (!total.numerator.is_zero()) {
        total = {total.numerator * value.numerator, total.denominator * value.denominator};
      }
      Polynomial common = gcd(total.denominator, summand.denominator);
      if (sign_at(common, point_) == Sign::negative) common = -common;
      const Polynomial widening = exact_quotient(summand.denominator, common);
      total = {total.numerator * widening + summand.numerator * exact_quotient(total.denominator, common),
               total.denominator * widening};
    }
    return total;
  }
  const Rational value = p.evaluated([&](Variable x) { return *rational(x); });
  return {value.numerator(), value.denominator()};
}

Model::Quotient Model::at_point(const Polynomial& numerator, const Polynomial& denominator) const {
  const Quotient above = at_point(numerator), below = at_point(denominator);
  const Quotient value{above.numerator * below.denominator, above.denominator * below.numerator};
  Polynomial common = gcd(value.numerator, value.denominator);
  const Sign sign = sign_at(value.denominator, point_) * sign_at(common, point_);
  THOM_CHECK(sign != Sign::zero);
  if (sign == Sign::negative) common = -common;
  return {exact_quotient(value.numerator, common), exact_quotient(value.denominator, common)};
}

Sign Model::sign_of(const Polynomial& p) const {
  const Polynomial rest = p.specialised([&](Variable x) { return rational(x); });
  return rest.is_constant() ? rest.constant_term().sign() : sign_at(at_point(rest).numerator, point_);
}

AlgebraicNumber Model::value_of(const Polynomial& numerator, const Polynomial& denominator, Variable name) const {
  const Quotient value = at_point(numerator, denominator);
  return algebraic_value(value.numerator, value.denominator, point_, name);
}

bool Model::satisfies(const Formula& formula) const {
  return holds(formula, remembering([&](const Polynomial& p) { return sign_of(p); }));
}

}  // namespace thom
