// A certificate with unknown coefficients (Parrilo, "Semidefinite programming relaxations for semialgebraic
// problems", 2003). A sum of squares is b' G b for a vector b of polynomials and a positive semidefinite Gram matrix
// G, so that the identity is a system of linear equations in the entries of such matrices.
#pragma once

#include <optional>
#include <vector>

#include "algebra/echelon.hpp"
#include "tarski/certificate/certificate.hpp"

namespace thom {

struct Ansatz {
  // scale * product * b' G b
  struct Block {
    ConstraintIndices constraints;
    Polynomial product;
    Rational scale;  // brings the coefficients of the product near 1
    std::vector<Polynomial> basis;
    bool is_strict;  // then the basis is 1, and the block can serve as the product of strict constraints
  };
  // An unknown multiple of monomial * equation.
  struct Multiple {
    Polynomial monomial;
    std::size_t equation;
  };

  ConstraintSystem system;
  std::vector<Multiple> multiples;
  std::vector<Block> blocks;
};

// With all terms up to this total degree; nothing if they would be too many. Degree 1 is never too large.
std::optional<Ansatz> make_ansatz(const ConstraintSystem& system, long degree);

// The equations of an ansatz. The columns are its multiples, and then the upper triangles of its Gram matrices.
class GramEquations {
 public:
  struct Place {
    std::size_t block, row, column;  // row <= column
  };

  // Drops the members of the bases whose rows the equations force to be zero, and blocks that are left empty.
  explicit GramEquations(Ansatz ansatz);

  const Ansatz& ansatz() const { return ansatz_; }
  bool has_strict_block() const;
  std::size_t column_count() const { return ansatz_.multiples.size() + places_.size(); }
  std::size_t column(std::size_t block, std::size_t i, std::size_t j) const;
  const Place& place(std::size_t column) const { return places_[column - ansatz_.multiples.size()]; }

  // Independent equations in the Gram matrices alone, which are all that these must satisfy.
  std::vector<const SparseRow*> rows() const;

  // Corrects some of the values so that the equations hold. Nothing unless the matrices are then positive
  // semidefinite, and a strict block is not zero.
  std::optional<Certificate> certificate(std::vector<Rational> values) const;

 private:
  void build();
  bool drop_forced_zeros();
  bool add_squares(std::size_t block, const std::vector<Rational>& values,
                   std::vector<Certificate::Square>& squares) const;

  Ansatz ansatz_;
  std::vector<Place> places_;
  std::vector<std::size_t> first_columns_;  // by block
  Echelon echelon_;
};

// The sum of weight * polynomial, as a weight and a primitive polynomial.
std::pair<Rational, Polynomial> combine(const std::vector<std::pair<Rational, Polynomial>>& terms);

}  // namespace thom
