// The coefficients of the bound variables are polynomials in the parameters. Going from the simplest up, each is
// written as a polynomial in the terms so far, by cancelling leading monomials (subduction, as for SAGBI bases), and
// what is left of it becomes a new term.
#include "tarski/rewrite/named_terms.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

Polynomial leading_term(const Polynomial& p) {
  charge(40 * p.term_count());
  const std::vector<Term> terms = p.terms();
  return Polynomial::from_terms({terms.data(), 1});
}

// By the monomials in the variables that are no parameters.
std::map<Polynomial, Polynomial> coefficients_in(const Polynomial& p, const std::vector<Variable>& parameters) {
  std::map<std::vector<Power>, std::vector<Term>> parts;
  for (const Term& term : p.terms()) {
    std::vector<Power> bound;
    Term own{term.coefficient, {}};
    for (const Power& power : term.powers) {
      (std::ranges::binary_search(parameters, power.variable) ? own.powers : bound).push_back(power);
    }
    parts[bound].push_back(std::move(own));
  }
  std::map<Polynomial, Polynomial> coefficients;
  for (const auto& [powers, terms] : parts) {
    const Term monomial{1, powers};
    coefficients.emplace(Polynomial::from_terms({&monomial, 1}), Polynomial::from_terms(terms));
  }
  return coefficients;
}

class Namer {
 public:
  struct Quotient {
    Polynomial numerator;
    Integer denominator;  // positive
  };

  explicit Namer(Variable first_name) : first_name_(first_name) {}

  // Invariant: denominator * p = numerator(terms) + stuck + rest.
  Quotient in_names(const Polynomial& p) {
    Quotient result{0, 1};
    Polynomial stuck, rest = p;
    while (!rest.is_zero()) {
      const Polynomial lead = leading_term(rest);
      const std::optional<std::pair<Polynomial, Polynomial>> product = product_with_lead(lead.normalised());
      if (!product) {
        stuck += lead;
        rest -= lead;
        continue;
      }
      const Integer scale = product->second.leading_integer();
      result = {result.numerator * scale + product->first * lead.leading_integer(), result.denominator * scale};
      stuck *= scale;
      rest = rest * scale - product->second * lead.leading_integer();
    }
    if (!stuck.is_zero()) {
      terms_.push_back(stuck.normalised());
      leads_.push_back(leading_term(stuck).normalised());
      result.numerator += name_of(terms_.size() - 1) * exact_quotient(stuck, terms_.back());
    }
    return result;
  }

  const std::vector<Polynomial>& terms() const { return terms_; }

 private:
  Polynomial name_of(std::size_t i) const { return Polynomial(variable_at(index_of(first_name_) + i)); }

  // A product of terms with this leading monomial, in names and expanded. The search is greedy.
  std::optional<std::pair<Polynomial, Polynomial>> product_with_lead(Polynomial monomial) const {
    std::vector<std::size_t> chosen;
    for (std::size_t i = terms_.size(); i-- > 0;) {
      while (const std::optional<Polynomial> quotient = try_divide(monomial, leads_[i])) {
        monomial = *quotient;
        chosen.push_back(i);
      }
    }
    if (!monomial.is_constant()) return std::nullopt;
    std::pair<Polynomial, Polynomial> product{1, 1};
    for (const std::size_t i : chosen) product = {product.first * name_of(i), product.second * terms_[i]};
    return product;
  }

  Variable first_name_;
  std::vector<Polynomial> terms_, leads_;
};

}  // namespace

Polynomial NamedTerms::expanded(const Polynomial& p) const {
  Polynomial result = p;
  for (const Variable x : p.variables()) {
    if (x >= first_name) result = result.substituted(x, terms.at(index_of(x) - index_of(first_name)));
  }
  return result;
}

Formula NamedTerms::expanded(const Formula& answer) const {
  return map_atoms(answer,
                   [&](const Formula& atom) { return Formula::atom(expanded(atom.polynomial()), atom.relation()); });
}

std::optional<NamedTerms> with_named_terms(const Formula& formula, Variable first_name) {
  std::vector<Formula> parts;
  map_quantified_parts(formula, [&](const Formula& part) { return parts.push_back(part), part; });
  const Formula quantified = Formula::all_of(parts);
  const std::vector<Variable> parameters = free_variables(quantified);
  bool is_shadowed = false;
  visit_parts(quantified, [&](const Formula& part) {
    is_shadowed |=
        part.is_quantifier() && united(part.bound(), parameters).size() < part.bound().size() + parameters.size();
    return true;
  });
  if (parameters.size() < 2 || is_shadowed) return std::nullopt;

  std::set<Polynomial> coefficients;
  for (const Polynomial& p : polynomials_of(quantified)) {
    for (const auto& entry : coefficients_in(p, parameters)) coefficients.insert(entry.second);
  }
  Namer namer(first_name);
  std::map<Polynomial, Namer::Quotient> in_names;
  for (const Polynomial& coefficient : coefficients) {
    in_names.emplace(coefficient, namer.in_names(coefficient));
    if (namer.terms().size() >= parameters.size()) return std::nullopt;
  }
  const auto named = [&](const Formula& atom) {
    Namer::Quotient sum{0, 1};
    for (const auto& [monomial, coefficient] : coefficients_in(atom.polynomial(), parameters)) {
      const auto& [numerator, denominator] = in_names.at(coefficient);
      sum = {sum.numerator * denominator + monomial * numerator * sum.denominator, sum.denominator * denominator};
    }
    return Formula::atom(sum.numerator, atom.relation());
  };
  return NamedTerms{map_quantified_parts(formula, [&](const Formula& part) { return map_atoms(part, named); }),
                    namer.terms(), first_name};
}

}  // namespace thom
