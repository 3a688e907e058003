#include <unordered_map>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/linear/products.hpp"

namespace thom::search {
namespace {

// The rule of signs, where `product` stands for a positive multiple of a * b. Every lemma is an instance of it.
Formula sign_rule(const Polynomial& a, const Polynomial& b, const Polynomial& product) {
  std::vector<Formula> clauses;
  for (const Sign s : {Sign::negative, Sign::positive}) {
    for (const Sign t : {Sign::negative, Sign::positive}) {
      for (const Relation slack : {Relation::never, Relation::equal}) {
        clauses.push_back(Formula::any_of({!Formula::atom(a, only(s) | slack), !Formula::atom(b, only(t) | slack),
                                           Formula::atom(product, only(s * t) | slack)}));
      }
    }
  }
  return Formula::all_of(clauses);
}

// For (left - a) * (right - b): the tangent planes, and for a square a tangent or a secant.
Formula plane_rule(const Product& product, const Rational& a, const Rational& b) {
  const Polynomial left(product.left), right(product.right);
  return sign_rule(offset(product.left, a), offset(product.right, b),
                   Polynomial(product.value) * (a.denominator() * b.denominator()) -
                       left * (a.denominator() * b.numerator()) - right * (a.numerator() * b.denominator()) +
                       a.numerator() * b.numerator());
}

class Refinement {
 public:
  explicit Refinement(const Formula& formula)
      : formula_(formula), variables_(free_variables(formula)), abstraction_(abstract_products(formula)) {
    solver_.require(abstraction_.formula);
    for (const Product& product : abstraction_.products) {
      multiples_[product.left].push_back(product);
      if (product.left != product.right) multiples_[product.right].push_back(swapped(product));
    }
  }

  std::optional<Model> run() {
    while (solver_.solve() == Verdict::satisfiable) {
      Model model = solver_.model(variables_);
      if (model.satisfies(formula_)) return model;
      for (const Formula& lemma : violated_lemmas()) solver_.require(lemma);
    }
    return std::nullopt;
  }

 private:
  static Product swapped(const Product& product) { return {product.value, product.right, product.left}; }
  const Rational& value(Variable x) const { return values_.at(x); }

  // Signs come first, and the other kinds only once all signs are right.
  std::vector<Formula> violated_lemmas() {
    for (const Product& product : abstraction_.products) {
      for (const Variable x : {product.value, product.left, product.right}) values_[x] = solver_.value(x);
      charge(microsecond + 4 * value(product.value).bits());
    }
    std::vector<Formula> lemmas;
    std::vector<Product> wrong;
    for (const Product& product : abstraction_.products) {
      const Rational exact = value(product.left) * value(product.right), claimed = value(product.value);
      if (exact != claimed) wrong.push_back(product);
      if (exact.sign() != claimed.sign()) lemmas.push_back(plane_rule(product, 0, 0));
    }
    if (!lemmas.empty()) return lemmas;
    for (const Product& product : wrong) {
      add_order_lemma(product, lemmas);
      if (product.left != product.right) add_order_lemma(swapped(product), lemmas);
      lemmas.push_back(separating_plane(product));
    }
    return lemmas;
  }

  // x * y and x * z compare as y and z do.
  void add_order_lemma(const Product& product, std::vector<Formula>& lemmas) {
    const Sign sign = value(product.left).sign();
    const Rational right = value(product.right), claimed = value(product.value);
    for (const Product& other : multiples_[product.left]) {
      charge(200 + claimed.bits());
      if (sign * (right - value(other.right)).sign() == (claimed - value(other.value)).sign()) continue;
      lemmas.push_back(sign_rule(Polynomial(product.left), Polynomial(product.right) - Polynomial(other.right),
                                 Polynomial(product.value) - Polynomial(other.value)));
      return;
    }
  }

  // At the corner of the coarsest grid that cuts the present values off, which keeps the numbers small.
  Formula separating_plane(const Product& product) const {
    const Rational x = value(product.left), y = value(product.right), error = value(product.value) - x * y;
    for (long precision = 0;; precision += 1 + precision / 2) {
      charge(3 * microsecond + 100 * precision);
      const auto neighbours = [&](const Rational& v) {
        const Rational scaled = v.times_power_of_two(precision);
        if (v.denominator().bits() <= precision + 2) return std::vector{v};
        return std::vector{Rational(scaled.floor()).times_power_of_two(-precision),
                           Rational(scaled.ceil()).times_power_of_two(-precision)};
      };
      for (const Rational& a : neighbours(x)) {
        for (const Rational& b : neighbours(y)) {
          const Rational exact = (x - a) * (y - b);
          if (exact.sign() != (exact + error).sign()) return plane_rule(product, a, b);
        }
      }
    }
  }

  Formula formula_;
  std::vector<Variable> variables_;
  Abstraction abstraction_;
  std::map<Variable, std::vector<Product>> multiples_;  // with the key as their left factor
  LinearSolver solver_;
  std::unordered_map<Variable, Rational> values_;  // of the products and their factors, in the solver's model
};

}  // namespace

std::optional<Model> refine_products(const Formula& formula) { return Refinement(formula).run(); }

}  // namespace thom::search
