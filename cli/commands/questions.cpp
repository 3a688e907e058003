// The commands that put a Question: qe, reduce, solve, prove, equiv, minimize, maximize and count.
#include "cli/commands/questions.hpp"

#include <algorithm>

#include "api/output/answer.hpp"
#include "api/system/stopwatch.hpp"
#include "api/unknowns.hpp"
#include "cli/commands/smt.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "runtime/journal.hpp"

namespace thom::cli {
namespace {

// A query that fails does not stop the others, and leaves a line so that theirs keep their places.
int ask_each(Question::Kind kind, const Source& source, const Invocation& invocation, Cache& cache) {
  const Stopwatch stopwatch;
  Reader reader;
  const auto [queries, other_errors] = read_each_query(reader, source, invocation.settings);
  if (invocation.has("--stats")) print_aside(timed_line("reading", stopwatch.seconds()));
  int worst = 0;
  for (const InputError& error : other_errors) {
    complain(error.render());
    worst = exit_status(bad_input(""));
  }
  if (queries.size() == 1) queries.front().value();  // an input with nothing to answer fails as a whole
  if (queries.size() * invocation.operands.size() > 1) catch_termination();
  for (const QueryOrError& query : queries) {
    const int status = reporting_errors(invocation, [&] {
      report_answer(invocation, question_about(kind, query.value(), reader.symbols(), invocation), reader.symbols(),
                    cache);
      return 0;
    });
    if (status != 0 && !invocation.json && queries.size() * invocation.operands.size() > 1) print_line("unknown");
    worst = std::max(worst, status);
  }
  return worst;
}

int for_each_source(const Invocation& invocation, const std::function<int(const Source&, Cache&)>& treat) {
  Cache cache(invocation.settings.database);
  int worst = 0;
  for (const Operand& operand : invocation.operands) {
    worst = std::max(worst, reporting_errors(invocation, [&] { return treat(operand.load(), cache); }));
  }
  return worst;
}

template <Question::Kind kind>
int run_each(const Invocation& invocation) {
  invocation.require_operands(1, any_number);
  return for_each_source(invocation,
                         [&](const Source& source, Cache& cache) { return ask_each(kind, source, invocation, cache); });
}

int run_one(const Invocation& invocation, const Question& question, const Reader& reader) {
  Cache cache(invocation.settings.database);
  report_answer(invocation, question, reader.symbols(), cache);
  return 0;
}

int run_equiv(const Invocation& invocation) {
  invocation.require_operands(2, 2);
  Reader& reader = *invocation.reader;
  const Query first = read_part(reader, invocation.operands[0].load(), invocation.settings);
  const Query second = read_part(reader, invocation.operands[1].load(), invocation.settings);
  return run_one(invocation, equivalence_question(reader, first, second, invocation.settings), reader);
}

template <Question::Kind kind>
int run_optimum(const Invocation& invocation) {
  invocation.require_operands(1, 2);
  const Operand input = invocation.operands.size() == 2 ? invocation.operands[1] : Operand{"true", true};
  Reader& reader = *invocation.reader;
  const Query constraints = read_part(reader, input.load(), invocation.settings);
  const Question question =
      optimum_question(kind, reader, decode_source("<term>", invocation.operands[0].text), constraints,
                       split(invocation.value("--parameters").value_or(""), ','), invocation.settings);
  return run_one(invocation, question, reader);
}

constexpr Option optimum_options[] = {{"--parameters", "a,b", "free variables that stay in the answer"}};
constexpr Option unknowns_options[] = {unknowns_option};

}  // namespace

Question question_about(Question::Kind kind, const Query& query, const Symbols& symbols, const Invocation& invocation) {
  const std::vector<std::string> unknowns = split(invocation.value("--for").value_or(""), ',');
  if (invocation.has("--for") && unknowns.empty()) throw bad_usage("--for needs the names of variables");
  return thom::question_about(kind, query, unknowns, symbols, invocation.settings);
}

int run_files(const Invocation& invocation) {
  const Syntax from = invocation.settings.from;
  return for_each_source(invocation, [&](const Source& source, Cache& cache) {
    const bool is_script = (from == Syntax::automatic || from == Syntax::smtlib) && is_smtlib_script(source);
    if (!is_script) return ask_each(Question::Kind::qe, source, invocation, cache);
    if (invocation.settings.generic) warn("--generic has no effect on an SMT-LIB script; `thom qe` takes it");
    Invocation exact = invocation;
    exact.settings.generic = false;
    return run_smtlib_script(source, exact);
  });
}

extern const Command qe_command{
    "qe", "INPUT...", "an equivalent formula without quantifiers", run_each<Question::Kind::qe>, {}, {}, true};
extern const Command reduce_command{"reduce",
                                    "INPUT...",
                                    "the solution set, solved for some variables",
                                    run_each<Question::Kind::reduce>,
                                    unknowns_options,
                                    {},
                                    true};
extern const Command solve_command{"solve", "INPUT...", "a point that satisfies the formula, or \"no solution\"",
                                   run_each<Question::Kind::solve>};
extern const Command prove_command{"prove", "INPUT...", "\"true\" if the formula always holds, or a counterexample",
                                   run_each<Question::Kind::prove>};
extern const Command equiv_command{"equiv", "INPUT INPUT", "\"equivalent\", or a point where the two differ",
                                   run_equiv};
extern const Command minimize_command{"minimize", "TERM [INPUT]", "the exact infimum, and where it is attained",
                                      run_optimum<Question::Kind::minimize>, optimum_options};
extern const Command maximize_command{"maximize", "TERM [INPUT]", "the exact supremum, and where it is attained",
                                      run_optimum<Question::Kind::maximize>, optimum_options};
extern const Command count_command{"count",
                                   "INPUT...",
                                   "for which parameters there are 0, 1, 2, ... solutions",
                                   run_each<Question::Kind::count>,
                                   unknowns_options,
                                   {},
                                   true};

}  // namespace thom::cli
