// A solution set, cut into cylinders by roots of polynomials.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

class TruthTree {
 public:
  // The index-th distinct real root of an irreducible polynomial in its main variable.
  struct Boundary {
    Polynomial polynomial;
    std::size_t index;
    friend bool operator==(const Boundary&, const Boundary&) = default;
  };

  TruthTree() = default;
  explicit TruthTree(bool truth) : truth_(truth) {}
  // Boundaries rise in one variable; `parts` alternates between the sectors and the boundaries themselves.
  // A boundary that has the same tree on it and on both sides is dropped.
  TruthTree(const std::vector<Boundary>& boundaries, const std::vector<TruthTree>& parts);

  bool is_leaf() const { return !split_; }
  bool truth() const { return truth_; }
  Variable variable() const { return split_->boundaries.front().polynomial.main_variable(); }
  const std::vector<Boundary>& boundaries() const { return split_->boundaries; }
  const std::vector<TruthTree>& parts() const { return split_->parts; }

  void collect_polynomials(std::set<Polynomial>& into) const;

  friend bool operator==(const TruthTree& a, const TruthTree& b);

 private:
  struct Split {
    std::vector<Boundary> boundaries;
    std::vector<TruthTree> parts;
  };

  bool truth_ = false;
  std::shared_ptr<const Split> split_;
};

// A solution set of which only the open cells are known. The tree is right on a dense open set, and its parts on
// boundaries mean nothing. Off the zeros of the exceptions, each point has the truth of an open cell that it touches.
struct GenericTree {
  TruthTree tree;
  std::set<Polynomial> exceptions;  // irreducible
};

}  // namespace thom
