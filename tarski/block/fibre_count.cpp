#include "tarski/block/fibre_count.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "projection/subresultants.hpp"

namespace thom {

FibreCounter::FibreCounter(const BlockSystem& system, const Family& family, const SquareBorder& border)
    : system_(system), family_(family), border_(border), first_subresultants_(system.unknowns.size()) {}

long FibreCounter::count_over(const SamplePoint& parameters) {
  point_ = parameters;
  return count(0);
}

long FibreCounter::count(std::size_t level) {
  if (level == system_.unknowns.size()) {
    return holds(system_.body, remembering([&](const Polynomial& p) {
                   return std::ranges::count(family_.equations, p) > 0 ? Sign::zero : sign_at(p, point_);
                 }));
  }
  const long enough = level < system_.keys.size() ? system_.least : 1;
  long found = 0;
  for (const Real& value : values_of(level)) {
    point_.push(system_.unknowns[level], value);
    found += count(level + 1);
    point_.pop();
    if (found >= enough) return enough;
  }
  return found;
}

// The common roots of the equations that the chain has for this unknown. Those for the unknowns below hold already.
std::vector<Real> FibreCounter::values_of(std::size_t level) {
  if (level == 0) return roots_of_eliminants(0);
  const auto& [x, equations] = border_.chain.steps[border_.chain.steps.size() - level];
  std::vector<Real> values;
  const auto take_roots_of = [&, x = x](const Polynomial& p) {
    const std::optional<std::vector<FibreRoot>> roots = roots_over(p, x, point_);
    for (const FibreRoot& root : roots.value_or(std::vector<FibreRoot>())) values.push_back(root.value);
    return roots.has_value();
  };
  // The resultant of the first two is zero. If their first subresultant keeps its degree, it is their gcd, and saves
  // the costly proof that its root is one of both.
  std::size_t proved = 0;
  if (equations.size() > 1) {
    std::optional<Polynomial>& linear = first_subresultants_[level];
    if (!linear) linear = equations[0].degree(x) == 1 ? equations[0] : subresultants(equations[0], equations[1], x)[1];
    if (sign_at(linear->coefficient(x, 1), point_) != Sign::zero && take_roots_of(*linear)) proved = 2;
  }
  if (proved == 0 && take_roots_of(equations[0])) proved = 1;
  if (proved == 0) values = roots_of_eliminants(level);
  std::erase_if(values, [&, x = x, &equations = equations](const Real& value) {
    point_.push(x, value);
    const bool fails = std::any_of(equations.begin() + static_cast<long>(proved), equations.end(),
                                   [&](const Polynomial& p) { return sign_at(p, point_) != Sign::zero; });
    point_.pop();
    return fails;
  });
  return values;
}

std::vector<Real> FibreCounter::roots_of_eliminants(std::size_t level) {
  std::vector<Real> values;
  for (const Polynomial& eliminant : border_.eliminants[level]) {
    const std::vector<FibreRoot> roots = roots_of_irreducible(eliminant, point_).value();
    const std::size_t earlier = values.size();
    for (const FibreRoot& root : roots) {
      const auto is_same = [&](const Real& value) { return compare(value, root.value) == 0; };
      if (std::none_of(values.begin(), values.begin() + static_cast<long>(earlier), is_same))
        values.push_back(root.value);
    }
  }
  return values;
}

}  // namespace thom
