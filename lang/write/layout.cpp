#include "lang/write/layout.hpp"

#include <algorithm>
#include <stdexcept>

#include "lang/formula_walk.hpp"
#include "lang/limits.hpp"
#include "lang/read/piecewise.hpp"

namespace thom {
namespace {

bool is_positive(const Term& term) { return term.coefficient.sign() == Sign::positive; }

bool moves_last_term(const std::vector<Term>& terms, const Polynomial& p) {
  if (terms.size() < 2) return false;
  const Term& last = terms.back();
  const bool is_plain = p.total_degree() == 1 || (last.degree() == 1 && last.coefficient == -1);
  if (terms.size() == 2) return last.powers.empty() || (!is_positive(last) && is_plain);
  return last.powers.empty() && !is_positive(last) && p.variables().size() > 1 &&
         std::all_of(terms.begin(), terms.end() - 1, is_positive);
}

// The name is `pi`, or that of re, im, sin or cos with a multiple of the whole in brackets.
std::string part_spelling(const std::string& name, const std::string& whole, Notation notation) {
  if (name == "pi") return notation == Notation::latex ? "\\pi" : notation == Notation::mathematica ? "Pi" : name;
  std::string function = name.substr(0, name.find('('));
  std::string argument = name.substr(function.size() + 1, name.size() - function.size() - 2);
  argument.replace(argument.starts_with(whole) ? 0 : argument.find('*') + 1, whole.size(), spelling(whole, notation));
  if (notation == Notation::text || notation == Notation::sympy) return function + "(" + argument + ")";
  if (notation == Notation::latex) std::ranges::replace(argument, '*', ' ');
  if (notation == Notation::latex && function.size() == 3) return "{\\" + function + "(" + argument + ")}";
  function[0] = static_cast<char>(function[0] - 'a' + 'A');
  return notation == Notation::latex ? "{\\operatorname{" + function + "}(" + argument + ")}"
                                     : function + "[" + argument + "]";
}

// A Boolean variable's sign is all that matters about it, so 1 and 0 stand for its two values.
Formula split_on_booleans(const Formula& atom, const Symbols& symbols) {
  if (!atom.is_atom()) return atom;
  for (const Variable b : atom.polynomial().variables()) {
    if (symbols.sort(b) != Sort::boolean) continue;
    const Formula if_true = split_on_booleans(substituted(atom, b, 1), symbols);
    const Formula if_false = split_on_booleans(substituted(atom, b, 0), symbols);
    return if_true == if_false ? if_true : (boolean_atom(b) && if_true) || (!boolean_atom(b) && if_false);
  }
  return atom;
}

}  // namespace

Names::Names(const Symbols& symbols, Notation notation, const Formula& formula)
    : symbols_(symbols), notation_(notation) {
  // All names of the input count, so that the formulas of one answer agree. x_1 is preferred to x1, and α to alpha.
  for (std::size_t i = 0; notation == Notation::latex && i < symbols.size(); ++i) {
    const std::string& name = symbols.name(variable_at(i));
    if (symbols.find(name) != variable_at(i)) continue;
    std::string& owner = latex_owners_[spelling(name, notation)];
    owner = std::max(owner, name);
  }
  if (!formula.has_quantifier()) return;
  renames_ = true;
  for (const Variable x : free_variables(formula)) (*this)[x];
}

const std::string& Names::operator[](Variable x) {
  const auto [entry, is_new] = spellings_.try_emplace(x);
  if (!is_new) return entry->second;
  std::string name = symbols_.name(x);
  if (!symbols_.whole_of(x).empty() && notation_ != Notation::smtlib && notation_ != Notation::qepcad) {
    return entry->second = part_spelling(name, symbols_.whole_of(x), notation_);
  }
  while (renames_ && !taken_.emplace(name, 0).second) {
    name = symbols_.name(x) + std::to_string(++taken_[symbols_.name(x)]);
  }
  entry->second = spelling(name, notation_);
  if (notation_ == Notation::latex && latex_owners_.try_emplace(entry->second, name).first->second != name) {
    entry->second = verbatim_latex(name);
  }
  return entry->second;
}

bool Names::precedes(Variable x, Variable y) const {
  const auto key = [&](Variable v) {
    const std::string_view name = symbols_.name(v);
    return std::tuple(name.substr(0, name.find_last_not_of("0123456789]") + 1), name.size(), name, v);
  };
  return key(x) < key(y);
}

std::vector<Term> terms_in_reading_order(const Polynomial& p, const Names& names) {
  std::vector<Variable> by_name = p.variables();
  std::ranges::sort(by_name, [&](Variable x, Variable y) { return names.precedes(x, y); });
  std::unordered_map<Variable, std::size_t> rank;
  for (const Variable x : by_name) rank.emplace(x, rank.size());

  std::vector<Term> terms = p.terms();
  for (Term& term : terms) std::ranges::sort(term.powers, {}, [&](const Power& power) { return rank[power.variable]; });
  const auto less = [&](const Power& a, const Power& b) {
    return std::pair(rank[a.variable], a.exponent) < std::pair(rank[b.variable], b.exponent);
  };
  std::ranges::sort(terms, [&](const Term& a, const Term& b) {
    if (a.degree() != b.degree()) return a.degree() > b.degree();
    return std::lexicographical_compare(a.powers.rbegin(), a.powers.rend(), b.powers.rbegin(), b.powers.rend(), less);
  });
  return terms;
}

Comparison laid_out(const Formula& atom, const Names& names) {
  Comparison result{terms_in_reading_order(atom.polynomial(), names), atom.relation()};
  if (!is_positive(result.left.front())) {
    for (Term& term : result.left) term.coefficient = -term.coefficient;
    result.relation = mirrored(result.relation);
  }
  if (moves_last_term(result.left, atom.polynomial())) {
    result.right.push_back({-result.left.back().coefficient, result.left.back().powers});
    result.left.pop_back();
  }
  return result;
}

Formula prepared_for_writing(const Formula& formula, const Symbols& symbols) {
  if (formula.atom_count() > limits::written_atoms) {
    throw std::length_error("the formula has more than " + std::to_string(limits::written_atoms) +
                            " comparisons, too many to write out");
  }
  return map_atoms(formula, [&](const Formula& atom) { return split_on_booleans(atom, symbols); });
}

}  // namespace thom
