#include "tarski/search/linear/products.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom::search {
namespace {

using Monomial = std::vector<Power>;

class Abstractor {
 public:
  Abstractor(Variable first_unused, const std::set<Variable>& preferred) : next_(first_unused), preferred_(preferred) {}

  Abstraction run(const Formula& formula) && {
    const Formula linear = map_atoms(formula, [&](const Formula& atom) {
      if (atom.polynomial().total_degree() <= 1) return atom;
      std::vector<Term> terms = atom.polynomial().terms();
      for (Term& term : terms) {
        if (!term.powers.empty()) term.powers = {{variable_for(term.powers), 1}};
      }
      return Formula::atom(Polynomial::from_terms(terms), atom.relation());
    });
    return {linear, std::move(products_)};
  }

 private:
  Variable variable_for(const Monomial& monomial) {
    if (monomial.size() == 1 && monomial.front().exponent == 1) return monomial.front().variable;
    charge(microsecond);
    if (const auto known = names_.find(monomial); known != names_.end()) return known->second;
    Monomial rest = monomial;
    auto split = std::ranges::find_if(rest, [&](const Power& power) { return preferred_.contains(power.variable); });
    if (split == rest.end()) split = std::ranges::find_if(rest, [](const Power& p) { return p.exponent % 2 == 1; });
    Product product{};
    if (split == rest.end()) {
      for (Power& power : rest) power.exponent /= 2;
      product.left = product.right = variable_for(rest);
    } else {
      product.left = split->variable;
      if (--split->exponent == 0) rest.erase(split);
      product.right = variable_for(rest);
    }
    product.value = std::exchange(next_, successor(next_));
    products_.push_back(product);
    return names_[monomial] = product.value;
  }

  Variable next_;
  const std::set<Variable>& preferred_;
  std::map<Monomial, Variable> names_;
  std::vector<Product> products_;
};

}  // namespace

Abstraction abstract_products(const Formula& formula, const std::set<Variable>& preferred) {
  return Abstractor(first_unused_variable(formula), preferred).run(formula);
}

std::set<Variable> linearising_variables(const Formula& formula, const std::set<Variable>& favoured) {
  std::set<Variable> chosen;
  std::set<std::vector<Variable>> supports;
  for (const Polynomial& p : polynomials_of(formula)) {
    for (const Term& term : p.terms()) {
      std::vector<Variable> support;
      for (const Power& power : term.powers) {
        if (power.exponent > 1) chosen.insert(power.variable);
        support.push_back(power.variable);
      }
      if (support.size() > 1) supports.insert(std::move(support));
    }
  }
  std::vector<std::vector<Variable>> open(supports.begin(), supports.end());
  while (true) {
    charge(150 * static_cast<Work>(open.size()));
    for (auto& support : open) std::erase_if(support, [&](Variable x) { return chosen.contains(x); });
    std::erase_if(open, [](const auto& support) { return support.size() <= 1; });
    if (open.empty()) return chosen;
    std::map<Variable, long> counts;
    for (const auto& support : open) {
      for (const Variable x : support) ++counts[x];
    }
    const auto merit = [&](const auto& entry) { return std::pair(favoured.contains(entry.first), entry.second); };
    chosen.insert(std::ranges::max_element(counts, {}, merit)->first);
  }
}

Formula product_at(const Product& product, const Rational& value) {
  const Polynomial error =
      Polynomial(product.value) * value.denominator() - Polynomial(product.right) * value.numerator();
  return Formula::atom(offset(product.left, value), Relation::not_equal) || Formula::atom(error, Relation::equal);
}

}  // namespace thom::search
