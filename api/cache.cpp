#include "api/cache.hpp"

#include <algorithm>

#include "api/system/machine.hpp"

namespace thom {
namespace {

std::string default_path() { return user_file("XDG_CACHE_HOME", ".cache", "queries.db"); }

}  // namespace

std::string database_path(const std::string& named) {
  if (!named.empty()) return named;
  const std::string chosen = environment("THOM_DB");
  return chosen.empty() ? default_path() : chosen;
}

Database open_database(const std::string& named, Database::IfMissing if_missing) {
  const std::string path = database_path(named);
  if (path.empty()) throw DatabaseError("none of THOM_DB, XDG_CACHE_HOME and HOME is set");
  if (if_missing == Database::IfMissing::create && path == default_path()) make_folders_for(path);
  return {path, if_missing};
}

void Cache::use(const std::function<void(Database&)>& action, const WarningSink& warn) {
  try {
    if (!database_) database_.emplace(open_database(named_, Database::IfMissing::create));
    action(*database_);
  } catch (const DatabaseError& error) {
    close();
    const std::string warning = "going on without the cache " + database_path(named_) + ": " + error.what();
    if (std::exchange(last_warning_, warning) != warning) warn(warning);
  }
}

std::optional<QueryRow> Cache::find(const std::string& key, const WarningSink& warn) {
  std::optional<QueryRow> found;
  const auto look_up = [&](Database& database) {
    std::vector<QueryRow> rows = database.with_key(key);
    if (std::erase_if(rows, [](const QueryRow& row) { return !row.is_intact(); }) > 0) {
      warn("the cache has a damaged answer to this query; see `thom db check`");
    }
    if (rows.size() > 1) warn("the cache has conflicting answers to this query; see `thom db check`");
    if (rows.size() != 1) return;
    found = std::move(rows[0]);
    database.count_hit(found->id);
  };
  use(look_up, warn);
  return found;
}

void Cache::store(const QueryRow& row, const WarningSink& warn) {
  const auto add = [&](Database& database) {
    sqlite::Transaction transaction = database.transaction();
    if (std::ranges::none_of(database.with_key(row.key), &QueryRow::is_intact)) database.insert(row);
    transaction.commit();
  };
  use(add, warn);
}

}  // namespace thom
