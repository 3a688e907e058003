#include "lang/infix/interpreter.hpp"

#include <algorithm>

#include "lang/read/fault.hpp"

namespace thom {
namespace {

using Kind = Expression::Kind;

// Gives a variable another value for as long as it lives.
template <class T>
class Override {
 public:
  Override(T& place, T value) : place_(place), saved_(std::exchange(place, value)) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { place_ = saved_; }

 private:
  T& place_;
  T saved_;
};

Rational raised_value(std::string_view text, const ExpansionBudget& budget) {
  constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  std::string plain;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    plain += "0123456789-"[raised.find(next.code)];
  }
  if (plain.size() > limits::digits) budget.refuse("this exponent is too large");
  return Integer::parse(plain);
}

Fault wrong_count(const Expression& call, std::size_t wanted) {
  const bool split_number = call.operands.size() > wanted && call.operands.back().kind == Kind::number;
  return {call.text, quoted(call.text) + " takes " + std::to_string(wanted) +
                         (wanted == 1 ? " argument" : " arguments") + ", not " + std::to_string(call.operands.size()) +
                         (split_number ? "; a decimal fraction is written with a point" : "")};
}

// The name as a product of at least two of the names in use, if it is one.
template <class Names>
std::optional<std::string> as_product(std::string_view name, const Names& in_use) {
  if (name.size() < 2 || name.size() > 16) return std::nullopt;
  std::vector<std::optional<std::string>> splits(name.size() + 1);
  splits[0] = "";
  for (std::size_t end = 1; end <= name.size(); ++end) {
    for (std::size_t start = end == name.size() ? 1 : 0; start < end && !splits[end]; ++start) {
      const std::string part(name.substr(start, end - start));
      if (splits[start] && in_use.contains(part)) splits[end] = *splits[start] + (start > 0 ? "*" : "") + part;
    }
  }
  return splits.back();
}

}  // namespace

void Interpreter::define(InfixStatement definition, std::shared_ptr<const Source> text) {
  definitions_by_name_[definition.name].push_back(definitions_.size());
  definitions_.push_back({std::move(definition), std::move(text)});
}

void Interpreter::forget_definitions_from(std::size_t index) {
  for (; definitions_.size() > index; definitions_.pop_back()) {
    definitions_by_name_[definitions_.back().statement.name].pop_back();
  }
}

std::optional<std::size_t> Interpreter::find_definition(const std::string& name) const {
  const auto named = definitions_by_name_.find(name);
  if (named == definitions_by_name_.end()) return std::nullopt;
  const auto hidden = std::ranges::lower_bound(named->second, visible_definitions_);
  return hidden == named->second.begin() ? std::nullopt : std::optional(hidden[-1]);
}

InfixParser::Role Interpreter::role_of(const std::string& name) const {
  using enum InfixParser::Role;
  if (const auto index = find_definition(name)) {
    return definitions_[*index].statement.parameters.empty() ? value : function;
  }
  return symbols_.find(name) ? value : unknown;
}

std::vector<Variable> Interpreter::take_free_variables() {
  const std::size_t earlier = warnings.size();
  for (const auto& [name, where] : first_use_) {
    if (const auto product = as_product(name, first_use_)) {
      warnings.push_back({where, quoted(name) + " is one variable; for a product, write " + quoted(*product)});
    } else if ((name == "π" || ascii_lowercase(name) == "pi") && symbols_.find(name)) {
      warnings.push_back({where, quoted(name) + " is a variable here, not the number 3.14..."});
    }
  }
  for (const auto& [mark, where] : std::exchange(exponent_marks_, {})) {
    if (!first_use_.contains(mark)) continue;
    warnings.push_back({where, quoted(where) + " is one number; for a product with " + quoted(mark) + ", write `*`"});
  }
  std::sort(warnings.begin() + earlier, warnings.end(), [](const auto& a, const auto& b) { return a.cause < b.cause; });
  first_use_ = {};
  context_ = ++contexts_;
  std::vector<Variable> met;
  for (const auto& entry : std::exchange(free_, {})) met.push_back(symbols_.free_variable(entry.first));
  std::ranges::sort(met);
  return met;
}

Formula Interpreter::formula(const Expression& expression) {
  Meaning value = evaluate(expression, Sort::boolean);
  if (auto* result = std::get_if<Formula>(&value)) return std::move(*result);
  throw Fault(expression.text, "expected a formula, but this is a term: compare it with something");
}

Piecewise Interpreter::term(const Expression& expression) {
  Meaning value = evaluate(expression, Sort::real);
  if (auto* result = std::get_if<Piecewise>(&value)) return std::move(*result);
  if (expression.kind != Kind::name) throw Fault(expression.text, "expected a term, but this is a formula");
  throw Fault(expression.text, "expected a number, but " + quoted(expression.text) + " is used as a formula elsewhere");
}

Formula Interpreter::compare(const Piecewise& a, Relation relation, const Piecewise& b) {
  return builder.helpers.bind_all(builder.compare(a, relation, b));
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
    case Kind::sum:
    case Kind::opposite:
    case Kind::product: {
      SumAccumulator sum(builder);
      add_summands(expression, false, sum);
      budget.blame(expression.text);
      return std::move(sum).total();
    }
    case Kind::power: return power(expression);
    case Kind::radical: return builder.square_root(term(expression.operands[0]));
    case Kind::root: throw Fault(expression.text, "`_root_` belongs right after a variable and a comparison");
    case Kind::chain: return chain(expression);
    case Kind::truth:
    case Kind::falsity: return Formula::constant(expression.kind == Kind::truth);
    case Kind::quantifier: return budget.checked(quantifier(expression));
    default: return budget.checked(connective(expression));
  }
}

Rational Interpreter::number(const Expression& expression) {
  const std::string_view text = expression.text;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    exponent_marks_.emplace(text.substr(mark, 1), text);
  }
  return builder.budget.number(text);
}

Meaning Interpreter::name(const Expression& expression, Sort likely) {
  const std::string word = spelled_name(expression.text);
  if (declared) {
    const auto known = declared->find(word);
    if (known == declared->end()) throw Fault(expression.text, quoted(word) + " is not in the list of variables");
    return known->second;
  }
  const auto* binding = bindings_.find(word);
  if (binding == nullptr || binding->frame != bindings_.frame()) {
    if (const auto index = find_definition(word)) return expand(*index, expression, likely);
  }
  if (binding != nullptr) return binding->value;
  if (const auto met = free_.find(word); met != free_.end()) return met->second;

  if (likely == Sort::boolean && !symbols_.find(word)) {
    warnings.push_back({expression.text, quoted(word) + " stands alone, so it is taken as true or false"});
  }
  const Variable x = symbols_.free_variable(word, likely);
  if (word == expression.text) first_use_.emplace(word, expression.text);
  return free_[word] = meaning_of(x, symbols_.sort(x));
}

Meaning Interpreter::call(const Expression& expression, Sort likely) {
  const auto index = find_definition(spelled_name(expression.text));
  if (index && !definitions_[*index].statement.parameters.empty()) return expand(*index, expression, likely);
  std::vector<Piecewise> arguments;
  arguments.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) arguments.push_back(term(operand));
  builder.budget.blame(expression.text);
  const std::string function = ascii_lowercase(expression.text);
  if (function == "min") return builder.extreme(arguments, Relation::less);
  if (function == "max") return builder.extreme(arguments, Relation::greater);
  if (arguments.size() != 1) throw wrong_count(expression, 1);
  return function == "abs" ? builder.absolute(arguments[0]) : builder.square_root(arguments[0]);
}

Meaning Interpreter::expand(std::size_t index, const Expression& use, Sort likely) {
  Definition& definition = definitions_[index];
  const std::vector<std::string>& parameters = definition.statement.parameters;
  if (use.operands.size() != parameters.size()) throw wrong_count(use, parameters.size());
  std::vector<Meaning> arguments;
  arguments.reserve(parameters.size());
  for (const Expression& operand : use.operands) arguments.push_back(evaluate(operand, Sort::real));
  if (definition.context == context_) {
    if (const auto known = definition.results.find(arguments); known != definition.results.end()) return known->second;
  }
  Meaning result;
  {
    const Bindings::Scope scope(bindings_, Bindings::Scope::call);
    const Override visible(visible_definitions_, index);
    const Override context(context_, parameters.empty() ? context_ : ++contexts_);
    for (std::size_t i = 0; i < parameters.size(); ++i) bindings_.bind(parameters[i], arguments[i]);
    result = evaluate(definition.statement.body, likely);
  }
  if (std::exchange(definition.context, context_) != context_) definition.results = {};
  return definition.results.emplace(std::move(arguments), std::move(result)).first->second;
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

Piecewise Interpreter::power(const Expression& expression) {
  Piecewise base = term(expression.operands[0]);
  const auto exponent = term(expression.operands[1]).constant();
  builder.budget.blame(expression.text);
  if (!exponent || exponent->denominator() > 2) {
    builder.budget.refuse("an exponent must be a whole number, or half of one");
  }
  if (!exponent->is_integer()) base = builder.square_root(base);
  Piecewise result = builder.power(std::move(base), abs(exponent->numerator()));
  return exponent->sign() == Sign::negative ? builder.quotient(Piecewise(Rational(1)), result) : result;
}

Formula Interpreter::chain(const Expression& expression) {
  if (const Expression& last = expression.operands.back(); expression.operands.size() == 2 && last.kind != Kind::root) {
    SumAccumulator difference(builder);
    add_summands(expression.operands[0], false, difference);
    add_summands(last, true, difference);
    builder.budget.blame(expression.text);
    return builder.helpers.bind_all(builder.compare_with_zero(std::move(difference).total(), last.link));
  }
  std::vector<Formula> links;
  Piecewise left = term(expression.operands[0]);
  for (std::size_t i = 1; i < expression.operands.size(); ++i) {
    const Expression& operand = expression.operands[i];
    if (operand.kind == Kind::root && i + 1 == expression.operands.size()) {
      links.push_back(root_comparison(left, operand.link, operand));
      break;
    }
    Piecewise right = term(operand);
    builder.budget.blame(expression.text);
    links.push_back(compare(left, operand.link, right));
    left = std::move(right);
  }
  return Formula::all_of(std::move(links));
}

Formula Interpreter::root_comparison(const Piecewise& left, Relation relation, const Expression& root) {
  const Rational index = term(root.operands[0]).constant().value_or(0);
  const Piecewise p = term(root.operands[1]);
  builder.budget.blame(root.text);
  const std::vector<Variable>& variables = left.cases[0].numerator.variables();
  if (variables.size() != 1 || left != Piecewise(variables[0])) {
    builder.budget.refuse("only a variable can be compared with a root");
  }
  if (!p.is_polynomial()) builder.budget.refuse("`_root_` takes a polynomial");
  if (!index.is_integer() || index.is_zero() || abs(index) > limits::root_count) {
    builder.budget.refuse("roots are numbered from 1, or from -1, up to the limit of " +
                          std::to_string(limits::root_count));
  }
  return builder.helpers.bind_all(
      counting.compare_with_root(variables[0], relation, index.numerator().to_long(), p.cases[0].numerator));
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
    case Kind::implication: return implication(parts[0], parts[1]);
    default: break;
  }
  // As with comparisons, a chain relates each operand to the next.
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = equivalence(parts[i], parts[i + 1]);
  parts.pop_back();
  return Formula::all_of(std::move(parts));
}

Formula Interpreter::quantifier(const Expression& expression) {
  std::span<const Expression> names(expression.operands.data(), expression.operands.size() - 1);
  const Relation relation = names.back().link;
  std::optional<Piecewise> limit;
  if (relation != Relation::never) {
    limit = term(names.back());
    names = names.first(names.size() - 1);
  }
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  const Override context(context_, ++contexts_);
  std::vector<Variable> bound;
  std::vector<Formula> within_limit;
  for (const Expression& name : names) {
    const std::string word = spelled_name(name.text);
    bound.push_back(symbols_.fresh_variable(word));
    bindings_.bind(word, Piecewise(bound.back()));
    if (word == name.text) first_use_.emplace(word, name.text);
    if (limit) within_limit.push_back(compare(Piecewise(bound.back()), relation, *limit));
  }
  const Formula range = Formula::all_of(std::move(within_limit));
  const Formula body = formula(expression.operands.back());
  builder.budget.blame(expression.text);
  const std::string word = ascii_lowercase(expression.text);
  if (word == "exists" || word == "∃") return Formula::exists(std::move(bound), range && body);
  if (word == "forall" || word == "∀") return Formula::forall(std::move(bound), implication(range, body));
  return counting.quantify(expression.text, bound, word == "g" ? implication(range, body) : range && body);
}

}  // namespace thom
