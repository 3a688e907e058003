#pragma once

#include <unordered_map>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct Factor {
  Polynomial base;  // normalised, not constant
  long multiplicity;
};

struct Factorisation {
  Integer constant;
  std::vector<Factor> factors;  // distinct, simplest first

  // Of the product. No factor after one that is zero is asked about.
  Sign sign(const SignOracle& sign_of_base) const;
};

// Into irreducible factors.
Factorisation factor(const Polynomial& p);

// Into square-free factors without common divisors.
Factorisation squarefree_factor(const Polynomial& p);

// Remembers factor(). A result stays valid until clear().
class FactorCache {
 public:
  const Factorisation& of(const Polynomial& p);
  std::size_t size() const { return known_.size(); }
  void clear() { known_.clear(); }

 private:
  std::unordered_map<Polynomial, Factorisation> known_;
};

}  // namespace thom
