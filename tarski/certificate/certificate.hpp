// A proof that sign conditions have no real solution, by the Positivstellensatz (Krivine 1964, Stengle 1974):
//
//     a product of strict constraints  +  squares times inequalities  +  multiples of equations  =  0.
//
// At a solution the first part would be positive, the second not negative and the third zero.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct SignConstraint {
  Polynomial polynomial;
  Relation relation;  // greater, greater_equal, equal or not_equal

  bool is_inequality() const { return relation == Relation::greater || relation == Relation::greater_equal; }
  bool is_strict() const { return relation == Relation::greater || relation == Relation::not_equal; }
};

using ConstraintSystem = std::vector<SignConstraint>;
using ConstraintIndices = std::vector<std::size_t>;  // into the system; they may repeat

struct Certificate {
  // weight * base^2 * the inequalities
  struct Square {
    Rational weight;
    Polynomial base;
    ConstraintIndices inequalities;
  };
  // weight * multiplier * the equation
  struct Multiple {
    Rational weight;
    Polynomial multiplier;
    std::size_t equation;
  };

  ConstraintSystem system;
  ConstraintIndices strict;  // p > 0 contributes p, and p != 0 contributes p^2
  std::vector<Square> squares;
  std::vector<Multiple> multiples;
};

// What is wrong with the certificate; nothing if it proves that its system has no real solution.
std::optional<std::string> find_flaw(const Certificate& certificate);

}  // namespace thom
