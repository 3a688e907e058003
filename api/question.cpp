#include "api/question.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "api/system/watch.hpp"
#include "lang/formula_walk.hpp"

namespace thom {
namespace {

void add_free_variables(Query& query, const std::vector<Variable>& more) {
  std::unordered_set<Variable> known(query.free_variables.begin(), query.free_variables.end());
  for (const Variable x : more) {
    if (known.insert(x).second) query.free_variables.push_back(x);
  }
}

void add_conjunct(Query& query, const Formula& conjunct) {
  query.formula = query.formula && conjunct;
  if (query.division) query.division->widest = query.division->widest && conjunct;
}

// Each statement has the limits to itself, so that a file of many small queries passes a short time limit.
ReadingOptions reading_options(const Settings& settings) {
  ReadingOptions options{settings.from};
  for (const std::string& text : settings.assumptions) options.assumptions.push_back(decode_source("<assume>", text));
  options.supervise = [&settings](const std::function<void()>& read) -> Supervised {
    try {
      const Watch watch(settings.limits);
      read();
      return {watch.seconds()};
    } catch (const Error& error) {
      if (!is_limit(error)) throw;
      return {0, std::current_exception()};
    }
  };
  return options;
}

template <class Result>
Result after_warnings(Result result, Reader& reader, const Settings& settings) {
  for (const std::string& warning : reader.take_warnings()) settings.warn(warning);
  return result;
}

}  // namespace

std::string Question::command() const { return split(question_words, '|')[static_cast<int>(kind)]; }

std::vector<Query> read_queries(Reader& reader, const Source& source, const Settings& settings) {
  return after_warnings(reader.queries(source, reading_options(settings)), reader, settings);
}

QueryList read_each_query(Reader& reader, const Source& source, const Settings& settings) {
  return after_warnings(reader.each_query(source, reading_options(settings)), reader, settings);
}

Query read_query(Reader& reader, const Source& source, const Settings& settings) {
  return after_warnings(reader.query(source, reading_options(settings)), reader, settings);
}

Query read_part(Reader& reader, const Source& source, const Settings& settings) {
  ReadingOptions options = reading_options(settings);
  options.defers_angles = true;
  Query part = after_warnings(reader.query(source, options), reader, settings);
  if (part.command && part.command->kind >= Query::Command::Kind::minimize) throw bad_input("an optimum is no formula");
  return part;
}

std::vector<Query> read_statements(Reader& reader, const Source& source, const Settings& settings) {
  return after_warnings(reader.statements(source, reading_options(settings)), reader, settings);
}

Query with_assumption_asserted(Query query) {
  add_conjunct(query, std::exchange(query.assumption, {}));
  return query;
}

Question equivalence_question(Reader& reader, const Query& first, const Query& second, const Settings& settings) {
  Query both = first;
  both.formula = equivalence(first.formula, second.formula);
  both.assumption = first.assumption && second.assumption;
  both.text = first.text + "; " + second.text;
  both.seconds_to_read += second.seconds_to_read;
  add_free_variables(both, second.free_variables);
  // Wherever the truth of either side depends on a division by zero, `widest` must differ from the formula.
  Formula open = Formula::constant(false);
  for (const Query* side : {&first, &second}) {
    if (!side->division) continue;
    open = open || (side->division->widest && !side->formula);
    both.division = OpenDivision{!equivalence(both.formula, open), side->division->error};
  }
  return with_hidden_angles(
      {Question::Kind::equiv, after_warnings(reader.with_angles_lowered(std::move(both)), reader, settings)});
}

Question optimum_question(Question::Kind kind, Reader& reader, const Source& objective, Query constraints,
                          const std::vector<std::string>& parameters, const Settings& settings) {
  // The name is chosen once the objective's own names are known.
  Symbols& symbols = reader.symbols();
  const Variable placeholder = symbols.fresh_variable("value");
  const Watch watch(settings.limits);
  const Reader::Equation equation = after_warnings(reader.equation(placeholder, objective), reader, settings);
  constraints.seconds_to_read += watch.seconds();
  std::string name = "value";
  while (symbols.find(name)) name += '_';
  const Variable value = symbols.fresh_variable(name);
  const Formula tie = renamed(equation.formula, [&](Variable x) { return x == placeholder ? value : x; });

  add_free_variables(constraints, equation.variables);
  add_conjunct(constraints, tie);
  constraints.text = objective.text + "; " + constraints.text;

  std::vector<Variable> fixed = variables_named(parameters, symbols);
  std::erase_if(fixed, [&](Variable x) { return symbols.find(symbols.name(x)) != x; });
  if (fixed.size() != parameters.size()) throw bad_usage("a parameter must be a free variable");
  std::vector<Variable> optimised = constraints.free_variables;
  std::erase_if(optimised, [&](Variable x) { return std::ranges::count(fixed, x) > 0; });
  return optimum_over(kind,
                      after_warnings(reader.with_angles_lowered(std::move(constraints), optimised), reader, settings),
                      value, optimised, symbols, fixed);
}

Question optimum_over(Question::Kind kind, Query query, Variable value, const std::vector<Variable>& optimised,
                      const Symbols& symbols, std::vector<Variable> parameters) {
  for (const Variable x : query.free_variables) {
    const auto is_same = [&](Variable y) { return x == y || symbols.whole_of(x) == symbols.name(y); };
    if (std::ranges::none_of(optimised, is_same) && std::ranges::count(parameters, x) == 0) parameters.push_back(x);
  }
  if (query.pi) parameters.push_back(*query.pi);
  return {kind, std::move(query), value, std::move(parameters)};
}

Question with_hidden_angles(Question question) {
  Query& query = question.query;
  if (query.angles.empty()) return question;
  const Formula assumed = std::exchange(query.assumption, {});
  query.formula = question.kind == Question::Kind::solve
                      ? Formula::exists(query.angles, assumed && query.formula)
                      : Formula::forall(query.angles, implication(assumed, query.formula));
  std::erase_if(query.free_variables, [&](Variable x) { return std::ranges::count(query.angles, x) > 0; });
  return question;
}

}  // namespace thom
