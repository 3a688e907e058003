// The database as queries see it: whatever goes wrong with it is a warning, and they are answered without it.
#pragma once

#include <optional>
#include <string>

#include "api/settings.hpp"
#include "db/database.hpp"

namespace thom {

// The file that is named, else $THOM_DB, else thom/queries.db in the user's cache folder. Empty if there is no home.
std::string database_path(const std::string& named);

class Cache {
 public:
  // The file is opened when it is first needed.
  explicit Cache(std::string named) : named_(std::move(named)) {}

  // The one intact row for the key. Counts the hit.
  std::optional<QueryRow> find(const std::string& key, const WarningSink& warn);
  // Adds the row unless its key has an intact one.
  void store(const QueryRow& row, const WarningSink& warn);
  // Until it is needed again. An open database must not be carried into a fork that may use it.
  void close() { database_.reset(); }

 private:
  void use(const std::function<void(Database&)>& action, const WarningSink& warn);

  std::string named_;
  std::optional<Database> database_;
  std::string last_warning_;
};

// Opens the database, making the default's folder if need be. Throws DatabaseError.
Database open_database(const std::string& named, Database::IfMissing if_missing);

}  // namespace thom
