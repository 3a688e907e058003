#include "db/sqlite.hpp"

#include <sqlite3.h>

namespace thom::sqlite {
namespace {

constexpr int patience_milliseconds = 5000;  // with another writer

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

Connection::Connection(const std::string& path, bool may_create) : connection_(nullptr, sqlite3_close_v2) {
  sqlite3* opened = nullptr;
  const int code =
      sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | (may_create ? SQLITE_OPEN_CREATE : 0), nullptr);
  connection_.reset(opened);
  check(code, opened);
  sqlite3_busy_timeout(opened, patience_milliseconds);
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
