// The commands of an SMT-LIB session that show values.
#include "api/smt/session.hpp"
#include "lang/text/escapes.hpp"
#include "lang/write/layout.hpp"

namespace thom {
namespace {

using Name = SmtTerms::Name;

// Rationals are written as decimals, so that a client takes them for Real in any logic.
std::string smtlib_number(const AlgebraicNumber& number) {
  if (const Rational* value = number.value.rational()) {
    const std::string numerator = abs(value->numerator()).to_string() + ".0";
    const std::string size =
        value->is_integer() ? numerator : "(/ " + numerator + " " + value->denominator().to_string() + ".0)";
    return value->sign() == Sign::negative ? "(- " + size + ")" : size;
  }
  std::string sum = "(+";
  for (const Term& term : number.code.polynomial.terms()) {
    const std::string coefficient = write(Rational(term.coefficient), Notation::smtlib);
    const long exponent = term.powers.empty() ? 0 : term.powers[0].exponent;
    const std::string power = exponent == 1 ? "x" : "(^ x " + std::to_string(exponent) + ")";
    if (exponent == 0 || term.coefficient.is_one()) {
      sum.append(" ").append(exponent == 0 ? coefficient : power);
    } else {
      sum.append(" (* ").append(coefficient).append(" ").append(power).append(")");
    }
  }
  return "(root-obj " + sum + ") " + std::to_string(number.index) + ")";
}

// As z3 writes it: cut off after these digits, with a question mark if that lost any.
std::string z3_decimal(const Real& value, long digits) {
  const Rational scale = pow(Integer(10), digits);
  for (long bits = 4 * digits + 8; (value.lower() * scale).floor() != (value.upper() * scale).floor(); bits *= 2)
    value.refine(bits);
  const bool is_negative = value.lower() < 0;
  const Rational size = abs(value.lower()) * scale;
  const bool is_exact = value.rational() != nullptr && size.is_integer();
  std::string text = (is_negative && !is_exact ? -(value.lower() * scale).floor() - 1 : size.floor()).to_string();
  text.insert(0, std::max(digits + 1 - std::ssize(text), 0L), '0');
  text.insert(text.size() - digits, ".");
  while (is_exact && text.ends_with('0') && !text.ends_with(".0")) text.pop_back();
  if (!is_exact) text += '?';
  return is_negative ? "(- " + text + ")" : text;
}

std::string symbol_text(const Name& name) { return spelling(from_smt_symbol(name.text), Notation::smtlib); }

}  // namespace

std::string SmtSession::number_text(const AlgebraicNumber& number) const {
  if (!option_is(":pp.decimal", "true")) return smtlib_number(number);
  const auto precision = options_.find(":pp.decimal_precision");
  const double digits = precision == options_.end() ? 10 : numeral_value(precision->second).to_double();
  return z3_decimal(number.value, static_cast<long>(std::clamp(digits, 1.0, 1e5)));
}

std::string SmtSession::value_text(const Meaning& meaning) {
  stack_.builder.budget.renew(0);
  if (const auto* formula = std::get_if<Formula>(&meaning)) return checker_.is_true(*formula) ? "true" : "false";
  if (const auto* term = std::get_if<Piecewise>(&meaning)) {
    const std::optional<Variable> x = term->variable();
    return number_text(x && !stack_.builder.helpers.contains(*x) ? checker_.value_of(*x) : checker_.value_of(meaning));
  }
  const SmtSorts& sorts = stack_.terms.sorts;
  const SmtSorts::Record& record = sorts.record(SmtSort::of(meaning));
  std::vector<std::string> parts{record.constructor};
  for (std::size_t i = 0; i < record.fields.size(); ++i)
    parts.push_back(value_text(sorts.field_of(std::get<Array>(meaning), i)));
  return record.fields.empty() ? record.constructor : list_of(parts);
}

// A table of the values that matter, and zero elsewhere.
std::string SmtSession::function_text(const SmtTerms::Function& function) {
  const SmtSorts& sorts = stack_.terms.sorts;
  const auto with_head = [&](const SmtTerms::Function& own, const std::string& body) {
    return "(" + own.signature + ") " + sorts.name_of(function.result) + " " + body;
  };
  if (function.definition) return with_head(*function.definition, function.definition->text);
  std::map<std::string, std::string> table;
  for (const auto& [arguments, result] : function.results) {
    if (!checker_.is_in_model(result)) continue;
    std::vector<std::string> tests{"and"};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      std::string value = value_text(arguments[i]);
      const bool is_integer =
          function.signature.find("(" + function.parameters[i].first + " Int)") != std::string::npos;
      if (const std::size_t point = value.find(".0"); is_integer && point != std::string::npos) value.erase(point, 2);
      tests.push_back(list_of({"=", function.parameters[i].first, value}));
    }
    table.emplace(tests.size() == 2 ? tests[1] : list_of(tests), value_text(result));
  }
  std::string body;
  for (const auto& [test, value] : table) body.append("(ite ").append(test).append(" ").append(value).append(" ");
  body += value_text(
      sorts.value_from(function.result, std::vector(sorts.size_of(function.result), Piecewise(Rational(0)))));
  return with_head(function, body.append(table.size(), ')'));
}

std::string SmtSession::model_text() {
  std::string text = "(\n";
  for (const Name& name : stack_.terms.names()) {
    if (name.kind != Name::Kind::variable && name.kind != Name::Kind::function) continue;
    text.append("  (define-fun ").append(symbol_text(name)).append(" ");
    if (name.kind == Name::Kind::function) {
      text += function_text(stack_.terms.function_named(name));
    } else {
      const Meaning& value = stack_.terms.value_of(name);
      text.append("() ").append(stack_.terms.sorts.name_of(SmtSort::of(value))).append(" ").append(value_text(value));
    }
    text += ")\n";
  }
  return text + ")";
}

SmtSession::Reply SmtSession::get_model(const Sexpr& command) {
  require(Verdict::sat, command);
  return model_text();
}

// In z3's form, where `epsilon` marks a bound that is not attained.
SmtSession::Reply SmtSession::get_objectives(const Sexpr& command) {
  require(Verdict::sat, command);
  std::string text = "(objectives\n";
  for (std::size_t i = 0; i < optima_.size(); ++i) {
    const auto& [term, name, is_maximum] = stack_.objectives()[i];
    std::string value = is_maximum ? "oo" : "(* (- 1) oo)";
    if (const std::optional<AlgebraicNumber>& bound = optima_[i].bound) {
      const Rational* fraction = bound->value.rational();
      value = fraction != nullptr && fraction->is_integer() ? write(*fraction, Notation::smtlib) : number_text(*bound);
    }
    if (optima_[i].kind == Finding::Bound::Kind::approached)
      value = list_of({"+", value, is_maximum ? "(* (- 1.0) epsilon)" : "epsilon"});
    text.append(" ").append(list_of({name, value})).append("\n");
  }
  return text + ")";
}

SmtSession::Reply SmtSession::get_value(const Sexpr& command) {
  require(Verdict::sat, command);
  command.expect_arguments(1, "(get-value (term ...))");
  std::vector<std::string> pairs;
  for (const Sexpr& term : command.items[1].list()) {
    pairs.push_back(list_of({to_string(term), value_text(stack_.terms.evaluate(term))}));
  }
  return list_of(pairs);
}

SmtSession::Reply SmtSession::get_assignment(const Sexpr& command) {
  require(Verdict::sat, command);
  std::vector<std::string> pairs;
  for (const Name& name : stack_.terms.names()) {
    if (name.kind != Name::Kind::label || !std::holds_alternative<Formula>(stack_.terms.value_of(name))) continue;
    pairs.push_back(list_of({symbol_text(name), value_text(stack_.terms.value_of(name))}));
  }
  return list_of(pairs);
}

}  // namespace thom
