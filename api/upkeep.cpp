#include "api/upkeep.hpp"

#include <algorithm>
#include <set>

#include "api/finding.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/decide.hpp"

namespace thom {
namespace {

// A key, as Job writes it, and its result. Throws DamagedRecord unless they fit each other.
struct Contents {
  Formula assumption;
  Finding finding;

  explicit Contents(const QueryRow& row) {
    const std::string_view key = row.key;
    const std::vector<std::string> words = split(key.substr(0, key.find(':')), ',');
    const std::vector<std::string> commands = split(question_words, '|');
    const auto command = words.empty() ? commands.end() : std::ranges::find(commands, words[0]);
    const Record question = decode(key.substr(key.find(':') + 1));
    const Record result = decode(row.result);
    if (command == commands.end() || question.formulas.size() < 2 ||
        !std::ranges::includes(variables_in(question), variables_in(result))) {
      throw DamagedRecord("its answer does not fit its query");
    }
    assumption = question.formulas[1];
    finding = from_record(result, static_cast<Question::Kind>(command - commands.begin()), words.back() == "generic");
  }

  static std::set<Variable> variables_in(const Record& record) {
    std::set<Variable> variables;
    for (const Formula& formula : record.formulas) {
      for (const Variable x : free_variables(formula)) variables.insert(x);
    }
    return variables;
  }
};

// These give the condition under which two answers to one question say the same.

Formula agreement(const Finding::Equivalent& a, const Finding::Equivalent& b) {
  return equivalence(a.formula, b.formula);
}

Formula agreement(const Finding::Solved& a, const Finding::Solved& b) { return equivalence(a.formula, b.formula); }

// Any point will do.
Formula agreement(const Finding::Witness& a, const Finding::Witness& b) {
  return Formula::constant(a.point.has_value() == b.point.has_value());
}

Formula agreement(const Finding::Bound& a, const Finding::Bound& b) {
  return Formula::constant(a.kind == b.kind && a.value == b.value);
}

Formula agreement(const Finding::ParametricBound& a, const Finding::ParametricBound& b) {
  return Formula::all_of({equivalence(a.value, b.value), equivalence(a.attained, b.attained),
                          equivalence(a.unbounded, b.unbounded), equivalence(a.infeasible, b.infeasible)});
}

Formula agreement(const Finding::Counts& a, const Finding::Counts& b) {
  const auto where = [](const Finding::Counts& counts, const std::optional<long>& solutions) {
    const auto found = std::ranges::find(counts.cases, solutions, &Finding::Counts::Case::solutions);
    return found == counts.cases.end() ? Formula::constant(false) : found->condition;
  };
  Formula same;
  for (const Finding::Counts* counts : {&a, &b}) {
    for (const auto& one : counts->cases) same = same && equivalence(where(a, one.solutions), where(b, one.solutions));
  }
  return same;
}

bool agree(const QueryRow& a, const QueryRow& b, const Limits& limits) {
  if (a.result == b.result) return true;
  const Contents first(a), second(b);
  const auto with_second = [&]<class Content>(const Content& own) {
    const auto* other = std::get_if<Content>(&second.finding.content);
    return other != nullptr ? agreement(own, *other) : Formula::constant(false);
  };
  Formula same = std::visit(with_second, first.finding.content);
  if (same.is_true()) return true;
  // A generic answer says nothing at its exceptions.
  if (first.finding.exception) same = same || *first.finding.exception || second.finding.exception.value();
  const auto differences = [&](const ProgressSink& /*progress*/) {
    return Strings(decide(first.assumption && !same).model ? 1 : 0);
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
    const Contents contents(row);
  } catch (const DamagedRecord& error) {
    return error.what();
  }
  return std::nullopt;
}

namespace {

Intake take_in_beside_others(const QueryRow& row, Database& database, const Limits& limits) {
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

}  // namespace

std::vector<Intake> take_in(std::span<const QueryRow> rows, Database& database, const Limits& limits) {
  std::vector<Intake> intakes;
  for (const QueryRow& row : rows) {
    const std::optional<std::string> fault = fault_of(row);
    intakes.push_back({fault ? Intake::Outcome::rejected : Intake::Outcome::known, fault.value_or("")});
  }
  // A transaction may wait for the disk, so all new queries share one.
  sqlite::Transaction transaction = database.transaction();
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (intakes[at].outcome == Intake::Outcome::rejected || !database.with_key(rows[at].key).empty()) continue;
    database.insert(rows[at]);
    intakes[at].outcome = Intake::Outcome::added;
  }
  transaction.commit();
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (intakes[at].outcome == Intake::Outcome::known) intakes[at] = take_in_beside_others(rows[at], database, limits);
  }
  return intakes;
}

}  // namespace thom
