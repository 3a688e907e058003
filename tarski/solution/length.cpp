#include "tarski/solution/length.hpp"

#include <algorithm>

#include "runtime/tuning.hpp"

namespace thom {
namespace {

// `a*b > 0` says in one breath that two signs agree. Longer products are harder to read than their cases.
bool is_product_of_two_variables(const Polynomial& p) {
  return p.term_count() == 1 && p.total_degree() == 2 && p.variables().size() == 2;
}

double length_of(const Formula& formula) {
  if (formula.is_atom()) {
    const Polynomial& p = formula.polynomial();
    return tuned<"solution.atom_weight">() * (is_product_of_two_variables(p) ? 1.5 : 1) + weight_of(p);
  }
  double sum = 0;
  for (const Formula& operand : formula.is_junction() ? formula.operands() : std::vector<Formula>())
    sum += length_of(operand);
  return sum;
}

}  // namespace

double weight_of(const Polynomial& p) {
  return 2.0 * static_cast<double>(p.total_degree()) + static_cast<double>(p.term_count() * (1 + p.total_degree())) +
         static_cast<double>(p.coefficient_bits()) / 8;
}

bool is_shorter(const Formula& a, const Formula& b) {
  const bool is_long = std::max(a.atom_count(), b.atom_count()) > tuned<"solution.most_atoms_weighed">();
  return is_long ? a.atom_count() < b.atom_count() : length_of(a) < length_of(b);
}

}  // namespace thom
