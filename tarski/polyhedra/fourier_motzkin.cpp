// Fourier-Motzkin elimination: a column goes when each lower bound on it is added to each upper bound.
#include <algorithm>
#include <bitset>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/polyhedra/polyhedron.hpp"

namespace thom::polyhedra {
namespace {

// The given inequalities of which one is a sum.
using Origins = std::bitset<256>;

// The constraints, by the sign of their entry in one column.
struct Sides {
  std::size_t column;
  std::vector<std::size_t> lower, upper, neither;

  long growth() const { return std::ssize(lower) * std::ssize(upper) - std::ssize(lower) - std::ssize(upper); }
};

// Of the columns that remain to be eliminated, the one that adds the fewest constraints.
std::optional<Sides> cheapest_column(const Polyhedron& polyhedron, std::size_t kept) {
  std::optional<Sides> best;
  for (std::size_t column = kept; !polyhedron.empty() && column < polyhedron.front().form.size(); ++column) {
    charge(100 + 6 * std::ssize(polyhedron));
    Sides sides{column};
    for (std::size_t i = 0; i < polyhedron.size(); ++i) {
      const Sign sign = polyhedron[i].form[column].sign();
      (sign == Sign::zero ? sides.neither : sign == Sign::positive ? sides.lower : sides.upper).push_back(i);
    }
    if (sides.neither.size() < polyhedron.size() && (!best || sides.growth() < best->growth())) best = std::move(sides);
  }
  return best;
}

// The other is an equation, or a bound from the other side.
Constraint without_column(const Constraint& own, const Constraint& other, std::size_t column) {
  return {cancelling(own.form, own.form[column], other.form, other.form[column]), own.relation + other.relation};
}

Polyhedron truncated(Polyhedron polyhedron, std::size_t kept) {
  for (Constraint& constraint : polyhedron) constraint.form.resize(kept);
  return polyhedron;
}

}  // namespace

void solve_equations(Polyhedron& polyhedron, std::size_t kept) {
  for (std::size_t column = kept; !polyhedron.empty() && column < polyhedron.front().form.size(); ++column) {
    const auto found = std::ranges::find_if(polyhedron, [&](const Constraint& own) {
      return own.relation == Relation::equal && !own.form[column].is_zero();
    });
    if (found == polyhedron.end()) continue;
    const Constraint equation = *found;
    polyhedron.erase(found);
    for (Constraint& own : polyhedron) {
      if (!own.form[column].is_zero()) own = without_column(own, equation, column);
    }
  }
}

// Chernikov's rules: a sum that is needed has at most one summand more than there are eliminated columns, and no other
// sum is made from a part of its summands. They hold only if nothing else is dropped on the way.
std::optional<Polyhedron> project_by_chernikov(const Polyhedron& polyhedron, std::size_t kept) {
  if (polyhedron.size() > Origins().size()) return std::nullopt;
  Polyhedron rows = polyhedron;
  std::vector<Origins> origins(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) origins[i].set(i);
  for (std::size_t eliminated = 1; const std::optional<Sides> sides = cheapest_column(rows, kept); ++eliminated) {
    Polyhedron sums;
    std::vector<Origins> their_origins;
    for (const std::size_t i : sides->neither) {
      sums.push_back(std::move(rows[i]));
      their_origins.push_back(origins[i]);
    }
    for (const std::size_t low : sides->lower) {
      charge(25 * std::ssize(sides->upper));
      for (const std::size_t high : sides->upper) {
        const Origins both = origins[low] | origins[high], outside = ~both;
        if (both.count() > eliminated + 1) continue;
        const auto part = std::ranges::find_if(origins, [&](const Origins& other) {
          return (other & outside).none() && &other != &origins[low] && &other != &origins[high];
        });
        charge(4 * (part - origins.begin()));
        if (part != origins.end()) continue;
        sums.push_back(without_column(rows[low], rows[high], sides->column));
        their_origins.push_back(both);
      }
      if (std::ssize(sums) > tuned_count<"polyhedra.most_sums">()) return std::nullopt;
    }
    rows = std::move(sums);
    origins = std::move(their_origins);
  }
  return truncated(std::move(rows), kept);
}

Polyhedron project_step_by_step(const Polyhedron& given, std::size_t kept) {
  Polyhedron polyhedron = given;
  while (const std::optional<Sides> sides = cheapest_column(polyhedron, kept)) {
    Polyhedron sums;
    for (const std::size_t i : sides->neither) sums.push_back(std::move(polyhedron[i]));
    for (const std::size_t low : sides->lower) {
      for (const std::size_t high : sides->upper) {
        sums.push_back(without_column(polyhedron[low], polyhedron[high], sides->column));
      }
    }
    polyhedron = sides->growth() > 0 ? irredundant(std::move(sums)).value() : std::move(sums);
    solve_equations(polyhedron, kept);
  }
  return truncated(std::move(polyhedron), kept);
}

}  // namespace thom::polyhedra
