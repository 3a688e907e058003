#pragma once

#include <exception>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lang/formula.hpp"
#include "lang/source.hpp"

namespace thom {

// SMT-LIB leaves the value of x/0 open. A query's formula holds where the input is true whatever that value is, and
// `widest` wherever it may be true. If the two differ, the input does not guard its divisions and has no answer.
struct OpenDivision {
  Formula widest;
  InputError error;  // to throw in that case
};

struct Query {
  Formula formula;
  Formula assumption;                    // it has quantifiers where the user's had them, or had sqrt
  std::vector<Variable> free_variables;  // of both, in the user's order; also those declared but not used
  std::string text;                      // as typed
  std::optional<OpenDivision> division;
  double seconds_to_read = 0;
  std::optional<Variable> pi;    // stands for that number, and is free in the formulas, but not among free_variables
  std::vector<Variable> angles;  // free variables that stand beside their sine and cosine, and mean nothing without

  // What Mathematica's outer function asks.
  struct Command {
    enum class Kind { reduce, solve, minimize, maximize };
    Kind kind;
    std::vector<Variable> variables;
    Variable value{};  // of an optimum; the formula ties it to the objective
  };
  std::optional<Command> command;
};

// A query, or the error that keeps it from being asked.
struct QueryOrError {
  // Throws the error, if there is one.
  const Query& value() const {
    if (const auto* error = std::get_if<std::exception_ptr>(&content)) std::rethrow_exception(*error);
    return std::get<Query>(content);
  }

  std::variant<Query, std::exception_ptr> content;
  std::string label;  // in the formula language: the comment on the line above it, or else its text
};

// What a file asks. A faulty statement costs only the queries that depend on it.
struct QueryList {
  std::vector<QueryOrError> queries;
  std::vector<InputError> other_errors;  // in definitions and assumptions on which no query depends
};

}  // namespace thom
