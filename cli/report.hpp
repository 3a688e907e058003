// Answers and errors, printed in the form that was asked for.
#pragma once

#include <functional>
#include <string>

#include "api/cache.hpp"
#include "api/output/report.hpp"
#include "api/question.hpp"
#include "api/system/watch.hpp"
#include "cli/command.hpp"

namespace thom::cli {

int exit_status(const Error& error);

// Prints the error on stderr, and under --to json its object on stdout. Gives its exit status.
int report_error(const Invocation& invocation, const Error& error, double seconds = 0);

// Runs the step and gives its exit status, reporting what it throws. Ctrl-C and output errors pass through.
int reporting_errors(const Invocation& invocation, const std::function<int()>& step);

// Answers the question through the cache and prints the answer, which it gives as a formula. Throws Error.
Formula report_answer(const Invocation& invocation, const Question& question, const Symbols& symbols, Cache& cache);

// The rest is for commands that are not Questions. The watch has run since their input was loaded.

// The query, false wherever its assumptions fail.
Query query_to_draw(const Invocation& invocation, const Query& query);

// Runs the task in a worker, in the time that is left, and prints what --stats asks for. Throws Error.
Strings run_under_limits(const Invocation& invocation, const Watch& watch, const Symbols& symbols,
                         const std::function<Strings()>& task);

// Makes the report in that way, and prints it. Gives the exit status 0.
int report_from_worker(const Invocation& invocation, const Watch& watch, const Symbols& symbols,
                       const std::function<Report()>& make_report);

}  // namespace thom::cli
