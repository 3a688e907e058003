// Hands a question to the engines. This is what runs in a worker.
#pragma once

#include <string>
#include <vector>

#include "api/finding.hpp"

namespace thom {

struct Computed {
  Finding finding;
  std::string engine;
};

// Whether the answer is to be generic, which only some questions allow.
bool asks_generic(const Question& question, const Settings& settings);
// Whether an optimum with parameters is to come with the place where it is taken.
bool asks_place(const Question& question, const Settings& settings);

// `order` holds the variables that the settings name. `on_answer` is told each answer to qe that is right but not
// final, possibly from several threads.
Computed compute(const Question& question, const Settings& settings, const std::vector<Variable>& order,
                 const ProgressSink& progress = {}, const std::function<void(const Computed&)>& on_answer = {});

}  // namespace thom
