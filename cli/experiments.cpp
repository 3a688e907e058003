#include "cli/experiments.hpp"

#include <algorithm>
#include <stdexcept>

#include "api/output/json.hpp"
#include "cli/terminal.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"

namespace thom::cli {
namespace {

void apply_tuning(const std::string& assignment) {
  const std::size_t sign = assignment.find('=');
  const std::optional<double> value =
      sign == std::string::npos ? std::nullopt : real_number(assignment.substr(sign + 1));
  if (!value) throw bad_usage("--tune takes list or NAME=NUMBER, not '" + assignment + "'");
  try {
    tune(assignment.substr(0, sign), *value);
  } catch (const std::invalid_argument& error) {
    throw bad_usage(error.what());
  }
}

void apply_tracing(const std::string& word) {
  const int area_count = static_cast<int>(split(trace_area_words, '|').size());
  const int chosen = choice_of(word, std::string(trace_area_words) + "|all", "--trace");
  for (int area = 0; area < area_count; ++area) {
    if (chosen == area || chosen == area_count) enable_trace(static_cast<TraceArea>(area));
  }
  set_trace_sink([](std::string_view line) { print_aside(std::string(line) + "\n"); });
}

}  // namespace

bool set_up_experiments(const Invocation& invocation) {
  bool is_experiment = false;
  for (const auto& [option, value] : invocation.given) {
    if ((option != "--tune" || value == "list") && option != "--trace") continue;
    is_experiment = true;
    const std::vector<std::string> items = value.empty() ? std::vector{value} : split(value, ',');
    std::ranges::for_each(items, option == "--tune" ? apply_tuning : apply_tracing);
  }
  return is_experiment;
}

bool asks_for_tuning_table(const Invocation& invocation) {
  return std::ranges::any_of(invocation.given,
                             [](const auto& given) { return given.first == "--tune" && given.second == "list"; });
}

std::string tuning_table_text(bool as_json) {
  constexpr std::size_t width = 44;
  std::string lines;
  for (const TuningRow& row : tuning_table()) {
    if (as_json) {
      Json json = Json::object().set("name", row.name).set("value", Json::in_full(row.value));
      json.set("default", Json::in_full(row.default_value)).set("least", Json::in_full(row.least));
      lines += json.set("most", Json::in_full(row.most)).set("meaning", row.meaning).text() + "\n";
      continue;
    }
    std::string setting = std::string(row.name) + "=" + Json::in_full(row.value).text();
    setting.resize(std::max(setting.size() + 2, width), ' ');
    lines.append(setting).append(row.meaning).append("\n");
  }
  return lines;
}

}  // namespace thom::cli
