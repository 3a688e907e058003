#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lifting/real.hpp"

namespace thom {

struct Coordinate {
  Variable variable;
  Real value;
};

class LiftingMemo;

// Exact values for some variables, as a stack in rising order of variable. An irrational value must come from
// roots_over() for that variable, over the coordinates below it.
class SamplePoint {
 public:
  SamplePoint();

  void push(Variable x, Real value);
  void pop() { coordinates_.pop_back(); }
  const std::vector<Coordinate>& coordinates() const { return coordinates_; }
  const Real* find(Variable x) const;
  // The same point, sharing nothing with this one, for another thread.
  SamplePoint clone() const;
  // Adds copies of the coordinates of another point. The numbers of their variables rise by the amount returned.
  std::size_t append(const SamplePoint& other);

  const std::shared_ptr<LiftingMemo>& memo() const { return memo_; }  // for lifting/ itself

 private:
  std::vector<Coordinate> coordinates_;
  std::shared_ptr<LiftingMemo> memo_;
};

// The point must give a value to every variable of p.
Sign sign_at(const Polynomial& p, const SamplePoint& point);

// A rational point that is joined to this one by a segment on which none of the polynomials is zero. None of them may
// be zero at the point.
SamplePoint rational_neighbour(const SamplePoint& point, const std::vector<Polynomial>& polynomials);

// The same along the zeros of `surface`, which is zero at the point while its derivative in its main variable is not.
// Only that variable's coordinate may stay irrational. Nothing if that coordinate is rational.
std::optional<SamplePoint> neighbour_on(const Polynomial& surface, const SamplePoint& point,
                                        std::vector<Polynomial> polynomials);

struct FibreRoot {
  Real value;
  long multiplicity;
};

// The distinct real roots, rising, of p as a polynomial in x; nothing if p is nullified: zero for all x.
// The other variables of p lie below x and have values. Coordinates from x upwards are ignored.
std::optional<std::vector<FibreRoot>> roots_over(const Polynomial& p, Variable x, const SamplePoint& point);

// The same for an irreducible p in its main variable, which saves factoring it again.
std::optional<std::vector<FibreRoot>> roots_of_irreducible(const Polynomial& p, const SamplePoint& point);

}  // namespace thom
