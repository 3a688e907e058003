#include "projection/projector.hpp"

#include <algorithm>

#include "algebra/text.hpp"
#include "projection/subresultants.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

template <class Table, class Compute>
const typename Table::mapped_type& remembered(Table& table, const Polynomial& key, Compute compute) {
  charge(50);
  if (const auto known = table.find(key); known != table.end()) return known->second;
  return table.emplace(key, compute()).first->second;
}

}  // namespace

const std::vector<Polynomial>& Projector::factors(const Polynomial& p) {
  return remembered(factors_, p, [&] {
    std::vector<Polynomial> bases;
    for (const Factor& part : factorisation(p).factors) {
      // Equal factors share their data, so that later comparisons need only look at addresses.
      const auto [entry, is_new] = factors_.try_emplace(part.base, 1, part.base);
      if (is_new) count(part.base);
      bases.push_back(entry->first);
    }
    return bases;
  });
}

const std::vector<Polynomial>& Projector::coefficients(const Polynomial& p) {
  return remembered(coefficients_, p, [&] { return p.coefficients(p.main_variable()); });
}

const std::vector<Polynomial>& Projector::discriminant_factors(const Polynomial& p) {
  return remembered(discriminants_, p, [&] {
    THOM_TRACE(projection, "discriminant of {}", p);
    const Polynomial result = discriminant(p, p.main_variable());
    THOM_CHECK(!result.is_zero());
    return factors(result);
  });
}

const std::vector<Polynomial>& Projector::resultant_factors(const Polynomial& p, const Polynomial& q) {
  if (q < p) return resultant_factors(q, p);
  return remembered(resultants_[p], q, [&] {
    THOM_TRACE(projection, "resultant of {} and {}", p, q);
    const Polynomial result = resultant(p, q, p.main_variable());
    THOM_CHECK(!result.is_zero());
    return factors(result);
  });
}

void Projector::report_levels() {
  is_reporting_ = is_journal_kept();
  for (const auto& level : levels_) report(level.first);
}

void Projector::count(const Polynomial& factor) {
  const Variable x = factor.main_variable();
  THOM_TRACE(projection, "level {}: new factor {}", index_of(x) + 1, factor);
  Census& census = levels_[x];
  census = {census.polynomials + 1, std::max(census.degree, factor.degree(x)),
            std::max(census.terms, factor.term_count())};
  report(x);
}

void Projector::report(Variable level) const {
  if (!is_reporting_) return;
  const auto& [polynomials, degree, terms] = levels_.at(level);
  note("level " + std::to_string(index_of(level) + 1),
       std::to_string(polynomials) + (polynomials == 1 ? " polynomial" : " polynomials") + ", degree up to " +
           std::to_string(degree) + ", terms up to " + std::to_string(terms));
}

}  // namespace thom
