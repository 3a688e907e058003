// A cylindrical decomposition of the plane as columns of cells, with the cells that touch across them.
#pragma once

#include <vector>

#include "tarski/cad/decomposition.hpp"

namespace thom {

// Columns alternate from the left: a strip, a vertical line, a strip, and so on. So do the cells of each from below:
// a sector, a section, a sector. In a decomposition of the line, each column is one cell.
class Columns {
 public:
  struct Column {
    Real x;  // the sample
    std::vector<bool> truth;
    std::vector<double> heights;  // of the sections, at the sample
    std::vector<bool> is_corner;  // of each section of a line: curves meet there, or one turns vertical

    // Of a strip: places just inside its ends, if it has those, and the heights there.
    std::optional<Rational> ends[2];
    std::vector<double> end_heights[2];

    bool section_is_boundary(std::size_t section) const {
      const std::size_t cell = 2 * section + 1;
      return truth[cell] != truth[cell - 1] || truth[cell] != truth[cell + 1];
    }
  };

  // What touches a cell of a vertical line.
  struct Surroundings {
    bool differs = false;  // some cell has the other truth value
    int included_edges = 0;
    int excluded_edges = 0;
  };

  // Unless all cells are wanted, polynomials that do not bound the set are left out.
  Columns(const Formula& formula, const std::vector<Variable>& axes, bool has_all_cells);

  const Column& operator[](std::size_t column) const { return columns_[column]; }
  std::size_t size() const { return columns_.size(); }

  // The heights of a strip's sections at a place in it.
  std::vector<double> heights_at(const Rational& x) const;
  Surroundings surroundings(std::size_t line, std::size_t cell) const;
  // The section of the neighbouring line where a strip's section ends; none if it leaves for infinity.
  std::optional<std::size_t> end_of(std::size_t strip, std::size_t section, int end) const;

 private:
  void find_ends(std::size_t strip);

  std::vector<Polynomial> curves_;
  std::vector<Column> columns_;
};

}  // namespace thom
