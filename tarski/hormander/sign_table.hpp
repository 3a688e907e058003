// Hörmander's table of the signs of polynomials on the line, from derivatives and pseudo-remainders alone.
//
// Between neighbouring roots of p' the polynomial p is monotonic, so its signs at those roots show where its own lie.
// At a root of q it has the sign of its remainder by q. The classical method puts all remainders into one table;
// here each has a small table of its own with q, so that remainders are never divided by one another needlessly.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "projection/projector.hpp"
#include "projection/sturm_habicht.hpp"

namespace thom {

// For each polynomial, its signs from left to right on 2k + 1 cells: the k points at which one of the polynomials
// has a root, and the intervals around them.
using SignTable = std::vector<std::vector<Sign>>;

// Thrown where the signs that the oracle gave cannot hold together.
struct ContradictorySigns {};

// What does not depend on the oracle, and so serves many cases.
class RemainderCache {
 public:
  const Factorisation& factorisation(const Polynomial& p) { return projector_.factorisation(p); }
  const Polynomial& remainder(const Polynomial& p, const Polynomial& q, Variable x);

 private:
  Projector projector_;
  std::map<std::tuple<Polynomial, Polynomial, Variable>, Polynomial> remainders_;
};

// Makes tables in x for one case of the parameters.
class SignTableMaker {
 public:
  SignTableMaker(Variable x, SignOracle sign_of_parameters, RemainderCache& cache)
      : x_(x), sign_of_parameters_(std::move(sign_of_parameters)), cache_(cache) {}

  SignTable table(const std::vector<Polynomial>& polynomials);

 private:
  // Distinct polynomials in x whose leading coefficients are not zero, by rising degree.
  using Family = std::vector<Polynomial>;
  struct Product {
    Sign unit;
    std::vector<Factor> factors;  // fit for a family
  };

  const Product& as_product(const Polynomial& p);
  void add_factors(const Product& product, Family& family) const;
  static std::vector<Sign> signs_of(const Product& product, const Family& family, const SignTable& table);
  const SignTable& family_table(const Family& family);
  std::vector<Sign> signs_at_points(const Polynomial& p, const Family& family, const SignTable& table);
  const std::vector<Sign>& signs_at_roots(const Polynomial& p, const Polynomial& q);

  Variable x_;
  SignOracle sign_of_parameters_;
  RemainderCache& cache_;
  std::unordered_map<Polynomial, Product> products_;
  std::map<Family, SignTable> tables_;
  std::map<std::pair<Polynomial, Polynomial>, std::vector<Sign>> signs_at_roots_;
};

}  // namespace thom
