// Intervals on the line of one variable, and what they leave uncovered.
#pragma once

#include <optional>
#include <vector>

#include "lifting/single_cell.hpp"

namespace thom {

// The ends of the intervals are kept as marks in order, so that each is compared exactly only once. They cut the
// line into slots: slot 2i is the open stretch below mark i, and slot 2i + 1 is that mark.
class LineCover {
 public:
  struct Extent {
    std::size_t first, last;  // slots
  };

  // Intervals are numbered as they come. A closed one includes its ends.
  void add(const CellInterval& interval, bool is_closed);

  // An uncovered slot: a stretch if there is one, else the mark of least degree.
  std::optional<std::size_t> gap() const;
  Real sample(std::size_t slot) const;
  const IndexedRoot& mark(std::size_t index) const { return marks_[index]; }
  const Extent& extent(std::size_t interval) const { return extents_[interval]; }

  // Few intervals that cover the line, from left to right.
  std::vector<std::size_t> chain() const;

 private:
  std::size_t slot_of(const IndexedRoot& root);

  std::vector<IndexedRoot> marks_;
  std::vector<Extent> extents_;
  std::vector<char> is_covered_{0};
};

}  // namespace thom
