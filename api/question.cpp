#include "api/question.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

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

std::vector<Query> completed(std::vector<Query> queries, Reader& reader, const Settings& settings) {
  for (const std::string& text : settings.assumptions) {
    const Query assumed = reader.query(decode_source("<assume>", text), Syntax::thom);
    for (Query& query : queries) {
      query.assumption = query.assumption && assumed.formula;
      query.text = "assume " + assumed.text + "; " + query.text;
      add_free_variables(query, assumed.free_variables);
    }
  }
  for (const std::string& warning : reader.take_warnings()) settings.warn(warning);
  return queries;
}

}  // namespace

std::string Question::command() const { return split(question_words, '|')[static_cast<int>(kind)]; }

std::vector<Query> read_queries(Reader& reader, const Source& source, const Settings& settings) {
  return completed(reader.queries(source, settings.from), reader, settings);
}

QueryList read_each_query(Reader& reader, const Source& source, const Settings& settings) {
  QueryList list;
  for (Query& query : read_queries(reader, source, settings)) list.queries.push_back({std::move(query)});
  return list;
}

Query read_query(Reader& reader, const Source& source, const Settings& settings) {
  return completed({reader.query(source, settings.from)}, reader, settings)[0];
}

std::vector<Query> read_statements(Reader& reader, const Source& source, const Settings& settings) {
  return completed(reader.statements(source), reader, settings);
}

Query with_assumption_asserted(Query query) {
  add_conjunct(query, std::exchange(query.assumption, {}));
  return query;
}

Question equivalence_question(const Query& first, const Query& second) {
  Query both = first;
  both.formula = equivalence(first.formula, second.formula);
  both.assumption = first.assumption && second.assumption;
  both.text = first.text + "; " + second.text;
  add_free_variables(both, second.free_variables);
  // A gap between the formula and its widest reading must show wherever either side has one.
  Formula open = Formula::constant(false);
  for (const Query* side : {&first, &second}) {
    if (!side->division) continue;
    open = open || (side->division->widest && !side->formula);
    both.division = OpenDivision{!equivalence(both.formula, open), side->division->error};
  }
  return {Question::Kind::equiv, std::move(both)};
}

Question optimum_question(Question::Kind kind, Reader& reader, const Source& objective, Query constraints,
                          const std::vector<std::string>& parameters, const Settings& settings) {
  // The name is chosen once the objective's own names are known.
  Symbols& symbols = reader.symbols();
  const Variable placeholder = symbols.fresh_variable("value");
  const Formula equation = reader.equation(placeholder, objective);
  for (const std::string& warning : reader.take_warnings()) settings.warn(warning);
  std::string name = "value";
  while (symbols.find(name)) name += '_';
  const Variable value = symbols.fresh_variable(name);
  const Formula tie = renamed(equation, [&](Variable x) { return x == placeholder ? value : x; });

  std::vector<Variable> in_objective = free_variables(tie);
  std::erase(in_objective, value);
  add_free_variables(constraints, in_objective);
  add_conjunct(constraints, tie);
  constraints.text = objective.text + "; " + constraints.text;

  std::vector<Variable> fixed = variables_named(parameters, symbols);
  std::erase_if(fixed, [&](Variable x) { return symbols.find(symbols.name(x)) != x; });
  if (fixed.size() != parameters.size()) throw bad_usage("a parameter must be a free variable");
  return {kind, std::move(constraints), value, std::move(fixed)};
}

}  // namespace thom
