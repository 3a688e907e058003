#include "db/sqlite.hpp"

#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace thom::sqlite {
namespace {

constexpr double default_patience_seconds = 5;

std::string uri_of(const std::string& path) {
  std::string uri = path.starts_with('/') ? "file://" : "file:";
  for (const char c : path) uri += c == '%' ? "%25" : c == '?' ? "%3f" : c == '#' ? "%23" : std::string(1, c);
  return uri;
}

void check(int code, sqlite3* connection) {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  throw DatabaseError(sqlite3_errmsg(connection), code == SQLITE_BUSY);
}

int bind(sqlite3_stmt* statement, int position, const Parameter& parameter) {
  if (const auto* integer = std::get_if<std::int64_t>(&parameter)) {
    return sqlite3_bind_int64(statement, position, *integer);
  }
  if (const auto* real = std::get_if<double>(&parameter)) return sqlite3_bind_double(statement, position, *real);
  const auto text = std::get<std::string_view>(parameter);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): in SQLITE_TRANSIENT
  return sqlite3_bind_text64(statement, position, text.empty() ? "" : text.data(), text.size(), SQLITE_TRANSIENT,
                             SQLITE_UTF8);
}

}  // namespace

Statement::~Statement() {
  if (!statement_) return;
  sqlite3_reset(statement_.get());
  sqlite3_clear_bindings(statement_.get());
  shelf_ = std::move(statement_);
}

bool Statement::next() {
  const int code = sqlite3_step(statement_.get());
  check(code, sqlite3_db_handle(statement_.get()));
  return code == SQLITE_ROW;
}

std::int64_t Statement::integer(int column) const { return sqlite3_column_int64(statement_.get(), column); }

double Statement::real(int column) const { return sqlite3_column_double(statement_.get(), column); }

std::string Statement::text(int column) const {
  const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(statement_.get(), column));
  return bytes == nullptr ? "" : std::string(bytes, sqlite3_column_bytes(statement_.get(), column));
}

Connection::Connection(const std::string& path, bool may_create, Patience patience)
    : patience_(std::move(patience)), connection_(nullptr, sqlite3_close_v2) {
  open(path, SQLITE_OPEN_READWRITE | (may_create ? SQLITE_OPEN_CREATE : 0));
  const int code = sqlite3_exec(connection_.get(), "PRAGMA schema_version", nullptr, nullptr, nullptr);
  if (code == SQLITE_READONLY || code == SQLITE_CANTOPEN) {
    open_snapshot(sqlite3_db_filename(connection_.get(), "main"));
    return;
  }
  check(code, connection_.get());
  find_log();
}

Connection::~Connection() { presence_.withdraw(); }

void Connection::open(const std::string& name, int flags) {
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(name.c_str(), &opened, flags, nullptr);
  connection_.reset(opened);
  check(code, opened);
  sqlite3_busy_handler(opened, on_busy, this);
}

// Even a reader of a log needs its index, a file beside it. Without a log, the file is read as it is. If a writer that
// was killed has left one, its index is built in memory, which SQLite does only for a connection that is alone.
void Connection::open_snapshot(const std::string& path) {
  const bool log_is_left = access((path + "-wal").c_str(), F_OK) == 0;
  if (access((path + "-journal").c_str(), F_OK) == 0) throw DatabaseError(sqlite3_errmsg(connection_.get()));
  open(uri_of(path) + (log_is_left ? "?vfs=unix-none" : "?immutable=1"), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
  sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  run_script("PRAGMA locking_mode = EXCLUSIVE");
  is_snapshot_ = true;
}

void Connection::find_log() {
  has_log_ = first_row("PRAGMA journal_mode").text(0) == "wal";
  if (has_log_) presence_.announce(sqlite3_db_filename(connection_.get(), "main"));
}

void Connection::use_log(bool wanted) {
  if (wanted == has_log_ || is_snapshot_) return;
  presence_.withdraw();
  // SQLite itself does not wait for others who are changing the mode at the same moment.
  const char* change = wanted ? "PRAGMA journal_mode = WAL; PRAGMA schema_version" : "PRAGMA journal_mode = DELETE";
  int code = SQLITE_BUSY;
  for (int tries = 0; code == SQLITE_BUSY && (tries == 0 || on_busy(this, tries - 1) != 0); ++tries) {
    code = sqlite3_exec(connection_.get(), change, nullptr, nullptr, nullptr);
  }
  check(code, connection_.get());
  find_log();
}

void Connection::checkpoint() {
  const int code = sqlite3_wal_checkpoint_v2(connection_.get(), "main", SQLITE_CHECKPOINT_PASSIVE, nullptr, nullptr);
  if (code != SQLITE_BUSY) check(code, connection_.get());
}

bool Connection::follows_file() const {
  int has_moved = 0;
  sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &has_moved);
  return !is_snapshot_ && has_moved == 0;
}

int Connection::on_busy(void* self, int tries) {
  Connection& own = *static_cast<Connection*>(self);
  const auto now = std::chrono::steady_clock::now();
  if (tries == 0) own.waits_since_ = now;
  const double waited = std::chrono::duration<double>(now - own.waits_since_).count();
  if (own.patience_ ? !own.patience_(waited) : waited >= default_patience_seconds) return 0;
  std::this_thread::sleep_for(std::chrono::milliseconds(std::min(tries + 1, 10)));
  return 1;
}

Statement Connection::query(const std::string& sql, std::initializer_list<Parameter> parameters) const {
  Statement::Compiled& shelf = shelves_.try_emplace(sql, nullptr, sqlite3_finalize).first->second;
  if (!shelf) {
    sqlite3_stmt* compiled = nullptr;
    check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &compiled, nullptr), connection_.get());
    shelf.reset(compiled);
  }
  Statement statement(std::move(shelf), shelf);
  int position = 0;
  for (const Parameter& parameter : parameters) {
    check(bind(statement.statement_.get(), ++position, parameter), connection_.get());
  }
  return statement;
}

Statement Connection::first_row(const std::string& sql, std::initializer_list<Parameter> parameters) const {
  Statement statement = query(sql, parameters);
  if (!statement.next()) throw DatabaseError("a row is missing");
  return statement;
}

void Connection::change(const std::string& sql, std::initializer_list<Parameter> parameters) {
  query(sql, parameters).next();
}

void Connection::run_script(const char* sql) {
  check(sqlite3_exec(connection_.get(), sql, nullptr, nullptr, nullptr), connection_.get());
}

Transaction::Transaction(Connection& connection) : connection_(connection) {
  connection_.run_script("BEGIN IMMEDIATE");
}

Transaction::~Transaction() {
  sqlite3* connection = connection_.connection_.get();
  if (sqlite3_get_autocommit(connection) == 0) sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Transaction::commit() { connection_.run_script("COMMIT"); }

}  // namespace thom::sqlite
