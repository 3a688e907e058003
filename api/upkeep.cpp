#include "api/upkeep.hpp"

#include <algorithm>

#include "db/record.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/decide.hpp"

namespace thom {
namespace {

// The parts of a key, as Job writes it, and its result, as compute() lays it out.
struct Contents {
  std::string command;
  Record question, result;

  explicit Contents(const QueryRow& row)
      : command(row.key.substr(0, row.key.find_first_of(",:"))),
        question(decode(std::string_view(row.key).substr(row.key.find(':') + 1))),
        result(decode(row.result)) {}

  bool is_optimum() const { return command == "minimize" || command == "maximize"; }
  bool is_witness() const { return command == "solve" || command == "prove" || command == "equiv"; }
};

bool is_coordinate(const Formula& formula) {
  return formula.is_equation() && formula.polynomial().variables().size() == 1;
}

bool is_well_formed(const Contents& contents) {
  const Record& result = contents.result;
  if (contents.question.formulas.size() < 2 || std::ranges::any_of(result.formulas, &Formula::has_quantifier)) {
    return false;
  }
  std::vector<Variable> allowed;
  for (const Formula& formula : contents.question.formulas) {
    std::ranges::copy(free_variables(formula), std::back_inserter(allowed));
  }
  std::ranges::sort(allowed);
  for (const Formula& formula : result.formulas) {
    if (!std::ranges::includes(allowed, free_variables(formula))) return false;
  }
  if (result.numbers.empty()) {
    return contents.is_optimum() ? result.formulas.size() == 4
                                 : contents.command == "qe" && result.formulas.size() == 1;
  }
  const long verdicts = contents.is_optimum() ? 4 : contents.is_witness() ? 2 : 0;
  return result.numbers[0] < verdicts && result.numbers.size() == result.formulas.size() + 1 &&
         std::ranges::all_of(result.formulas, is_coordinate);
}

bool agree(const QueryRow& a, const QueryRow& b, const Limits& limits) {
  if (a.result == b.result) return true;
  const Contents contents(a);
  const Record& first = contents.result;
  const Record second = decode(b.result);
  if (first.numbers.empty() != second.numbers.empty()) return false;
  if (!first.numbers.empty()) {
    // Any witness will do. An optimum's bound comes first in its point.
    if (first.numbers[0] != second.numbers[0]) return false;
    if (contents.is_witness()) return true;
    return !first.formulas.empty() && !second.formulas.empty() && first.formulas[0] == second.formulas[0] &&
           first.numbers[1] == second.numbers[1];
  }
  Formula same;
  for (std::size_t at = 0; at < first.formulas.size(); ++at) {
    same = same && equivalence(first.formulas[at], second.formulas[at]);
  }
  const auto differences = [&](const ProgressSink& /*progress*/) {
    return Strings(decide(contents.question.formulas[1] && !same).model ? 1 : 0);
  };
  try {
    return run_in_worker(differences, limits).empty();
  } catch (const Error& error) {
    if (error.cause() == Error::Cause::interrupted) throw;
    return false;
  }
}

}  // namespace

std::optional<std::string> fault_of(const QueryRow& row) {
  if (!row.is_intact()) return "its checksum is wrong";
  try {
    if (!is_well_formed(Contents(row))) return "its answer does not fit its query";
  } catch (const DamagedRecord& error) {
    return error.what();
  }
  return std::nullopt;
}

Intake take_in(const QueryRow& row, Database& database, const Limits& limits) {
  if (const std::optional<std::string> fault = fault_of(row)) return {Intake::Outcome::rejected, *fault};
  while (true) {
    const std::vector<QueryRow> present = database.with_key(row.key);
    std::string rivals;
    for (const QueryRow& other : present) {
      if (fault_of(other)) continue;
      if (agree(row, other, limits)) return {Intake::Outcome::known};
      rivals += ", but row " + std::to_string(other.id) + " has `" + other.answer + "`";
    }
    // Comparing may take long, so it is done without the lock, and again if a writer came between.
    sqlite::Transaction transaction = database.transaction();
    if (database.with_key(row.key).size() != present.size()) continue;
    const long id = database.insert(row);
    transaction.commit();
    if (rivals.empty()) return {Intake::Outcome::added};
    return {Intake::Outcome::conflict, "it has `" + row.answer + "`, now in row " + std::to_string(id) + rivals};
  }
}

}  // namespace thom
