// The part of the interpreter that finds what a name stands for, and the constructs that bind names.
#include <algorithm>
#include <cstdlib>

#include "lang/formula_walk.hpp"
#include "lang/infix/interpreter.hpp"
#include "lang/lower/stability.hpp"
#include "lang/read/override.hpp"

namespace thom {
namespace {

// Words that other systems put before a bound variable to narrow its range.
bool is_qualifier(const std::string& word) {
  return is_among(
      " complex integer int natural nat rational positive negative nonnegative nonzero unique bool boolean ",
      ascii_lowercase(word));
}

std::optional<Variable> as_variable(const Meaning& meaning) {
  const auto* term = std::get_if<Piecewise>(&meaning);
  return term != nullptr ? term->variable() : std::nullopt;
}

bool is_number(const Meaning& meaning) {
  const auto* term = std::get_if<Piecewise>(&meaning);
  return term != nullptr && term->constant();
}

}  // namespace

std::optional<std::size_t> Interpreter::find_definition(const std::string& name) const {
  return definitions.find(name, visible_definitions_);
}

InfixParser::Role Interpreter::role_of(const std::string& name) const {
  using enum InfixParser::Role;
  if (const auto index = find_definition(name)) return definitions[*index].may_take_arguments() ? function : value;
  return symbols_.find(name) || complex_names_.contains(name) ? value : unknown;
}

void Interpreter::declare(const InfixStatement& declaration) {
  const bool is_complex = declaration.name == "complex";
  for (const std::string& word : declaration.parameters) {
    if (symbols_.find(word))
      warnings.push_back({declaration.text, quoted(word) + " is a real variable above; this holds below it"});
    (is_complex ? complex_names_ : constants_).insert(word);
    has_compounds_ |= is_complex || word == "i" || word == "I";
  }
}

void Interpreter::prepare(const InfixStatement& statement) {
  has_compounds_ |= statement.has_compounds;
  std::set<std::size_t> seen;
  is_complex_query_ = has_compounds_ &&
                      (constants_.contains("i") || constants_.contains("I") || mentions_complex(statement.body, seen) ||
                       (statement.objective && mentions_complex(*statement.objective, seen)));
}

bool Interpreter::mentions_complex(const Expression& expression, std::set<std::size_t>& seen_definitions) const {
  if (expression.word == "complex" && expression.kind == Expression::Kind::quantifier) return true;
  if (expression.kind == Expression::Kind::name || expression.kind == Expression::Kind::call) {
    const std::string word = name_in(expression);
    const std::optional<std::size_t> index = definitions.find(word);
    if (index ? seen_definitions.insert(*index).second &&
                    mentions_complex(definitions[*index].statement.body, seen_definitions)
              : complex_names_.contains(word)) {
      return true;
    }
  }
  return std::ranges::any_of(expression.operands,
                             [&](const Expression& part) { return mentions_complex(part, seen_definitions); });
}

// What a name means that is neither bound nor defined, if it is no real variable.
std::optional<Meaning> Interpreter::declared_value(const std::string& word, std::string_view token) {
  if (complex_names_.contains(word)) {
    const auto part = [&](const std::string& function) {
      const std::string name = function + "(" + word + ")";
      const Variable x = symbols_.free_variable(name);
      symbols_.make_part(x, word);
      free_.emplace(name, Piecewise(x));
      return Piecewise(x);
    };
    const Piecewise real = part("re");
    return ArrayAlgebra::scalar({real, part("im")});
  }
  if (token.starts_with('"')) return std::nullopt;
  if (is_complex_query_ && (word == "i" || word == "I")) return imaginary_unit();
  if ((word == "pi" || word == "π") && (constants_.contains("pi") || constants_.contains("π")))
    return Piecewise(angles.pi());
  return std::nullopt;
}

// `v[2]` and `A[1,2]`, where the name before the bracket stands for a vector or a matrix.
std::optional<Meaning> Interpreter::element(const std::string& word, const Expression& use) {
  const std::size_t open = word.find('[');
  if (!has_compounds_ || open == std::string::npos || !is_plain_name(word)) return std::nullopt;
  const std::string stem = word.substr(0, open);
  const std::optional<std::size_t> index = find_definition(stem);
  if (bindings_.find(stem) == nullptr && (!index || definitions[*index].may_take_arguments())) return std::nullopt;
  const Meaning whole = name({.kind = Expression::Kind::name, .text = use.text, .word = stem}, Sort::real);
  const auto* entries = std::get_if<Array>(&whole);
  if (entries == nullptr || entries->shape.empty()) return std::nullopt;
  std::vector<long> indices;
  for (std::size_t at = open; (at = word.find_first_of("-0123456789", at)) != std::string::npos;
       at = word.find_first_of(",]", at)) {
    indices.push_back(std::strtol(word.c_str() + at, nullptr, 10));
  }
  builder.budget.blame(use.text);
  return meaning_of(algebra.element(*entries, indices));
}

Meaning Interpreter::indexed_name(const Expression& expression, Sort likely) {
  std::string word = name_in(expression);
  for (const Expression& index : expression.operands) {
    word += &index == expression.operands.data() ? "[" : ",";
    word += std::to_string(whole_number(index, -limits::series_terms, limits::series_terms));
  }
  word += "]";
  return name({.kind = Expression::Kind::name, .text = expression.text, .word = word}, likely);
}

void Interpreter::check_definitions_from(std::size_t index) {
  for (; index < definitions.size(); ++index) {
    const InfixStatement& statement = definitions[index].statement;
    if (definitions[index].error || !symbols_.find(statement.name)) continue;
    warnings.push_back({statement.text, quoted(statement.name) + " is a variable above; a definition holds below it"});
  }
}

Interpreter::Names Interpreter::take_names() {
  context_ = ++contexts_;
  Names met{{}, std::exchange(uses_, {})};
  for (const auto& entry : std::exchange(free_, {})) met.free_variables.push_back(symbols_.free_variable(entry.first));
  std::ranges::sort(met.free_variables);
  return met;
}

// A binding of the same definition or query comes first, then an earlier definition, then a binding of a caller.
Meaning Interpreter::name(const Expression& expression, Sort likely) {
  const std::string_view token = expression.text;
  const std::string word = name_in(expression);
  if (declared) {
    const auto known = declared->find(word);
    if (known == declared->end()) throw Fault(token, quoted(word) + " is not in the list of variables");
    return known->second;
  }
  const Bindings::Binding* binding = bindings_.find(word);
  const bool is_bound = binding != nullptr;
  const auto index = is_bound && binding->frame == bindings_.frame() ? std::nullopt : find_definition(word);
  if (!index && !is_bound && (has_compounds_ || !constants_.empty())) {
    if (std::optional<Meaning> known = declared_value(word, token)) return std::move(*known);
    if (std::optional<Meaning> entry = element(word, expression)) return std::move(*entry);
  }
  Meaning value = index      ? expand(*index, expression, likely)
                  : is_bound ? bound_value(word, token)
                             : free_variable(word, token, likely);
  if (expression.sequel == Expression::Sequel::lone_bracket ||
      (expression.sequel == Expression::Sequel::touching_bracket && index && !is_number(value))) {
    const std::string reason = index ? " is defined without parameters" : " is a variable";
    warnings.push_back(
        {token, quoted(word) + reason + ", so the bracket after it is a factor; if that is meant, write `*`"});
  }
  return value;
}

Meaning Interpreter::bound_value(const std::string& word, std::string_view token) {
  Bindings::Binding& binding = *bindings_.find(word);
  binding.is_used = true;
  // A quantifier's variable is made at its first use, so that variables are numbered in the order of the text.
  if (const auto* term = std::get_if<Piecewise>(&binding.value); term != nullptr && term->cases.empty()) {
    binding.value = Piecewise(symbols_.fresh_variable(word));
  }
  if (binding.is_parameter && binding.frame != bindings_.frame()) {
    const std::optional<Variable> argument = as_variable(binding.value);
    if (!argument || symbols_.name(*argument) != word) {
      warnings.push_back({token, quoted(word) + " is taken from the parameters of a definition that uses this one; " +
                                     "make it a parameter here too, or rename it"});
    }
  }
  return binding.value;
}

Meaning Interpreter::free_variable(const std::string& word, std::string_view token, Sort likely) {
  if (bindings_.frame() > 0 && definitions.find(word).value_or(0) > visible_definitions_) {
    warnings.push_back({token, quoted(word) + " is a variable here, since its definition comes later"});
  }
  if (const auto met = free_.find(word); met != free_.end()) return met->second;
  if (likely == Sort::boolean && !symbols_.find(word)) {
    warnings.push_back({token, quoted(word) + " stands alone, so it is taken as true or false"});
  }
  const Variable x = symbols_.free_variable(word, likely);
  uses_.note(word, token, NameUses::Role::free);
  return free_[word] = meaning_of(x, symbols_.sort(x));
}

Meaning Interpreter::expand(std::size_t index, const Expression& use, Sort likely) {
  Definition& definition = definitions[index];
  if (definition.error) throw FaultyDefinition(definition);
  const std::vector<std::string>& parameters = definition.statement.parameters;
  expect_arguments(use, parameters.size());
  if (index < inherited_definitions && bindings_.frame() == 0) {
    warnings.push_back({use.text, quoted(use.text) + " has the meaning that a `let` of the first input gave it"});
  }
  std::vector<Meaning> arguments;
  arguments.reserve(parameters.size());
  for (const Expression& operand : use.operands) arguments.push_back(evaluate(operand, Sort::real));
  if (definition.context == context_) {
    if (const auto known = definition.results.find(arguments); known != definition.results.end()) return known->second;
  }
  if (parameters.empty()) uses_.note(definition.statement.name, use.text, NameUses::Role::definition);
  Meaning result;
  {
    const Bindings::Scope scope(bindings_, Bindings::Scope::call);
    const Override visible(visible_definitions_, index);
    const Override context(context_, parameters.empty() ? context_ : ++contexts_);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      bindings_.bind(parameters[i], arguments[i], true);
      uses_.note(parameters[i], use.text, NameUses::Role::parameter);
    }
    result = definition.formula ? recall(*definition.formula, use.text) : evaluate(definition.statement.body, likely);
  }
  if (std::exchange(definition.context, context_) != context_) definition.results = {};
  return definition.results.emplace(std::move(arguments), std::move(result)).first->second;
}

// The formula with each variable replaced by what its name is bound to here, if anything.
Formula Interpreter::recall(const Formula& formula, std::string_view token) {
  std::unordered_map<Variable, Variable> images;
  std::vector<Variable> stand_ins;
  std::vector<Formula> parts;
  for (const Variable x : free_variables(formula)) {
    const std::string word = symbols_.name(x);
    const Bindings::Binding* binding = bindings_.find(word);
    if (binding == nullptr) {
      free_.emplace(word, meaning_of(x, symbols_.sort(x)));
    } else if (!binding->is_parameter) {
      images.emplace(x, as_variable(bound_value(word, token)).value_or(x));
    } else {
      const Variable y = images[x] = stand_ins.emplace_back(symbols_.fresh_variable(word));
      if (std::holds_alternative<Array>(binding->value))
        throw Fault(token, quoted(word) + " must be a real number in this formula");
      const auto* term = std::get_if<Piecewise>(&binding->value);
      parts.push_back(term != nullptr ? compare(Piecewise(y), Relation::equal, *term)
                                      : equivalence(boolean_atom(y), std::get<Formula>(binding->value)));
    }
  }
  parts.push_back(renamed(formula, [&](Variable x) { return images.contains(x) ? images.at(x) : x; }));
  return Formula::exists(std::move(stand_ins), Formula::all_of(std::move(parts)));
}

Formula Interpreter::complex_quantifier(const Expression& expression) {
  std::span<const Expression> names(expression.operands.data(), expression.operands.size() - 1);
  const Expression* limit = names.back().link != Relation::never ? &names.back() : nullptr;
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  const Override context(context_, ++contexts_);
  std::vector<Variable> bound;
  std::vector<Array> values;
  for (const Expression& name : names.first(names.size() - (limit != nullptr ? 1 : 0))) {
    const std::string word = name_in(name);
    for (const char* function : {"re(", "im("})
      symbols_.make_part(bound.emplace_back(symbols_.fresh_variable(function + word + ")")), word);
    bindings_.bind(word,
                   values.emplace_back(ArrayAlgebra::scalar({Piecewise(bound.end()[-2]), Piecewise(bound.back())})));
  }
  Formula range;
  for (const Array& value : limit != nullptr ? values : std::vector<Array>())
    range = range && compare(value, limit->link, array(*limit));
  return quantified(expression, std::move(bound), range, formula(expression.operands.back()));
}

Formula Interpreter::quantified(const Expression& expression, std::vector<Variable> bound, const Formula& range,
                                const Formula& body) {
  builder.budget.blame(expression.text);
  const std::string word = ascii_lowercase(expression.text);
  const auto exists = [&](const Formula& own) {
    const bool is_one_complex = expression.word == "complex" && bound.size() == 2;
    const std::optional<Formula> unstable =
        is_one_complex ? as_unstable_root(own, bound[0], bound[1], builder) : std::nullopt;
    return unstable ? *unstable : angles.exists(std::move(bound), own);
  };
  if (word == "exists" || word == "∃") return exists(range && body);
  if (word == "forall" || word == "∀") return !exists(!implication(range, body));
  if (sorted_distinct(bound).size() < bound.size()) throw Fault(expression.text, "a variable is listed twice here");
  if (std::ranges::any_of(bound, [&](Variable t) { return angles.is_angle_in(t, range && body); })) {
    builder.budget.refuse("only `exists` and `forall` bind angles");
  }
  return counting.quantify(expression.text, bound, word == "g" ? implication(range, body) : range && body);
}

Formula Interpreter::quantifier(const Expression& expression) {
  if (expression.word == "complex") return complex_quantifier(expression);
  std::span<const Expression> names(expression.operands.data(), expression.operands.size() - 1);
  const Expression* limit_text = names.back().link != Relation::never ? &names.back() : nullptr;
  if (limit_text != nullptr) names = names.first(names.size() - 1);
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  const Override context(context_, ++contexts_);
  std::vector<std::string> words;
  std::vector<bool> hides_binding;
  for (const Expression& name : names) {
    const std::string& word = words.emplace_back(name_in(name));
    hides_binding.push_back(bindings_.find(word) != nullptr);
    bindings_.bind(word, Piecewise());
    uses_.note(word, name.text, NameUses::Role::bound);
  }
  const Piecewise limit = limit_text != nullptr ? term(*limit_text) : Piecewise();
  std::vector<Variable> bound;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool is_in_limit = bindings_.find(words[i])->is_used;
    if (is_in_limit && hides_binding[i]) {
      warnings.push_back(
          {names[i].text, "in this bound, " + quoted(words[i]) + " is the new variable, not the outer one"});
    }
    bound.push_back(as_variable(bound_value(words[i], names[i].text)).value());
    bindings_.find(words[i])->is_used = is_in_limit;
  }
  const Formula range = limit_text != nullptr ? range_of(bound, *limit_text, limit) : Formula();
  const Formula body = formula(expression.operands.back());
  const bool has_body = expression.operands.back().kind != Expression::Kind::truth;
  for (std::size_t i = 0; i < names.size() && has_body; ++i) {
    if (bindings_.find(words[i])->is_used) continue;
    if (is_qualifier(words[i]) && i + 1 < names.size()) {
      throw Fault(names[i].text,
                  quoted(words[i]) +
                      " is not a keyword: variables range over the reals, or over a bound as in `exists x > 0.`");
    }
    warnings.push_back({names[i].text, "the bound variable " + quoted(words[i]) + " never occurs"});
  }
  return quantified(expression, std::move(bound), range, body);
}

// Each variable is compared with the limit, in which the variables themselves may occur.
Formula Interpreter::range_of(const std::vector<Variable>& bound, const Expression& limit_text,
                              const Piecewise& limit) {
  std::vector<Formula> parts;
  for (const Variable x : bound) {
    const Formula& part = parts.emplace_back(compare(Piecewise(x), limit_text.link, limit));
    const bool surprises = bound.size() > 1 ? !part.is_true() : part.is_false();
    if (surprises && builder.helpers.depends_on(limit, [&](Variable y) { return y == x; })) {
      warnings.push_back({limit_text.text, "this bound also applies to " + quoted(symbols_.name(x)) + " itself" +
                                               (part.is_false() ? ", and so never holds" : "")});
    }
  }
  return Formula::all_of(std::move(parts));
}

// In `t < _root_2 p`, the name t is both the value that is compared and the unknown of p. As the unknown it is bound,
// and so differs from any variable that a caller passes for t.
Formula Interpreter::root_comparison(const Expression& subject, const Piecewise& value, const Expression& root) {
  const Rational index = term(root.operands[0]).constant().value_or(0);
  const Variable own = symbols_.fresh_variable("_root_");
  Piecewise p;
  {
    const Bindings::Scope scope(bindings_, Bindings::Scope::block);
    const Override context(context_, ++contexts_);
    if (subject.kind == Expression::Kind::name) bindings_.bind(spelled_name(subject.text), Piecewise(own));
    p = term(root.operands[1]);
  }
  builder.budget.blame(root.text);
  const auto is_own = [&](Variable y) { return y == own; };
  const auto hides_own = [&](Variable y) { return y != own && builder.helpers.depends_on(Piecewise(y), is_own); };
  if (!p.is_polynomial() || std::ranges::any_of(p.variables(), hides_own)) {
    builder.budget.refuse("`_root_` takes a polynomial");
  }
  if (!index.is_integer() || index.is_zero() || abs(index) > limits::root_count) {
    builder.budget.refuse("roots are numbered from 1, or from -1, up to the limit of " +
                          std::to_string(limits::root_count));
  }
  const auto compared = [&](Variable x, const Polynomial& in_x) {
    return builder.helpers.bind_all(counting.compare_with_root(x, root.link, index.numerator().to_long(), in_x));
  };
  const Polynomial& polynomial = p.cases[0].numerator;
  const std::optional<Variable> x = value.variable();
  if (polynomial.contains(own)) {
    if (x && !polynomial.contains(*x))
      return compared(*x, polynomial.renamed([&](Variable y) { return y == own ? *x : y; }));
    return Formula::exists({own}, compare(Piecewise(own), Relation::equal, value) && compared(own, polynomial));
  }
  // The polynomial came from elsewhere, as an argument for instance, and its unknown is the variable that is compared.
  if (!x) builder.budget.refuse("only a variable can be compared with a root");
  if (!polynomial.contains(*x)) {
    warnings.push_back(
        {root.text, quoted(symbols_.name(*x)) + " does not occur in this polynomial, so the comparison is false"});
  }
  return compared(*x, polynomial);
}

}  // namespace thom
