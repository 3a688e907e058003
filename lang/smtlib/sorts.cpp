#include "lang/smtlib/sorts.hpp"

#include <algorithm>

#include "lang/smtlib/operators.hpp"

namespace thom {
namespace {

constexpr std::size_t most_components = 10'000;

// The symbol that an application, or an indexed name such as (_ BitVec 8), is about.
const Sexpr& principal(const Sexpr& expression) {
  const Sexpr* inner = &expression;
  while (!inner->items.empty()) inner = &inner->items[inner->head() == "_" && inner->items.size() > 1 ? 1 : 0];
  return *inner;
}

}  // namespace

Fault unknown_name(const Sexpr& expression, const std::string& what) {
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

SmtSort SmtSort::of(const Meaning& value) {
  SmtSort sort(std::holds_alternative<Formula>(value) ? Sort::boolean : Sort::real);
  if (const auto* components = std::get_if<Array>(&value)) sort.record = components->shape.at(0);
  return sort;
}

SmtSorts::Pattern SmtSorts::pattern(const Sexpr& sort, const std::vector<Sexpr>& parameters) const {
  const Sexpr& head = sort.items.empty() ? sort : sort.items[0];
  if (!head.is_symbol()) throw unknown_name(sort, "sort");
  if (sort.is_symbol()) {
    const auto parameter = std::ranges::find(parameters, sort.name(), &Sexpr::name);
    if (parameter != parameters.end()) return static_cast<std::size_t>(parameter - parameters.begin());
    if (sort.name() == "Real") return SmtSort(Sort::real);
    if (sort.name() == "Bool") return SmtSort(Sort::boolean);
  }
  const auto entry = known_.find(std::string(head.name()));
  if (entry == known_.end()) throw unknown_name(sort, "sort");
  const auto& [arity, body] = entry->second;
  if (const auto* foreign = std::get_if<Foreign>(&body)) throw unsupported(head.text, foreign->why);
  if (arity != (sort.is_list() ? sort.items.size() - 1 : 0)) {
    throw Fault(sort.text, "the sort " + quoted(head.text) + " has " + std::to_string(arity) + " parameters");
  }
  const auto* position = std::get_if<std::size_t>(&body);
  return position != nullptr ? pattern(sort.items[*position + 1], parameters) : body;
}

void SmtSorts::add(const Sexpr& name, Entry entry) {
  const std::string text(name.name());
  if (text == "Real" || text == "Bool" || text == "Int" || !known_.emplace(text, std::move(entry)).second) {
    throw Fault(name.text, "the sort " + quoted(text) + " is already defined");
  }
}

void SmtSorts::add_alias(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body) {
  try {
    add(name, {parameters.size(), pattern(body, parameters)});
  } catch (const Fault& fault) {
    if (!fault.is_unsupported) throw;
    add_foreign(name, fault.what());
  }
}

SmtSort SmtSorts::add_record(const Sexpr& name, const Sexpr& constructor) {
  Record made{std::string(name.text), std::string(constructor.items.empty() ? constructor.text : constructor.head())};
  for (std::size_t i = 1; i < constructor.items.size(); ++i) {
    const Sexpr& field = constructor.items[i];
    field.expect_arguments(1, "(selector sort)");
    const SmtSort sort = read(field.items[1]);
    made.fields.push_back({std::string(field.head()), sort});
    made.size += size_of(sort);
    if (sort == Sort::boolean || made.size > most_components)
      throw unsupported(field.text, "this is no record of reals");
  }
  SmtSort sort;
  sort.record = records_.size();
  add(name, {0, sort});
  records_.push_back(std::move(made));
  return sort;
}

std::string SmtSorts::name_of(SmtSort sort) const {
  return sort.record ? record(sort).name : sort.plain == Sort::real ? "Real" : "Bool";
}

Meaning SmtSorts::value_from(SmtSort sort, std::span<const Piecewise> components) const {
  if (sort == Sort::boolean) return Formula::atom(components[0].cases[0].numerator, Relation::greater);
  if (!sort.record) return components[0];
  Array value{{*sort.record}};
  for (const Piecewise& component : components.first(size_of(sort))) value.entries.push_back({component});
  return value;
}

Meaning SmtSorts::field_of(const Array& value, std::size_t field) const {
  const std::vector<Record::Field>& fields = records_.at(value.shape.at(0)).fields;
  std::size_t start = 0;
  for (std::size_t i = 0; i < field; ++i) start += size_of(fields[i].sort);
  std::vector<Piecewise> components;
  for (std::size_t i = 0; i < size_of(fields[field].sort); ++i) components.push_back(value.entries[start + i].real);
  return value_from(fields[field].sort, components);
}

std::vector<std::string> SmtSorts::component_terms(SmtSort sort, const std::string& term) const {
  if (!sort.record) return {term};
  std::vector<std::string> terms;
  for (const auto& [name, own] : record(sort).fields) {
    if (size_of(own) == 0) continue;
    std::ranges::move(component_terms(own, std::string("(").append(name).append(" ").append(term).append(")")),
                      std::back_inserter(terms));
  }
  return terms;
}

}  // namespace thom
