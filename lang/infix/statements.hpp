#pragma once

#include "lang/infix/interpreter.hpp"
#include "lang/read.hpp"
#include "lang/read/diagnostics.hpp"

namespace thom {

// Carries out statements: definitions and assumptions stay in force, and each formula becomes a query.
// Its texts are kept by the diagnostics. Every function throws InputError.
class StatementReader {
 public:
  StatementReader(Symbols& symbols, Diagnostics& diagnostics)
      : symbols_(symbols), diagnostics_(diagnostics), interpreter_(symbols) {}

  enum class Mode {
    file,    // a faulty statement costs the queries that depend on it
    strict,  // a faulty statement undoes the whole call
    prompt,  // the same, and the text is a question of its own, not a part of one with the texts before it
  };
  QueryList read(std::string_view text, Mode mode, const ReadingOptions& options);
  // Statements that another grammar has made. Any fault undoes the whole call.
  QueryList read(std::vector<InfixStatement> statements, std::size_t bytes, const std::vector<Warning>& warnings,
                 const ReadingOptions& options);
  // Puts the queries of another syntax under the assumptions of the options.
  QueryList with_assumptions(std::vector<Query> queries, const ReadingOptions& options);

  // Gives the task the text as one expression. It is a further part of the question that was read last.
  void read_term(std::string_view text, const std::function<void(Interpreter&, const Expression&)>& task);

  // For a question that was read in parts, with angles deferred.
  Query with_angles_lowered(Query query, const std::vector<Variable>& optimised);

  void begin_question();
  void define(const std::string& name, const Formula& formula);

 private:
  struct Assumed {
    Formula formula;
    std::vector<Variable> variables;
    std::string text;
    NameUses uses;
  };
  struct Pending {
    QueryOrError query;
    std::size_t definitions;  // in force at the query
    NameUses uses;
    NameUses assumed_uses;
  };
  // A statement that could not be read, and on which later ones may depend.
  struct Casualty {
    std::exception_ptr error;
    bool is_reported;
  };

  template <class Task>
  auto undone_on_error(Task task);
  std::optional<InfixStatement> parse(std::string_view text, bool is_assumed = false);
  std::optional<Pending> carry_out(std::optional<InfixStatement> statement);
  Query::Command command_of(const InfixStatement& statement, Formula& formula);
  std::exception_ptr dependent_error(const std::exception_ptr& error);
  void note_damage(std::string_view statement, const std::exception_ptr& error, std::vector<Pending>& queries);
  std::vector<Assumed> read_assumptions(const std::vector<std::string_view>& texts);
  void add_assumptions(std::vector<Pending>& queries, const ReadingOptions& options);
  QueryList finish(std::vector<Pending> queries, bool joins_earlier, const ReadingOptions& options);

  Symbols& symbols_;
  Diagnostics& diagnostics_;
  Interpreter interpreter_;
  Assumed assumed_;
  std::exception_ptr faulty_assumption_;
  std::vector<Casualty> casualties_;
  bool is_session_ = false;
  NameUses earlier_uses_;  // of the parts of the question that earlier calls have read
};

// The text with what typesetting has done to it undone.
Source plain_infix(const Source& source, Syntax syntax = Syntax::thom);

}  // namespace thom
