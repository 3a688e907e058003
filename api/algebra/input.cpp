#include "api/algebra/input.hpp"

#include <set>

#include "api/settings.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/eliminate.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {

PolynomialInput::PolynomialInput(const AlgebraRequest& request, Reader& reader) : request_(request), reader_(reader) {
  for (const Source& source : request.polynomials) operands_.push_back(reader_.polynomial(source));
}

Reader::ScaledPolynomial PolynomialInput::read(const std::string& name, const std::string& text) {
  return reader_.polynomial(decode_source(name, text));
}

std::vector<Polynomial> PolynomialInput::polynomials() const {
  std::vector<Polynomial> result;
  result.reserve(size());
  for (const Reader::ScaledPolynomial& operand : operands_) result.push_back(operand.numerator);
  return result;
}

std::vector<Variable> PolynomialInput::variables() const {
  std::set<Variable> all;
  for (const Polynomial& p : polynomials()) all.insert(p.variables().begin(), p.variables().end());
  return {all.begin(), all.end()};
}

Variable PolynomialInput::main_variable() {
  const std::optional<std::string>& name = request_.main_variable;
  main_variable_ = name ? variables_named({*name}, symbols()).at(0) : symbols().find("x");
  // At the prompt, x may be known from another question.
  if (!name && variables().size() == 1) main_variable_ = variables()[0];
  if (!main_variable_) {
    if (variables().size() > 1) throw bad_usage("name the main variable with --var");
    main_variable_ = reader_.symbols().free_variable("x");
  }
  return *main_variable_;
}

Formula PolynomialInput::assumption(Variable x) {
  Formula all;
  for (const std::string& text : request_.assumptions) {
    all = all && reader_.query(decode_source("<assumption>", text), Syntax::thom).formula;
  }
  if (occurs_free(x, all)) throw bad_input("the assumption must not mention the main variable " + written(x));
  return all.has_quantifier() ? eliminate(all).answer : all;
}

std::string PolynomialInput::written(const Polynomial& p, const Integer& denominator) const {
  const auto as_it_is = [&](const Polynomial& part) { return write(part, denominator, symbols(), request_.notation); };
  if (!main_variable_ || p.is_zero() || request_.notation == Notation::smtlib) return as_it_is(p);
  const std::vector<Polynomial> coefficients = p.coefficients(*main_variable_);
  std::string text;
  for (long power = std::ssize(coefficients) - 1; power >= 0; --power) {
    if (coefficients[power].is_zero()) continue;
    const std::string terms = as_it_is(coefficients[power] * Polynomial(*main_variable_, power));
    text += text.empty() ? terms : terms.starts_with('-') ? " - " + terms.substr(1) : " + " + terms;
  }
  return text;
}

std::string PolynomialInput::written(const Formula& formula) const {
  return write(formula, symbols(), request_.notation);
}

std::string PolynomialInput::written(Variable x) const { return write(x, symbols(), request_.notation); }

Formula readable(const Formula& condition, const Formula& assumption) {
  if (!within(200 * millisecond, [&] { return is_satisfiable(condition && assumption); }).value_or(true)) {
    return Formula::constant(false);
  }
  return within(500 * millisecond, [&] { return eliminate(condition, {.assumption = assumption}).answer; })
      .value_or(condition);
}

}  // namespace thom
