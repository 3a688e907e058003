#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/linear/products.hpp"
#include "tarski/search/presolve/box.hpp"

namespace thom::search {
namespace {

// The values of an interval, simple ones first.
class SmallValues {
 public:
  explicit SmallValues(Interval interval) : interval_(std::move(interval)) {}

  const std::vector<Rational>& taken() const { return taken_; }

  // Goes through 0, ±1, ±2, ±1/2, ±3, ...; in an interval that misses these, they are mapped into it.
  Rational take() {
    for (;; ++position_) {
      const Rational value = placed(fraction_at(position_ / 2) * (position_ % 2 == 0 ? 1 : -1));
      if (interval_.is_point() || (interval_.contains(value) && std::ranges::find(taken_, value) == taken_.end())) {
        return taken_.emplace_back(value);
      }
    }
  }

 private:
  // Whole numbers, with fractions in between now and then.
  static Rational fraction_at(long index) {
    if (index < 3 || index % 3 != 0) return index - index / 3;
    const long step = index / 3;
    return step % 2 == 1 ? Rational(1, step / 2 + 2) : Rational(step + 1, 2);
  }

  Rational placed(const Rational& value) const {
    if (interval_.is_point()) return interval_.low.value;
    const bool has_low = interval_.low.is_finite(), has_high = interval_.high.is_finite();
    if (interval_.contains(value) || (position_ < 8 && (interval_.contains(1) || interval_.contains(-1)))) return value;
    const Rational &low = interval_.low.value, &high = interval_.high.value;
    if (has_low && has_high) return low + (high - low) * abs(value) / (abs(value) + 1);
    return has_low ? low + abs(value) : high - abs(value);
  }

  Interval interval_;
  std::vector<Rational> taken_;
  long position_ = 0;
};

struct Domain {
  Variable variable;
  SmallValues values;
  std::vector<Product> products;  // of which it is the left factor
};

// Adds a value, and returns the formula that confines the variable.
Formula widen(Domain& domain, LinearSolver& solver) {
  const Rational value = domain.values.take();
  for (const Product& product : domain.products) solver.require(product_at(product, value));
  std::vector<Formula> cases;
  for (const Rational& taken : domain.values.taken()) {
    cases.push_back(Formula::atom(offset(domain.variable, taken), Relation::equal));
  }
  return Formula::any_of(cases);
}

}  // namespace

std::optional<Model> split_products(const Formula& formula, Splitting splitting) {
  const Box box(formula);
  if (box.is_empty()) return std::nullopt;
  std::set<Variable> favoured;
  for (const auto& [x, side] : box.sides()) {
    if (splitting == Splitting::signed_variables && side.signs() != Relation::always) favoured.insert(x);
  }
  const Abstraction abstraction = abstract_products(formula, linearising_variables(formula, favoured));
  std::map<Variable, std::vector<Product>> products_of;
  for (const Product& product : abstraction.products) products_of[product.left].push_back(product);

  LinearSolver solver;
  solver.require(abstraction.formula);
  std::vector<Domain> domains;
  std::vector<Formula> confinements;
  for (auto& [x, products] : products_of) {
    domains.push_back({x, SmallValues(box.side(x)), std::move(products)});
    widen(domains.back(), solver);
    if (box.side(x).signs() == Relation::always) widen(domains.back(), solver);
    confinements.push_back(widen(domains.back(), solver));
  }
  while (solver.solve(confinements) == Verdict::unsatisfiable) {
    const std::vector<std::size_t> core = solver.core();
    if (core.empty()) return std::nullopt;
    for (const std::size_t i : core) confinements[i] = widen(domains[i], solver);
  }
  return solver.model(free_variables(formula));
}

}  // namespace thom::search
