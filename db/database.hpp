// The file of answered queries. Everything here throws DatabaseError.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/sqlite.hpp"

namespace thom {

struct QueryRow {
  long id = 0;
  // For thom: the kind of question and its canonical form, and the answer as a Record in the same variables.
  std::string key, result;
  // For people: the command, and the query and its answer as they first appeared.
  std::string command, query, answer;
  std::string engine;
  double seconds = 0;
  std::string version;        // of the thom that computed it
  std::string created, used;  // UTC, as "2031-01-31 23:59:59"; empty for now
  long hits = 0;
  std::string checksum;

  std::string expected_checksum() const;
  bool is_intact() const { return checksum == expected_checksum(); }
};

// The rows that meet every condition which is given.
struct RowFilter {
  long id = 0;
  std::string text;  // within the query or the answer
  std::string version;
  double unused_days = 0;
  long newest = 0;  // only so many
};

struct DatabaseTotals {
  long queries, hits;
  double seconds, seconds_saved;
  long bytes;
};

class Database {
 public:
  static constexpr long format = 1;
  enum class IfMissing { create, fail };

  // With a write-ahead log a change is quick, and the file itself has it after the next checkpoint. With a rollback
  // journal each change waits for the disk, and then the file is whole. Only that is safe on a network file system,
  // where it is always used.
  enum class Journal { write_ahead, rollback };

  // Leaves a file as it is unless it is empty, or a database of thom's in this format. The journal is for a new file.
  Database(const std::string& path, IfMissing if_missing, Journal journal = Journal::write_ahead,
           sqlite::Patience patience = {});

  sqlite::Connection& connection() { return connection_; }

  // More than one intact row means that imported answers conflict.
  std::vector<QueryRow> with_key(std::string_view key) const;
  void for_each(const RowFilter& filter, const std::function<void(const QueryRow&)>& visit) const;  // oldest first
  DatabaseTotals totals() const;
  std::vector<std::string> structural_faults() const;

  long insert(const QueryRow& row);  // gives its id
  void count_hit(long id);
  void remove(long id);
  void compact();
  sqlite::Transaction transaction() { return sqlite::Transaction(connection_); }

  // The row in a line of an export; nothing if the line is no row of this format.
  std::optional<QueryRow> from_json(std::string_view line) const;

 private:
  bool has_schema() const;

  sqlite::Connection connection_;
};

}  // namespace thom
