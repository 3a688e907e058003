#include "lifting/describe.hpp"

#include <algorithm>

#include "lifting/root.hpp"
#include "projection/subresultants.hpp"

namespace thom {
namespace {

// A polynomial in t alone, not zero, that vanishes wherever `relation` does over the point.
Polynomial eliminate_coordinates(Polynomial relation, Variable t, const Tower& tower) {
  const Variable shift = successor(t);
  while ((relation = fully_specialised(relation, tower)).variables().size() > 1) {
    const Variable y = relation.variables()[relation.variables().size() - 2];
    const Polynomial defining = specialised(tower.find(y)->root()->polynomial, tower);
    Polynomial norm = truncated(resultant(relation, defining, y), t, tower);
    // The relation vanishes for all t at a conjugate of y. Shifted, such conjugates only give factors `shift`.
    if (norm.is_zero()) {
      for (const Polynomial& part : resultant(relation + Polynomial(shift), defining, y).coefficients(shift)) {
        if (norm.is_zero()) norm = truncated(part, t, tower);
      }
    }
    relation = norm.primitive();
  }
  return relation;
}

ThomCode code_by(const Polynomial& defining, const SamplePoint& point) {
  const Variable x = defining.main_variable();
  ThomCode code{defining, {}};
  for (Polynomial p = defining.derivative(x); !p.is_zero(); p = p.derivative(x)) {
    code.signs.push_back(sign_at(p, point));
  }
  return code;
}

}  // namespace

ThomCode thom_code(Variable x, const SamplePoint& point) {
  const Real& value = *point.find(x);
  if (value.root() != nullptr) value.root()->make_irreducible();
  if (const Rational* rational = value.rational()) {
    return {offset(x, *rational), {Sign::positive}};
  }
  return code_by(value.root()->polynomial.normalised(), point);
}

AlgebraicNumber root_number(const Polynomial& minimal, long index) {
  SamplePoint line;
  const Real value = roots_over(minimal, minimal.main_variable(), line).value().at(index - 1).value;
  line.push(minimal.main_variable(), value);
  return {code_by(minimal, line), index, value};
}

AlgebraicNumber algebraic_value(const Polynomial& numerator, const Polynomial& denominator, const SamplePoint& point,
                                Variable x) {
  const Tower tower = tower_of(point);
  const Variable t = point.coordinates().empty() ? x : successor(point.coordinates().back().variable);
  const Polynomial norm = eliminate_coordinates(denominator * Polynomial(t) - numerator, t, tower);
  SamplePoint line;
  std::vector<AlgebraicNumber> candidates;
  for (const Factor& part : factor(norm.renamed([&](Variable) { return x; })).factors) {
    long index = 0;
    const auto roots = roots_of_irreducible(part.base, line);
    for (const FibreRoot& root : *roots) candidates.push_back({{}, ++index, root.value});
  }
  for (long bits = quick_bits; candidates.size() > 1; bits *= 2) {
    const Ball value = enclose(numerator, tower, bits).divided_by(enclose(denominator, tower, bits), bits);
    if (!value.is_finite()) continue;
    std::erase_if(candidates, [&](const AlgebraicNumber& candidate) {
      candidate.value.refine(bits);
      return candidate.value.upper() < value.lower() || value.upper() < candidate.value.lower();
    });
  }
  AlgebraicNumber& number = candidates.at(0);
  line.push(x, number.value);
  number.code = thom_code(x, line);
  return number;
}

std::string decimal(const Real& value, int digits) {
  const Integer scale = pow(Integer(10), digits);
  const bool is_negative = compare(value, Real()) < 0;
  value.refine(scale.bits() + 2);
  // The enclosure meets at most one boundary between roundings; halves go away from zero.
  Integer nearest = (value.upper() * scale + Rational(1, 2)).floor();
  const auto order = compare(value, Rational(nearest * 2 - 1, scale * 2));
  if (order < 0 || (order == 0 && is_negative)) nearest -= 1;
  std::string text = abs(nearest).to_string();
  if (digits > 0) {
    text.insert(0, std::max<long>(0, digits + 1 - static_cast<long>(text.size())), '0');
    text.insert(text.size() - digits, ".");
  }
  return is_negative && !nearest.is_zero() ? "-" + text : text;
}

}  // namespace thom
