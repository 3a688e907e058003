#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "algebra/variable.hpp"

namespace thom {

// A Boolean variable b is a real one that occurs only in the atom b > 0.
enum class Sort { real, boolean };

// The names and sorts of variables, which are numbered from 0 as they are met. Every quantifier binds variables of
// its own, so several variables may have one name; at most one of them is free.
class Symbols {
 public:
  // The free variable of that name, which is added with this sort if there is none.
  Variable free_variable(std::string_view name, Sort sort = Sort::real);
  // A new variable that find() does not give: a bound one, or a helper.
  Variable fresh_variable(std::string_view name, Sort sort = Sort::real);
  // From now on find() does not give this variable.
  void retire(Variable x) { free_.erase(name(x)); }

  std::optional<Variable> find(std::string_view name) const;
  std::vector<Variable> all_named(std::string_view name) const;  // free or bound, rising

  std::size_t size() const { return entries_.size(); }
  const std::string& name(Variable x) const { return entries_.at(index_of(x)).name; }
  Sort sort(Variable x) const { return entries_.at(index_of(x)).sort; }

 private:
  struct Entry {
    std::string name;
    Sort sort;
  };
  std::vector<Entry> entries_;
  std::unordered_map<std::string, Variable> free_;
};

}  // namespace thom
