// Terms in the notations that put an operator between its operands.
#pragma once

#include "lang/solved_form.hpp"
#include "lang/write/shape.hpp"
#include "lang/write/style.hpp"

namespace thom {

class TermWriter {
 public:
  struct Sides {
    std::string left;
    Relation relation;
    std::string right;
    bool may_turn = false;  // the right side would do as the middle of a chain
  };

  TermWriter(Names& names, Notation notation)
      : names_(names), notation_(notation), style_(style_of(notation)), shaper_(names) {}

  // With each summand divided by the denominator.
  std::string sum(const TermShape& shape, const Integer& denominator = 1);
  Sides comparison(const Formula& atom);
  std::string explicit_term(const ExplicitTerm& term, Variable unknown);

 private:
  std::string product(const TermShape::Product& product, const Integer& denominator,
                      const std::string& last_factor = "");
  std::string bracketed(const std::string& text) const {
    return std::string(style_.open).append(text).append(style_.close);
  }
  std::string radical(const ExplicitTerm& term, Variable unknown);
  std::string indexed_root(const ExplicitTerm& term, Variable unknown);
  TermShape leading_positive(const Polynomial& p);

  Names& names_;
  Notation notation_;
  const Style& style_;
  Shaper shaper_;
};

}  // namespace thom
