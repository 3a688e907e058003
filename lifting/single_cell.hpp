// Projection for one cell around a sample (Nalbach et al., "Levelwise construction of a single cylindrical
// algebraic cell", 2024), on McCallum's theory. Where a polynomial is nullified, which means that it vanishes on the
// whole fibre, its coefficients and partial derivatives take its place, so the input need not be well-oriented.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "lifting/sample_point.hpp"
#include "projection/projector.hpp"

namespace thom {

// What must stay as it is at the sample, throughout a cell. A constant order of vanishing implies a constant sign.
enum class Invariance { sign, order };

// Irreducible, normalised polynomials with what is required of each.
class Requirements {
 public:
  void add_irreducible(const Polynomial& p, Invariance invariance);
  void add(const Polynomial& p, Invariance invariance, Projector& projector);  // adds the factors
  // What makes the irreducible p delineable, or keeps it nullified. The oracle knows the signs at the sample below.
  void add_delineability(const Polynomial& p, const SignOracle& sign_below, Projector& projector);
  // McCallum's condition for the roots of p and those of q to keep their order.
  void add_resultant(const Polynomial& p, const Polynomial& q, Projector& projector);
  void merge(const Requirements& other);
  // Removes and returns those with this main variable.
  Requirements take(Variable x);

  bool empty() const { return entries_.empty(); }
  std::optional<Variable> highest_variable() const;
  const std::map<Polynomial, Invariance>& entries() const { return entries_; }

 private:
  std::map<Polynomial, Invariance> entries_;
};

// The root of an irreducible polynomial over a point, counted from 0 among its distinct real roots.
struct IndexedRoot {
  Polynomial polynomial;
  std::size_t index;
  Real value;
};

// The line of the variable x over a point, which remembers the roots that were asked for.
// The point's coordinates below x must not change while it is used.
class Fibre {
 public:
  Fibre(Variable x, const SamplePoint& point) : variable_(x), point_(point) {}

  Variable variable() const { return variable_; }
  const SamplePoint& point() const { return point_; }
  // Of an irreducible polynomial with this main variable; nothing if it is nullified.
  const std::optional<std::vector<FibreRoot>>& roots(const Polynomial& p);

 private:
  Variable variable_;
  const SamplePoint& point_;
  std::unordered_map<Polynomial, std::optional<std::vector<FibreRoot>>> roots_;
};

// One level of a cell: a section, where both bounds are the same root, or the open sector between its bounds.
struct CellInterval {
  struct Member {
    Polynomial polynomial;
    Invariance invariance;
    bool has_root_below, has_root_at, has_root_above;
  };

  std::optional<IndexedRoot> lower, upper;  // absent for an infinite end
  bool is_section = false;
  std::vector<Member> members;  // the polynomials with this main variable
  Requirements below;           // what is already known to be needed of the lower levels
};

// The interval around `value` in which the requirements hold. None of them has a main variable above the fibre's.
// If `section` is given, it is a root equal to `value`, and the interval is that section.
CellInterval interval_around(const Real& value, Requirements requirements, Fibre& fibre, Projector& projector,
                             const IndexedRoot* section = nullptr);

// What a cell below must satisfy for the interval to extend over it: its bounds are then continuous root functions
// that keep their indices and do not meet, and the requirements hold between them.
Requirements project_interval(const CellInterval& interval, Fibre& fibre, Projector& projector);

}  // namespace thom
