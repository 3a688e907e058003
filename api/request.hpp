// A question as the library and Python put it: all text.
#pragma once

#include <functional>
#include <optional>

#include "api/job.hpp"
#include "api/thom.hpp"

namespace thom {

struct Request {
  Question::Kind kind;
  std::string_view input;
  std::string_view other;              // the second formula, or the objective
  std::vector<std::string> variables;  // the parameters of an optimum, or the unknowns
  Options options;
  int portion_index = 0, portion_count = 1;  // as in Settings
};

// Reads the request and leaves its job to `treat`, in turn with other threads and on a large stack. Throws Error.
std::optional<Result> serve(const Request& request, const std::function<std::optional<Answer>(Job&)>& treat);

}  // namespace thom
