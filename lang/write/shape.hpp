// Polynomials with brackets, where that makes them shorter to read.
#pragma once

#include <unordered_map>
#include <vector>

#include "lang/write/layout.hpp"
#include "runtime/effort.hpp"

namespace thom {

// A sum of products.
struct Shape {
  struct Product {
    Term term;
    std::vector<std::pair<Shape, long>> brackets;  // further factors, with their exponents

    bool is_negative() const { return term.coefficient.sign() == Sign::negative; }
  };

  static Shape of(std::vector<Term> terms);
  Shape operator-() const;
  bool has_brackets() const;

  std::vector<Product> summands;
};

struct ShapedComparison {
  Shape left;
  Relation relation;
  Shape right;
};

class Shaper {
 public:
  explicit Shaper(const Names& names);

  // Factored, collected by a variable, or with completed squares; or else written out.
  Shape shortest(const Polynomial& p);
  // In several variables, what would be subtracted goes to the right.
  ShapedComparison comparison(const Formula& atom);

 private:
  long size(const Shape& shape) const;  // in characters of the formula language
  Shape expanded(const Polynomial& p) const;
  const Shape& search(const Polynomial& p, bool may_factor = true);
  Shape factored(const Polynomial& p);
  Shape collected(const Polynomial& p, Variable x);
  std::optional<Shape> with_square(const Polynomial& p, Variable x);
  void multiply(Shape::Product& product, const Polynomial& factor, long exponent);

  const Names& names_;
  std::unordered_map<Polynomial, Shape> known_;
  Work end_;
};

}  // namespace thom
