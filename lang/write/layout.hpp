// What the writers share: the names of variables, the order of terms, and which side of a comparison they go to.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "lang/write.hpp"

namespace thom {

// The name as the notation spells it. Different names give different spellings, except in LaTeX.
std::string spelling(const std::string& name, Notation notation);
// For where x1 stands beside x_1, or alpha beside α: the name as it was typed, in a font of its own.
std::string verbatim_latex(std::string_view name);

// Spellings for the variables of one formula; a bound variable is renamed where its name is taken.
class Names {
 public:
  Names(const Symbols& symbols, Notation notation, const Formula& formula = {});

  const std::string& operator[](Variable x);
  void spell(Variable x, std::string spelling) { spellings_[x] = std::move(spelling); }
  bool is_boolean(Variable x) const { return symbols_.sort(x) == Sort::boolean; }
  long length(Variable x) const { return std::ssize(symbols_.name(x)); }
  // Alphabetical, with x2 before x10.
  bool precedes(Variable x, Variable y) const;

 private:
  const Symbols& symbols_;
  Notation notation_;
  std::unordered_map<Variable, std::string> spellings_;
  std::unordered_map<std::string, long> taken_;                // by names in use, with the last suffix tried
  std::unordered_map<std::string, std::string> latex_owners_;  // for each spelling, the one name that has it
  bool renames_ = false;
};

// Highest degree first, then in reverse lexicographic order, as in b^2 - 4*a*c. Powers are in the order of names.
std::vector<Term> terms_in_reading_order(const Polynomial& p, const Names& names);

// An atom with a positive first term, and at most one term moved to the right, as in x < y or x^2 + y^2 <= 1.
struct Comparison {
  std::vector<Term> left;
  Relation relation;
  std::vector<Term> right;
};

Comparison laid_out(const Formula& atom, const Names& names);

// The formula with Boolean variables only in the atoms b > 0 and b <= 0. Throws if it is too large to write.
Formula prepared_for_writing(const Formula& formula, const Symbols& symbols);

}  // namespace thom
