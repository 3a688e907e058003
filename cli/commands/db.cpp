// thom db: looking at the query database, and looking after it.
#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <utility>

#include "api/output/row_json.hpp"
#include "api/system/descriptor.hpp"
#include "api/upkeep.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

using IfMissing = Database::IfMissing;

// Database errors are bad input here, and name their file.
int with_database(const std::string& named, IfMissing if_missing, const std::function<int(Database&)>& action) {
  try {
    return action(*open_database(named, if_missing));
  } catch (const DatabaseError& error) {
    throw bad_input(database_path(named) + ": " + error.what());
  }
}

std::span<const Operand> arguments_of(const Invocation& invocation) {
  return std::span(invocation.operands).subspan(1);
}

long row_id(const Operand& operand) {
  const long id = whole_number(operand.text).value_or(0);
  if (id < 1) throw bad_usage("'" + operand.text + "' is not the number of a row");
  return id;
}

// On one line, and cut between characters.
std::string excerpt(const std::string& text) {
  constexpr std::size_t most_bytes = 70;
  std::string line;
  for (const char byte : text) {
    const bool is_space = static_cast<unsigned char>(byte) <= ' ';
    if (line.size() >= most_bytes && (byte & 0xc0) != 0x80) return line + "...";
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : byte;
  }
  return line;
}

int print_rows(const Invocation& invocation, const Database& database, const std::string& text) {
  database.for_each({.text = text, .newest = invocation.integer("--limit", 0, 1, 1L << 60)}, [&](const QueryRow& row) {
    print_line(invocation.json ? exported(row)
                               : std::to_string(row.id) + "  " + row.command + "  " + excerpt(row.query) + "  ==>  " +
                                     excerpt(row.answer));
  });
  return 0;
}

int list(const Invocation& invocation, Database& database) { return print_rows(invocation, database, ""); }

int search(const Invocation& invocation, Database& database) {
  return print_rows(invocation, database, arguments_of(invocation)[0].text);
}

int show(const Invocation& invocation, Database& database) {
  const long id = row_id(arguments_of(invocation)[0]);
  std::string text;
  database.for_each({.id = id}, [&](const QueryRow& row) {
    text = invocation.json ? exported(row)
                           : "command: " + row.command + "\nquery:   " + row.query + "\nanswer:  " + row.answer +
                                 "\nengine:  " + row.engine + "\nseconds: " + fixed_point(row.seconds, 3) +
                                 "\nversion: " + row.version + "\ncreated: " + row.created + "\nused:    " + row.used +
                                 "\nhits:    " + std::to_string(row.hits);
  });
  if (text.empty()) throw bad_input("there is no row " + std::to_string(id));
  print_line(text);
  return 0;
}

int stats(const Invocation& invocation, Database& database) {
  const DatabaseTotals totals = database.totals();
  const std::string path = database_path(invocation.settings.database);
  Json json = Json::object();
  json.set("file", path).set("bytes", totals.bytes).set("queries", totals.queries).set("hits", totals.hits);
  json.set("seconds", totals.seconds).set("seconds_saved", totals.seconds_saved);
  print_line(invocation.json ? json.text()
                             : "file:    " + path + " (" + std::to_string(totals.bytes) + " bytes)\nqueries: " +
                                   std::to_string(totals.queries) + "\nhits:    " + std::to_string(totals.hits) +
                                   "\nseconds: " + fixed_point(totals.seconds, 3) + " spent, " +
                                   fixed_point(totals.seconds_saved, 3) + " saved");
  return 0;
}

int export_rows(const Invocation& /*invocation*/, Database& database) {
  database.for_each({}, [&](const QueryRow& row) { print_line(exported(row)); });
  return 0;
}

// Takes rows in, names those that it cannot accept, and counts.
class Reception {
 public:
  Reception(const Invocation& invocation, Database& database)
      : invocation_(invocation), database_(database), limits_(invocation.settings.limits) {
    constexpr double seconds_to_compare = 10;
    if (limits_.seconds == 0) limits_.seconds = seconds_to_compare;
  }

  void take(const std::optional<QueryRow>& row, const std::string& origin) {
    constexpr std::size_t rows_at_once = 500;
    if (!row) return count({Intake::Outcome::rejected, "it is not a row that this release exports"}, origin);
    rows_.push_back(*row);
    origins_.push_back(origin);
    if (rows_.size() == rows_at_once) flush();
  }

  // Before the next file, which may turn out to be bad.
  void flush() {
    if (rows_.empty()) return;
    try {
      const std::vector<Intake> intakes = take_in(std::exchange(rows_, {}), database_, limits_);
      for (std::size_t at = 0; at < intakes.size(); ++at) count(intakes[at], origins_[at]);
    } catch (const DatabaseError& error) {
      throw bad_input(database_path(invocation_.settings.database) + ": " + error.what());
    }
    origins_.clear();
  }

  int finish() const {
    Json json = Json::object();
    std::string text;
    for (std::size_t outcome = 0; outcome < counts_.size(); ++outcome) {
      json.set(outcome_names[outcome], counts_[outcome]);
      text += (text.empty() ? "" : ", ") + std::to_string(counts_[outcome]) + " " + outcome_names[outcome];
    }
    print_line(invocation_.json ? json.text() : text);
    const auto total = [&](Intake::Outcome outcome) { return counts_[static_cast<std::size_t>(outcome)]; };
    return total(Intake::Outcome::rejected) + total(Intake::Outcome::conflict) > 0 ? 1 : 0;
  }

 private:
  static constexpr std::array outcome_names{"added", "known", "rejected", "conflicting"};

  void count(const Intake& intake, const std::string& origin) {
    const auto outcome = static_cast<std::size_t>(intake.outcome);
    ++counts_[outcome];
    if (!intake.reason.empty()) complain(origin + ": " + outcome_names[outcome] + ": " + intake.reason);
  }

  const Invocation& invocation_;
  Database& database_;
  Limits limits_;
  std::vector<QueryRow> rows_;  // that wait to be taken in
  std::vector<std::string> origins_;
  std::array<long, outcome_names.size()> counts_{};
};

// An export may be far larger than any other input, so it is read a line at a time. But one that a shell has turned
// into UTF-16, as PowerShell does, is decoded as a whole.
void for_each_line(const std::string& path, const std::function<void(const std::string&)>& visit) {
  const auto visit_rest = [&](std::istream& stream) {
    for (std::string line; std::getline(stream, line);) visit(line);
  };
  std::ifstream file(path == "-" ? "/dev/stdin" : path);
  std::string first;
  std::getline(file, first);
  if (is_wide_text(first)) {
    if (!file.eof()) first += '\n';
    std::istringstream text(decode_source(path, first.append(std::istreambuf_iterator(file), {})).text);
    return visit_rest(text);
  }
  if (first.starts_with("SQLite format 3")) throw bad_input(path + ": this is a database, which `thom db merge` takes");
  if (first.starts_with("\x1f\x8b"))
    throw bad_input(path + ": this is compressed; pipe it from zcat to `thom db import -`");
  if (first.starts_with("\xef\xbb\xbf")) first.erase(0, 3);
  if (file) visit(first);
  visit_rest(file);
  if (!file.eof()) throw bad_input(path + ": " + system_error_text());
}

int import_rows(const Invocation& invocation, Database& database) {
  Reception reception(invocation, database);
  for (const Operand& operand : arguments_of(invocation)) {
    long number = 0;
    for_each_line(operand.text, [&](const std::string& line) {
      ++number;
      if (line.find_first_not_of(" \t\r") == std::string::npos) return;
      reception.take(database.from_json(line), operand.text + ":" + std::to_string(number));
    });
    reception.flush();
  }
  return reception.finish();
}

int merge(const Invocation& invocation, Database& database) {
  Reception reception(invocation, database);
  for (const Operand& operand : arguments_of(invocation)) {
    try {
      with_database(operand.text, IfMissing::fail, [&](const Database& source) {
        source.for_each(
            {}, [&](const QueryRow& row) { reception.take(row, operand.text + ": row " + std::to_string(row.id)); });
        return 0;
      });
    } catch (const Error& error) {
      if (error.cause() == Error::Cause::bad_input) reception.flush();  // what could be read of a damaged file
      throw;
    }
    reception.flush();
  }
  return reception.finish();
}

int prune(const Invocation& invocation, Database& database) {
  RowFilter filter{.version = invocation.value("--release").value_or(""),
                   .unused_days = invocation.positive("--unused", 0)};
  const bool only_damaged = invocation.has("--damaged");
  std::vector<long> named;
  for (const Operand& operand : arguments_of(invocation)) named.push_back(row_id(operand));
  if (named.empty() && filter.version.empty() && filter.unused_days == 0 && !only_damaged && !invocation.has("--all")) {
    throw bad_usage("say what to prune: ID..., --unused DAYS, --release VERSION, --damaged or --all");
  }
  sqlite::Transaction transaction = database.transaction();
  std::vector<long> doomed;
  database.for_each(filter, [&](const QueryRow& row) {
    const bool is_named = named.empty() || std::ranges::count(named, row.id) > 0;
    if (is_named && (!only_damaged || fault_of(row))) doomed.push_back(row.id);
  });
  for (const long id : doomed) database.remove(id);
  transaction.commit();
  if (!doomed.empty()) database.compact();
  print_line(invocation.json ? Json::object().set("removed", doomed.size()).text()
                             : std::to_string(doomed.size()) + " removed");
  return 0;
}

int check(const Invocation& invocation, Database& database) {
  std::vector<std::string> faults = database.structural_faults();
  database.for_each({}, [&](const QueryRow& row) {
    const std::string name = "row " + std::to_string(row.id);
    if (const std::optional<std::string> fault = fault_of(row)) return faults.push_back(name + ": " + *fault);
    for (const QueryRow& other : database.with_key(row.key)) {
      if (other.id > row.id && other.is_intact()) {
        faults.push_back(name + " conflicts with row " + std::to_string(other.id));
      }
    }
  });
  if (invocation.json) {
    print_line(Json::object().set("faults", faults).text());
  } else {
    for (const std::string& fault : faults) print_line(fault);
    if (faults.empty()) print_line("ok");
  }
  return faults.empty() ? 0 : 1;
}

struct Action {
  std::string_view operands;
  std::size_t least, most;
  int (*run)(const Invocation&, Database&);
};

constexpr std::string_view action_words = "list|show|search|stats|export|import|merge|prune|check";
constexpr Action actions[] = {
    {"", 0, 0, list},
    {" ID", 1, 1, show},
    {" TEXT", 1, 1, search},
    {"", 0, 0, stats},
    {"", 0, 0, export_rows},
    {" FILE.jsonl...", 1, any_number, import_rows},
    {" FILE.db...", 1, any_number, merge},
    {" [ID]...", 0, any_number, prune},
    {"", 0, 0, check},
};

int run_db(const Invocation& invocation) {
  invocation.require_operands(1, any_number);
  const std::string& name = invocation.operands[0].text;
  const Action& action = actions[choice_of(name, action_words, "thom db")];
  const std::size_t count = arguments_of(invocation).size();
  if (count < action.least || count > action.most) {
    throw bad_usage("usage: thom db " + name + std::string(action.operands));
  }
  // A file that was named only to be looked at must exist.
  const std::string& named = invocation.settings.database;
  const bool may_create = named.empty() || action.run == import_rows || action.run == merge;
  return with_database(named, may_create ? IfMissing::create : IfMissing::fail,
                       [&](Database& database) { return action.run(invocation, database); });
}

constexpr Option db_options[] = {
    {"--limit", "N", "list, search: only the newest N rows"},
    {"--unused", "DAYS", "prune: rows that have not been used for so long"},
    {"--release", "VERSION", "prune: rows that this version computed"},
    {"--damaged", "", "prune: rows that fail the check"},
    {"--all", "", "prune: every row"},
};

}  // namespace

extern const Command db_command{"db",   action_words, "look at the query database, and look after it",
                                run_db, db_options,   "--from --assume --engine --projection --order --no-cache --to"};

}  // namespace thom::cli
