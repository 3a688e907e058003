#include "tarski/plain_point.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/decide.hpp"

namespace thom {
namespace {

enum class Numbers { integers, fractions };

// Simpler than the value, and the nearest first.
std::vector<Rational> candidates_near(const Real& value, Numbers kind) {
  value.refine(tuned_count<"plain.closest_bits">());
  const Rational& near = value.lower();
  const Rational size = abs(near);
  const long direction = to_int(near.sign());
  std::vector<Rational> all;
  if (kind == Numbers::integers) {
    const Integer nearest = (near + Rational(1, 2)).floor();
    if (nearest.bits() <= tuned_count<"plain.small_bits">()) all = {nearest, near.floor(), near.ceil()};
    all.insert(all.end(), {0, direction, -direction});
    for (Integer power = 10; power < size * 10; power *= power) all.emplace_back(power * direction);
  } else {
    for (long bits = 0; bits <= tuned_count<"plain.closest_bits">() && !near.is_zero(); bits += 1 + bits / 2) {
      const Rational radius = std::min(size, Rational(1)).times_power_of_two(-bits);
      all.push_back(simplest_between(near - radius, near + radius));
    }
  }
  std::vector<Rational> simpler;
  for (const Rational& candidate : all) {
    const Rational* own = value.rational();
    const bool is_simpler =
        own == nullptr || candidate.bits() < own->bits() || (candidate.is_integer() && !own->is_integer());
    if (is_simpler && std::ranges::count(simpler, candidate) == 0) simpler.push_back(candidate);
  }
  return simpler;
}

// Gives the variables their values one by one. The model always satisfies what is left of the formula.
class PointSimplifier {
 public:
  PointSimplifier(Formula formula, Model model) : rest_(std::move(formula)), model_(std::move(model)) {}

  void simplify(Variable x, Numbers kind) {
    if (fixed_.contains(x)) return;
    const Real value = model_.rational(x) != nullptr ? Real(*model_.rational(x)) : model_.value_of(x).value;
    const Rational* own = value.rational();
    if (own != nullptr && own->is_integer() && own->numerator().bits() <= tuned_count<"plain.small_bits">())
      return fix(x, *own);
    for (const Rational& candidate : candidates_near(value, kind)) {
      if (allows(x, candidate)) return fix(x, candidate);
    }
    if (own != nullptr && kind == Numbers::fractions) fix(x, *own);
  }

  AlgebraicNumber value_of(Variable x) const {
    return fixed_.contains(x) ? root_number(offset(x, fixed_.at(x)), 1) : model_.value_of(x);
  }

 private:
  void fix(Variable x, const Rational& value) {
    rest_ = substituted(rest_, x, value);
    fixed_.emplace(x, value);
  }

  bool allows(Variable x, const Rational& value) {
    const Formula there = substituted(rest_, x, value);
    if (!there.has_quantifier() && model_.satisfies(there)) return true;
    const std::optional<Decision> other = within(tuned_work<"plain.one_search">(), [&] { return decide(there); });
    if (other && other->model) model_ = *other->model;
    return other && other->model;
  }

  Formula rest_;
  Model model_;
  std::map<Variable, Rational> fixed_;
};

}  // namespace

std::vector<AlgebraicNumber> plain_point(const Formula& formula, const Model& model,
                                         const std::vector<Variable>& variables) {
  PointSimplifier simplifier(formula, model);
  finishes_within(tuned_work<"plain.all_searches">(), [&] {
    for (const Numbers kind : {Numbers::integers, Numbers::fractions}) {
      for (const Variable x : variables) simplifier.simplify(x, kind);
    }
  });
  std::vector<AlgebraicNumber> values;
  values.reserve(variables.size());
  for (const Variable x : variables) values.push_back(simplifier.value_of(x));
  return values;
}

}  // namespace thom
