// The signs of polynomials at the real roots of another, from Tarski queries alone (Ben-Or, Kozen and Reif, 1986;
// Coste and Roy, "Thom's lemma, the coding of real algebraic numbers and the computation of the topology of
// semi-algebraic sets", 1988). No root is ever approximated.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

class CodedRoots;

// A point whose coordinates are known only by their Thom codes. By default, that of the space without variables.
class CodedPoint {
 public:
  CodedPoint() = default;
  CodedPoint(std::shared_ptr<CodedRoots> roots, std::size_t index) : roots_(std::move(roots)), index_(index) {}

  Sign sign(const Polynomial& p) const;
  // A polynomial with the same sign here, of lower degree than the defining polynomials.
  Polynomial reduced(const Polynomial& p) const;

 private:
  std::shared_ptr<CodedRoots> roots_;
  std::size_t index_ = 0;
};

// The distinct real roots in x, rising, of a polynomial over a point.
class CodedRoots {
 public:
  // The leading coefficient of p does not vanish at the point.
  CodedRoots(const Polynomial& p, Variable x, CodedPoint below);

  std::size_t size() const { return classes_.size(); }
  // The signs of the derivatives 1, ..., deg p at a root.
  const std::vector<Sign>& code(std::size_t root) const { return classes_[root].code; }
  // At each root.
  const std::vector<Sign>& signs(const Polynomial& q);
  Polynomial reduced(const Polynomial& q) const;

 private:
  // Roots that the derivatives seen so far do not tell apart.
  struct RootClass {
    long count;
    std::vector<Sign> code;
    std::vector<Sign> product_signs;
  };

  std::vector<long> sums_of_signs(const Polynomial& q) const;
  void split_by(const Polynomial& derivative);
  void choose_products(const Polynomial& derivative);

  Polynomial p_;
  Variable x_;
  CodedPoint below_;
  std::vector<RootClass> classes_;
  std::vector<Polynomial> products_;  // of derivatives, as many as classes, with an invertible matrix of signs
  std::unordered_map<Polynomial, std::vector<Sign>> signs_;
};

}  // namespace thom
