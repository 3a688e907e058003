// The commands that put a Question: qe, solve, prove, equiv, minimize and maximize.
#include "cli/commands/questions.hpp"

#include <algorithm>

#include "api/output/answer.hpp"
#include "api/system/stopwatch.hpp"
#include "cli/commands/smt.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

using Kind = Question::Kind;

// A query that fails does not stop the others, and leaves a line so that theirs keep their places.
int ask_each(Kind kind, const Source& source, const Invocation& invocation, Cache& cache) {
  const Stopwatch stopwatch;
  Reader reader;
  const std::vector<Query> queries = read_queries(reader, source, invocation.settings);
  if (invocation.has("--stats")) print_aside(timing_line("reading", stopwatch.seconds()));
  int worst = 0;
  for (const Query& query : queries) {
    const int status = reporting_errors(invocation, [&] {
      report_answer(invocation, {kind, query}, reader.symbols(), cache);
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

template <Kind kind>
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
  Reader reader;
  const Query first = read_query(reader, invocation.operands[0].load(), invocation.settings);
  const Query second = read_query(reader, invocation.operands[1].load(), invocation.settings);
  return run_one(invocation, equivalence_question(first, second), reader);
}

template <Kind kind>
int run_optimum(const Invocation& invocation) {
  invocation.require_operands(1, 2);
  const Operand input = invocation.operands.size() == 2 ? invocation.operands[1] : Operand{"true", true};
  Reader reader;
  const Query constraints = read_query(reader, input.load(), invocation.settings);
  const Question question = optimum_question(kind, reader, decode_source("<term>", invocation.operands[0].text),
                                             constraints, split(invocation.value("--parameters").value_or(""), ','));
  return run_one(invocation, question, reader);
}

constexpr Option optimum_options[] = {{"--parameters", "a,b", "free variables that stay in the answer"}};

}  // namespace

int run_files(const Invocation& invocation) {
  const Syntax from = invocation.settings.from;
  return for_each_source(invocation, [&](const Source& source, Cache& cache) {
    const bool is_script = (from == Syntax::automatic || from == Syntax::smtlib) && is_smtlib_script(source);
    return is_script ? run_smtlib_script(source, invocation) : ask_each(Kind::qe, source, invocation, cache);
  });
}

extern const Command qe_command{"qe", "INPUT...", "an equivalent formula without quantifiers", run_each<Kind::qe>};
extern const Command solve_command{"solve", "INPUT...", "a point that satisfies the formula, or \"no solution\"",
                                   run_each<Kind::solve>};
extern const Command prove_command{"prove", "INPUT...", "\"true\" if the formula always holds, or a counterexample",
                                   run_each<Kind::prove>};
extern const Command equiv_command{"equiv", "INPUT INPUT", "\"equivalent\", or a point where the two differ",
                                   run_equiv};
extern const Command minimize_command{"minimize", "TERM [INPUT]", "the exact infimum, and where it is attained",
                                      run_optimum<Kind::minimize>, optimum_options};
extern const Command maximize_command{"maximize", "TERM [INPUT]", "the exact supremum, and where it is attained",
                                      run_optimum<Kind::maximize>, optimum_options};

}  // namespace thom::cli
