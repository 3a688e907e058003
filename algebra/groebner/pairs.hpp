// The critical pairs of a growing basis, pruned as by Gebauer and Möller, "On an installation of Buchberger's
// algorithm", 1988.
#pragma once

#include <vector>

#include "algebra/groebner/monomials.hpp"

namespace thom::groebner {

class CriticalPairs {
 public:
  struct Element {
    Monomial lead;
    std::uint32_t polynomial;
  };
  struct Pair {
    Monomial lcm;
    Element first, second;
  };

  void add(Element element, Monomials& monomials);
  bool empty() const { return pairs_.empty(); }
  Exponent lowest_degree(const Monomials& monomials) const;  // there is a pair
  std::vector<Pair> take_up_to(Exponent degree, const Monomials& monomials);

  // The elements whose leading monomials no later one divides.
  const std::vector<Element>& basis() const { return basis_; }

 private:
  std::vector<Element> basis_;
  std::vector<Pair> pairs_;
};

}  // namespace thom::groebner
