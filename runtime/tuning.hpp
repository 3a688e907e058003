// The numbers that steer the strategy. None can make an answer wrong. Each is a row of the table in tuning.def, and is
// looked up by name, so that a new row recompiles nothing else; a test compares the names in use with the table.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "runtime/effort.hpp"

namespace thom {

struct TuningRow {
  std::string_view name;
  double default_value;
  double least;
  double most;
  std::string_view meaning;
  double value = default_value;
};

std::span<const TuningRow> tuning_table();

// Call it while no query runs. Throws std::invalid_argument, with a message for a user, on an unknown name or a value
// out of range.
void tune(std::string_view name, double value);

// Whether any row differs from its default.
bool is_tuned();

// A string as a template argument.
template <std::size_t size>
struct RowName {
  constexpr RowName(const char (&literal)[size]) {
    for (std::size_t i = 0; i < size; ++i) text[i] = literal[i];
  }
  char text[size]{};
};

const TuningRow& tuning_row(std::string_view name, std::string_view suffix = "");

template <RowName name>
double tuned() {
  static const TuningRow& row = tuning_row(name.text);
  return row.value;
}

template <RowName name>
long tuned_count() {
  return static_cast<long>(tuned<name>());
}

// For a row in milliseconds of effort.
template <RowName name>
Work tuned_work() {
  return static_cast<Work>(tuned<name>() * millisecond);
}

// For the pair of rows NAME.share and NAME.delay.
template <RowName name>
Pace tuned_pace() {
  static const TuningRow& share = tuning_row(name.text, ".share");
  static const TuningRow& delay = tuning_row(name.text, ".delay");
  return {share.value, static_cast<Work>(delay.value * millisecond)};
}

}  // namespace thom
