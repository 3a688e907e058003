#include "algebra/groebner/system.hpp"

#include "algebra/polynomial_data.hpp"
#include "runtime/check.hpp"

namespace thom::groebner {

System::System(std::span<const Polynomial> equations, std::span<const Variable> variables) : System(variables.size()) {
  for (const Polynomial& given : equations) {
    if (given.is_zero()) continue;
    const Polynomial equation = given.primitive();
    charge(500 + equation.term_count() * (150 + 5 * std::ssize(variables)));
    std::vector<std::size_t> places;
    for (const Variable x : equation.variables()) {
      places.push_back(std::ranges::find(variables, x) - variables.begin());
      THOM_CHECK(places.back() < variables.size());
    }
    std::vector<long> own(places.size());
    std::vector<Exponent> exponents(variables.size());
    std::vector<std::pair<Monomial, Integer>> terms;
    for (long term = 0; term < equation.term_count(); ++term) {
      equation.data().read_exponents(term, own.data());
      for (std::size_t j = 0; j < places.size(); ++j) exponents[places[j]] = static_cast<Exponent>(own[j]);
      terms.emplace_back(monomials.with_exponents(exponents), equation.data().coefficient(term));
    }
    add(std::move(terms));
  }
}

System System::with_unknown_for(std::span<const long> form) const {
  System wider(unknowns() + 1);
  std::vector<Exponent> exponents(wider.unknowns());
  for (std::size_t i = 0; i < size(); ++i) {
    std::vector<std::pair<Monomial, Integer>> terms;
    for (std::size_t j = 0; j < supports[i].size(); ++j) {
      std::ranges::copy(monomials.exponents(supports[i][j]), exponents.begin());
      terms.emplace_back(wider.monomials.with_exponents(exponents), coefficients[i][j]);
    }
    wider.add(std::move(terms));
  }
  std::vector<std::pair<Monomial, Integer>> definition{{wider.monomials.unknown(unknowns()), -1}};
  for (std::size_t i = 0; i < unknowns(); ++i) {
    if (form[i] != 0) definition.emplace_back(wider.monomials.unknown(i), form[i]);
  }
  wider.add(std::move(definition));
  return wider;
}

void System::add(std::vector<std::pair<Monomial, Integer>> terms) {
  std::ranges::sort(terms, [&](const auto& a, const auto& b) { return monomials.is_greater(a.first, b.first); });
  supports.emplace_back();
  coefficients.emplace_back();
  for (auto& [monomial, coefficient] : terms) {
    supports.back().push_back(monomial);
    coefficients.back().push_back(std::move(coefficient));
  }
}

}  // namespace thom::groebner
