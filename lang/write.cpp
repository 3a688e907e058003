#include "lang/write.hpp"

#include "lang/formula_walk.hpp"
#include "lang/write/writer.hpp"

namespace thom {
namespace {

std::unique_ptr<Writer> writer_for(Names& names, Notation notation) {
  return notation == Notation::smtlib ? smtlib_writer(names) : infix_writer(names, notation);
}

}  // namespace

std::vector<Formula> flat_operands(const Formula& junction) {
  return junction.kind() == Formula::Kind::conjunction ? conjuncts_of(junction) : disjuncts_of(junction);
}

std::string write(const Formula& formula, const Symbols& symbols, Notation notation) {
  return write(formula, symbols, notation, {});
}

std::string write(const Formula& formula, const Symbols& symbols, Notation notation,
                  const std::map<Variable, std::string>& spellings) {
  const Formula prepared = prepared_for_writing(formula, symbols);
  Names names(symbols, notation, prepared);
  for (const auto& [x, spelling] : spellings) names.spell(x, spelling);
  const auto writer = writer_for(names, notation);
  writer->formula(prepared);
  return std::move(writer->text);
}

std::string write(const Polynomial& p, const Integer& denominator, const Symbols& symbols, Notation notation) {
  Names names(symbols, notation);
  const auto writer = writer_for(names, notation);
  writer->sum(terms_in_reading_order(p, names), denominator);
  return std::move(writer->text);
}

std::string write(const Polynomial& p, const Symbols& symbols, Notation notation) {
  return write(p, 1, symbols, notation);
}

std::string write(const Rational& value, Notation notation) {
  return write(value.numerator(), value.denominator(), Symbols(), notation);
}

std::string write(Variable x, const Symbols& symbols, Notation notation) { return Names(symbols, notation)[x]; }

}  // namespace thom
