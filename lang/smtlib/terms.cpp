#include "lang/smtlib/terms.hpp"

#include <algorithm>

#include "lang/read/fault.hpp"
#include "lang/read/override.hpp"
#include "lang/smtlib/operators.hpp"
#include "lang/smtlib/root_object.hpp"
#include "lang/text/escapes.hpp"

namespace thom {
namespace {

Fault wrong_count(const Sexpr& term, std::size_t least, std::size_t most) {
  return {term.text, quoted(term.head()) + " takes " + (least == most ? "" : "at least ") + std::to_string(least) +
                         (least == 1 ? " argument" : " arguments") + ", not " + std::to_string(term.items.size() - 1)};
}

}  // namespace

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

Formula SmtTerms::lenient_formula(const Sexpr& term) {
  const Override lenient(sets_aside_, true);
  return formula(term);
}

// For a `catch` block. The truth of what was refused may depend on any variable that is bound around it.
Formula SmtTerms::set_aside(const Fault& fault) {
  if (!sets_aside_ || !fault.is_unsupported || bindings_.frame() > 0) throw;
  if (!first_set_aside) first_set_aside = fault;
  return boolean_atom(builder_.helpers.unreadable(in_scope_));
}

Meaning SmtTerms::of_sort(const Sexpr& term, SmtSort sort) {
  if (declares_on_use_ && sort == Sort::boolean && term.is_symbol() && find(term.name()) == nullptr &&
      !is_standard_smt_symbol(term.name())) {
    symbols_.free_variable(from_smt_symbol(term.name()), Sort::boolean);
  }
  Meaning value;
  try {
    value = evaluate(term);
  } catch (const Fault& fault) {
    if (sort != Sort::boolean) throw;
    return set_aside(fault);
  }
  if (SmtSort::of(value) != sort) {
    throw Fault(term.text, "expected a term of sort " + sorts.name_of(sort) + ", but this is " +
                               sorts.name_of(SmtSort::of(value)));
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
    return of_sort(term.items[1], sorts.read_widened(term.items[2]));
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

void SmtTerms::refuse_if_foreign(const Sexpr& name) const {
  const auto foreign = foreign_.find(std::string(name.name()));
  if (foreign != foreign_.end() && is_global(name.name()))
    throw unsupported(name.text, quoted(name.text) + " cannot be used: " + foreign->second);
}

Meaning SmtTerms::leaf(const Sexpr& term) {
  if (term.kind == SmtToken::Kind::number) return Piecewise(builder_.budget.number(term.text));
  if (!term.is_symbol()) throw unknown_name(term, "term");
  const std::string_view name = term.name();
  if (const Meaning* value = find(name)) {
    if (const auto* record = std::get_if<Array>(value); record != nullptr && record->shape.empty()) {
      throw unsupported(term.text, quoted(name) + " is of a sort that is not supported");
    }
    return *value;
  }
  refuse_if_foreign(term);
  if (name == "true" || name == "false") return Formula::constant(name == "true");
  if (term.text.starts_with('-') && is_numeral(name.substr(1)) && !is_global(name)) {
    return Piecewise(-builder_.budget.number(name.substr(1)));
  }
  if (functions_.contains(std::string(name)) || is_standard_smt_symbol(name)) {
    throw Fault(term.text, quoted(name) + " needs arguments");
  }
  if (!declares_on_use_ || is_digit(term.text[0]) || term.text[0] == '#') throw unknown_name(term, "constant");
  const Variable x = symbols_.free_variable(from_smt_symbol(name));
  add_constant({Name::Kind::variable, std::string(name), {x}}, meaning_of(x, symbols_.sort(x)));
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

void SmtTerms::bind_values(const Sexpr& let) {
  let.expect_arguments(2, "(let ((name term) ...) term)");
  const std::vector<Sexpr>& pairs = distinct_pairs(let.items[1].list(), "(name term)");
  std::vector<Meaning> values;
  values.reserve(pairs.size());
  for (const Sexpr& pair : pairs) values.push_back(evaluate(pair.items[1]));
  for (std::size_t i = 0; i < pairs.size(); ++i) bindings_.bind(pairs[i].items[0].name(), std::move(values[i]));
}

Meaning SmtTerms::let(const Sexpr& term) {
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  bind_values(term);
  return evaluate(term.items[2]);
}

// A name of another sort is bound to an Array without a shape, and has a variable on which unreadable parts can depend.
std::vector<Variable> SmtTerms::bind_variables(const Sexpr& quantifier) {
  quantifier.expect_arguments(2, "(" + std::string(quantifier.head()) + " ((name sort) ...) term)");
  std::vector<Variable> bound;
  for (const Sexpr& pair : distinct_pairs(quantifier.items[1].list(), "(name sort)")) {
    const std::string_view name = pair.items[0].name();
    try {
      bindings_.bind(name, fresh_value(sorts.read(pair.items[1]), name, bound));
    } catch (const Fault& fault) {
      if (!sets_aside_ || !fault.is_unsupported) throw;
      bound.push_back(symbols_.fresh_variable(from_smt_symbol(name)));
      bindings_.bind(name, Array());
    }
  }
  return bound;
}

Meaning SmtTerms::quantifier(const Sexpr& term) {
  const NestingLevel level(quantifier_depth_, term.text);
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  std::vector<Variable> bound = bind_variables(term);
  bound_.insert(bound.begin(), bound.end());
  const Override around(in_scope_, sets_aside_ ? united(in_scope_, bound) : in_scope_);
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
  refuse_if_foreign(term.items[0]);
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
  if (function.definition) return apply(*function.definition, arguments);
  if (const auto known = function.results.find(arguments); known != function.results.end()) return known->second;
  builder_.budget.spend_on_steps(2 * arguments.size());
  if (function.built_in) return function.results.emplace(arguments, function.built_in(arguments)).first->second;
  const Bindings::Scope scope(bindings_, Bindings::Scope::call);
  for (std::size_t i = 0; i < arguments.size(); ++i) bindings_.bind(function.parameters[i].first, arguments[i]);
  const Override visible(visible_names_, function.visible_names);
  Meaning result = evaluate(function.body);
  return function.results.emplace(arguments, std::move(result)).first->second;
}

Meaning SmtTerms::builtin(const Sexpr& term) {
  const SmtOperator* operation = find_smt_operator(term.function());
  if (term.items.empty()) throw Fault(term.text, "expected a term, not `()`");
  if (operation == nullptr) throw unknown_name(term, "function");
  const std::size_t count = term.items.size() - 1;
  if (count < operation->least_arguments || count > operation->most_arguments) {
    throw wrong_count(term, operation->least_arguments, operation->most_arguments);
  }
  std::vector<Meaning> values;
  values.reserve(count);
  if (operation->has_condition) values.push_back(of_sort(term.items[1], Sort::boolean));
  for (std::optional<SmtSort> wanted = operation->operand_sort; values.size() < count;
       wanted = SmtSort::of(values.back())) {
    const Sexpr& operand = term.items[values.size() + 1];
    values.push_back(wanted ? of_sort(operand, *wanted) : evaluate(operand));
  }
  builder_.budget.blame(term.text);
  Meaning result = operation->apply(builder_, values);
  if (const auto* formula = std::get_if<Formula>(&result)) builder_.budget.checked(*formula);
  return result;
}

}  // namespace thom
