#include "lang/write.hpp"

#include "lang/formula_walk.hpp"
#include "lang/write/terms.hpp"
#include "lang/write/writer.hpp"

namespace thom {
namespace {

std::unique_ptr<Writer> writer_for(Names& names, Notation notation) {
  return notation == Notation::smtlib ? smtlib_writer(names) : infix_writer(names, notation);
}

Formula with_stand_ins(const SolvedForm& form, const Symbols& symbols, StandIns& stand_ins) {
  if (form.kind == SolvedForm::Kind::condition) return prepared_for_writing(form.condition, symbols);
  if (form.kind == SolvedForm::Kind::comparison) {
    const Variable stand_in = variable_at(symbols.size() + stand_ins.size());
    stand_ins.emplace(stand_in, &form);
    return Formula::atom(Polynomial(stand_in), Relation::greater);
  }
  std::vector<Formula> operands;
  operands.reserve(form.operands.size());
  for (const SolvedForm& operand : form.operands) operands.push_back(with_stand_ins(operand, symbols, stand_ins));
  return form.kind == SolvedForm::Kind::conjunction ? Formula::all_of(operands) : Formula::any_of(operands);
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

std::string write(const SolvedForm& form, const Symbols& symbols, Notation notation) {
  StandIns stand_ins;
  const Formula formula = with_stand_ins(form, symbols, stand_ins);
  Names names(symbols, notation);
  const auto writer = infix_writer(names, notation, stand_ins);
  writer->formula(formula);
  return std::move(writer->text);
}

std::string write(const ExplicitTerm& term, Variable unknown, const Symbols& symbols, Notation notation) {
  Names names(symbols, notation);
  return TermWriter(names, notation).explicit_term(term, unknown);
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

std::string write(const Polynomial& p, const Symbols& symbols, Notation notation,
                  const std::map<Variable, std::string>& spellings) {
  Names names(symbols, notation);
  for (const auto& [x, spelling] : spellings) names.spell(x, spelling);
  const auto writer = writer_for(names, notation);
  writer->sum(terms_in_reading_order(p, names), 1);
  return std::move(writer->text);
}

std::string write(const Rational& value, Notation notation) {
  return write(value.numerator(), value.denominator(), Symbols(), notation);
}

std::string write(Variable x, const Symbols& symbols, Notation notation) { return Names(symbols, notation)[x]; }

}  // namespace thom
