// The part of the interpreter that knows the library: calculus, matrices, stability, complex numbers and angles.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "lang/infix/interpreter.hpp"
#include "lang/lower/stability.hpp"
#include "lang/read/override.hpp"

namespace thom {
namespace {

void expect_some_arguments(const Expression& call, std::size_t least, std::size_t most) {
  expect_arguments(call, std::clamp(call.operands.size(), least, most));
}

Array real_scalar(Piecewise term) { return ArrayAlgebra::scalar({std::move(term)}); }

// The items of a list, or else the expression itself.
std::span<const Expression> items_of(const Expression& expression) {
  return expression.kind == Expression::Kind::list ? std::span(expression.operands) : std::span(&expression, 1);
}

}  // namespace

Meaning Interpreter::library_call(const Expression& call) {
  const std::string_view word = call.word;
  if (is_among(" diff grad jacobian hessian ", word)) return meaning_of(derivatives(call));
  if (is_among(" sum prod ", word)) return meaning_of(series(call));
  if (is_among(" root crootof realroot squarefree_root ", word)) return indexed_root(call);
  if (is_among(" hurwitz schur ", word)) return stability(call);
  if (word == "pi") return Piecewise(angles.pi());
  if (word == "i") return imaginary_unit();
  if (word == "lambda") throw Fault(call.text, quoted(call.text) + " only goes inside `RealRoot`");
  if (is_among(" eq ne dot matrixproduct charpoly rational real_root ", word)) return binary_call(call);
  expect_arguments(call, 1);
  if (word == "identity") return algebra.identity(whole_number(call.operands[0], 1, limits::series_terms));
  const Array argument = array(call.operands[0]);
  builder.budget.blame(call.text);
  if (word == "det") return meaning_of(ArrayAlgebra::scalar(algebra.determinant(argument)));
  if (word == "trace") return meaning_of(ArrayAlgebra::scalar(algebra.trace(argument)));
  if (word == "transpose") return meaning_of(ArrayAlgebra::transposed(argument));
  if (word == "inverse") return meaning_of(algebra.inverse(argument));
  if (word == "conj") return meaning_of(algebra.conjugate(argument));
  if (word == "norm") {
    if (argument.shape.size() > 1) builder.budget.refuse("`norm` takes a vector, not " + shape_in_words(argument));
    return modulus(argument);
  }
  if (word == "posdef" || word == "possemidef") {
    return builder.helpers.bind_all(is_definite(argument, word == "posdef", symbols_.helper_variable("s"), builder));
  }
  if (word == "re" || word == "im") {
    if (word == "im" && !is_complex_query_ && std::ranges::all_of(argument.entries, &ComplexTerm::is_real))
      warnings.push_back({call.text, "nothing is complex here, so this is 0; declare variables with `complex z;`"});
    Array parts = argument;
    for (ComplexTerm& entry : parts.entries)
      entry = {word == "re" ? entry.real
                            : builder.sum({entry.imaginary, builder.product(Piecewise(Rational(0)), entry.real)})};
    return meaning_of(parts);
  }
  const Piecewise real = real_term(meaning_of(argument), call.operands[0]);
  if (word == "cbrt") return calculus.radical(real, 3, Calculus::Branch::real);
  uses_.has_angle = true;
  const Piecewise sine = angles.value(Angles::Function::sine, real, call.text),
                  cosine = angles.value(Angles::Function::cosine, real, call.text);
  return word == "sin" ? sine : word == "cos" ? cosine : builder.quotient(sine, cosine);
}

Meaning Interpreter::binary_call(const Expression& call) {
  const std::string_view word = call.word;
  expect_arguments(call, 2);
  const Array a = array(call.operands[0]), b = array(call.operands[1]);
  builder.budget.blame(call.text);
  if (word == "eq" || word == "ne") return compare(a, word == "eq" ? Relation::equal : Relation::not_equal, b);
  if (word == "rational") return meaning_of(algebra.quotient(a, b));
  if (word == "real_root") {
    const long degree = whole_number(call.operands[1], 2, limits::degree);
    return calculus.radical(real_term(meaning_of(a), call.operands[0]), degree,
                            degree % 2 == 1 ? Calculus::Branch::real : Calculus::Branch::not_negative);
  }
  if (word == "charpoly") {
    if (!b.shape.empty()) throw Fault(call.operands[1].text, "expected a variable, not " + shape_in_words(b));
    return meaning_of(ArrayAlgebra::scalar(algebra.characteristic(a, b.entries[0])));
  }
  const bool is_dot = word == "dot" || (a.shape.size() == 1 && b.shape.size() == 1);
  return meaning_of(is_dot ? ArrayAlgebra::scalar(algebra.dot(a, b)) : algebra.product(a, b));
}

Array Interpreter::imaginary_unit() { return ArrayAlgebra::scalar({Piecewise(Rational(0)), Piecewise(Rational(1))}); }

Piecewise Interpreter::modulus(const Array& value) {
  const Piecewise square = algebra.squared_norm(value);
  Piecewise root = calculus.radical(square, 2);
  root.defined = square.defined;
  if (!root.constant()) moduli_.insert(root.cases[0].numerator.main_variable());
  return root;
}

long Interpreter::whole_number(const Expression& expression, long least, long most) {
  const std::optional<Rational> value = term(expression).constant();
  if (value && value->is_integer() && *value >= least && *value <= most) return value->numerator().to_long();
  throw Fault(expression.text, "expected a whole number from " + std::to_string(least) + " to " + std::to_string(most));
}

// Within the task, the name is a new variable.
template <class Task>
auto Interpreter::with_new_variable(const Expression& name, Task task) {
  if (name.kind != Expression::Kind::name) throw Fault(name.text, "expected the name of a variable");
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  const Override context(context_, ++contexts_);
  const Variable x = symbols_.fresh_variable(name_in(name));
  bindings_.bind(name_in(name), Piecewise(x));
  return task(x);
}

// A parameter of a definition is differentiated by before its value is put in, as in `let g(x) = diff(f(x), x); g(2)`.
Array Interpreter::derivatives(const Expression& call) {
  expect_some_arguments(call, 2, call.word == "diff" ? 3 : 2);
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  const Override context(context_, ++contexts_);
  std::vector<Variable> variables;
  std::vector<std::pair<Variable, Piecewise>> arguments;
  for (const Expression& item : items_of(call.operands[1])) {
    const Array value = array(item);
    const Bindings::Binding* binding = item.kind == Expression::Kind::name ? bindings_.find(name_in(item)) : nullptr;
    for (const ComplexTerm& entry : value.entries) {
      const std::optional<Variable> x = entry.is_real() ? entry.real.variable() : std::nullopt;
      const bool is_own = x && !symbols_.is_helper(*x) && symbols_.whole_of(*x).empty();
      if (binding != nullptr && binding->is_parameter && value.shape.empty() && entry.is_real() &&
          !(is_own && symbols_.name(*x) == name_in(item))) {
        arguments.emplace_back(variables.emplace_back(symbols_.fresh_variable(name_in(item))), entry.real);
        bindings_.bind(name_in(item), Piecewise(variables.back()));
      } else if (is_own) {
        variables.push_back(*x);
      } else {
        throw Fault(item.text, "expected a real variable to differentiate by");
      }
    }
  }
  Array result = array(call.operands[0]);
  const long order = call.operands.size() == 3 ? whole_number(call.operands[2], 0, limits::degree)
                     : call.word == "hessian"  ? 2
                                               : 1;
  builder.budget.blame(call.text);
  if (call.word == "diff" && variables.size() > 1)
    builder.budget.refuse("`diff` takes one variable; for several, there are `grad` and `jacobian`");
  if (call.word != "diff" && result.shape.size() > (call.word == "jacobian" ? 1 : 0)) {
    builder.budget.refuse(quoted(call.text) + " cannot be taken of " + shape_in_words(result));
  }
  if (call.word == "jacobian") result.shape = {result.entries.size()};
  for (long done = 0; done < order; ++done) {
    if (call.word != "diff") result.shape.push_back(variables.size());
    for (const auto& [real, imaginary] : std::exchange(result.entries, {})) {
      for (const Variable x : variables)
        result.entries.push_back({calculus.derivative(real, x), calculus.derivative(imaginary, x)});
    }
  }
  for (ComplexTerm& entry : result.entries) {
    for (const auto& [x, value] : arguments)
      entry = {calculus.substituted(entry.real, x, value), calculus.substituted(entry.imaginary, x, value)};
  }
  return result;
}

Array Interpreter::series(const Expression& call) {
  expect_arguments(call, 4);
  const Expression& index = call.operands[1];
  if (index.kind != Expression::Kind::name) throw Fault(index.text, "expected the name of an index");
  const long first = whole_number(call.operands[2], -limits::series_terms, limits::series_terms);
  const long last = whole_number(call.operands[3], -limits::series_terms, limits::series_terms);
  std::vector<Array> parts;
  for (long k = first; k <= last; ++k) {
    const Bindings::Scope scope(bindings_, Bindings::Scope::block);
    const Override context(context_, ++contexts_);
    bindings_.bind(name_in(index), Piecewise(Rational(k)));
    parts.push_back(array(call.operands[0]));
  }
  builder.budget.blame(call.text);
  if (parts.empty()) return real_scalar(Piecewise(Rational(call.word == "sum" ? 0 : 1)));
  // In pairs, since adding one by one would take quadratic time.
  for (std::size_t step = 1; step < parts.size(); step *= 2) {
    for (std::size_t i = 0; i + step < parts.size(); i += 2 * step) {
      parts[i] =
          call.word == "sum" ? algebra.sum(parts[i], parts[i + step]) : algebra.product(parts[i], parts[i + step]);
    }
  }
  return parts.front();
}

// The numerator, where that has the same roots in x.
Polynomial Interpreter::polynomial_in(const Piecewise& term, Variable x) {
  Piecewise others = term;
  others.cases[0].numerator = 1;
  const std::vector<Variable>& variables = term.cases[0].numerator.variables();
  if (term.cases.size() > 1 || calculus.depends_on(others, x) ||
      std::ranges::any_of(variables, [&](Variable y) { return y != x && calculus.depends_on(Piecewise(y), x); })) {
    builder.budget.refuse("expected a polynomial in " + quoted(symbols_.name(x)) +
                          ", without cases in its coefficients");
  }
  return term.cases[0].numerator;
}

// root(k, P), root(k, P, x), Mathematica's Root, and SymPy's CRootOf(P, k - 1) and RealRoot(k, Lambda(x, P)).
Piecewise Interpreter::indexed_root(const Expression& call) {
  expect_some_arguments(call, 2, call.word.ends_with("root") ? 3 : 2);
  const bool is_reversed = call.word == "crootof";
  const long index =
      whole_number(call.operands[is_reversed ? 1 : 0], is_reversed ? 0 : 1, limits::root_count) + (is_reversed ? 1 : 0);
  const Expression* body = &call.operands[is_reversed ? 0 : 1];
  const Expression* unknown = call.operands.size() == 3 ? &call.operands[2] : nullptr;
  if (body->word == "lambda" && body->operands.size() == 2) {
    unknown = &body->operands[0];
    body = &body->operands[1];
  }
  const auto root_in = [&](Variable x, const Piecewise& value) {
    builder.budget.blame(call.text);
    const Polynomial p = polynomial_in(value, x);
    if (is_reversed || call.word == "squarefree_root") {
      if (p.variables().size() > 1) {
        warnings.push_back({call.text, "here distinct real roots are counted, and a repeated one only once"});
      } else if (gcd(p, p.derivative(x)).contains(x)) {
        builder.budget.refuse("this polynomial has a repeated root, so its roots can be counted in two ways");
      }
    }
    const Variable h = builder.helpers.define([&](const Piecewise& own) {
      const Polynomial in_h = p.renamed([&](Variable y) { return y == x ? *own.variable() : y; });
      if (in_h.variables() == own.variables()) return isolated_root(in_h, index, builder.budget);
      return counting.compare_with_root(*own.variable(), Relation::equal, index, in_h);
    });
    Piecewise root(h);
    root.defined = value.defined;
    return root;
  };
  if (unknown != nullptr) return with_new_variable(*unknown, [&](Variable x) { return root_in(x, term(*body)); });
  // The only name is the unknown, whatever it stands for outside.
  std::vector<const Expression*> names;
  const std::function<void(const Expression&)> collect = [&](const Expression& part) {
    const auto is_same = [&](const Expression* other) { return name_in(*other) == name_in(part); };
    if (part.kind == Expression::Kind::name && !find_definition(name_in(part)) && std::ranges::none_of(names, is_same))
      names.push_back(&part);
    std::ranges::for_each(part.operands, collect);
  };
  collect(*body);
  if (names.size() == 1) {
    return with_new_variable(*names[0], [&](Variable x) { return root_in(x, term(*body)); });
  }
  const Piecewise value = term(*body);
  if (value.variables().size() != 1)
    throw Fault(call.text, "this polynomial has not just one variable; name its unknown, as in `root(1, x^3 - a, x)`");
  if (is_reversed) builder.budget.refuse("`CRootOf` takes a polynomial in one variable");
  return root_in(value.variables()[0], value);
}

// A polynomial with complex coefficients is multiplied by its conjugate, whose roots are the mirror images.
Formula Interpreter::stability(const Expression& call) {
  expect_some_arguments(call, 1, 2);
  const auto stable = [&](const Array& value, Variable s) {
    builder.budget.blame(call.text);
    if (!value.shape.empty()) builder.budget.refuse("expected a polynomial, not " + shape_in_words(value));
    const Piecewise real = value.entries[0].is_real() ? value.entries[0].real : algebra.squared_norm(value);
    const StableRegion region = call.word == "schur" ? StableRegion::unit_disc : StableRegion::left_half_plane;
    return builder.helpers.bind_all(real.defined && is_stable(polynomial_in(real, s), s, region, builder));
  };
  if (call.operands.size() == 2)
    return with_new_variable(call.operands[1], [&](Variable s) { return stable(array(call.operands[0]), s); });
  const Array matrix = array(call.operands[0]);
  builder.budget.blame(call.text);
  // [[a]] is read as a in brackets.
  const std::string_view opening(call.text.end(), std::max(call.operands[0].text.data(), call.text.end()));
  if (matrix.shape.empty() && opening.find("[[") == std::string_view::npos)
    builder.budget.refuse(quoted(call.text) + " takes a matrix, or a polynomial and its variable");
  const Variable s = symbols_.fresh_variable("s");
  return stable(ArrayAlgebra::scalar(algebra.characteristic(matrix, {Piecewise(s)})), s);
}

}  // namespace thom
