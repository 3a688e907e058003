// What can be asked about formulas, and reading it from a user's input.
#pragma once

#include <string_view>
#include <vector>

#include "api/settings.hpp"
#include "lang/read.hpp"

namespace thom {

struct Question {
  enum class Kind { qe, solve, prove, equiv, minimize, maximize, count, reduce };

  Kind kind;
  // For equiv, the formula says that the two are equivalent. For an optimum, it also ties `value` to the objective.
  Query query;
  Variable value{};
  std::vector<Variable> parameters;  // of an optimum, or of a question with unknowns
  std::vector<Variable> unknowns;    // whose solutions are counted, or that are solved for, in that order

  bool is_optimum() const { return kind == Kind::minimize || kind == Kind::maximize; }
  bool has_unknowns() const { return kind == Kind::count || kind == Kind::reduce; }
  std::string command() const;
};

// In the order of Question::Kind.
inline constexpr std::string_view question_words = "qe|solve|prove|equiv|minimize|maximize|count|reduce";

// The queries of the source under the assumptions of the settings, whose `warn` is told the reader's warnings.
std::vector<Query> read_queries(Reader& reader, const Source& source, const Settings& settings);
// The same, but a faulty statement costs only the queries that depend on it. Throws if the whole source is at fault.
QueryList read_each_query(Reader& reader, const Source& source, const Settings& settings);
// The same for a source that must hold exactly one.
Query read_query(Reader& reader, const Source& source, const Settings& settings);
// The same for one part of a question, whose angles are lowered when it is put together.
Query read_part(Reader& reader, const Source& source, const Settings& settings);
// The same for a line at the prompt, which may hold none.
std::vector<Query> read_statements(Reader& reader, const Source& source, const Settings& settings);

// An answer says nothing where the assumption fails. This query's formula is false there instead.
Query with_assumption_asserted(Query query);

// These take what read_part() gives.
Question equivalence_question(Reader& reader, const Query& first, const Query& second, const Settings& settings = {});
Question optimum_question(Question::Kind kind, Reader& reader, const Source& objective, Query constraints,
                          const std::vector<std::string>& parameters, const Settings& settings = {});

// For a query that ties the value to an objective. The free variables that are not optimised over join the parameters.
Question optimum_over(Question::Kind kind, Query query, Variable value, const std::vector<Variable>& optimised,
                      const Symbols& symbols, std::vector<Variable> parameters = {});

// For a question that is answered by a point. An angle's own value would say nothing there, so it is quantified.
Question with_hidden_angles(Question question);

}  // namespace thom
