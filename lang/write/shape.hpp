// Polynomials with brackets, where that makes them shorter to read.
#pragma once

#include <unordered_map>
#include <vector>

#include "lang/write/layout.hpp"
#include "runtime/effort.hpp"

namespace thom {

// A sum of products.
struct TermShape {
  struct Bracket;
  struct Product {
    Term term;
    std::vector<Bracket> brackets;  // further factors

    bool is_negative() const { return term.coefficient.sign() == Sign::negative; }
  };

  static TermShape of(std::vector<Term> terms);
  TermShape operator-() const;
  bool has_brackets() const;

  std::vector<Product> summands;
};

struct TermShape::Bracket {
  TermShape inner;
  long exponent;
};

struct ShapedComparison {
  TermShape left;
  Relation relation;
  TermShape right;
};

class Shaper {
 public:
  explicit Shaper(const Names& names);

  // Factored, collected by a variable, or with completed squares; or else written out.
  TermShape shortest(const Polynomial& p);
  // In several variables, what would be subtracted goes to the right.
  ShapedComparison comparison(const Formula& atom);

 private:
  long size(const TermShape& shape) const;  // in characters of the formula language
  TermShape expanded(const Polynomial& p) const;
  const TermShape& search(const Polynomial& p, bool may_factor = true);
  TermShape factored(const Polynomial& p);
  TermShape collected(const Polynomial& p, Variable x);
  std::optional<TermShape> with_square(const Polynomial& p, Variable x);
  void multiply(TermShape::Product& product, const Polynomial& factor, long exponent);

  const Names& names_;
  std::unordered_map<Polynomial, TermShape> known_;
  Work end_;
};

}  // namespace thom
