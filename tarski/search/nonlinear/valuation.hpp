#pragma once

#include <deque>
#include <unordered_map>

#include "lifting/single_cell.hpp"

namespace thom::search {

// A polynomial along the line of its main variable. Its n roots cut the line into 2n + 1 regions.
struct Line {
  std::vector<Real> roots;
  std::vector<Sign> signs;  // of the regions, from the left; one zero if the polynomial is nullified

  bool is_nullified() const { return signs.front() == Sign::zero; }
};

// Values for the first few of the variables 0, 1, 2, ..., with the signs and roots of polynomials there. A search
// keeps returning to much the same values, so a result stays valid until a variable that it depends on changes.
class Valuation {
 public:
  using Id = std::uint32_t;

  Valuation(std::size_t dimension, Projector& projector) : slots_(dimension), projector_(projector) {}

  std::size_t size() const { return point_.coordinates().size(); }
  bool is_complete() const { return size() == slots_.size(); }
  const SamplePoint& point() const { return point_; }
  const Real& value(std::size_t level) const { return point_.coordinates()[level].value; }
  // The value that the next variable had last, if it still has a meaning.
  const Real* previous() const;
  void push(Real value);
  void truncate(std::size_t size);

  Id intern(const Polynomial& p);  // not a constant
  const Polynomial& polynomial(Id id) const { return entries_[id].polynomial; }
  std::size_t level(Id id) const { return index_of(polynomial(id).main_variable()); }
  Sign sign(Id id);
  Sign sign(const Polynomial& p) { return p.is_constant() ? p.constant_term().sign() : sign(intern(p)); }
  // Both need values only below that level.
  const Line& line(Id id);
  Fibre& fibre(std::size_t level);

 private:
  using Time = long;
  static constexpr Time never = -1;
  struct Slot {
    std::optional<Real> value;
    Time changed = 0;
    Time prefix_changed = 0;  // the latest change at or below this level
    std::optional<Fibre> fibre;
    Time fibre_made = never;
  };
  struct Entry {
    Polynomial polynomial;
    Sign sign = Sign::zero;
    Time sign_found = never;
    Line line;
    Time line_found = never;
  };

  Time last_change_below(std::size_t level) const { return level == 0 ? 0 : slots_[level - 1].prefix_changed; }
  bool is_current(Time time, const Polynomial& p, std::size_t below_level) const;
  Line line_of(const Polynomial& p);

  SamplePoint point_;
  std::vector<Slot> slots_;
  std::deque<Entry> entries_;
  std::unordered_map<Polynomial, Id> ids_;
  Time clock_ = 0;
  Projector& projector_;
};

}  // namespace thom::search
