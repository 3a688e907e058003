// SQLite with ownership and exceptions.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>

#include "db/presence.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace thom {

class DatabaseError : public std::runtime_error {
 public:
  explicit DatabaseError(const std::string& message, bool is_busy = false)
      : std::runtime_error(message), is_busy_(is_busy) {}
  bool is_busy() const { return is_busy_; }  // another connection is in the way

 private:
  bool is_busy_;
};

namespace sqlite {

using Parameter = std::variant<std::int64_t, double, std::string_view>;

// It must not outlive its connection.
class Statement {
 public:
  ~Statement();  // leaves the compiled statement to the connection, for the next time
  Statement(Statement&&) = default;

  // Steps to the next row of the result; false at the end.
  bool next();
  std::int64_t integer(int column) const;
  double real(int column) const;
  std::string text(int column) const;

 private:
  friend class Connection;
  using Compiled = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;
  Statement(Compiled statement, Compiled& shelf) : statement_(std::move(statement)), shelf_(shelf) {}

  Compiled statement_;
  Compiled& shelf_;
};

// Whether to go on waiting for another connection's lock, after so many seconds. If it is empty, five are allowed.
using Patience = std::function<bool(double)>;

class Connection {
 public:
  // A file that cannot be opened with its log, as in a read-only folder, is opened as a snapshot.
  Connection(const std::string& path, bool may_create, Patience patience);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  void set_patience(Patience patience) { patience_ = std::move(patience); }
  // Changes to a write-ahead log or to a rollback journal, for all who use the file from now on.
  void use_log(bool wanted);
  bool has_log() const { return has_log_; }
  // Copies the log into the file, as far as that is possible without waiting.
  void checkpoint();
  // False for a snapshot, and once the file has been moved or deleted.
  bool follows_file() const;

  // One statement, with a parameter for each '?'.
  Statement query(const std::string& sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, stepped to its first row, which must exist.
  Statement first_row(const std::string& sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, run to its end.
  void change(const std::string& sql, std::initializer_list<Parameter> parameters = {});
  void run_script(const char* sql);

 private:
  friend class Transaction;
  void open(const std::string& name, int flags);
  void open_snapshot(const std::string& path);
  void find_log();
  static int on_busy(void* self, int tries);

  Patience patience_;
  std::chrono::steady_clock::time_point waits_since_;
  bool has_log_ = false;
  bool is_snapshot_ = false;
  Presence presence_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
  // By their text. Compiling a statement takes longer than a look-up.
  mutable std::map<std::string, Statement::Compiled> shelves_;
};

// Holds the write lock, and undoes its changes unless they are committed.
class Transaction {
 public:
  explicit Transaction(Connection& connection);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  Connection& connection_;
};

}  // namespace sqlite
}  // namespace thom
