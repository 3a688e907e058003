#include "lang/infix/statements.hpp"

#include <algorithm>
#include <unordered_set>

#include "lang/infix/foreign.hpp"
#include "lang/infix/recovery.hpp"
#include "lang/infix/warnings/spacing.hpp"
#include "lang/infix/warnings/words.hpp"

namespace thom {
namespace {

std::optional<InputError> as_input_error(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& input_error) {
    return input_error;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

// The statement begins where the last one ended, so a comment on its first line belongs to that one.
std::string label_of(std::string_view statement, bool is_first) {
  constexpr std::string_view blank = " \t\n";
  std::string_view label;
  for (bool starts_line = is_first; !statement.empty(); starts_line = true) {
    const std::string_view line = statement.substr(0, statement.find('\n'));
    const std::size_t start = line.find_first_not_of(blank);
    if (start != std::string_view::npos && line[start] != '#') break;
    label = start != std::string_view::npos && starts_line ? line.substr(start + 1) : "";
    statement.remove_prefix(std::min(line.size() + 1, statement.size()));
  }
  if (label.find_first_not_of(blank) == std::string_view::npos)
    label = statement.substr(0, statement.find_last_not_of("; \t\n") + 1);
  label.remove_prefix(std::min(label.find_first_not_of(blank), label.size()));
  return std::string(label);
}

void assume_in(Query& query, const Formula& formula, const std::vector<Variable>& variables, const std::string& text) {
  query.assumption = query.assumption && formula;
  query.text = "assume " + text + "; " + query.text;
  const std::unordered_set<Variable> known(query.free_variables.begin(), query.free_variables.end());
  std::ranges::copy_if(variables, std::back_inserter(query.free_variables),
                       [&](Variable x) { return !known.contains(x); });
}

}  // namespace

Source plain_infix(const Source& source, Syntax syntax) {
  const std::string_view quotes = syntax == Syntax::thom ? "\"" : "";
  return {source.name, untypeset(source.text, quotes, '#'), source.first_line, source.first_column};
}

// A task that throws leaves no definition, variable or warning behind, and its Fault becomes an InputError.
template <class Task>
auto StatementReader::undone_on_error(Task task) {
  const std::size_t definitions = interpreter_.definitions.size();
  const std::size_t variables = symbols_.size();
  const std::size_t warnings = interpreter_.warnings.size();
  const auto undo = [&] {
    interpreter_.take_names();
    interpreter_.warnings.resize(std::min(warnings, interpreter_.warnings.size()));
    interpreter_.definitions.take_from(std::min(definitions, interpreter_.definitions.size()));
    for (std::size_t i = variables; i < symbols_.size(); ++i) {
      if (symbols_.find(symbols_.name(variable_at(i))) == variable_at(i)) symbols_.retire(variable_at(i));
    }
  };
  try {
    return task();
  } catch (const Fault& fault) {
    undo();
    throw diagnostics_.located(fault);
  } catch (...) {
    undo();
    throw;
  }
}

std::optional<InfixStatement> StatementReader::parse(std::string_view text, bool is_assumed) {
  const auto role_of = [this](const std::string& name) { return interpreter_.role_of(name); };
  std::vector<Warning>& warnings = interpreter_.warnings;
  std::optional<InfixParser> parser;
  const auto words = [&] {
    return stray_words(text, [&](const std::string& name) {
      const bool may_be_keyword = is_among(" xor if then else complex ", name) || !library_function(name).empty();
      return role_of(name) != InfixParser::Role::unknown || (may_be_keyword && parser && parser->is_keyword(name));
    });
  };
  std::optional<InfixStatement> statement;
  try {
    statement = parser.emplace(text, Dialect::thom, role_of).statement(is_assumed);
  } catch (const Fault& fault) {
    const std::string_view place(fault.where, fault.where);
    if (const std::string hint = foreign_syntax_hint(text); !hint.empty()) throw Fault(place, fault.what() + hint);
    // A stray word before the place of the fault is likely to be its cause.
    const std::vector<Warning> stray = fault.is_unsupported ? std::vector<Warning>() : words();
    if (stray.empty() || stray[0].where.data() >= fault.where) throw;
    throw Fault(place, fault.what() + ("; " + quoted(stray[0].where) + " is not a keyword"));
  }
  if (!statement || statement->kind == InfixStatement::Kind::declaration) return statement;
  interpreter_.prepare(*statement);
  std::ranges::move(words(), std::back_inserter(warnings));
  std::ranges::move(parser->warnings, std::back_inserter(warnings));
  check_spacing(*statement, warnings);
  return statement;
}

Query::Command StatementReader::command_of(const InfixStatement& statement, Formula& formula) {
  Query::Command command{*statement.command};
  if (statement.objective) {
    const Piecewise objective = interpreter_.term(*statement.objective);
    command.value = symbols_.fresh_variable(symbols_.find("value") ? "value_" : "value");
    formula = formula && interpreter_.compare(Piecewise(command.value), Relation::equal, objective);
  }
  for (const Expression& name : statement.variables) {
    const std::optional<Variable> x = interpreter_.term(name).variable();
    if (!x || symbols_.is_helper(*x)) throw Fault(name.text, "expected a variable");
    command.variables.push_back(*x);
  }
  return command;
}

std::optional<StatementReader::Pending> StatementReader::carry_out(std::optional<InfixStatement> statement) {
  if (!statement) return std::nullopt;
  if (statement->kind == InfixStatement::Kind::declaration) return interpreter_.declare(*statement), std::nullopt;
  if (statement->kind == InfixStatement::Kind::definition) {
    interpreter_.definitions.add({std::move(*statement)});
    return std::nullopt;
  }
  ExpansionBudget& budget = interpreter_.builder.budget;
  budget.allow_at_least(statement->text.size());
  Formula formula = interpreter_.formula(statement->body);
  const std::optional<Query::Command> command =
      statement->command ? std::optional(command_of(*statement, formula)) : std::nullopt;
  auto [own_variables, uses] = interpreter_.take_names();
  std::vector<Variable> variables = united(own_variables, assumed_.variables);
  budget.spend(variables.size());
  if (statement->kind == InfixStatement::Kind::query) {
    Pending pending{{Query{formula, assumed_.formula, std::move(variables), std::string(statement->text)}},
                    interpreter_.definitions.size(),
                    std::move(uses)};
    std::get<Query>(pending.query.content).command = command;
    pending.assumed_uses.add(assumed_.uses);
    if (faulty_assumption_) pending.query.content = dependent_error(faulty_assumption_);
    return pending;
  }
  assumed_.formula = budget.checked(assumed_.formula && formula);
  assumed_.variables = std::move(variables);
  uses.add(assumed_.uses);
  uses.check(interpreter_.warnings);
  assumed_.uses = std::move(uses);
  return std::nullopt;
}

std::exception_ptr StatementReader::dependent_error(const std::exception_ptr& error) {
  const auto casualty = std::ranges::find(casualties_, error, &Casualty::error);
  if (casualty == casualties_.end() || !std::exchange(casualty->is_reported, true)) return error;
  const std::optional<InputError> cause = as_input_error(error);
  if (!cause) return error;
  return std::make_exception_ptr(InputError(
      cause->file,
      "a query is not answered, since it depends on the faulty statement in line " + std::to_string(cause->line)));
}

void StatementReader::note_damage(std::string_view statement, const std::exception_ptr& error,
                                  std::vector<Pending>& queries) {
  const Damage damage = damage_of(statement);
  if (std::ranges::find(casualties_, error, &Casualty::error) == casualties_.end()) {
    casualties_.push_back({error, false});
  }
  if (damage.is_query) queries.push_back({{dependent_error(error)}, interpreter_.definitions.size()});
  if (damage.affects_all && !faulty_assumption_) faulty_assumption_ = error;
  for (const std::string& name : damage.defined_names) {
    interpreter_.definitions.add({.statement = {.name = name}, .error = error});
  }
}

QueryList StatementReader::read(std::string_view text, Mode mode, const ReadingOptions& options) {
  interpreter_.builder.budget.renew(text.size());
  interpreter_.inherited_definitions = mode == Mode::prompt || is_session_ ? 0 : interpreter_.definitions.size();
  casualties_.clear();
  const Assumed earlier = assumed_;
  const auto read_all = [&] {
    std::vector<Pending> queries;
    for (bool is_first = true; !text.empty(); is_first = false) {
      const std::string_view statement = take_statement(text);
      const std::size_t earlier_queries = queries.size();
      std::optional<Pending> pending;
      Supervised outcome;
      try {
        outcome = options.supervise([&] { pending = undone_on_error([&] { return carry_out(parse(statement)); }); });
      } catch (const InputError&) {
        outcome.error = std::current_exception();
      } catch (const FaultyDefinition& faulty) {
        outcome.error = faulty.error;
      }
      if (outcome.error && mode != Mode::file) std::rethrow_exception(outcome.error);
      if (outcome.error) note_damage(statement, outcome.error, queries);
      if (Query* query = pending ? std::get_if<Query>(&pending->query.content) : nullptr) {
        query->seconds_to_read = outcome.seconds;
      }
      if (pending && !outcome.error) queries.push_back(std::move(*pending));
      if (queries.size() > earlier_queries) queries.back().query.label = label_of(statement, is_first);
      if (casualties_.size() == limits::faulty_statements && !text.empty()) {
        const Fault last(std::exchange(text, {}), "the rest is not read, after so many faulty statements");
        casualties_.push_back({std::make_exception_ptr(diagnostics_.located(last)), false});
      }
    }
    interpreter_.inherited_definitions = 0;
    if (mode != Mode::prompt && !queries.empty()) interpreter_.check_definitions_from(queries.back().definitions);
    add_assumptions(queries, options);
    return finish(std::move(queries), mode != Mode::prompt, options);
  };
  try {
    return undone_on_error(read_all);
  } catch (...) {
    assumed_ = earlier;
    throw;
  }
}

QueryList StatementReader::read(std::vector<InfixStatement> statements, std::size_t bytes,
                                const std::vector<Warning>& warnings, const ReadingOptions& options) {
  interpreter_.builder.budget.renew(bytes);
  casualties_.clear();
  return undone_on_error([&] {
    interpreter_.warnings.insert(interpreter_.warnings.end(), warnings.begin(), warnings.end());
    std::vector<Pending> queries;
    for (InfixStatement& statement : statements) {
      interpreter_.prepare(statement);
      const Supervised outcome = options.supervise([&] {
        if (std::optional<Pending> pending = carry_out(std::move(statement))) queries.push_back(std::move(*pending));
      });
      if (outcome.error) std::rethrow_exception(outcome.error);
    }
    add_assumptions(queries, options);
    return finish(std::move(queries), true, options);
  });
}

QueryList StatementReader::with_assumptions(std::vector<Query> queries, const ReadingOptions& options) {
  casualties_.clear();
  std::vector<Pending> pending;
  pending.reserve(queries.size());
  for (Query& query : queries) pending.push_back({{std::move(query)}, interpreter_.definitions.size()});
  return undone_on_error([&] {
    add_assumptions(pending, options);
    return finish(std::move(pending), true, options);
  });
}

std::vector<StatementReader::Assumed> StatementReader::read_assumptions(const std::vector<std::string_view>& texts) {
  std::vector<Assumed> all;
  for (const std::string_view text : texts) {
    const std::size_t before = all.size();
    for (std::string_view rest = text; !rest.empty();) {
      std::optional<InfixStatement> statement = parse(take_statement(rest), true);
      if (!statement) continue;
      if (statement->kind == InfixStatement::Kind::declaration)
        throw Fault(statement->text, "a declaration belongs in the input");
      if (statement->kind == InfixStatement::Kind::definition) {
        interpreter_.definitions.add({std::move(*statement)});
        continue;
      }
      const Formula formula = interpreter_.formula(statement->body);
      auto [variables, uses] = interpreter_.take_names();
      if (statement->kind == InfixStatement::Kind::assumption) next_token(statement->text, Dialect::thom);
      all.push_back({formula, std::move(variables), std::string(statement->text), std::move(uses)});
    }
    if (all.size() == before) throw Fault(text, "expected a formula to assume");
  }
  return all;
}

// The assumptions of the options stand, in effect, right before each query, and see the definitions in force there.
// They are read after the statements, so that their variables come last in the user's order.
void StatementReader::add_assumptions(std::vector<Pending>& queries, const ReadingOptions& options) {
  if (options.assumptions.empty() || queries.empty()) return;
  std::vector<std::string_view> texts;
  std::size_t bytes = 0;
  for (const Source& source : options.assumptions) {
    bytes += texts.emplace_back(diagnostics_.keep(plain_infix(source))).size();
  }
  interpreter_.builder.budget.renew(bytes);
  Definitions& definitions = interpreter_.definitions;
  std::vector<Definition> later = definitions.take_from(queries[0].definitions);
  auto next = later.begin();
  std::exception_ptr error;
  bool were_read = false;
  for (auto query = queries.begin(); query != queries.end();) {
    const std::size_t in_force = query->definitions;
    while (definitions.size() < in_force) definitions.add(std::move(*next++));
    std::vector<Assumed> assumptions;
    interpreter_.builder.budget.allow_at_least(bytes);
    try {
      error = options.supervise([&] { assumptions = undone_on_error([&] { return read_assumptions(texts); }); }).error;
    } catch (const InputError&) {
      error = std::current_exception();
    } catch (const FaultyDefinition& faulty) {
      error = dependent_error(faulty.error);
    }
    were_read = were_read || !error;
    for (; query != queries.end() && query->definitions == in_force; ++query) {
      if (error && std::holds_alternative<Query>(query->query.content)) query->query.content = error;
      Query* sound = std::get_if<Query>(&query->query.content);
      for (auto assumed = assumptions.begin(); sound != nullptr && assumed != assumptions.end(); ++assumed) {
        assume_in(*sound, assumed->formula, assumed->variables, assumed->text);
        query->assumed_uses.add(assumed->uses);
      }
    }
    if (query != queries.end()) definitions.take_from(in_force);
  }
  while (next != later.end()) definitions.add(std::move(*next++));
  if (!were_read) std::rethrow_exception(error);
}

QueryList StatementReader::finish(std::vector<Pending> queries, bool joins_earlier, const ReadingOptions& options) {
  QueryList list;
  for (Pending& pending : queries) {
    pending.uses.check_against_assumed(pending.assumed_uses, interpreter_.warnings);
    pending.uses.add(pending.assumed_uses);
    if (joins_earlier) pending.uses.add(earlier_uses_);
    if (Query* query = std::get_if<Query>(&pending.query.content); query != nullptr && !options.defers_angles) {
      const bool is_optimum = query->command && query->command->kind >= Query::Command::Kind::minimize;
      try {
        *query = interpreter_.angles.lowered(*query, pending.uses.has_angle,
                                             is_optimum ? query->command->variables : std::vector<Variable>());
      } catch (const Fault& fault) {
        pending.query.content = std::make_exception_ptr(diagnostics_.located(fault));
      }
    }
    if (!options.defers_angles) pending.uses.check(interpreter_.warnings);
    list.queries.push_back(std::move(pending.query));
  }
  if (!queries.empty()) earlier_uses_ = std::move(queries.back().uses);
  for (const Casualty& casualty : casualties_) {
    const std::optional<InputError> error = casualty.is_reported ? std::nullopt : as_input_error(casualty.error);
    if (error) list.other_errors.push_back(*error);
  }
  diagnostics_.report(std::exchange(interpreter_.warnings, {}));
  return list;
}

void StatementReader::read_term(std::string_view text,
                                const std::function<void(Interpreter&, const Expression&)>& task) {
  interpreter_.builder.budget.renew(text.size());
  undone_on_error([&] {
    std::optional<InfixStatement> term;
    for (std::string_view rest = text; !rest.empty();) {
      std::optional<InfixStatement> statement = parse(take_statement(rest));
      if (statement && term) throw Fault(statement->text, "expected only one term");
      if (statement) term = std::move(statement);
    }
    if (!term || term->kind != InfixStatement::Kind::query) throw Fault(text, "expected a term");
    task(interpreter_, term->body);
  });
  NameUses uses = interpreter_.take_names().uses;
  uses.add(earlier_uses_);
  uses.check(interpreter_.warnings);
  earlier_uses_ = std::move(uses);
  diagnostics_.report(std::exchange(interpreter_.warnings, {}));
}

Query StatementReader::with_angles_lowered(Query query, const std::vector<Variable>& optimised) {
  interpreter_.builder.budget.renew(query.text.size());
  earlier_uses_.check(interpreter_.warnings);
  diagnostics_.report(std::exchange(interpreter_.warnings, {}));
  return undone_on_error(
      [&] { return interpreter_.angles.lowered(std::move(query), earlier_uses_.has_angle, optimised); });
}

void StatementReader::begin_question() {
  is_session_ = true;
  earlier_uses_ = {};
}

void StatementReader::define(const std::string& name, const Formula& formula) {
  interpreter_.definitions.add({.statement = {.name = name}, .formula = formula});
}

}  // namespace thom
