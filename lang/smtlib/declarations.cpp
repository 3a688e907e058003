// How names enter SmtTerms, and leave it.
#include <algorithm>

#include "lang/read/override.hpp"
#include "lang/smtlib/terms.hpp"
#include "lang/text/escapes.hpp"

namespace thom {

std::string SmtTerms::new_name(const Sexpr& name) const {
  std::string text(name.name());
  if (is_standard_smt_symbol(text)) throw Fault(name.text, quoted(text) + " is already declared, by the standard");
  if (constants_.contains(text) || functions_.contains(text) || foreign_.contains(text)) {
    throw Fault(name.text, quoted(text) + " is already declared");
  }
  return text;
}

void SmtTerms::add_name(Name name) {
  first_places_.emplace(name.text, names_.size());
  for (const Variable x : name.variables) is_in_force_[x] = true;
  names_.push_back(std::move(name));
}

void SmtTerms::add_constant(Name name, Meaning value) {
  constants_.emplace(name.text, std::move(value));
  add_name(std::move(name));
}

void SmtTerms::refuse(std::string_view name) {
  if (!is_global(name) && !is_standard_smt_symbol(name)) add_name({Name::Kind::refused, std::string(name)});
}

void SmtTerms::add_function(const Sexpr& name, Name::Kind kind, std::unique_ptr<Function> function) {
  add_name({kind, new_name(name)});
  functions_.emplace(names_.back().text, std::move(function));
}

void SmtTerms::add_foreign(const Sexpr& name, const std::string& why_unsupported) {
  add_name({Name::Kind::refused, new_name(name)});
  foreign_.emplace(names_.back().text, why_unsupported);
}

// A declaration that needs another theory is only an error where the name is used.
void SmtTerms::add_or_foreign(const Sexpr& name, const std::function<void()>& add) {
  try {
    add();
  } catch (const Fault& fault) {
    if (!fault.is_unsupported) throw;
    add_foreign(name, fault.what());
  }
}

Meaning SmtTerms::fresh_value(SmtSort sort, std::string_view name, std::vector<Variable>& variables) {
  std::vector<Piecewise> components;
  builder_.budget.spend_on_steps(static_cast<double>(sorts.size_of(sort)));
  for (const std::string& term : sorts.component_terms(sort, from_smt_symbol(name))) {
    components.emplace_back(variables.emplace_back(symbols_.fresh_variable(term, sort.plain)));
  }
  return sorts.value_from(sort, components);
}

void SmtTerms::declare(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort) {
  const std::string text = new_name(name), shown = from_smt_symbol(text);
  // A name that is declared again is the same variable, for other inputs too, unless it has changed its sort.
  const std::optional<Variable> earlier = symbols_.find(shown);
  const bool was_declared = parameters.empty() && earlier && is_in_force_.contains(*earlier);
  if (was_declared && is_in_force_[*earlier])
    throw unsupported(name.text, quoted(text) + " spells a name that is already declared");
  add_or_foreign(name, [&] {
    const SmtSort wanted = sorts.read(sort);
    if (!parameters.empty()) return declare_function(name, parameters, wanted);
    Name entry{Name::Kind::variable, text};
    if (wanted.record) {
      Meaning value = fresh_value(wanted, text, entry.variables);
      const std::vector<std::string> terms = sorts.component_terms(wanted, std::string(name.text));
      for (std::size_t i = 0; i < terms.size(); ++i) spellings.emplace(entry.variables[i], terms[i]);
      return add_constant(std::move(entry), std::move(value));
    }
    if (was_declared && symbols_.sort(*earlier) != wanted.plain) symbols_.retire(*earlier);
    const Variable x = entry.variables.emplace_back(symbols_.free_variable(shown, wanted.plain));
    if (symbols_.sort(x) != wanted.plain) throw Fault(name.text, quoted(text) + " has another sort in the other input");
    add_constant(std::move(entry), meaning_of(x, wanted.plain));
  });
}

std::vector<Piecewise> SmtTerms::components_of(const std::vector<Meaning>& values) {
  std::vector<Piecewise> components;
  for (const Meaning& value : values) {
    if (const auto* term = std::get_if<Piecewise>(&value)) components.push_back(*term);
    if (const auto* truth = std::get_if<Formula>(&value))
      components.push_back(builder_.choice(*truth, Piecewise(Rational(1)), Piecewise(Rational(0))));
    if (const auto* record = std::get_if<Array>(&value))
      std::ranges::transform(record->entries, std::back_inserter(components), &ComplexTerm::real);
  }
  return components;
}

void SmtTerms::declare_function(const Sexpr& name, const std::vector<Sexpr>& parameters, SmtSort result) {
  auto function = std::make_unique<Function>();
  for (const Sexpr& sort : parameters) {
    const std::string own = "x!" + std::to_string(function->parameters.size());
    function->parameters.emplace_back(own, sorts.read_widened(sort));
    function->signature.append(function->signature.empty() ? "(" : " (")
        .append(own)
        .append(" ")
        .append(to_string(sort))
        .append(")");
  }
  function->result = result;
  for (std::size_t i = 0; i < sorts.size_of(result); ++i) function->unknowns.push_back(builder_.helpers.new_function());
  function->built_in = [this, result, unknowns = function->unknowns](const std::vector<Meaning>& arguments) {
    std::vector<Piecewise> values;
    values.reserve(unknowns.size());
    for (const UnknownFunction f : unknowns)
      values.emplace_back(builder_.helpers.application(f, components_of(arguments)));
    return sorts.value_from(result, values);
  };
  add_function(name, Name::Kind::function, std::move(function));
}

// The body is checked now. Functions share their placeholders, so one that calls another finds the result known.
std::unique_ptr<SmtTerms::Function> SmtTerms::function_of(const std::vector<Sexpr>& parameters, SmtSort result,
                                                          std::string body) {
  auto function = std::make_unique<Function>();
  std::vector<Meaning> arguments;
  for (const Sexpr& parameter : distinct_pairs(parameters, "(name sort)")) {
    const SmtSort sort = sorts.read_widened(parameter.items[1]);
    const auto [placeholder, is_new] = placeholders_.try_emplace({arguments.size(), sort.plain, sort.record});
    std::vector<Variable> variables;
    if (is_new) placeholder->second = fresh_value(sort, "p", variables);
    bound_.insert(variables.begin(), variables.end());
    arguments.push_back(placeholder->second);
    function->parameters.emplace_back(parameter.items[0].name(), sort);
    function->signature.append(function->signature.empty() ? "" : " ").append(to_string(parameter));
  }
  function->result = result;
  function->text = std::move(body);
  std::string_view text = function->text;
  function->body = next_sexpr(text).value();
  function->visible_names = names_.size();
  function->placeholders = std::move(arguments);
  return function;
}

void SmtTerms::define(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort, const Sexpr& body) {
  add_or_foreign(name, [&] {
    const SmtSort result = sorts.read_widened(sort);
    if (parameters.empty()) {
      Meaning value = of_sort(body, result);
      return add_constant({Name::Kind::definition, new_name(name)}, std::move(value));
    }
    std::unique_ptr<Function> function = function_of(parameters, result, std::string(body.text));
    const Bindings::Scope scope(bindings_, Bindings::Scope::call);
    for (std::size_t i = 0; i < parameters.size(); ++i)
      bindings_.bind(parameters[i].items[0].name(), function->placeholders[i]);
    function->results.emplace(function->placeholders, of_sort(body, result));
    function->visible_names = names_.size();
    add_function(name, Name::Kind::definition, std::move(function));
  });
}

void SmtTerms::define_sort(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body) {
  sorts.add_alias(name, parameters, body);
  names_.push_back({Name::Kind::sort, std::string(name.name())});
}

void SmtTerms::declare_sort(const Sexpr& name, const std::string& why_unsupported) {
  sorts.add_foreign(name, why_unsupported);
  names_.push_back({Name::Kind::sort, std::string(name.name())});
}

void SmtTerms::declare_record(const Sexpr& name, const Sexpr& constructor) {
  const SmtSort sort = sorts.add_record(name, constructor);
  names_.push_back({Name::Kind::sort, std::string(name.name())});
  const Sexpr& head = constructor.items.empty() ? constructor : constructor.items[0];
  const std::vector<SmtSorts::Record::Field>& fields = sorts.record(sort).fields;
  if (fields.empty()) return add_constant({Name::Kind::definition, new_name(head)}, sorts.value_from(sort, {}));
  auto make = std::make_unique<Function>();
  for (std::size_t i = 0; i < fields.size(); ++i) {
    make->parameters.emplace_back("", fields[i].sort);
    auto select = std::make_unique<Function>();
    select->parameters.emplace_back("", sort);
    select->built_in = [this, i](const std::vector<Meaning>& arguments) {
      return sorts.field_of(std::get<Array>(arguments[0]), i);
    };
    add_function(constructor.items[i + 1].items[0], Name::Kind::definition, std::move(select));
  }
  make->built_in = [this, sort](const std::vector<Meaning>& arguments) {
    return sorts.value_from(sort, components_of(arguments));
  };
  add_function(head, Name::Kind::definition, std::move(make));
}

void SmtTerms::declare_datatype(const Sexpr& name, std::span<const Sexpr> constructors, bool has_parameters) {
  const auto is_known = [&](const Sexpr& field) {
    try {
      return field.items.size() == 2 && sorts.read(field.items[1]) != Sort::boolean;
    } catch (const Fault&) {
      return false;  // such as a sort that is being declared
    }
  };
  const auto fields_of = [](const Sexpr& constructor) {
    return std::span(constructor.items).subspan(constructor.items.empty() ? 0 : 1);
  };
  if (!has_parameters && constructors.size() == 1 && std::ranges::all_of(fields_of(constructors[0]), is_known))
    return declare_record(name, constructors[0]);
  const std::string why = "of the datatypes, only records of reals are supported";
  declare_sort(name, why);
  // Other solvers let datatypes share the names of their parts.
  const auto take = [&](const Sexpr& part) {
    const Sexpr& own = part.items.empty() ? part : part.items[0];
    if (!foreign_.contains(std::string(own.name()))) add_foreign(own, why);
  };
  for (const Sexpr& constructor : constructors) {
    take(constructor);
    std::ranges::for_each(fields_of(constructor), take);
  }
}

void SmtTerms::forget_names_from(std::size_t index) {
  for (; names_.size() > index; names_.pop_back()) {
    const Name& name = names_.back();
    for (const Variable x : name.variables) is_in_force_[x] = false;
    if (name.kind == Name::Kind::sort) {
      sorts.forget(name.text);
    } else if (name.kind == Name::Kind::defining_axiom) {
      set_definition(*functions_.at(name.text), nullptr);
    } else {
      constants_.erase(name.text);
      functions_.erase(name.text);
      foreign_.erase(name.text);
      if (first_places_.at(name.text) + 1 == names_.size()) first_places_.erase(name.text);
    }
  }
}

}  // namespace thom
