#pragma once

#include <exception>
#include <optional>
#include <unordered_map>

#include "lang/infix/expression.hpp"
#include "lang/read/piecewise.hpp"

namespace thom {

struct Definition {
  InfixStatement statement;
  std::optional<Formula> formula;  // in place of a body: a formula that was computed, not typed
  std::exception_ptr error;        // in place of a body: why the statement could not be read

  std::unordered_map<std::vector<Meaning>, Meaning, MeaningHash> results;  // by arguments
  long context = -1;                                                       // the bindings under which the results hold

  bool may_take_arguments() const { return error || !statement.parameters.empty(); }
};

// Thrown where a definition is used that could not be read.
struct FaultyDefinition : std::exception {
  explicit FaultyDefinition(const Definition& definition) { error = definition.error; }
  std::exception_ptr error;
};

// The `let` statements so far, in their order. A name may have several.
class Definitions {
 public:
  std::size_t size() const { return all_.size(); }
  Definition& operator[](std::size_t index) { return all_[index]; }
  const Definition& operator[](std::size_t index) const { return all_[index]; }

  void add(Definition definition);
  // Removes the definitions from this index on, and gives them.
  std::vector<Definition> take_from(std::size_t index);
  // The last definition of that name among the first `count`.
  std::optional<std::size_t> find(const std::string& name, std::size_t count = SIZE_MAX) const;

 private:
  std::vector<Definition> all_;
  std::unordered_map<std::string, std::vector<std::size_t>> by_name_;
};

}  // namespace thom
