#pragma once

#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "algebra/factor.hpp"

namespace thom {

// Remembers the pieces of projections, so that each is computed once. Results are lists of irreducible,
// normalised factors, and stay valid as long as the projector does. Arguments are taken in their main variable.
class Projector {
 public:
  const Factorisation& factorisation(const Polynomial& p);
  const std::vector<Polynomial>& factors(const Polynomial& p);
  const std::vector<Polynomial>& coefficients(const Polynomial& p);  // rising, not factored
  const std::vector<Polynomial>& discriminant_factors(const Polynomial& p);
  const std::vector<Polynomial>& resultant_factors(const Polynomial& p, const Polynomial& q);

 private:
  using Lists = std::unordered_map<Polynomial, std::vector<Polynomial>>;

  std::unordered_map<Polynomial, Factorisation> factorisations_;
  Lists factors_, coefficients_, discriminants_;
  std::unordered_map<Polynomial, Lists> resultants_;
};

}  // namespace thom
