// How queries are to be answered: the options that the command line, the library and Python share.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/system/worker.hpp"
#include "lang/read.hpp"

namespace thom {

// The first value of each leaves the choice to thom.
enum class Engine;
enum class ProjectionOperator;

using WarningSink = std::function<void(std::string_view)>;

struct Settings {
  Syntax from = Syntax::automatic;
  std::vector<std::string> assumptions;  // in the formula language
  Engine engine{};
  ProjectionOperator projection{};
  std::vector<std::string> order;
  bool generic = false;                      // for qe, reduce and count
  bool witness = false;                      // for solve, prove, and an optimum with parameters
  std::optional<int> digits;                 // after the point of a decimal
  int portion_index = 0, portion_count = 1;  // the part of the race to run, where it is spread over machines
  int jobs = 0;                              // 0 for all cores
  Limits limits;
  bool use_cache = true;
  std::string database;  // empty for the default
  ProgressSink progress;
  WarningSink warn = [](std::string_view) {};
  // If it is set, statistics are gathered. They come with the answer, and go here only for a query that has none.
  std::function<void(std::string_view)> on_statistics;

  int job_count() const;
};

// The words for these choices, in the order of their enumerations.
inline constexpr std::string_view syntax_words = "auto|thom|smtlib|qepcad|mathematica";
inline constexpr std::string_view engine_words = "auto|cad|covering|vs|hormander|block";
inline constexpr std::string_view projection_words = "auto|collins|hong|mccallum|lazard";

// The position of the word among the choices. Throws an Error that names the option if it is none of them.
int choice_of(std::string_view word, std::string_view choices, std::string_view option);

// The parts between separators, without surrounding spaces and without empty ones. A separator in square brackets, as
// in the name x[1,2], does not count.
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

// The variables, free or bound, with these names. Throws Error if a name is unknown or repeated.
std::vector<Variable> variables_named(const std::vector<std::string>& names, const Symbols& symbols);

}  // namespace thom
