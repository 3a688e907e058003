// Rules that use a symmetry of the body.
#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <set>

#include "algebra/echelon.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/rewrite/rule.hpp"

namespace thom {
namespace {

bool are_too_many(const std::vector<Variable>& variables) {
  return std::ssize(variables) > tuned_count<"rewrite.most_moved_variables">();
}

bool is_sign_of(const Polynomial& p, Variable x) {
  return p.term_count() == 1 && p.total_degree() == 1 && p.contains(x);
}

// The variables that a symmetry may move: those of the block, then those bound inside it.
std::vector<Variable> movable_variables(const Block& block, const std::vector<Polynomial>& polynomials) {
  const std::vector<Variable> free = free_variables(block.body);
  std::set<Variable> inner;
  for (const Polynomial& p : polynomials) {
    std::ranges::set_difference(p.variables(), free, std::inserter(inner, inner.end()));
  }
  std::vector<Variable> movable = block.variables;
  movable.insert(movable.end(), inner.begin(), inner.end());
  return movable;
}

// The rows are equations for the direction of a symmetry. Of the block's variables that some solution moves, this is
// the best one to fix: one whose sign the body tests, or else that of the highest degree.
std::optional<Variable> moved_variable(const Block& block, const std::vector<Polynomial>& polynomials,
                                       const Echelon& rows) {
  std::optional<Variable> best;
  long most = -1;
  for (std::size_t i = 0; i < block.variables.size(); ++i) {
    const bool is_held_at_zero = !Echelon(rows).add({{i, 1}});
    if (is_held_at_zero) continue;
    long weight = 0;
    for (const Polynomial& p : polynomials) {
      weight += p.degree(block.variables[i]) + (is_sign_of(p, block.variables[i]) ? 100 : 0);
    }
    if (weight > most) best = block.variables[i], most = weight;
  }
  return best;
}

long exponent_in(const Term& term, Variable x) {
  const auto found = std::ranges::find(term.powers, x, &Power::variable);
  return found == term.powers.end() ? 0 : found->exponent;
}

using Flips = std::uint64_t;  // a bit for each of some variables

// A basis of the sets of variables whose signs may be changed together without changing any atom. An equation or a
// disequation may change its sign as a whole. By Gaussian elimination on the exponents modulo 2.
std::vector<Flips> sign_symmetries(const Formula& body, const std::vector<Variable>& variables) {
  std::vector<Flips> basis;
  for (std::size_t i = 0; i < variables.size(); ++i) basis.push_back(Flips{1} << i);
  for (const Formula& atom : atoms_of(body)) {
    std::optional<Flips> first;
    for (const Term& term : atom.polynomial().terms()) {
      Flips odd = 0;
      for (std::size_t i = 0; i < variables.size(); ++i) odd |= (exponent_in(term, variables[i]) & Flips{1}) << i;
      if (!first) first = atom.relation() == mirrored(atom.relation()) ? odd : 0;
      const auto changes_term = [&](Flips flips) { return std::popcount(flips & (odd ^ *first)) % 2 == 1; };
      const auto found = std::ranges::find_if(basis, changes_term);
      if (found == basis.end()) continue;
      const Flips pivot = *found;
      basis.erase(found);
      for (Flips& flips : basis) flips ^= changes_term(flips) ? pivot : 0;
    }
  }
  return basis;
}

}  // namespace

// exists x. F(x^2) and x > 0  ->  exists x. F(x) and x > 0, and alike for other powers and signs of x
std::optional<Cases> shift_degree(const Block& block) {
  const std::vector<Polynomial> polynomials = polynomials_of(block.body);
  for (const Variable x : block.variables) {
    long step = 0;
    for (const Polynomial& p : polynomials) step = is_sign_of(p, x) ? step : std::gcd(step, p.degree(x));
    for (const Polynomial& p : polynomials) {
      if (step <= 1 || is_sign_of(p, x) || !p.contains(x)) continue;
      for (const Term& term : p.terms()) step = std::gcd(step, exponent_in(term, x));
    }
    if (step <= 1) continue;
    const auto shifted = [&](bool is_mirrored) {
      return map_atoms(block.body, [&](const Formula& atom) {
        if (!atom.polynomial().contains(x)) return atom;
        if (is_sign_of(atom.polynomial(), x)) {
          return is_mirrored ? Formula::atom(-atom.polynomial(), atom.relation()) : atom;
        }
        std::vector<Term> terms = atom.polynomial().terms();
        for (Term& term : terms) {
          for (Power& power : term.powers) power.exponent /= power.variable == x ? step : 1;
        }
        return Formula::atom(Polynomial::from_terms(terms), atom.relation());
      });
    };
    if (step % 2 == 1) return Cases{shifted(false)};
    // A side that the body rules out would only repeat the point zero.
    const Relation signs = block.signs_in_body(Polynomial(x));
    const Formula sides =
        !admits(signs, Sign::negative) ? shifted(false) : shifted(true) || shifted(!admits(signs, Sign::positive));
    return Cases{Formula::atom(Polynomial(x), Relation::greater_equal) && sides};
  }
  return std::nullopt;
}

// exists x, y. F(x - y)  ->  exists y. F(-y)
std::optional<Cases> fix_by_translation(const Block& block) {
  const std::vector<Polynomial> polynomials = polynomials_of(block.body);
  const std::vector<Variable> movable = movable_variables(block, polynomials);
  if (movable.size() < 2 || are_too_many(movable)) return std::nullopt;
  // The derivative of each polynomial in the direction of the translation is zero.
  Echelon rows;
  for (const Polynomial& p : polynomials) {
    std::map<std::vector<Power>, SparseRow> by_monomial;
    for (std::size_t i = 0; i < movable.size(); ++i) {
      for (Term& term : p.derivative(movable[i]).terms()) by_monomial[term.powers][i] = std::move(term.coefficient);
    }
    for (auto& entry : by_monomial) {
      if (rows.add(std::move(entry.second)) && rows.rows().size() == movable.size()) return std::nullopt;
    }
  }
  const std::optional<Variable> x = moved_variable(block, polynomials, rows);
  return x ? std::optional(Cases{substituted(block.body, *x, 0)}) : std::nullopt;
}

// exists x, y. F(x, y), homogeneous for some weights  ->  exists y. F(1, y) or F(-1, y) or F(0, y)
// The case -1 is left out where a change of signs turns it into the case 1.
std::optional<Cases> fix_by_scaling(const Block& block) {
  const std::vector<Polynomial> polynomials = polynomials_of(block.body);
  const std::vector<Variable> movable = movable_variables(block, polynomials);
  if (are_too_many(movable)) return std::nullopt;
  // All terms of a polynomial have the same weight.
  Echelon rows;
  for (const Polynomial& p : polynomials) {
    const std::vector<Term> terms = p.terms();
    for (const Term& term : terms) {
      SparseRow row;
      for (std::size_t i = 0; i < movable.size(); ++i) {
        const long difference = exponent_in(term, movable[i]) - exponent_in(terms.front(), movable[i]);
        if (difference != 0) row[i] = difference;
      }
      if (rows.add(std::move(row)) && rows.rows().size() == movable.size()) return std::nullopt;
    }
  }
  const std::optional<Variable> x = moved_variable(block, polynomials, rows);
  if (!x) return std::nullopt;
  Cases cases{substituted(block.body, *x, 1), substituted(block.body, *x, 0)};
  const Flips own = Flips{1} << (std::ranges::find(movable, *x) - movable.begin());
  if (std::ranges::none_of(sign_symmetries(block.body, movable), [&](Flips flips) { return (flips & own) != 0; })) {
    cases.insert(cases.begin() + 1, substituted(block.body, *x, -1));
  }
  return cases;
}

// exists x, y. F(x, y), the same as F(-x, -y)  ->  exists y. F(0, y), or exists X > 0, u. G(X, u) with X = x^2, y = u*x
std::optional<Cases> divide_by_sign_symmetry(const Block& block) {
  const std::size_t count = block.variables.size();
  if (count < 2 || are_too_many(block.variables) || block.body.has_quantifier()) return std::nullopt;
  for (const Flips flips : sign_symmetries(block.body, block.variables)) {
    if (std::has_single_bit(flips)) continue;
    const Variable x = block.variables[std::countr_zero(flips)];
    const Formula halved = map_atoms(block.body, [&](const Formula& atom) {
      std::vector<Polynomial> terms;
      for (Term& term : atom.polynomial().terms()) {
        long degree = 0;
        for (std::size_t i = 0; i < count; ++i)
          degree += (flips >> i & 1U) != 0 ? exponent_in(term, block.variables[i]) : 0;
        std::erase_if(term.powers, [&](const Power& power) { return power.variable == x; });
        terms.push_back(Polynomial::from_terms({&term, 1}) * pow(Polynomial(x), degree / 2));
      }
      return Formula::atom(Polynomial::sum(terms), atom.relation());
    });
    return Cases{substituted(block.body, x, 0), Formula::atom(Polynomial(x), Relation::greater) && halved};
  }
  return std::nullopt;
}

}  // namespace thom
