#include "lang/read/piecewise.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"

namespace thom {

Piecewise::Piecewise(const Polynomial& p) {
  static const Polynomial one = 1;
  cases.push_back({{}, p, one});
}

Piecewise::Piecewise(const Rational& value) : Piecewise(Polynomial(value.numerator())) {
  if (!value.is_integer()) cases[0].denominator = value.denominator();
}

std::vector<Variable> Piecewise::variables() const {
  std::vector<Variable> all = free_variables(defined);
  const auto add = [&](const std::vector<Variable>& more) { all.insert(all.end(), more.begin(), more.end()); };
  for (const Case& piece : cases) {
    add(free_variables(piece.guard));
    add(piece.numerator.variables());
    add(piece.denominator.variables());
  }
  return sorted_distinct(std::move(all));
}

std::size_t MeaningHash::operator()(const Piecewise& term) const {
  std::size_t hash = term.defined.hash();
  for (const auto& piece : term.cases) {
    hash = ((hash * 31 + piece.guard.hash()) * 31 + piece.numerator.hash()) * 31 + piece.denominator.hash();
  }
  return hash;
}

std::size_t MeaningHash::operator()(const std::vector<Meaning>& values) const {
  std::size_t hash = 0;
  for (const Meaning& value : values) {
    if (const auto* array = std::get_if<Array>(&value)) {
      for (const ComplexTerm& entry : array->entries) hash = hash * 1000003 + (*this)(entry.real);
      continue;
    }
    const auto* formula = std::get_if<Formula>(&value);
    hash = hash * 1000003 + (formula != nullptr ? formula->hash() : (*this)(std::get<Piecewise>(value)));
  }
  return hash;
}

}  // namespace thom
