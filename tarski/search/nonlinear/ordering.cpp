#include "tarski/search/nonlinear/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "lang/formula_walk.hpp"
#include "projection/variable_order.hpp"

namespace thom::search {
namespace {

template <class Weigh>
std::vector<Variable> heaviest_first(const Formula& formula, Weigh weigh) {
  std::multimap<decltype(weigh(VariableUsage{})), Variable, std::greater<>> ranked;
  for (const auto& [x, usage] : usage_in(polynomials_of(formula))) ranked.emplace(weigh(usage), x);
  std::vector<Variable> order;
  order.reserve(ranked.size());
  for (const auto& [weight, x] : ranked) order.push_back(x);
  return order;
}

}  // namespace

std::vector<Variable> order_by_degree(const Formula& formula) {
  return heaviest_first(formula, [](const VariableUsage& u) { return std::pair(u.degree, u.polynomials); });
}

std::vector<Variable> order_by_terms(const Formula& formula) {
  return heaviest_first(formula, [](const VariableUsage& u) { return std::tuple(u.degree, u.term_degree, u.terms); });
}

std::vector<Variable> order_by_chance(const Formula& formula, std::mt19937& random) {
  const double leaning = static_cast<double>(random() % 3) / 4;
  return heaviest_first(formula, [&](const VariableUsage& u) {
    return leaning * std::log(static_cast<double>(u.degree * u.term_degree * u.terms)) +
           std::ldexp(static_cast<double>(random()), -32);
  });
}

}  // namespace thom::search
