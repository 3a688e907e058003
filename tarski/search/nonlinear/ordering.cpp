#include "tarski/search/nonlinear/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "lang/formula_walk.hpp"

namespace thom::search {
namespace {

struct Usage {
  long degree = 0, polynomials = 0, term_degree = 0, terms = 0;
};

template <class Weigh>
std::vector<Variable> heaviest_first(const Formula& formula, Weigh weigh) {
  std::map<Variable, Usage> usages;
  for (const Polynomial& p : polynomials_of(formula)) {
    for (const Variable x : p.variables()) ++usages[x].polynomials;
    for (const Term& term : p.terms()) {
      long term_degree = 0;
      for (const Power& power : term.powers) term_degree += power.exponent;
      for (const Power& power : term.powers) {
        Usage& usage = usages[power.variable];
        usage.degree = std::max(usage.degree, power.exponent);
        usage.term_degree = std::max(usage.term_degree, term_degree);
        ++usage.terms;
      }
    }
  }
  std::multimap<decltype(weigh(Usage{})), Variable, std::greater<>> ranked;
  for (const auto& [x, usage] : usages) ranked.emplace(weigh(usage), x);
  std::vector<Variable> order;
  order.reserve(ranked.size());
  for (const auto& [weight, x] : ranked) order.push_back(x);
  return order;
}

}  // namespace

std::vector<Variable> order_by_degree(const Formula& formula) {
  return heaviest_first(formula, [](const Usage& u) { return std::pair(u.degree, u.polynomials); });
}

std::vector<Variable> order_by_terms(const Formula& formula) {
  return heaviest_first(formula, [](const Usage& u) { return std::tuple(u.degree, u.term_degree, u.terms); });
}

std::vector<Variable> order_by_chance(const Formula& formula, std::mt19937& random) {
  const double leaning = static_cast<double>(random() % 3) / 4;
  return heaviest_first(formula, [&](const Usage& u) {
    return leaning * std::log(static_cast<double>(u.degree * u.term_degree * u.terms)) +
           std::ldexp(static_cast<double>(random()), -32);
  });
}

}  // namespace thom::search
