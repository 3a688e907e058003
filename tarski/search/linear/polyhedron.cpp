#include "tarski/search/linear/polyhedron.hpp"

#include <algorithm>
#include <bitset>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom::search {
namespace {

constexpr std::size_t most_given = 256, most_derived = 20000;

using Origins = std::bitset<most_given>;

// `polynomial relation 0`, where the relation is =, > or >=.
struct Row {
  Polynomial polynomial;
  Relation relation;
  Origins origins;  // the given inequalities of which it is a sum
};

Integer slope(const Row& row, Variable x) { return row.polynomial.coefficient(x, 1).constant_term(); }

// A positive multiple of the row, plus the multiple of the other that cancels x.
Row combined(const Row& row, const Row& other, Variable x) {
  const Integer a = slope(row, x), b = slope(other, x);
  const Polynomial sum = row.polynomial * abs(b) - other.polynomial * (a * to_int(b.sign()));
  return {sum.is_zero() ? sum : sum.primitive(), row.relation + other.relation, row.origins | other.origins};
}

void solve_equations(std::vector<Row>& rows, std::vector<Variable>& variables) {
  std::erase_if(variables, [&](Variable x) {
    const auto found = std::ranges::find_if(
        rows, [&](const Row& row) { return row.relation == Relation::equal && row.polynomial.contains(x); });
    if (found == rows.end()) return false;
    const Row equation = *found;
    rows.erase(found);
    for (Row& row : rows) {
      if (row.polynomial.contains(x)) row = combined(row, equation, x);
    }
    return true;
  });
}

double growth(const std::vector<Row>& rows, Variable x) {
  double lower = 0, upper = 0;
  for (const Row& row : rows) {
    if (row.polynomial.contains(x)) ++(slope(row, x).sign() == Sign::positive ? lower : upper);
  }
  return lower * upper - lower - upper;
}

// A sum that is needed has at most one summand more than there are eliminated variables.
std::optional<std::vector<Row>> pair_rows(const std::vector<Row>& rows, Variable x, std::size_t eliminated) {
  std::vector<Row> result;
  std::vector<const Row*> lower, upper;
  for (const Row& row : rows) {
    if (row.polynomial.contains(x)) {
      (slope(row, x).sign() == Sign::positive ? lower : upper).push_back(&row);
    } else {
      result.push_back(row);
    }
  }
  for (const Row* low : lower) {
    charge(10 * static_cast<Work>(upper.size()));
    for (const Row* high : upper) {
      const Origins origins = low->origins | high->origins, outside = ~origins;
      if (origins.count() > eliminated + 1) continue;
      const auto part = std::ranges::find_if(rows, [&](const Row& row) {
        return (row.origins & outside).none() && row.origins.any() && &row != low && &row != high;
      });
      charge(2 * (part - rows.begin()));
      if (part == rows.end()) result.push_back(combined(*low, *high, x));
    }
    if (result.size() > most_derived) return std::nullopt;
  }
  return result;
}

}  // namespace

std::optional<Formula> project_polyhedron(const Formula& conjunction, std::vector<Variable> variables) {
  std::vector<Row> rows;
  for (const Formula& atom : conjuncts_of(conjunction)) {
    const bool fits = atom.is_atom() && atom.polynomial().total_degree() == 1 && atom.relation() != Relation::not_equal;
    if (!fits || rows.size() == most_given) return std::nullopt;
    const Sign side = admits(atom.relation(), Sign::negative) ? Sign::negative : Sign::positive;
    const Origins origins = Origins().set(rows.size(), atom.relation() != Relation::equal);
    rows.push_back({atom.polynomial() * to_int(side), atom.relation() * only(side), origins});
  }
  solve_equations(rows, variables);
  for (std::size_t eliminated = 1; !variables.empty(); ++eliminated) {
    const auto next = std::ranges::min_element(variables, {}, [&](Variable x) { return growth(rows, x); });
    auto paired = pair_rows(rows, *next, eliminated);
    if (!paired) return std::nullopt;
    rows = std::move(*paired);
    variables.erase(next);
  }
  std::vector<Formula> atoms;
  atoms.reserve(rows.size());
  for (const Row& row : rows) atoms.push_back(Formula::atom(row.polynomial, row.relation));
  return Formula::all_of(atoms);
}

}  // namespace thom::search
