#include "api/pi.hpp"

#include "lang/formula_walk.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {

// Machin's formula, 16*arctan(1/5) - 4*arctan(1/239). Each series alternates, so its error is below its next term.
Formula near_pi(Variable pi, long bits) {
  const Rational error = Rational(1).times_power_of_two(-bits - 2);
  Rational sum;
  for (const auto& [weight, base] : {std::pair(16L, 5L), {-4L, 239L}}) {
    Rational power(weight, base);
    for (long k = 1; abs(power) > error; k += 2, power /= -base * base) sum += power / k;
  }
  const Rational low = simplest_between(sum - error * 4, sum - error * 2),
                 high = simplest_between(sum + error * 2, sum + error * 4);
  return Formula::atom(offset(pi, low), Relation::greater) && Formula::atom(offset(pi, high), Relation::less);
}

Formula with_rounded_pi(const Formula& formula, Variable pi) {
  const Polynomial bound = near_pi(pi, 100).operands().front().polynomial();
  return substituted(formula, pi, Rational(-bound.constant_term(), bound.leading_integer()));
}

Formula settled_at_pi(const Formula& formula, Variable pi) {
  return map_atoms(formula, [&](const Formula& atom) {
    if (atom.polynomial().variables() != std::vector{pi}) return atom;
    for (long bits = 16;; bits *= 2) {
      const Formula near = near_pi(pi, bits);
      for (const bool truth : {true, false}) {
        if (!is_satisfiable(near && (truth ? !atom : atom))) return Formula::constant(truth);
      }
    }
  });
}

SolvedForm settled_at_pi(const SolvedForm& form, Variable pi) {
  if (form.kind == SolvedForm::Kind::condition) return SolvedForm::where(settled_at_pi(form.condition, pi));
  if (form.kind == SolvedForm::Kind::comparison) return form;
  std::vector<SolvedForm> operands;
  operands.reserve(form.operands.size());
  for (const SolvedForm& operand : form.operands) operands.push_back(settled_at_pi(operand, pi));
  return form.kind == SolvedForm::Kind::conjunction ? SolvedForm::all_of(operands) : SolvedForm::any_of(operands);
}

}  // namespace thom
