// The database as queries see it: whatever goes wrong with it is a warning, and they are answered without it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/settings.hpp"
#include "api/system/stopwatch.hpp"
#include "db/database.hpp"

namespace thom {

// The file that is named, else $THOM_DB, else thom/queries.db in the user's cache folder. Empty if there is no home.
std::string database_path(const std::string& named);

// No step waits for another writer beyond its limits, and a hit does not wait to be counted.
class Cache {
 public:
  // The file is opened when it is first needed.
  explicit Cache(std::string named, Database::Journal journal = Database::Journal::write_ahead)
      : named_(std::move(named)), journal_(journal) {}
  ~Cache() { close(); }
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  // The one intact row for the key. Counts the hit.
  std::optional<QueryRow> find(const std::string& key, const Limits& limits, const WarningSink& warn);
  // Adds the row unless its key has an intact one. If another writer is in the way, the row is kept for the next
  // chance.
  void store(QueryRow row, const Limits& limits, const WarningSink& warn);
  // Brings the file itself up to date, if that needs no waiting. For moments when there is time to spare.
  void settle();
  // Until it is needed again. An open database must not be carried into a fork that may use it.
  void close();

 private:
  void use(const std::function<void()>& action, const Limits& limits, const WarningSink& warn);
  void quietly(const std::function<void()>& action, double longest_wait);
  void write_pending();
  void checkpoint_if_affordable();
  void disconnect();

  std::string named_;
  Database::Journal journal_;
  std::unique_ptr<Database> database_;
  std::vector<QueryRow> pending_rows_;
  std::vector<long> pending_hits_;
  bool was_busy_ = false;
  bool log_has_answers_ = false;
  double checkpoint_debt_ = 0;  // in seconds
  Stopwatch debt_age_;
  std::string last_warning_;
};

// Opens the database, making the default's folder if need be. Throws DatabaseError.
std::unique_ptr<Database> open_database(const std::string& named, Database::IfMissing if_missing,
                                        Database::Journal journal = Database::Journal::write_ahead,
                                        sqlite::Patience patience = {});

}  // namespace thom
