#include "lang/infix/interpreter.hpp"

#include <algorithm>

namespace thom {
namespace {

using Kind = Expression::Kind;

Rational raised_value(std::string_view text, const ExpansionBudget& budget) {
  constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  std::string plain;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    plain += "0123456789-"[raised.find(next.code)];
  }
  if (plain.size() > limits::digits) budget.refuse("this exponent is too large");
  return Integer::parse(plain);
}

}  // namespace

Formula Interpreter::formula(const Expression& expression) {
  Meaning value = evaluate(expression, Sort::boolean);
  if (auto* result = std::get_if<Formula>(&value)) return std::move(*result);
  throw Fault(expression.text, "expected a formula, but this is a term: compare it with something");
}

Piecewise Interpreter::term(const Expression& expression) {
  return real_term(evaluate(expression, Sort::real), expression);
}

Piecewise Interpreter::real_term(Meaning value, const Expression& expression) {
  if (auto* result = std::get_if<Piecewise>(&value)) return std::move(*result);
  if (const auto* other = std::get_if<Array>(&value))
    throw Fault(expression.text, "expected a real number, but this is " + shape_in_words(*other));
  if (expression.kind != Kind::name) throw Fault(expression.text, "expected a term, but this is a formula");
  throw Fault(expression.text, "expected a number, but " + quoted(expression.text) + " is used as a formula elsewhere");
}

Formula Interpreter::compare(const Piecewise& a, Relation relation, const Piecewise& b) {
  const Formula comparison = builder.compare(a, relation, b);
  uses_.imaginary_unit.note_comparison(comparison, symbols_);
  return builder.helpers.bind_all(comparison);
}

Meaning Interpreter::evaluate(const Expression& expression, Sort likely) {
  const NestingLevel level(depth_, expression.text);
  ExpansionBudget& budget = builder.budget;
  budget.blame(expression.text);
  budget.spend_on_steps(1);
  switch (expression.kind) {
    case Kind::number: return Piecewise(number(expression));
    case Kind::raised_number: return Piecewise(raised_value(expression.text, budget));
    case Kind::name: return name(expression, likely);
    case Kind::call: return call(expression, likely);
    case Kind::indexed: return indexed_name(expression, likely);
    case Kind::list: return compound(expression);
    case Kind::conditional: return conditional(expression, likely);
    case Kind::sum:
    case Kind::opposite:
    case Kind::product: {
      if (has_compounds_) return compound(expression);
      SumAccumulator sum(builder);
      add_summands(expression, false, sum);
      budget.blame(expression.text);
      return std::move(sum).total();
    }
    case Kind::power: return power(expression);
    case Kind::radical: return square_root(term(expression.operands[0]), expression);
    case Kind::root: throw Fault(expression.text, "`_root_` belongs right after a variable and a comparison");
    case Kind::chain:
      return has_compounds_ && expression.operands.back().kind != Kind::root ? compound_chain(expression)
                                                                             : chain(expression);
    case Kind::truth:
    case Kind::falsity: return Formula::constant(expression.kind == Kind::truth);
    case Kind::quantifier: return budget.checked(quantifier(expression));
    default: return budget.checked(connective(expression));
  }
}

Rational Interpreter::number(const Expression& expression) {
  const std::string_view text = expression.text;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    for (const std::string& hidden : {std::string(text.substr(mark)), std::string(text.substr(mark, 1))}) {
      if (bindings_.find(hidden) != nullptr || role_of(hidden) == InfixParser::Role::value) {
        warnings.push_back(numeral_hides_name(text, hidden));
        break;
      }
      uses_.note_numeral(text, hidden);
    }
  }
  return builder.budget.number(text);
}

Meaning Interpreter::call(const Expression& expression, Sort likely) {
  if (!expression.word.empty()) return library_call(expression);
  const auto index = find_definition(spelled_name(expression.text));
  if (index && definitions[*index].may_take_arguments()) return expand(*index, expression, likely);
  const std::string function = ascii_lowercase(expression.text);
  if (function == "abs" && has_compounds_) {
    expect_arguments(expression, 1);
    Array value = array(expression.operands[0]);
    builder.budget.blame(expression.text);
    for (ComplexTerm& entry : value.entries)
      entry = {entry.is_real() ? builder.absolute(entry.real) : modulus(ArrayAlgebra::scalar(entry))};
    return meaning_of(std::move(value));
  }
  std::vector<Piecewise> arguments;
  arguments.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) arguments.push_back(term(operand));
  builder.budget.blame(expression.text);
  if (function == "min") return builder.extreme(arguments, Relation::less);
  if (function == "max") return builder.extreme(arguments, Relation::greater);
  expect_arguments(expression, 1);
  if (function == "sqrt") return square_root(arguments[0], expression);
  uses_.imaginary_unit.note_absolute_value(arguments[0], symbols_);
  return builder.absolute(arguments[0]);
}

Piecewise Interpreter::square_root(const Piecewise& radicand, const Expression& expression) {
  if (radicand.constant().value_or(0) < 0 && bindings_.frame() == 0) {
    warnings.push_back(
        {expression.text, "this root of a negative number is undefined, which makes its comparison false"});
  }
  return calculus.radical(radicand, 2);
}

void Interpreter::add_summands(const Expression& expression, bool negative, SumAccumulator& sum) {
  if (expression.kind == Kind::sum || expression.kind == Kind::opposite) {
    const NestingLevel level(depth_, expression.text);
    for (const Expression& operand : expression.operands) {
      add_summands(operand, negative != (expression.kind == Kind::opposite), sum);
    }
    return;
  }
  ProductAccumulator product(builder);
  if (negative) product.negate();
  add_factors(expression, product);
  sum.add(std::move(product));
}

void Interpreter::add_factors(const Expression& expression, ProductAccumulator& product) {
  builder.budget.spend_on_steps(0.25);
  if (expression.kind == Kind::number) return product.multiply(number(expression));
  if (expression.kind == Kind::product) {
    const NestingLevel level(depth_, expression.text);
    for (const Expression& operand : expression.operands) add_factors(operand, product);
    return;
  }
  const bool divides = expression.kind == Kind::reciprocal;
  const Piecewise factor = term(divides ? expression.operands[0] : expression);
  builder.budget.blame(expression.text);
  if (divides && factor.constant() == Rational(0) && bindings_.frame() == 0) {
    warnings.push_back({expression.text, "this divides by zero, which makes its comparison false"});
  }
  divides ? product.divide(factor) : product.multiply(factor);
}

Meaning Interpreter::power(const Expression& expression) {
  Meaning value = evaluate(expression.operands[0], Sort::real);
  const auto exponent = term(expression.operands[1]).constant();
  builder.budget.blame(expression.text);
  if (!exponent || exponent->denominator() > limits::degree)
    builder.budget.refuse("an exponent must be a rational number");
  if (const auto* compound = std::get_if<Array>(&value)) {
    if (!exponent->is_integer())
      builder.budget.refuse("the exponent of " + shape_in_words(*compound) + " must be a whole number");
    if (expression.word == "entrywise" && !compound->shape.empty())
      builder.budget.refuse("a power entry by entry is not supported; there is `MatrixPower`");
    return meaning_of(algebra.power(*compound, exponent->numerator()));
  }
  Piecewise base = real_term(std::move(value), expression.operands[0]);
  const long degree = exponent->denominator().to_long();
  if (degree > 2 && base.constant().value_or(0) < 0) {
    warnings.push_back(
        {expression.text,
         "this power of a negative number is undefined, which makes its comparison false; there is `cbrt`"});
  }
  if (degree > 1) base = degree == 2 ? square_root(base, expression) : calculus.radical(base, degree);
  Piecewise result = builder.power(std::move(base), abs(exponent->numerator()));
  return exponent->sign() == Sign::negative ? builder.quotient(Piecewise(Rational(1)), result) : result;
}

Formula Interpreter::chain(const Expression& expression) {
  if (const Expression& last = expression.operands.back(); expression.operands.size() == 2 && last.kind != Kind::root) {
    SumAccumulator difference(builder);
    add_summands(expression.operands[0], false, difference);
    add_summands(last, true, difference);
    builder.budget.blame(expression.text);
    const Formula comparison = builder.compare_with_zero(std::move(difference).total(), last.link);
    uses_.imaginary_unit.note_comparison(comparison, symbols_);
    return builder.helpers.bind_all(comparison);
  }
  std::vector<Formula> links;
  Piecewise left = term(expression.operands[0]);
  for (std::size_t i = 1; i < expression.operands.size(); ++i) {
    const Expression& operand = expression.operands[i];
    if (operand.kind == Kind::root && i + 1 == expression.operands.size()) {
      links.push_back(root_comparison(expression.operands[i - 1], left, operand));
      break;
    }
    Piecewise right = term(operand);
    builder.budget.blame(expression.text);
    links.push_back(compare(left, operand.link, right));
    left = std::move(right);
  }
  return Formula::all_of(std::move(links));
}

Formula Interpreter::connective(const Expression& expression) {
  const auto is_term = [](const Expression& operand) {
    return operand.kind < Kind::chain && operand.kind != Kind::name && operand.kind != Kind::call;
  };
  if (expression.text == "=>" && std::ranges::any_of(expression.operands, is_term)) {
    throw Fault(expression.text, "`=>` is an implication; for a comparison, write `>=`");
  }
  std::vector<Formula> parts;
  parts.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) parts.push_back(formula(operand));
  builder.budget.blame(expression.text);
  switch (expression.kind) {
    case Kind::negation: return !parts[0];
    case Kind::conjunction: return Formula::all_of(std::move(parts));
    case Kind::disjunction: return Formula::any_of(std::move(parts));
    case Kind::exclusion:
      for (const Formula& part : std::span(parts).subspan(1))
        parts[0] = builder.budget.checked(!equivalence(parts[0], part));
      return parts[0];
    case Kind::implication: return implication(parts[0], parts[1]);
    default: break;
  }
  // As with comparisons, a chain relates each operand to the next.
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = equivalence(parts[i], parts[i + 1]);
  parts.pop_back();
  return Formula::all_of(std::move(parts));
}

}  // namespace thom
