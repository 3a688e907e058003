// The general simplex method, in exact arithmetic (Dutertre and de Moura, "A fast linear-arithmetic solver for
// DPLL(T)", 2006). Rows have integer coefficients. The row of a sum without bounds leaves the tableau rather than
// take part in a pivot, and is rebuilt once the sum gets a bound, so atoms that are not asserted cost nothing.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "algebra/rational.hpp"
#include "tarski/search/boolean/literal.hpp"

namespace thom::search {

// standard + infinitesimal * epsilon, for a small enough positive epsilon.
struct Perturbed {
  Rational standard, infinitesimal;
  friend bool operator==(const Perturbed&, const Perturbed&) = default;
  friend std::strong_ordering operator<=>(const Perturbed& a, const Perturbed& b) {
    const std::strong_ordering order = a.standard <=> b.standard;
    return std::is_neq(order) ? order : a.infinitesimal <=> b.infinitesimal;
  }
};

class Simplex {
 public:
  using Column = std::uint32_t;
  struct Entry {
    Column column;
    Integer coefficient;
  };
  using Sum = std::vector<Entry>;  // by rising column
  enum Side { lower, upper };

  Column add_unknown();
  Column add_sum(Sum unknowns);

  // Both return the negated reasons of bounds that contradict each other, if there are any.
  std::optional<Clause> tighten(Column column, Side side, const Perturbed& value, Literal reason);
  std::optional<Clause> check();

  std::size_t bound_count() const { return undo_.size(); }
  void retract_bounds(std::size_t count_to_keep);

  // After a check without conflict: moves an unknown as far as the bounds allow; false if they set no limit.
  bool push(Column unknown, Side towards);

  Perturbed value(Column column) const;
  // After a check without conflict: a value for epsilon at which all bounds hold.
  Rational small_enough_epsilon() const;

 private:
  using RowIndex = std::uint32_t;
  struct Bound {
    Perturbed value;
    Literal reason;
  };
  struct ColumnData {
    Sum definition;  // empty for an unknown
    bool is_dormant = false;
    std::optional<RowIndex> row;  // if it is basic
    std::vector<RowIndex> uses;   // if it is not
    Perturbed value;
    std::optional<Bound> bounds[2];
  };
  // scale * basic = sum, with a positive scale.
  struct Row {
    Column basic;
    Integer scale;
    Sum sum;
  };
  struct Undo {
    Column column;
    Side side;
    std::optional<Bound> previous;
  };

  // Moving a column to `value` brings `blocker` to one of its bounds.
  struct Stop {
    Column blocker;
    Perturbed value;
  };

  static const Integer& coefficient_in(const Row& row, Column column);
  bool violates(Column column, Side side) const;
  bool can_move(Column column, Side towards) const;
  Perturbed value_to_reach(const Row& row, Side side, Column column) const;
  void wake(Column column);
  void put_idle_rows_to_sleep(Column column);
  void drop_use(Column column, RowIndex row);
  void substitute(RowIndex target, const Row& source);
  void move(Column column, const Perturbed& value);
  void pivot(RowIndex index, Column entering);
  std::optional<Column> choose_entering(const Row& row, Side violated, bool by_blands_rule) const;
  std::optional<Column> choose_leaving(bool by_blands_rule);
  std::optional<Stop> first_stop(Column column, Side towards) const;

  std::vector<ColumnData> columns_;
  std::vector<Row> rows_;
  std::vector<RowIndex> free_rows_;
  std::vector<Undo> undo_;
  std::set<Column> suspects_;  // includes all basic columns that violate a bound
  Sum scratch_;
};

}  // namespace thom::search
