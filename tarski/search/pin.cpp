#include "tarski/search/pin.hpp"

#include "lang/formula_walk.hpp"

namespace thom {

Formula defining_formula(const AlgebraicNumber& number) {
  Polynomial p = number.code.polynomial;
  const Variable x = p.main_variable();
  std::vector<Formula> atoms = {Formula::atom(p, Relation::equal)};
  for (const Sign sign : number.code.signs) {
    p = p.derivative(x);
    atoms.push_back(Formula::atom(p, only(sign)));
  }
  return Formula::all_of(atoms);
}

Formula pinned(const Formula& formula, const Model& model, const std::vector<Variable>& variables) {
  Formula result = formula;
  for (const Variable x : variables) {
    const Rational* value = model.rational(x);
    result = value != nullptr ? substituted(result, x, *value) : result && defining_formula(model.value_of(x));
  }
  return result;
}

}  // namespace thom
