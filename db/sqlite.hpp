// SQLite with ownership and exceptions.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>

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

class Connection {
 public:
  Connection(const std::string& path, bool may_create);

  // One statement, with a parameter for each '?'.
  Statement query(const std::string& sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, stepped to its first row, which must exist.
  Statement first_row(const std::string& sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, run to its end.
  void change(const std::string& sql, std::initializer_list<Parameter> parameters = {});
  void run_script(const char* sql);

 private:
  friend class Transaction;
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
