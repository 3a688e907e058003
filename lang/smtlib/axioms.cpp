// Assertions that quantify over the arguments of uninterpreted functions. In general they are undecidable, so what
// cannot be turned into a definition, or into finitely many applications, only helps to refute.
#include <algorithm>

#include "lang/read/override.hpp"
#include "lang/smtlib/terms.hpp"

namespace thom {
namespace {

constexpr std::size_t most_instances = 64;  // of one axiom in one round

const Sexpr& without_attributes(const Sexpr& term) {
  const bool has_name = std::ranges::count(term.items, ":named", &Sexpr::text) > 0;
  return term.head() == "!" && term.items.size() > 1 && !has_name ? without_attributes(term.items[1]) : term;
}

// The term that the formula gives as the value of the call, in each of its cases.
std::optional<std::string> value_given_by(const Sexpr& annotated, const std::string& call) {
  const Sexpr& formula = without_attributes(annotated);
  const std::vector<Sexpr>& items = formula.items;
  const std::string_view head = formula.function();
  const auto either = [&](const Sexpr& condition, const Sexpr& then,
                          const Sexpr& otherwise) -> std::optional<std::string> {
    const auto first = value_given_by(then, call), second = first ? value_given_by(otherwise, call) : std::nullopt;
    return second ? std::optional("(ite " + to_string(condition) + " " + *first + " " + *second + ")") : std::nullopt;
  };
  if (to_string(formula) == call) return "true";
  if (head == "not" && items.size() == 2 && to_string(items[1]) == call) return "false";
  if (head == "=" && items.size() == 3 && to_string(items[1]) == call) return to_string(items[2]);
  if (head == "=" && items.size() == 3 && to_string(items[2]) == call) return to_string(items[1]);
  if (head == "ite" && items.size() == 4) return either(items[1], items[2], items[3]);
  const auto is_implication = [](const Sexpr& part) { return part.function() == "=>" && part.items.size() == 3; };
  if (head == "and" && items.size() == 3 && is_implication(items[1]) && is_implication(items[2]) &&
      to_string(items[2].items[1]) == "(not " + to_string(items[1].items[1]) + ")") {
    return either(items[1].items[1], items[1].items[2], items[2].items[2]);
  }
  return std::nullopt;
}

// The lists that have the bound variables, each once, after their head.
void collect_calls(const Sexpr& term, const std::vector<Sexpr>& bound, std::vector<const Sexpr*>& calls) {
  const auto is_argument = [&](const Sexpr& pair) {
    return std::ranges::count(std::span(term.items).subspan(1), pair.head(), &Sexpr::text) == 1;
  };
  if (term.items.size() == bound.size() + 1 && term.items[0].is_symbol() && std::ranges::all_of(bound, is_argument))
    calls.push_back(&term);
  for (const Sexpr& item : term.items) collect_calls(item, bound, calls);
}

// Over sorts that thom has.
bool is_universal(const Sexpr& term, const SmtSorts& sorts) {
  try {
    if (term.head() != "forall" || term.items.size() != 3) return false;
    for (const Sexpr& pair : distinct_pairs(term.items[1].list(), "(name sort)")) sorts.read(pair.items[1]);
    return !term.items[1].items.empty();
  } catch (const Fault&) {
    return false;
  }
}

}  // namespace

bool SmtTerms::applies(const Meaning& value, const Function& function) const {
  return builder_.helpers.depends_on(value, [&](Variable x) {
    const Application* application = builder_.helpers.application_of(x);
    return application != nullptr && std::ranges::count(function.unknowns, application->function) > 0;
  });
}

void SmtTerms::set_definition(Function& function, std::unique_ptr<Function> definition) {
  function.definition = std::move(definition);
  for (const auto& [name, each] : functions_) {
    if (!each->built_in) each->results.clear();
    if (each->definition) each->definition->results.clear();
  }
}

bool SmtTerms::take_as_definition(const Sexpr& assertion) {
  const Sexpr& axiom = without_attributes(assertion);
  if (!is_universal(axiom, sorts) || axiom.text.find(":named") != std::string_view::npos) return false;
  const std::vector<Sexpr>& bound = axiom.items[1].items;
  std::vector<const Sexpr*> calls;
  collect_calls(axiom.items[2], bound, calls);
  for (const Sexpr* call : calls) {
    const auto known = functions_.find(std::string(call->function()));
    if (known == functions_.end() || std::ranges::count(bound, call->head(), &Sexpr::head) > 0) continue;
    Function& function = *known->second;
    const std::optional<std::string> body = value_given_by(axiom.items[2], to_string(*call));
    if (function.unknowns.empty() || function.definition || !body) continue;
    // The value of a constant is fixed, so it cannot follow the definition.
    if (std::ranges::any_of(constants_, [&](const auto& constant) { return applies(constant.second, function); }))
      continue;
    std::vector<Sexpr> parameters;
    for (const Sexpr& name : std::span(call->items).subspan(1))
      parameters.push_back(*std::ranges::find(bound, name.text, &Sexpr::head));
    try {
      std::unique_ptr<Function> definition = function_of(parameters, function.result, *body);
      if (applies(apply(*definition, definition->placeholders), function)) continue;
      set_definition(function, std::move(definition));
    } catch (const Fault&) {
      continue;  // the assertion is then read in the usual way
    }
    names_.push_back({Name::Kind::defining_axiom, known->first});
    return true;
  }
  return false;
}

bool SmtTerms::has_outdated_applications(const Formula& formula) const {
  return std::ranges::any_of(names_, [&](const Name& name) {
    return name.kind == Name::Kind::defining_axiom && applies(formula, *functions_.at(name.text));
  });
}

Formula SmtTerms::skolemised(const Sexpr& assertion, std::size_t visible_names) {
  const Override visible(visible_names_, visible_names);
  const Override lenient(sets_aside_, true);
  return with_witnesses(assertion, true);
}

// The term was read before, so its shape is right.
Formula SmtTerms::with_witnesses(const Sexpr& term, bool is_positive) {
  const std::string_view head = term.head(), function = term.function();
  const Bindings::Scope scope(bindings_, Bindings::Scope::block);
  try {
    if (head == "!" && term.items.size() > 1) return with_witnesses(term.items[1], is_positive);
    if (function == "not" && term.items.size() == 2) return !with_witnesses(term.items[1], !is_positive);
    if (head == "let" || head == (is_positive ? "exists" : "forall")) {
      head == "let" ? bind_values(term) : void(bind_variables(term));
      return with_witnesses(term.items[2], is_positive);
    }
  } catch (const Fault& fault) {
    return set_aside(fault);
  }
  if (function != "and" && function != "or" && function != "=>") return formula(term);
  std::vector<Formula> parts;
  for (std::size_t i = 1; i < term.items.size(); ++i) {
    const bool is_premise = function == "=>" && i + 1 < term.items.size();
    parts.push_back(is_premise ? !with_witnesses(term.items[i], !is_positive)
                               : with_witnesses(term.items[i], is_positive));
  }
  return function == "and" ? Formula::all_of(std::move(parts)) : Formula::any_of(std::move(parts));
}

// A variable takes the values that stand, in the formula, where it stands as an argument in the axiom.
Formula SmtTerms::instances(const Sexpr& assertion, std::size_t visible_names, const Formula& formula) {
  const Sexpr& axiom = assertion.head() == "!" && assertion.items.size() > 1 ? assertion.items[1] : assertion;
  if (!is_universal(axiom, sorts)) return {};
  try {
    const std::unique_ptr<Function> body =
        function_of(axiom.items[1].items, Sort::boolean, std::string(axiom.items[2].text));
    body->visible_names = visible_names;
    const Helpers& helpers = builder_.helpers;
    const std::vector<const Helper*> patterns =
        helpers.applications_in(std::get<Formula>(apply(*body, body->placeholders)));
    const std::vector<const Helper*> present = helpers.applications_in(formula);
    std::vector<std::vector<Meaning>> choices(1);
    for (const Meaning& placeholder : body->placeholders) {
      std::vector<Meaning> values;
      for (const Helper* pattern : patterns) {
        const auto& [function, arguments] = *pattern->application;
        const auto place = std::ranges::find_if(
            arguments, [&](const Piecewise& argument) { return Meaning(argument) == placeholder; });
        for (const Helper* own : place == arguments.end() || function == UnknownFunction::quotient_by_zero
                                     ? std::vector<const Helper*>()
                                     : present) {
          if (own->enclosed || own->application->function != function) continue;
          const Meaning value = own->application->arguments[place - arguments.begin()];
          if (std::ranges::count(values, value) == 0) values.push_back(value);
        }
      }
      for (const std::vector<Meaning>& earlier : std::exchange(choices, {})) {
        for (std::size_t i = 0; i < values.size() && choices.size() < most_instances; ++i)
          choices.emplace_back(earlier).push_back(values[i]);
      }
    }
    std::vector<Formula> found;
    found.reserve(choices.size());
    for (const std::vector<Meaning>& arguments : choices) found.push_back(std::get<Formula>(apply(*body, arguments)));
    return Formula::all_of(std::move(found));
  } catch (const Fault&) {
    return {};  // it needs another theory, or passes a limit
  }
}

}  // namespace thom
