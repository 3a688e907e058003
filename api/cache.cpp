#include "api/cache.hpp"

#include <algorithm>
#include <utility>

#include "api/system/machine.hpp"

namespace thom {
namespace {

std::string default_path() { return user_file("XDG_CACHE_HOME", ".cache", "queries.db"); }

// The waits for another writer, in seconds. The short one is enough for thom's own transactions.
constexpr double long_wait = 5;
constexpr double short_wait = 0.2;

// A checkpoint waits for the disk, which takes longer than a small query. So in a stream of such queries, checkpoints
// get this part of the time, after an advance of so many seconds.
constexpr double checkpoint_share = 0.1;
constexpr double checkpoint_advance = 0.25;

}  // namespace

std::string database_path(const std::string& named) {
  if (!named.empty()) return named;
  const std::string chosen = environment("THOM_DB");
  return chosen.empty() ? default_path() : chosen;
}

std::unique_ptr<Database> open_database(const std::string& named, Database::IfMissing if_missing,
                                        Database::Journal journal, sqlite::Patience patience) {
  const std::string path = database_path(named);
  if (path.empty()) throw DatabaseError("none of THOM_DB, XDG_CACHE_HOME and HOME is set");
  if (if_missing == Database::IfMissing::create && path == default_path()) make_folders_for(path);
  return std::make_unique<Database>(path, if_missing, journal, std::move(patience));
}

void Cache::use(const std::function<void()>& action, const Limits& limits, const WarningSink& warn) {
  // A writer that has outlasted one wait is not given a second.
  double longest = limits.seconds > 0 ? std::clamp(limits.seconds, short_wait, long_wait) : long_wait;
  if (was_busy_) longest = short_wait;
  const auto patience = [=](double waited) { return waited < longest && !limits.is_cancelled(); };
  try {
    if (database_ && !database_->connection().follows_file()) disconnect();
    if (!database_) database_ = open_database(named_, Database::IfMissing::create, journal_, patience);
    database_->connection().set_patience(patience);
    action();
  } catch (const DatabaseError& error) {
    was_busy_ = error.is_busy();
    if (!was_busy_) {
      pending_rows_.clear();
      disconnect();
    }
    if (limits.is_cancelled()) return;
    const std::string warning = "going on without the cache " + database_path(named_) + ": " + error.what();
    if (std::exchange(last_warning_, warning) != warning) warn(warning);
  }
}

// For work that can be left undone.
void Cache::quietly(const std::function<void()>& action, double longest_wait) {
  if (!database_) return;
  database_->connection().set_patience([=](double waited) { return waited < longest_wait; });
  try {
    action();
  } catch (const DatabaseError& error) {
    if (!error.is_busy()) pending_hits_.clear();
  }
}

std::optional<QueryRow> Cache::find(const std::string& key, const Limits& limits, const WarningSink& warn) {
  std::vector<QueryRow> rows;
  use([&] { rows = database_->with_key(key); }, limits, warn);
  if (std::erase_if(rows, [](const QueryRow& row) { return !row.is_intact(); }) > 0) {
    warn("the cache has a damaged answer to this query; see `thom db check`");
  }
  if (rows.size() > 1) warn("the cache has conflicting answers to this query; see `thom db check`");
  if (rows.size() != 1) return std::nullopt;
  pending_hits_.push_back(rows[0].id);
  // Without a log a write waits for the disk, so there the count goes along with the next one.
  if (database_->connection().has_log()) quietly([&] { write_pending(); }, 0);
  return std::move(rows[0]);
}

void Cache::store(QueryRow row, const Limits& limits, const WarningSink& warn) {
  pending_rows_.push_back(std::move(row));
  const auto write = [&] {
    write_pending();
    checkpoint_if_affordable();
  };
  use(write, limits, warn);
}

void Cache::write_pending() {
  if (pending_rows_.empty() && pending_hits_.empty()) return;
  sqlite::Transaction transaction = database_->transaction();
  for (const QueryRow& row : pending_rows_) {
    if (std::ranges::none_of(database_->with_key(row.key), &QueryRow::is_intact)) database_->insert(row);
  }
  for (const long id : pending_hits_) database_->count_hit(id);
  transaction.commit();
  log_has_answers_ = log_has_answers_ || (!pending_rows_.empty() && database_->connection().has_log());
  pending_rows_.clear();
  pending_hits_.clear();
  was_busy_ = false;
}

// After a checkpoint, a copy of the file alone has every answer.
void Cache::checkpoint_if_affordable() {
  checkpoint_debt_ = std::max(0.0, checkpoint_debt_ - checkpoint_share * std::exchange(debt_age_, {}).seconds());
  if (!log_has_answers_ || checkpoint_debt_ > checkpoint_advance) return;
  database_->connection().checkpoint();
  checkpoint_debt_ += debt_age_.seconds();
  log_has_answers_ = false;
}

void Cache::settle() {
  const auto catch_up = [&] {
    write_pending();
    if (std::exchange(log_has_answers_, false)) database_->connection().checkpoint();
  };
  quietly(catch_up, 0);
}

void Cache::close() {
  if (!pending_rows_.empty()) quietly([&] { write_pending(); }, short_wait);
  settle();
  pending_rows_.clear();
  disconnect();
}

void Cache::disconnect() {
  pending_hits_.clear();  // they name rows of this file
  log_has_answers_ = false;
  database_.reset();
}

}  // namespace thom
