// The part of the interpreter for the operators on vectors, matrices and complex numbers, and for `if`.
#include <algorithm>

#include "lang/infix/interpreter.hpp"

namespace thom {

Array Interpreter::array(const Expression& expression) {
  Meaning value = evaluate(expression, Sort::real);
  if (auto* result = std::get_if<Array>(&value)) return std::move(*result);
  return ArrayAlgebra::scalar({real_term(std::move(value), expression)});
}

Meaning Interpreter::compound(const Expression& expression) {
  using enum Expression::Kind;
  const std::vector<Expression>& operands = expression.operands;
  if (expression.kind == opposite) return meaning_of(algebra.negated(array(operands[0])));
  if (expression.kind == list) {
    std::vector<Array> items;
    items.reserve(operands.size());
    for (const Expression& operand : operands) items.push_back(array(operand));
    builder.budget.blame(expression.text);
    return algebra.list(items);
  }
  Array result = array(operands[0]);
  for (const Expression& operand : std::span(operands).subspan(1)) {
    const Array next = array(operand.kind == reciprocal ? operand.operands[0] : operand);
    builder.budget.blame(operand.kind == reciprocal || operand.kind == opposite ? operand.text : expression.text);
    if (expression.kind == Expression::Kind::sum) {
      result = algebra.sum(result, next);
    } else if (operand.kind == reciprocal) {
      result = algebra.quotient(result, next);
    } else {
      if (expression.word == "entrywise" && !result.shape.empty() && !next.shape.empty()) {
        builder.budget.refuse("a product entry by entry is not supported; for matrices and vectors, write a dot");
      }
      result = algebra.product(result, next);
    }
  }
  return meaning_of(std::move(result));
}

// A modulus is compared through its square where that is sure to be the same, which spares a variable.
Formula Interpreter::compare(const Array& a, Relation relation, const Array& b) {
  const auto squared = [&](const Array& side) -> std::optional<Piecewise> {
    if (!side.shape.empty() || !side.entries[0].is_real()) return std::nullopt;
    const Piecewise& term = side.entries[0].real;
    if (const std::optional<Rational> number = term.constant())
      return *number < 0 ? std::nullopt : std::optional(Piecewise(*number * *number));
    const Piecewise* square = calculus.square_of(term);
    return square != nullptr && moduli_.contains(term.cases[0].numerator.main_variable()) ? std::optional(*square)
                                                                                          : std::nullopt;
  };
  const std::optional<Piecewise> left = squared(a), right = squared(b);
  return builder.helpers.bind_all(left && right ? builder.compare(*left, relation, *right)
                                                : algebra.compare(a, relation, b));
}

Formula Interpreter::compound_chain(const Expression& expression) {
  std::vector<Formula> links;
  Array left = array(expression.operands[0]);
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    Array right = array(operand);
    builder.budget.blame(expression.text);
    // `a, b != 0` speaks of each.
    const bool is_each = expression.operands[0].text == "," && operand.link == Relation::not_equal;
    for (const ComplexTerm& entry : is_each ? left.entries : std::vector<ComplexTerm>()) {
      links.push_back(compare(ArrayAlgebra::scalar(entry), operand.link, right));
    }
    if (!is_each) links.push_back(compare(left, operand.link, right));
    left = std::move(right);
  }
  return Formula::all_of(std::move(links));
}

// Only the branch that is taken need be defined. A helper is bound around a whole comparison, so a branch with one gets
// an equation of its own.
Piecewise Interpreter::either(const Formula& condition, const Piecewise& then, const Piecewise& otherwise) {
  const auto has_helper = [&](const Piecewise& term) {
    return std::ranges::any_of(term.variables(), [&](Variable x) { return builder.helpers.contains(x); });
  };
  if (has_helper(then) || has_helper(otherwise)) {
    return Piecewise(builder.helpers.define([&](const Piecewise& h) {
      return (condition && compare(h, Relation::equal, then)) || (!condition && compare(h, Relation::equal, otherwise));
    }));
  }
  Piecewise first = then, second = otherwise;
  const Formula defined = implication(condition, std::exchange(first.defined, {})) &&
                          implication(!condition, std::exchange(second.defined, {}));
  Piecewise result = builder.choice(condition, first, second);
  result.defined = result.defined && defined;
  return result;
}

Meaning Interpreter::conditional(const Expression& expression, Sort likely) {
  const std::vector<Expression>& operands = expression.operands;
  const Formula condition = formula(operands[0]);
  if (operands.size() == 2) return implication(condition, formula(operands[1]));
  if (condition.is_constant()) return evaluate(operands[condition.is_true() ? 1 : 2], likely);
  const Meaning then = evaluate(operands[1], likely);
  if (const auto* truth = std::get_if<Formula>(&then))
    return (condition && *truth) || (!condition && formula(operands[2]));
  Array result =
      std::holds_alternative<Array>(then) ? std::get<Array>(then) : ArrayAlgebra::scalar({std::get<Piecewise>(then)});
  const Array otherwise = array(operands[2]);
  builder.budget.blame(expression.text);
  if (result.shape != otherwise.shape)
    builder.budget.refuse("one branch is " + shape_in_words(result) + ", and the other " + shape_in_words(otherwise));
  for (std::size_t i = 0; i < result.entries.size(); ++i) {
    auto& [real, imaginary] = result.entries[i];
    real = either(condition, real, otherwise.entries[i].real);
    imaginary = either(condition, imaginary, otherwise.entries[i].imaginary);
  }
  return meaning_of(std::move(result));
}

}  // namespace thom
