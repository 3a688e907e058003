#include "lang/smtlib/terms.hpp"

#include <algorithm>
#include <unordered_set>

#include "lang/read/fault.hpp"
#include "lang/read/override.hpp"
#include "lang/smtlib/operators.hpp"
#include "lang/smtlib/root_object.hpp"
#include "lang/text/escapes.hpp"

namespace thom {
namespace {

Sort sort_of(const Meaning& value) { return std::holds_alternative<Formula>(value) ? Sort::boolean : Sort::real; }

// The symbol that an application, or an indexed name such as (_ BitVec 8), is about.
const Sexpr& principal(const Sexpr& expression) {
  const Sexpr* inner = &expression;
  while (!inner->items.empty()) inner = &inner->items[inner->head() == "_" && inner->items.size() > 1 ? 1 : 0];
  return *inner;
}

Fault unknown(const Sexpr& expression, const std::string& what) {
  const Sexpr& symbol = principal(expression);
  const std::string_view text = symbol.text;
  const auto theory =
      symbol.kind == SmtToken::Kind::string ? "strings" : foreign_theory(symbol.is_symbol() ? symbol.name() : text);
  if (theory) {
    return unsupported(text, quoted(text) + ": " + std::string(*theory) + " are not supported, only Real and Bool");
  }
  if (text.find(',') != std::string_view::npos && is_digit(text[0])) {
    return {text, quoted(text) + " is not a number: write a decimal point, and no separator of thousands"};
  }
  Fault fault(text, "unknown " + what + " " + quoted(text));
  // Indexed and qualified names, sorts with parameters and numbers such as 1/2 are valid somewhere.
  const bool is_compound =
      !expression.items.empty() && (what == "sort" || expression.head() == "_" || expression.items[0].is_list());
  fault.is_unsupported = is_compound || (is_digit(text[0]) && text.find('/') != std::string_view::npos);
  return fault;
}

// The (name thing) pairs of a let, a quantifier or a parameter list.
const std::vector<Sexpr>& distinct_pairs(const std::vector<Sexpr>& pairs, std::string_view form) {
  std::unordered_set<std::string_view> seen;
  for (const Sexpr& pair : pairs) {
    pair.expect_arguments(1, form);
    const std::string_view name = pair.items[0].name();
    if (pairs.size() > 1 && !seen.insert(name).second) throw Fault(pair.text, quoted(name) + " is bound twice here");
  }
  return pairs;
}

Fault wrong_count(const Sexpr& term, std::size_t least, std::size_t most) {
  return {term.text, quoted(term.head()) + " takes " + (least == most ? "" : "at least ") + std::to_string(least) +
                         (least == 1 ? " argument" : " arguments") + ", not " + std::to_string(term.items.size() - 1)};
}

}  // namespace

SmtTerms::SortPattern SmtTerms::sort_pattern(const Sexpr& sort, const std::vector<Sexpr>& parameters) const {
  const Sexpr& head = sort.items.empty() ? sort : sort.items[0];
  if (!head.is_symbol()) throw unknown(sort, "sort");
  if (sort.is_symbol()) {
    const auto parameter = std::ranges::find(parameters, sort.name(), &Sexpr::name);
    if (parameter != parameters.end()) return static_cast<std::size_t>(parameter - parameters.begin());
    if (sort.name() == "Real") return Sort::real;
    if (sort.name() == "Bool") return Sort::boolean;
  }
  const auto alias = sorts_.find(std::string(head.name()));
  if (alias == sorts_.end()) throw unknown(sort, "sort");
  if (alias->second.arity != (sort.is_list() ? sort.items.size() - 1 : 0)) {
    throw Fault(sort.text,
                "the sort " + quoted(head.text) + " has " + std::to_string(alias->second.arity) + " parameters");
  }
  const auto* position = std::get_if<std::size_t>(&alias->second.body);
  return position != nullptr ? sort_pattern(sort.items[*position + 1], parameters) : alias->second.body;
}

std::string SmtTerms::new_name(const Sexpr& name) const {
  std::string text(name.name());
  if (is_standard_smt_symbol(text)) throw Fault(name.text, quoted(text) + " is already declared, by the standard");
  if (constants_.contains(text) || functions_.contains(text)) {
    throw Fault(name.text, quoted(text) + " is already declared");
  }
  return text;
}

void SmtTerms::add_name(Name name) {
  first_places_.emplace(name.text, names_.size());
  if (name.kind == Name::Kind::variable) is_in_force_[name.variable] = true;
  names_.push_back(std::move(name));
}

void SmtTerms::add_constant(Name name, Meaning value) {
  constants_.emplace(name.text, std::move(value));
  add_name(std::move(name));
}

void SmtTerms::refuse(std::string_view name) {
  if (!is_global(name) && !is_standard_smt_symbol(name)) add_name({Name::Kind::refused, std::string(name)});
}

void SmtTerms::declare(const Sexpr& name, const Sexpr& sort_name) {
  const std::string text = new_name(name);
  const Sort wanted = sort(sort_name);
  // A name that is declared again is the same variable, for other inputs too, unless it has changed its sort.
  const std::string shown = from_smt_symbol(text);
  if (const std::optional<Variable> earlier = symbols_.find(shown); earlier && is_in_force_.contains(*earlier)) {
    if (is_in_force_[*earlier]) throw unsupported(name.text, quoted(text) + " spells a name that is already declared");
    if (symbols_.sort(*earlier) != wanted) symbols_.retire(*earlier);
  }
  const Variable x = symbols_.free_variable(shown, wanted);
  if (symbols_.sort(x) != wanted) throw Fault(name.text, quoted(text) + " has another sort in the other input");
  add_constant({Name::Kind::variable, text, x}, meaning_of(x, wanted));
}

void SmtTerms::define(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort_name,
                      const Sexpr& body) {
  const Sort result = sort(sort_name);
  if (parameters.empty()) {
    Meaning value = of_sort(body, result);
    return add_constant({Name::Kind::definition, new_name(name)}, std::move(value));
  }
  // The body is checked now. Functions share their placeholders, so one that calls another finds the result known.
  auto function = std::make_unique<Function>();
  std::vector<Meaning> arguments;
  const Bindings::Scope scope(bindings_, Bindings::Scope::call);
  for (const Sexpr& parameter : distinct_pairs(parameters, "(name sort)")) {
    const Sort own = sort(parameter.items[1]);
    const auto [placeholder, is_new] = placeholders_.try_emplace({arguments.size(), own});
    if (is_new) placeholder->second = *bound_.insert(symbols_.fresh_variable("p", own)).first;
    arguments.push_back(meaning_of(placeholder->second, own));
    function->parameters.emplace_back(parameter.items[0].name(), own);
    bindings_.bind(parameter.items[0].name(), arguments.back());
  }
  function->results.emplace(arguments, of_sort(body, result));
  function->text = body.text;
  std::string_view own_text = function->text;
  function->body = next_sexpr(own_text).value();
  function->visible_names = names_.size();
  add_name({Name::Kind::definition, new_name(name)});
  functions_.emplace(names_.back().text, std::move(function));
}

void SmtTerms::define_sort(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body) {
  const std::string text(name.name());
  const SortAlias alias{parameters.size(), sort_pattern(body, parameters)};
  if (text == "Real" || text == "Bool" || !sorts_.emplace(text, alias).second) {
    throw Fault(name.text, "the sort " + quoted(text) + " is already defined");
  }
  names_.push_back({Name::Kind::sort, text});
}

void SmtTerms::forget_names_from(std::size_t index) {
  for (; names_.size() > index; names_.pop_back()) {
    const Name& name = names_.back();
    if (name.kind == Name::Kind::variable) is_in_force_[name.variable] = false;
    if (name.kind == Name::Kind::sort) {
      sorts_.erase(name.text);
    } else {
      constants_.erase(name.text);
      functions_.erase(name.text);
      if (first_places_.at(name.text) + 1 == names_.size()) first_places_.erase(name.text);
    }
  }
}

bool SmtTerms::is_global(std::string_view name) const {
  const auto place = first_places_.find(std::string(name));
  return place != first_places_.end() && place->second < visible_names_;
}

const Meaning* SmtTerms::local(std::string_view name) {
  const auto* binding = bindings_.find(name);
  return binding != nullptr && binding->frame == bindings_.frame() ? &binding->value : nullptr;
}

const Meaning* SmtTerms::find(std::string_view name) {
  if (const Meaning* value = local(name)) return value;
  const auto global = constants_.find(std::string(name));
  return global == constants_.end() || (visible_names_ != SIZE_MAX && !is_global(name)) ? nullptr : &global->second;
}

Formula SmtTerms::formula(const Sexpr& term) { return std::get<Formula>(of_sort(term, Sort::boolean)); }

Formula SmtTerms::formula_without_declarations(const Sexpr& term) {
  declares_on_use_ = true;
  return formula(term);
}

Meaning SmtTerms::of_sort(const Sexpr& term, Sort sort) {
  if (declares_on_use_ && sort == Sort::boolean && term.is_symbol() && find(term.name()) == nullptr &&
      !is_standard_smt_symbol(term.name())) {
    symbols_.free_variable(from_smt_symbol(term.name()), Sort::boolean);
  }
  Meaning value = evaluate(term);
  if (sort_of(value) != sort) {
    throw Fault(term.text, sort == Sort::real ? "expected a term of sort Real, but this is Bool"
                                              : "expected a term of sort Bool, but this is Real");
  }
  return value;
}

Meaning SmtTerms::evaluate(const Sexpr& term) {
  builder_.budget.blame(term.text);
  builder_.budget.spend_on_steps(1);
  if (!term.is_list()) return leaf(term);
  const NestingLevel level(depth_, term.text);
  const std::string_view head = term.head();
  if (head == "let") return let(term);
  if (head == "exists" || head == "forall") return quantifier(term);
  if (head == "!") return annotated(term);
  if (head == "as") {
    term.expect_arguments(2, "(as name sort)");
    return of_sort(term.items[1], sort(term.items[2]));
  }
  const std::string_view function = term.function();
  const Relation order = term.items.size() == 3 ? smt_order(function) : Relation::never;
  if (function != "+" && function != "-" && function != "*" && order == Relation::never) {
    const bool may_be_own = !head.empty() && term.items[0].is_symbol() && !is_standard_smt_symbol(function);
    if (may_be_own && (local(function) != nullptr || is_global(function))) return own_function(term);
    return function == "root-obj" ? root(term) : builtin(term);
  }
  SumAccumulator sum(builder_);
  add_summands(order == Relation::never ? term : term.items[1], false, sum);
  if (order != Relation::never) add_summands(term.items[2], true, sum);
  builder_.budget.blame(term.text);
  if (order == Relation::never) return std::move(sum).total();
  return builder_.compare_with_zero(std::move(sum).total(), order);
}

Meaning SmtTerms::leaf(const Sexpr& term) {
  if (term.kind == SmtToken::Kind::number) return Piecewise(builder_.budget.number(term.text));
  if (!term.is_symbol()) throw unknown(term, "term");
  const std::string_view name = term.name();
  if (const Meaning* value = find(name)) return *value;
  if (name == "true" || name == "false") return Formula::constant(name == "true");
  if (term.text.starts_with('-') && is_numeral(name.substr(1)) && !is_global(name)) {
    return Piecewise(-builder_.budget.number(name.substr(1)));
  }
  if (functions_.contains(std::string(name)) || is_standard_smt_symbol(name)) {
    throw Fault(term.text, quoted(name) + " needs arguments");
  }
  if (!declares_on_use_ || is_digit(term.text[0]) || term.text[0] == '#') throw unknown(term, "constant");
  const Variable x = symbols_.free_variable(from_smt_symbol(name));
  add_constant({Name::Kind::variable, std::string(name), x}, meaning_of(x, symbols_.sort(x)));
  return value_of(names_.back());
}

void SmtTerms::add_summands(const Sexpr& term, bool negative, SumAccumulator& sum) {
  const std::string_view head = term.function();
  if (head != "+" && head != "-") {
    ProductAccumulator product(builder_);
    if (negative) product.negate();
    add_factors(term, product);
    return sum.add(std::move(product));
  }
  const NestingLevel level(depth_, term.text);
  if (term.items.size() < 2) throw wrong_count(term, 1, 2);
  for (std::size_t i = 1; i < term.items.size(); ++i) {
    add_summands(term.items[i], negative != (head == "-" && (i > 1 || term.items.size() == 2)), sum);
  }
}

void SmtTerms::add_factors(const Sexpr& term, ProductAccumulator& product) {
  const std::string_view head = term.function();
  const std::vector<Sexpr>& items = term.items;
  builder_.budget.spend_on_steps(0.25);
  if (term.kind == SmtToken::Kind::number) return product.multiply(builder_.budget.number(term.text));
  const NestingLevel level(depth_, term.text);
  const bool divides_by_number = head == "/" && items.size() == 3 && items[2].kind == SmtToken::Kind::number;
  if (head == "*") {
    if (items.size() < 2) throw wrong_count(term, 1, 2);
    for (std::size_t i = 1; i < items.size(); ++i) add_factors(items[i], product);
  } else if (head == "-" && items.size() == 2) {
    product.negate();
    add_factors(items[1], product);
  } else if (const Rational divisor = divides_by_number ? builder_.budget.number(items[2].text) : 0; divisor != 0) {
    product.multiply(1 / divisor);
    add_factors(items[1], product);
  } else {
    product.multiply(real(term));
  }
}

Meaning SmtTerms::let(const Sexpr& term) {
  term.expect_arguments(2, "(let ((name term) ...) term)");
  const std::vector<Sexpr>& pairs = distinct_pairs(term.items[1].list(), "(name term)");
  std::vector<Meaning> values;
  values.reserve(pairs.size());
  for (const Sexpr& pair : pairs) values.push_back(evaluate(pair.items[1]));
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  for (std::size_t i = 0; i < pairs.size(); ++i) bindings_.bind(pairs[i].items[0].name(), std::move(values[i]));
  return evaluate(term.items[2]);
}

Meaning SmtTerms::quantifier(const Sexpr& term) {
  term.expect_arguments(2, "(" + std::string(term.head()) + " ((name sort) ...) term)");
  const NestingLevel level(quantifier_depth_, term.text);
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  std::vector<Variable> bound;
  for (const Sexpr& pair : distinct_pairs(term.items[1].list(), "(name sort)")) {
    const Sort own = sort(pair.items[1]);
    bound.push_back(symbols_.fresh_variable(from_smt_symbol(pair.items[0].name()), own));
    bound_.insert(bound_.end(), bound.back());
    bindings_.bind(pair.items[0].name(), meaning_of(bound.back(), own));
  }
  const Formula body = formula(term.items[2]);
  if (bound.empty()) return body;
  const auto kind = term.head() == "exists" ? Formula::Kind::exists : Formula::Kind::forall;
  builder_.budget.blame(term.text);
  return builder_.budget.checked(builder_.helpers.bind_with(kind, std::move(bound), body));
}

// Only closed terms can be named, once: not again where a function is applied. Other attributes, such as patterns, are
// hints for other solvers.
Meaning SmtTerms::annotated(const Sexpr& term) {
  if (term.items.size() < 2) term.expect_arguments(1, "(! term :named name)");
  Meaning value = evaluate(term.items[1]);
  for (std::size_t i = 2; i < term.items.size(); ++i) {
    if (term.items[i].text != ":named") continue;
    if (i + 1 == term.items.size()) throw Fault(term.items[i].text, "expected a name after `:named`");
    if (visible_names_ != SIZE_MAX) continue;
    const bool may_be_open = quantifier_depth_ > 0 || bindings_.frame() > 0;
    if (may_be_open && builder_.helpers.depends_on(value, [&](Variable x) { return bound_.contains(x); })) continue;
    add_constant({Name::Kind::label, new_name(term.items[i + 1])}, value);
  }
  return value;
}

// The script's own names hide the extensions, whatever became of their declarations.
Meaning SmtTerms::own_function(const Sexpr& term) {
  const std::string name(term.function());
  if (find(name) != nullptr) throw Fault(term.text, quoted(name) + " is not a function");
  if (const auto function = functions_.find(name); function != functions_.end()) return call(term, *function->second);
  throw Fault(term.items[0].text, "unknown function " + quoted(name) + ": its declaration was refused");
}

Meaning SmtTerms::root(const Sexpr& term) {
  term.expect_arguments(2, "(root-obj polynomial index)");
  const Variable x = symbols_.fresh_variable("x");
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  bindings_.bind("x", Piecewise(x));
  const Override no_own_names(visible_names_, std::size_t{0});  // so that `^` is the power
  Piecewise p;
  try {
    p = real(term.items[1]);
  } catch (Fault& fault) {
    fault.is_unsupported = true;  // other solvers may take another variable than x
    throw;
  }
  builder_.budget.blame(term.text);
  if (!p.is_polynomial() || p.variables() != std::vector{x})
    builder_.budget.refuse("`root-obj` takes a polynomial in x");
  return root_object(builder_, p.cases[0].numerator, term.items[2].count());
}

Meaning SmtTerms::call(const Sexpr& term, Function& function) {
  const std::size_t arity = function.parameters.size();
  if (term.items.size() != arity + 1) throw wrong_count(term, arity, arity);
  std::vector<Meaning> arguments;
  arguments.reserve(arity);
  for (std::size_t i = 0; i < arity; ++i) {
    arguments.push_back(of_sort(term.items[i + 1], function.parameters[i].second));
  }
  try {
    return apply(function, arguments);
  } catch (Fault& fault) {
    fault.where = term.text.data();
    throw;
  }
}

Meaning SmtTerms::apply(Function& function, const std::vector<Meaning>& arguments) {
  if (const auto known = function.results.find(arguments); known != function.results.end()) return known->second;
  builder_.budget.spend_on_steps(2 * arguments.size());
  const Bindings::Scope scope(bindings_, Bindings::Scope::call);
  for (std::size_t i = 0; i < arguments.size(); ++i) bindings_.bind(function.parameters[i].first, arguments[i]);
  const Override visible(visible_names_, function.visible_names);
  Meaning result = evaluate(function.body);
  return function.results.emplace(arguments, std::move(result)).first->second;
}

Meaning SmtTerms::builtin(const Sexpr& term) {
  const SmtOperator* operation = find_smt_operator(term.function());
  if (term.items.empty()) throw Fault(term.text, "expected a term, not `()`");
  if (operation == nullptr) throw unknown(term, "function");
  const std::size_t count = term.items.size() - 1;
  if (count < operation->least_arguments || count > operation->most_arguments) {
    throw wrong_count(term, operation->least_arguments, operation->most_arguments);
  }
  std::vector<Meaning> values;
  values.reserve(count);
  if (operation->has_condition) values.push_back(of_sort(term.items[1], Sort::boolean));
  for (std::optional<Sort> wanted = operation->operand_sort; values.size() < count; wanted = sort_of(values.back())) {
    const Sexpr& operand = term.items[values.size() + 1];
    values.push_back(wanted ? of_sort(operand, *wanted) : evaluate(operand));
  }
  builder_.budget.blame(term.text);
  Meaning result = operation->apply(builder_, values);
  if (const auto* formula = std::get_if<Formula>(&result)) builder_.budget.checked(*formula);
  return result;
}

}  // namespace thom
