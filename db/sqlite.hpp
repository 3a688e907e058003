// SQLite with ownership and exceptions.
#pragma once

#include <cstdint>
#include <initializer_list>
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

class Statement {
 public:
  // Steps to the next row of the result; false at the end.
  bool next();
  std::int64_t integer(int column) const;
  double real(int column) const;
  std::string text(int column) const;

 private:
  friend class Connection;
  explicit Statement(sqlite3_stmt* statement);
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
};

class Connection {
 public:
  Connection(const std::string& path, bool may_create);

  // One statement, with a parameter for each '?'.
  Statement query(std::string_view sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, stepped to its first row, which must exist.
  Statement first_row(std::string_view sql, std::initializer_list<Parameter> parameters = {}) const;
  // The same, run to its end.
  void change(std::string_view sql, std::initializer_list<Parameter> parameters = {});
  void run_script(const char* sql);

 private:
  friend class Transaction;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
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
