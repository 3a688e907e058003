// Rules for a body that stays the same when some of its variables are permuted.
#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/tuning.hpp"
#include "tarski/rewrite/bounds.hpp"

namespace thom {
namespace {

Polynomial swapped(const Polynomial& p, Variable x, Variable y) {
  if (!p.contains(x) && !p.contains(y)) return p;
  return p.renamed([&](Variable z) { return z == x ? y : z == y ? x : z; });
}

// Every permutation of the variables takes each atom among the conjuncts to one of them, and leaves the polynomials of
// the compound conjuncts as they are.
struct SymmetricBody {
  std::vector<Variable> variables;  // rising
  std::vector<Formula> conjuncts;
  bool are_distinct = false;  // besides, the variables must differ

  bool fixes(const Polynomial& p) const {
    return std::ranges::all_of(variables, [&](Variable x) { return swapped(p, variables.front(), x) == p; });
  }
  bool fixes(const Formula& part) const {
    return std::ranges::all_of(polynomials_of(part), [&](const Polynomial& p) { return fixes(p); });
  }
};

bool allows_swap(const std::vector<Formula>& conjuncts, const std::unordered_set<Formula>& known, Variable x,
                 Variable y) {
  return std::ranges::all_of(conjuncts, [&](const Formula& part) {
    if (part.is_atom()) return known.contains(Formula::atom(swapped(part.polynomial(), x, y), part.relation()));
    return std::ranges::all_of(polynomials_of(part), [&](const Polynomial& p) { return swapped(p, x, y) == p; });
  });
}

// The largest set of the candidates within which any two may be swapped.
std::vector<Variable> largest_class(const std::vector<Formula>& conjuncts, std::vector<Variable> candidates) {
  const std::unordered_set<Formula> known(conjuncts.begin(), conjuncts.end());
  std::vector<Variable> largest;
  while (candidates.size() > largest.size()) {
    const Variable first = candidates.front();
    std::vector<Variable> own;
    std::erase_if(candidates, [&](Variable y) {
      const bool belongs = y == first || allows_swap(conjuncts, known, first, y);
      if (belongs) own.push_back(y);
      return belongs;
    });
    if (own.size() > largest.size()) largest = std::move(own);
  }
  return largest;
}

// In l < x1 < ... < xn < u the order only picks one of the permuted solutions. So it gives way to l < xi < u for all i.
std::optional<SymmetricBody> without_chain(const Block& block) {
  SymmetricBody body;
  std::map<Variable, Variable> next;
  std::set<Variable> greater;
  for (const Formula& part : conjuncts_of(block.body)) {
    const std::optional<Inequality> own = as_inequality(part);
    std::vector<Variable> pair = own ? own->polynomial.variables() : std::vector<Variable>();
    if (pair.size() != 2 || part.polynomial() != Polynomial(pair[1]) - Polynomial(pair[0]) ||
        !std::ranges::includes(block.variables, pair)) {
      body.conjuncts.push_back(part);
      continue;
    }
    if (own->polynomial != part.polynomial()) std::swap(pair[0], pair[1]);
    if (!next.empty() && own->is_strict != body.are_distinct) return std::nullopt;
    if (!next.emplace(pair[0], pair[1]).second || !greater.insert(pair[1]).second) return std::nullopt;
    body.are_distinct = own->is_strict;
  }
  const auto least = std::ranges::find_if(next, [&](const auto& link) { return !greater.contains(link.first); });
  if (least == next.end()) return std::nullopt;
  std::vector<Variable> chain{least->first};
  while (next.contains(chain.back())) chain.push_back(next.at(chain.back()));
  if (chain.size() != next.size() + 1) return std::nullopt;
  body.variables = sorted_distinct(chain);
  for (const Formula& part : std::vector(body.conjuncts)) {
    const std::optional<Inequality> bound = as_inequality(part);
    if (!bound || degree_in(bound->polynomial, body.variables) != 1) continue;
    for (const auto& [end, slope] : {std::pair(chain.front(), Relation::greater), {chain.back(), Relation::less}}) {
      const std::vector<Polynomial> c = bound->polynomial.coefficients(end);
      if (c.size() != 2 || degree_in(c[0], body.variables) != 0 || block.signs_of(c[1]) != slope) continue;
      for (const Variable x : chain)
        body.conjuncts.push_back(Formula::atom(c[1] * Polynomial(x) + c[0], bound->relation()));
    }
  }
  return largest_class(body.conjuncts, body.variables) == body.variables ? std::optional(body) : std::nullopt;
}

std::optional<SymmetricBody> symmetric_body(const Block& block) {
  if (block.variables.size() < 2 || std::ssize(block.variables) > tuned_count<"rewrite.most_moved_variables">() ||
      block.body.has_quantifier()) {
    return std::nullopt;
  }
  if (std::optional<SymmetricBody> body = without_chain(block)) return body;
  const std::vector<Formula> conjuncts = conjuncts_of(block.body);
  SymmetricBody body{largest_class(conjuncts, block.variables), conjuncts};
  return body.variables.size() >= 2 ? std::optional(body) : std::nullopt;
}

// e1, e2, ... of the values.
std::vector<Polynomial> elementary_functions(const std::set<Polynomial>& values) {
  std::vector<Polynomial> e{1};
  for (const Polynomial& value : values) {
    e.emplace_back();
    for (std::size_t j = e.size() - 1; j > 0; --j) e[j] += e[j - 1] * value;
  }
  e.erase(e.begin());
  return e;
}

// Nothing if it is large.
std::optional<std::set<Polynomial>> orbit_of(const Polynomial& p, const std::vector<Variable>& variables) {
  std::set<Polynomial> orbit{p};
  for (std::vector<Polynomial> pending{p}; !pending.empty();) {
    const Polynomial own = pending.back();
    pending.pop_back();
    for (const Variable x : variables) {
      const Polynomial image = swapped(own, variables.front(), x);
      if (orbit.insert(image).second) pending.push_back(image);
    }
    if (orbit.size() > variables.size()) return std::nullopt;
  }
  return orbit;
}

// The subdiscriminant: the sum, over all choices of this many variables, of the squared product of their differences.
Polynomial subdiscriminant(const std::vector<Variable>& variables, int count) {
  Polynomial sum;
  for (unsigned chosen = 0; chosen < 1U << variables.size(); ++chosen) {
    if (std::popcount(chosen) != count) continue;
    Polynomial product = 1;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if ((chosen >> i & chosen >> j & 1U) != 0) product *= Polynomial(variables[i]) - Polynomial(variables[j]);
      }
    }
    sum += product * product;
  }
  return sum;
}

// Writes symmetric polynomials in e1, ..., en, which take over the names of the variables. The variables are the roots
// of x^n - e1 x^(n-1) + ..., and division by its divided differences (Cauchy's modules) leaves only the e's.
class InElementaryFunctions {
 public:
  InElementaryFunctions(const std::vector<Variable>& variables, Variable first_unused)
      : variables_(variables), first_name_(first_unused) {
    Polynomial monic = 1;
    for (std::size_t j = 0; j < variables.size(); ++j) {
      monic =
          monic * Polynomial(variables[0]) + Polynomial(variable_at(index_of(first_name_) + j)) * (j % 2 == 0 ? -1 : 1);
    }
    modules_.push_back(monic);
    for (std::size_t j = 1; j < variables.size(); ++j) {
      const Polynomial difference = swapped(modules_.back(), variables[j - 1], variables[j]) - modules_.back();
      modules_.push_back(exact_quotient(difference, Polynomial(variables[j]) - Polynomial(variables[j - 1])));
    }
  }

  Formula operator()(const Formula& atom) const {
    Polynomial p = atom.polynomial();
    for (std::size_t j = modules_.size(); j-- > 0;) p = pseudo_remainder(p, modules_[j], variables_[j]);
    THOM_CHECK(degree_in(p, variables_) == 0);
    const auto name = [&](Variable x) { return x < first_name_ ? x : variables_[index_of(x) - index_of(first_name_)]; };
    return Formula::atom(p.renamed(name), atom.relation());
  }

 private:
  std::vector<Variable> variables_;
  Variable first_name_;
  std::vector<Polynomial> modules_;
};

// Makes the first variables equal in groups of falling size, in each way that leaves this many groups.
void collect_groupings(const Formula& body, std::span<const Variable> variables, long groups, long largest,
                       Cases& cases) {
  if (groups == 0) return cases.push_back(body);
  const long count = std::ssize(variables);
  for (long size = (count + groups - 1) / groups; size <= std::min(largest, count - groups + 1); ++size) {
    const Formula merged = map_atoms(body, [&](const Formula& atom) {
      Polynomial p = atom.polynomial();
      for (const Variable x : variables.subspan(1, size - 1)) p = p.substituted(x, Polynomial(variables.front()));
      return Formula::atom(p, atom.relation());
    });
    collect_groupings(merged, variables.subspan(size), groups - 1, size, cases);
  }
}

}  // namespace

// exists x, y. F(x + y, x*y) and x > 0 and y > 0  ->  exists s, p. F(s, p) and s > 0 and p > 0 and s^2 >= 4p
// By Descartes' rule, real numbers are all positive if their elementary symmetric functions are. The roots are real
// and distinct if all subdiscriminants are positive; up to three are real if the discriminant is not negative.
std::optional<Cases> pass_to_elementary_functions(const Block& block) {
  const std::optional<SymmetricBody> body = symmetric_body(block);
  if (!body) return std::nullopt;
  const std::vector<Variable>& variables = body->variables;
  const auto count = static_cast<int>(variables.size());
  const auto is_nonlinear = [&](const Polynomial& p) { return degree_in(p, variables) > 1 && body->fixes(p); };
  if (count > (body->are_distinct ? tuned_count<"rewrite.most_symmetric_variables">() : 3) ||
      std::ranges::none_of(polynomials_of(block.body), is_nonlinear)) {
    return std::nullopt;
  }
  std::vector<Formula> parts;
  for (const Formula& part : body->conjuncts) {
    if (body->fixes(part)) {
      parts.push_back(part);
      continue;
    }
    const std::optional<Inequality> own = as_inequality(part);
    const auto orbit = own ? orbit_of(own->polynomial, variables) : std::nullopt;
    if (!orbit) return std::nullopt;
    for (const Polynomial& e : elementary_functions(*orbit)) parts.push_back(Formula::atom(e, own->relation()));
  }
  for (int size = body->are_distinct && count > 3 ? 2 : count; size <= count; ++size) {
    parts.push_back(Formula::atom(subdiscriminant(variables, size),
                                  body->are_distinct ? Relation::greater : Relation::greater_equal));
  }
  return Cases{map_atoms(Formula::all_of(parts), InElementaryFunctions(variables, first_unused_variable(block.body)))};
}

// exists x1, ..., xn. F, symmetric of degree d  ->  the same at points with at most d distinct coordinates
// (Timofte 2003; Riener 2012). The points with given power sums p1, ..., pd form a compact set, on which F is constant.
// Where p(d+1) is largest there are at most d distinct coordinates, since the Vandermonde matrix is singular. With
// lower or upper bounds, the same holds among the points that keep above the least coordinate or below the greatest.
std::optional<Cases> merge_coordinates(const Block& block) {
  const std::optional<SymmetricBody> body = symmetric_body(block);
  if (!body || body->are_distinct) return std::nullopt;
  long degree = 2;
  std::set<Relation> slopes;
  for (const Formula& part : body->conjuncts) {
    if (body->fixes(part)) {
      for (const Polynomial& p : polynomials_of(part)) degree = std::max(degree, degree_in(p, body->variables));
      continue;
    }
    const std::optional<Inequality> bound = as_inequality(part);
    std::vector<Variable> own;
    if (bound) std::ranges::set_intersection(bound->polynomial.variables(), body->variables, std::back_inserter(own));
    if (own.size() != 1 || bound->polynomial.degree(own[0]) != 1) return std::nullopt;
    const Relation slope = block.signs_of(bound->polynomial.coefficient(own[0], 1));
    if (slope != Relation::greater && slope != Relation::less) return std::nullopt;
    slopes.insert(slope);
  }
  const long groups = degree + std::ssize(slopes), count = std::ssize(body->variables);
  if (groups >= count) return std::nullopt;
  Cases cases;
  collect_groupings(Formula::all_of(body->conjuncts), body->variables, groups, count, cases);
  return cases;
}

}  // namespace thom
