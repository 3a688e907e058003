#include "runtime/tuning.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <string>

namespace thom {
namespace {

#ifdef THOM_CHECKED
constexpr double is_checked_build = 1;
#else
constexpr double is_checked_build = 0;
#endif

#define ROW(name, value, least, most, meaning) {name, value, least, most, meaning},
#define EFFORT(name, milliseconds, meaning) ROW(name, milliseconds, 0.01, 1e9, meaning " (ms of effort)")
#define PACE(name, share, delay, attempt)                         \
  ROW(name ".share", share, 0.001, 1000, "the share of " attempt) \
  ROW(name ".delay", delay, 0, 1e9, "the delay of " attempt " (ms of effort)")

constinit TuningRow table[] = {
#include "runtime/tuning.def"
};

TuningRow* find_row(std::string_view name) {
  TuningRow* const row = std::ranges::find(table, name, &TuningRow::name);
  return row == std::end(table) ? nullptr : row;
}

}  // namespace

std::span<const TuningRow> tuning_table() { return table; }

void tune(std::string_view name, double value) {
  TuningRow* const row = find_row(name);
  if (row == nullptr) throw std::invalid_argument("the tuning table has no row `" + std::string(name) + "`");
  if (!(value >= row->least && value <= row->most)) {
    std::ostringstream message;
    message << "`" << name << "` takes a value from " << row->least << " to " << row->most;
    throw std::invalid_argument(message.str());
  }
  row->value = value;
}

bool is_tuned() {
  return std::ranges::any_of(table, [](const TuningRow& row) { return row.value != row.default_value; });
}

const TuningRow& tuning_row(std::string_view name, std::string_view suffix) {
  const std::string whole = std::string(name).append(suffix);
  const TuningRow* const row = find_row(whole);
  if (row == nullptr) throw std::logic_error("the tuning table lacks the row " + whole);
  return *row;
}

}  // namespace thom
