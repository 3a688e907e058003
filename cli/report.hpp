// Answers and errors, printed in the form that was asked for.
#pragma once

#include <functional>
#include <string>

#include "api/cache.hpp"
#include "api/output/json.hpp"
#include "api/question.hpp"
#include "cli/command.hpp"

namespace thom::cli {

int exit_status(const Error& error);

// Prints the error on stderr, and under --to json its object on stdout. Gives its exit status.
int report_error(const Invocation& invocation, const Error& error, double seconds = 0);

// Runs the step and gives its exit status, reporting what it throws. Ctrl-C and output errors pass through.
int reporting_errors(const Invocation& invocation, const std::function<int()>& step);

// Answers the question through the cache and prints the answer, which it gives as a formula. Throws Error.
Formula report_answer(const Invocation& invocation, const Question& question, const Symbols& symbols, Cache& cache);

struct Report {
  std::string text;            // without the last newline
  Json json = Json::object();  // what the command adds to the usual members
};

// For commands that are not Questions: makes the report in a worker, under the limits, and prints it.
// Gives the exit status 0, or throws Error.
int report_from_worker(const Invocation& invocation, const std::function<Report()>& make_report);

}  // namespace thom::cli
