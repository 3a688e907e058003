#include "lang/smtlib/root_object.hpp"

namespace thom {
namespace {

// The readers lie below lifting/ and its root isolation. For one root, bisection with Sturm's theorem is enough.
class SturmSequence {
 public:
  SturmSequence(const Polynomial& squarefree, ExpansionBudget& budget) : budget_(budget) {
    const Variable x = squarefree.main_variable();
    members_ = {squarefree, squarefree.derivative(x)};
    while (!members_.back().is_constant()) {
      spend_on(members_.back(), 0);
      const Polynomial& last = members_.back();
      const Polynomial divisor = last.leading_integer().sign() == Sign::negative ? -last : last;
      members_.push_back(-pseudo_remainder(members_.end()[-2], divisor, x).primitive());
    }
  }

  // Between two points this falls by the number of roots above the first and up to the second.
  long variations_at(const Rational& point) const {
    long variations = 0;
    Sign before = Sign::zero;
    for (const Polynomial& member : members_) {
      spend_on(member, point.bits());
      const Sign sign = member.evaluated([&](Variable) { return point; }).sign();
      if (sign == Sign::zero) continue;
      variations += before != Sign::zero && sign != before ? 1 : 0;
      before = sign;
    }
    return variations;
  }

 private:
  void spend_on(const Polynomial& p, double point_bits) const {
    budget_.spend((1.0 + p.total_degree()) * (2 + (p.coefficient_bits() + point_bits * p.total_degree()) / 64));
  }

  ExpansionBudget& budget_;
  std::vector<Polynomial> members_;
};

}  // namespace

Piecewise root_object(TermBuilder& builder, const Polynomial& p, long index) {
  const Polynomial squarefree = exact_quotient(p, gcd(p, p.derivative(p.main_variable())));
  const SturmSequence sturm(squarefree, builder.budget);
  Rational high = Rational(2).times_power_of_two(squarefree.coefficient_bits());  // Cauchy's bound
  Rational low = -high;
  const long at_start = sturm.variations_at(low);
  long up_to_low = 0;
  long up_to_high = at_start - sturm.variations_at(high);
  if (index < 1 || index > up_to_high) {
    builder.budget.refuse("this polynomial has " + std::to_string(up_to_high) + " real roots, numbered from 1");
  }
  while (up_to_low < index - 1 || up_to_high > index) {
    const Rational middle = (low + high) / 2;
    const long count = at_start - sturm.variations_at(middle);
    if (count < index) {
      low = middle;
      up_to_low = count;
    } else {
      high = middle;
      up_to_high = count;
    }
  }
  return Piecewise(builder.helpers.define([&](const Piecewise& root) {
    const Variable h = root.variable().value();
    return Formula::all_of({Formula::atom(squarefree.renamed([&](Variable) { return h; }), Relation::equal),
                            Formula::atom(offset(h, low), Relation::greater),
                            Formula::atom(offset(h, high), Relation::less_equal)});
  }));
}

}  // namespace thom
