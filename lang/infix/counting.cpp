#include "lang/infix/counting.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "lang/formula_walk.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

Formula compare(Variable x, Relation relation, Variable y) {
  return Formula::atom(Polynomial(x) - Polynomial(y), relation);
}

Formula lexicographically_less(const std::vector<Variable>& a, const std::vector<Variable>& b) {
  Formula less = Formula::constant(false);
  for (std::size_t i = a.size(); i-- > 0;) {
    less = compare(a[i], Relation::less, b[i]) || (compare(a[i], Relation::equal, b[i]) && less);
  }
  return less;
}

// The variables that the formula binds, unless it has a universal quantifier.
std::optional<std::set<Variable>> existential_variables(const Formula& formula) {
  std::set<Variable> bound;
  bool has_universal = false;
  visit_parts(formula, [&](const Formula& part) {
    has_universal |= part.kind() == Formula::Kind::forall;
    if (part.is_quantifier()) bound.insert(part.bound().begin(), part.bound().end());
    return part.has_quantifier();
  });
  return has_universal ? std::nullopt : std::optional(std::move(bound));
}

bool is_closed_in(Variable x, const Formula& atom) {
  return admits(atom.relation(), Sign::zero) && atom.polynomial().contains(x);
}

}  // namespace

Formula CountingQuantifiers::quantify(std::string_view word, Variable x, const Formula& body) {
  switch (word[0]) {
    case 'E': return Formula::exists({x}, body);
    case 'A': return Formula::forall({x}, body);
    case 'F': return infinitely_many(x, body);
    case 'G': return !infinitely_many(x, !body);
    case 'C': return connected(x, body);
    default: break;
  }
  const long k = count_in(word);
  return at_least(k, x, body) && !at_least(k + 1, x, body);
}

Formula CountingQuantifiers::quantify(std::string_view word, const std::vector<Variable>& tuple, const Formula& body) {
  if (tuple.size() == 1) return quantify(word, tuple[0], body);
  if (word[0] != 'X') budget_.refuse(quoted(word) + " binds one variable; only `X k` counts tuples");
  const long k = count_in(word);
  const Formula enough = at_least_tuples(k, tuple, body);
  return enough && !at_least_tuples(k + 1, tuple, body);
}

long CountingQuantifiers::count_in(std::string_view word) {
  const std::string_view numeral = word.substr(std::ranges::find_if(word, is_digit) - word.begin());
  const Rational count = budget_.number(numeral);
  if (!count.is_integer() || count > limits::root_count || word.find('.') != std::string_view::npos) {
    budget_.refuse("`X` takes a whole number, up to the limit of " + std::to_string(limits::root_count));
  }
  return count.numerator().to_long();
}

Variable CountingQuantifiers::another(Variable x) { return symbols_.fresh_variable(std::string(symbols_.name(x))); }

Formula CountingQuantifiers::instance(const Formula& body, const std::vector<Variable>& from,
                                      const std::vector<Variable>& to) {
  for (const Formula& atom : atoms_of(body)) budget_.spend_on_steps(5 + atom.polynomial().term_count() / 2.0);
  budget_.spend_on_steps(body.depth());
  std::unordered_map<Variable, Variable> images;
  for (std::size_t i = 0; i < from.size(); ++i) images.emplace(from[i], to[i]);
  return renamed(body, [&](Variable v) { return images.contains(v) ? images.at(v) : v; });
}

// A semialgebraic set of reals is infinite exactly if it holds an interval. Most points of an interval are a root of no
// polynomial of the body, except those that are zero for all x, and at such a point no sign changes. So it is enough to
// ask for one such point. That fails where an atom that admits zero has both x and an inner quantified variable, or
// where there is a universal quantifier; then the interval is asked for as such.
Formula CountingQuantifiers::infinitely_many(Variable x, const Formula& body) {
  const auto inner = existential_variables(body);
  const auto moves = [&](const Formula& atom) {
    budget_.spend_on_steps(is_closed_in(x, atom) ? 2 + atom.polynomial().degree(x) : 1);
    return is_closed_in(x, atom) &&
           std::ranges::any_of(atom.polynomial().variables(), [&](Variable y) { return inner->contains(y); });
  };
  if (inner && std::ranges::none_of(atoms_of(body), moves)) {
    return Formula::exists({x}, map_atoms(body, [&](const Formula& atom) {
                             if (!is_closed_in(x, atom)) return atom;
                             const Polynomial& p = atom.polynomial();
                             return Formula::atom(p, atom.relation() & Relation::not_equal) || vanishes_for_all(x, p);
                           }));
  }
  const Variable low = another(x);
  const Variable high = another(x);
  const Formula between = compare(low, Relation::less, x) && compare(x, Relation::less, high);
  return Formula::exists({low, high},
                         compare(low, Relation::less, high) && Formula::forall({x}, implication(between, body)));
}

// No point outside the set has points of the set on both sides.
Formula CountingQuantifiers::connected(Variable x, const Formula& body) {
  const auto some_beyond = [&](Relation side) {
    const Variable y = another(x);
    return Formula::exists({y}, compare(y, side, x) && instance(body, {x}, {y}));
  };
  const Formula below = some_beyond(Relation::less);
  const Formula above = some_beyond(Relation::greater);
  return Formula::forall({x}, implication(below && above, body));
}

// Each witness lies beyond the one before. Nesting them keeps all but two out of any one elimination.
Formula CountingQuantifiers::at_least(long count, Variable x, const Formula& body, Relation direction,
                                      const std::function<Formula(Variable)>& last_condition) {
  std::vector<Variable> witnesses(count);
  for (Variable& y : witnesses) y = another(x);
  Formula rest = last_condition ? last_condition(witnesses.back()) : Formula();
  for (long i = count; i-- > 0;) {
    const Formula beyond = i == 0 ? Formula() : compare(witnesses[i], direction, witnesses[i - 1]);
    rest = Formula::exists({witnesses[i]}, Formula::all_of({beyond, instance(body, {x}, {witnesses[i]}), rest}));
  }
  return rest;
}

// One block over `count` copies of the body, in strictly rising lexicographic order. The engines know this shape.
Formula CountingQuantifiers::at_least_tuples(long count, const std::vector<Variable>& tuple, const Formula& body) {
  std::vector<Variable> all;
  std::vector<Variable> previous;
  std::vector<Formula> parts;
  for (long i = 0; i < count; ++i) {
    budget_.spend_on_steps(4 * tuple.size());
    std::vector<Variable> copy = tuple;
    for (Variable& x : copy) x = another(x);
    parts.push_back(instance(body, tuple, copy));
    if (i > 0) parts.push_back(budget_.checked(lexicographically_less(previous, copy)));
    all.insert(all.end(), copy.begin(), copy.end());
    previous = std::move(copy);
  }
  return Formula::exists(std::move(all), Formula::all_of(std::move(parts)));
}

// Counting from below, x lies above the k-th root exactly if k roots lie below x.
Formula CountingQuantifiers::compare_with_root(Variable x, Relation relation, long index, const Polynomial& p) {
  const long count = std::abs(index);
  if (count > p.degree(x)) return Formula::constant(false);
  const Relation direction = index > 0 ? Relation::greater : Relation::less;
  const Formula is_root = Formula::atom(p, Relation::equal);
  const auto reached = [&](Relation how) {
    return at_least(count, x, is_root, direction, [&](Variable last) { return compare(x, how, last); });
  };
  const Relation oriented = index > 0 ? relation : mirrored(relation);
  const auto root_exists = [&] { return at_least(count, x, is_root); };
  const auto is_the_root = [&] {
    const auto before_x = [&](Variable last) { return compare(x, direction, last); };
    const Formula earlier = count == 1 ? Formula() : at_least(count - 1, x, is_root, direction, before_x);
    return is_root && earlier && !reached(direction);
  };
  Formula result;
  switch (oriented) {
    case Relation::greater: result = reached(direction); break;
    case Relation::greater_equal: result = reached(direction | Relation::equal); break;
    case Relation::equal: result = is_the_root(); break;
    case Relation::less: result = !reached(direction | Relation::equal); break;
    case Relation::less_equal: result = !reached(direction); break;
    default: result = !is_the_root(); break;
  }
  if (admits(oriented, Sign::negative)) result = root_exists() && result;
  return !vanishes_for_all(x, p) && result;
}

}  // namespace thom
