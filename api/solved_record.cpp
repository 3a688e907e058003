// A form is laid out in prefix order. Databases keep this, so it must not change.
//
//                 numbers                              formulas
//   condition     0                                    the condition
//   comparison    1, the relation's bits, a term       `x = 0` for the unknown x, a term
//   junction      2 or 3, the number of operands, these
//   indexed root  its index                            `polynomial = 0`
//   other term    0, its degree, any radicand          `constant + factor*x + denominator*x^2 = 0`, any radicand
#include "api/solved_record.hpp"

namespace thom {
namespace {

void require_solved_form(bool has_it) {
  if (!has_it) throw DamagedRecord("its solved form is damaged");
}

void append_term(Record& record, const ExplicitTerm& term, Variable x) {
  record.numbers.push_back(term.index);
  if (term.is_root()) return record.formulas.push_back(Formula::atom(term.polynomial, Relation::equal));
  record.numbers.push_back(term.degree);
  const Polynomial parts[] = {term.constant, term.factor, term.denominator};
  record.formulas.push_back(Formula::atom(Polynomial::from_coefficients(parts, x), Relation::equal));
  if (term.radicand) append_term(record, *term.radicand, x);
}

}  // namespace

void append_solved_form(Record& record, const SolvedForm& form) {
  record.numbers.push_back(static_cast<long>(form.kind));
  if (form.kind == SolvedForm::Kind::condition) return record.formulas.push_back(form.condition);
  if (form.kind == SolvedForm::Kind::comparison) {
    record.numbers.push_back(bits_of(form.relation));
    record.formulas.push_back(Formula::atom(Polynomial(form.unknown), Relation::equal));
    return append_term(record, form.term, form.unknown);
  }
  record.numbers.push_back(std::ssize(form.operands));
  for (const SolvedForm& operand : form.operands) append_solved_form(record, operand);
}

Formula RecordReader::formula() {
  require_solved_form(formulas_ < record_.formulas.size());
  return record_.formulas[formulas_++];
}

long RecordReader::number() {
  require_solved_form(numbers_ < record_.numbers.size());
  return record_.numbers[numbers_++];
}

Polynomial RecordReader::polynomial() {
  const Formula equation = formula();
  require_solved_form(equation.is_equation());
  return equation.polynomial();
}

ExplicitTerm RecordReader::term(Variable unknown, int depth) {
  const long index = number();
  const Polynomial p = polynomial();
  require_solved_form(depth < 3 && (index > 0 ? index <= p.degree(unknown) : p.degree(unknown) == 2));
  if (index > 0) return ExplicitTerm::root(index, p);
  const long degree = number();
  const std::vector<Polynomial> parts = p.coefficients(unknown);
  require_solved_form(degree >= 1 && degree < 1'000'000);
  if (degree == 1) return ExplicitTerm::quotient(parts[0], parts[2]);
  return ExplicitTerm::radical(parts[0], parts[1], term(unknown, depth + 1), degree, parts[2]);
}

SolvedForm RecordReader::solved_form() {
  const auto kind = static_cast<SolvedForm::Kind>(number());
  if (kind == SolvedForm::Kind::condition) return SolvedForm::where(formula());
  const long count = number();
  if (kind == SolvedForm::Kind::comparison) {
    require_solved_form(count > 0 && count < bits_of(Relation::always));
    const Variable unknown = polynomial().main_variable();
    return SolvedForm::compared(unknown, static_cast<Relation>(count), term(unknown, 0));
  }
  require_solved_form(kind == SolvedForm::Kind::conjunction || kind == SolvedForm::Kind::disjunction);
  SolvedForm form{kind};
  while (std::ssize(form.operands) < count) form.operands.push_back(solved_form());
  return form;
}

}  // namespace thom
