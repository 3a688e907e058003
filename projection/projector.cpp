#include "projection/projector.hpp"

#include "projection/subresultants.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

template <class Table, class Compute>
const typename Table::mapped_type& remembered(Table& table, const Polynomial& key, Compute compute) {
  charge(50);
  if (const auto known = table.find(key); known != table.end()) return known->second;
  return table.emplace(key, compute()).first->second;
}

}  // namespace

const Factorisation& Projector::factorisation(const Polynomial& p) {
  return remembered(factorisations_, p, [&] { return factor(p); });
}

const std::vector<Polynomial>& Projector::factors(const Polynomial& p) {
  return remembered(factors_, p, [&] {
    std::vector<Polynomial> bases;
    for (const Factor& part : factorisation(p).factors) {
      // Equal factors share their data, so that later comparisons need only look at addresses.
      bases.push_back(factors_.try_emplace(part.base, 1, part.base).first->first);
    }
    return bases;
  });
}

const std::vector<Polynomial>& Projector::coefficients(const Polynomial& p) {
  return remembered(coefficients_, p, [&] { return p.coefficients(p.main_variable()); });
}

const std::vector<Polynomial>& Projector::discriminant_factors(const Polynomial& p) {
  return remembered(discriminants_, p, [&] { return factors(discriminant(p, p.main_variable())); });
}

const std::vector<Polynomial>& Projector::resultant_factors(const Polynomial& p, const Polynomial& q) {
  if (q < p) return resultant_factors(q, p);
  return remembered(resultants_[p], q, [&] { return factors(resultant(p, q, p.main_variable())); });
}

}  // namespace thom
