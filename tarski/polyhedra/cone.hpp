// Exact linear programming on a cone {z : row . z >= 0 for each row}, in the form of Farkas' lemma: a linear form is
// a nonnegative combination of the rows, or it is negative on some ray of the cone (Schrijver, "Theory of Linear and
// Integer Programming", 1986, Theorem 7.1).
//
// The state is a basis: as many independent forms as the space has dimensions, and for each the edge on which it is
// positive and the others are zero. Every basis is feasible at the apex, so rows may come and go between questions,
// and each question starts from the basis that the last one left. Doubles only propose pivots.
#pragma once

#include <optional>
#include <random>

#include "algebra/rational.hpp"
#include "tarski/polyhedra/vectors.hpp"

namespace thom::polyhedra {

class Cone {
 public:
  using RowIndex = std::size_t;

  explicit Cone(std::size_t dimension);

  // Indices count up from 0, and the index of a removed row is used again.
  RowIndex add(Vector row);
  void remove(RowIndex row);

  // A ray of the cone on which the form is negative, if there is one.
  std::optional<Vector> ray_below(const Vector& form);
  // After there was none: the form as a combination of rows, with positive weights.
  std::vector<std::pair<RowIndex, Rational>> weights_of(const Vector& form) const;

 private:
  struct Edge {
    Vector ray;
    std::vector<double> direction;
    std::optional<RowIndex> row;  // without one, the edge may be followed both ways

    void set(Vector new_ray);
  };

  bool descends(Edge& edge, const Vector& form);
  Edge* steepest_edge(const Vector& form, const std::vector<double>& direction);
  Edge* first_descending_edge(const Vector& form);
  std::optional<RowIndex> nearest_blocking_row(const Edge& edge, std::vector<double>& slacks) const;
  std::optional<RowIndex> first_blocking_row(const Edge& edge) const;
  void pivot(Edge& edge, RowIndex entering);

  std::vector<Vector> rows_;  // a removed one is empty
  std::vector<RowIndex> removed_;
  std::vector<std::vector<double>> columns_;  // of the matrix of the rows' directions
  std::vector<Edge> edges_;
  std::minstd_rand dice_;
};

}  // namespace thom::polyhedra
