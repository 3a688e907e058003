#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "algebra/factor.hpp"

namespace thom {

// Remembers the pieces of projections, so that each is computed once. Results are lists of irreducible,
// normalised factors, and stay valid as long as the projector does. Arguments are taken in their main variable.
class Projector {
 public:
  const Factorisation& factorisation(const Polynomial& p) { return factorisations_.of(p); }
  const std::vector<Polynomial>& factors(const Polynomial& p);
  const std::vector<Polynomial>& coefficients(const Polynomial& p);  // rising, not factored
  // For irreducible polynomials that differ.
  const std::vector<Polynomial>& discriminant_factors(const Polynomial& p);
  const std::vector<Polynomial>& resultant_factors(const Polynomial& p, const Polynomial& q);

  // From now on, keeps the number and size of the factors at each level up to date in the journal.
  void report_levels();

 private:
  using Lists = std::unordered_map<Polynomial, std::vector<Polynomial>>;
  struct Census {
    long polynomials = 0, degree = 0, terms = 0;  // the last two are the largest
  };

  void count(const Polynomial& factor);
  void report(Variable level) const;

  FactorCache factorisations_;
  Lists factors_, coefficients_, discriminants_;
  std::unordered_map<Polynomial, Lists> resultants_;
  std::map<Variable, Census> levels_;
  bool is_reporting_ = false;
};

}  // namespace thom
