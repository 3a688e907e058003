#include "cli/report.hpp"

#include "api/job.hpp"
#include "cli/terminal.hpp"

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
  const Answer answer = Job(question, symbols, invocation.settings).run(cache);
  print_line(invocation.json ? answer.json().text() : answer.written(invocation.notation));
  if (invocation.has("--stats")) {
    print_aside(answer.statistics + "engine: " + answer.engine + (answer.cached ? " (cached)" : "") +
                "; comparisons: " + std::to_string(question.query.formula.atom_count()) + " in, " +
                std::to_string(answer.formula.atom_count()) + " out\n");
  }
  return answer.formula;
}

int report_from_worker(const Invocation& invocation, const std::function<Report()>& make_report) {
  const Stopwatch stopwatch;
  const auto task = [&](const ProgressSink& /*progress*/) {
    const Report report = make_report();
    if (!invocation.json) return Strings{report.text};
    Json json = Json::object();
    json.set("status", "ok").set("answer", report.text).set("cached", false).set("seconds", stopwatch.seconds());
    return Strings{json.merge(report.json).text()};
  };
  print_line(run_in_worker(task, invocation.settings.limits, invocation.settings.progress)[0]);
  if (invocation.has("--stats")) print_aside(timing_line("in all", stopwatch.seconds()));
  return 0;
}

}  // namespace thom::cli
