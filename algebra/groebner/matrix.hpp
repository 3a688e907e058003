// One matrix of the algorithm F4: its symbolic preprocessing and its row reduction, both recorded in a trace.
#pragma once

#include <span>
#include <vector>

#include "algebra/groebner/pairs.hpp"
#include "algebra/groebner/trace.hpp"

namespace thom::groebner {

// What the matrices of one computation share.
struct Workspace {
  struct Stored {
    std::vector<Monomial> monomials;    // falling
    std::vector<Residue> coefficients;  // monic
  };

  Monomials monomials;
  PrimeField field;
  bool records_zeros;  // whether the trace includes the reductions to zero
  std::vector<Stored> polynomials;
  Trace trace;
  std::vector<Trace::Index> marks;  // by monomial; `none` between matrices
};

class MacaulayMatrix {
 public:
  using Element = CriticalPairs::Element;

  explicit MacaulayMatrix(Workspace& space) : space_(space), rows_(space.trace.rows), first_row_(rows_.size()) {}

  // These add the multiple of the element that has this leading monomial. Of a pair's rows with one leading monomial,
  // the first reduces the others.
  void add_half_of_pair(Monomial lead, Element element);
  void add_input(Element element);
  // Adds a reducer for each monomial that a leading monomial of the basis divides, and sorts the columns.
  void complete(std::span<const Element> basis);

  // The rows of the reduced echelon form that have new leading monomials, falling.
  std::vector<Element> new_elements();

  // For each monomial, all of which the basis reduces: the monomial minus its normal form. Use it on an empty matrix.
  std::vector<Trace::Index> normal_forms(std::span<const Monomial> wanted, std::span<const Element> basis);

 private:
  using Index = Trace::Index;
  // What is left of a row in the free columns, which are those without a reducer.
  struct Remainder {
    Trace::Step step;
    std::vector<Residue> entries;
  };

  Index column_of(Monomial monomial);
  Index add_row(Monomial lead, Element element);
  std::vector<Remainder> reduce_block(std::span<const Index> block, bool keeps_leads);
  void eliminate(Remainder& row, std::size_t from, const std::vector<Remainder>& pivots) const;
  void record(Remainder& row, Index lead);
  Element store(const Remainder& row, Index lead);
  void forget_unused_rows(std::size_t first_step);

  Workspace& space_;
  std::vector<Trace::Row>& rows_;
  std::size_t first_row_;
  std::vector<Monomial> columns_;
  std::vector<Index> reducers_;  // by column: a row, or none
  std::vector<Index> targets_;   // the rows to reduce
  std::vector<Index> free_columns_;
  std::vector<SumLanes> sums_;
};

}  // namespace thom::groebner
