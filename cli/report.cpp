#include "cli/report.hpp"

#include <unistd.h>

#include "api/advice.hpp"
#include "api/assumptions.hpp"
#include "api/job.hpp"
#include "cli/terminal.hpp"
#include "runtime/journal.hpp"

namespace thom::cli {

int exit_status(const Error& error) {
  switch (error.cause()) {
    case Error::Cause::bad_input: return 1;
    case Error::Cause::bad_usage: return 2;
    case Error::Cause::timeout:
    case Error::Cause::memout: return 3;
    case Error::Cause::interrupted: return interrupted_status;
    case Error::Cause::fault: break;
  }
  return 4;
}

int report_error(const Invocation& invocation, const Error& error, double seconds) {
  complain(error.what());
  if (invocation.json) print_line(error_json(error, seconds).text());
  return exit_status(error);
}

int reporting_errors(const Invocation& invocation, const std::function<int()>& step) {
  const Stopwatch stopwatch;
  try {
    return step();
  } catch (const OutputError&) {
    throw;
  } catch (...) {
    const Error error = current_error();
    if (error.cause() == Error::Cause::interrupted) throw;
    return report_error(invocation, error, stopwatch.seconds());
  }
}

Formula report_answer(const Invocation& invocation, const Question& question, const Symbols& symbols, Cache& cache) {
  Job job(question, symbols, invocation.settings);
  const Answer answer = job.run(cache);
  const std::string caveat = invocation.notation == Notation::text ? "" : answer.caveat(invocation.notation);
  print_line(invocation.json ? answer.json().text() : answer.written(invocation.notation));
  if (!caveat.empty()) complain(caveat);
  const bool is_bare_false = question.kind == Question::Kind::prove && answer.point && answer.point->empty();
  if (is_bare_false && question.query.formula.kind() == Formula::Kind::forall && !invocation.json &&
      isatty(STDOUT_FILENO) != 0) {
    complain("--witness gives a counterexample");
  }
  if (invocation.has("--stats")) {
    print_aside(answer.statistics + "engine: " + answer.engine + (answer.cached ? " (cached)" : "") +
                "; comparisons: " + std::to_string(question.query.formula.atom_count()) + " in, " +
                std::to_string(answer.formula.atom_count()) + " out\n");
  }
  return answer.formula;
}

Query query_to_draw(const Invocation& invocation, const Query& query) {
  constexpr double seconds_for_assumptions = 0.5;
  const Settings& settings = invocation.settings;
  warn_if_contradictory(query.assumption, seconds_for_assumptions, settings.limits, settings.warn);
  return with_assumption_asserted(query);
}

Strings run_under_limits(const Invocation& invocation, const Watch& watch, const Symbols& symbols,
                         const std::function<Strings()>& task) {
  Oversight oversight{.progress = invocation.settings.progress, .variable_name = journal_names(symbols)};
  if (invocation.has("--stats")) {
    oversight.on_statistics = [&](std::string_view lines) {
      print_aside(std::string(lines) + timed_line("in all", watch.seconds()));
    };
  }
  return oversee_worker([&](const ProgressSink& /*progress*/) { return task(); }, watch.remaining(), oversight).result;
}

int report_from_worker(const Invocation& invocation, const Watch& watch, const Symbols& symbols,
                       const std::function<Report()>& make_report) {
  struct Printout {
    std::string answer, warning;
    auto members() { return std::tie(answer, warning); }
  };
  const auto task = [&] {
    const Report report = make_report();
    if (!invocation.json) return packed(Printout{report.text, report.warning});
    Json json = Json::object();
    json.set("status", "ok").set("answer", report.text).set("cached", false).set("seconds", watch.seconds());
    return packed(Printout{json.merge(report.json).text(), report.warning});
  };
  const auto printout = unpacked<Printout>(run_under_limits(invocation, watch, symbols, task));
  if (!printout.warning.empty()) warn(printout.warning);
  print_line(printout.answer);
  return 0;
}

}  // namespace thom::cli
