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
  // A new variable that find() does not give: a bound one.
  Variable fresh_variable(std::string_view name, Sort sort = Sort::real);
  // The same for one that stands for a term, and that the user has not named.
  Variable helper_variable(std::string_view name);
  // Marks a variable as a function of a complex variable or an angle; its name is then that term, such as `re(z)`.
  void make_part(Variable x, std::string whole) { entries_.at(index_of(x)).whole = std::move(whole); }
  // From now on find() does not give this variable.
  void retire(Variable x) { free_.erase(name(x)); }

  std::optional<Variable> find(std::string_view name) const;
  std::vector<Variable> all_named(std::string_view name) const;  // free or bound, rising

  std::size_t size() const { return entries_.size(); }
  const std::string& name(Variable x) const { return entries_.at(index_of(x)).name; }
  Sort sort(Variable x) const { return entries_.at(index_of(x)).sort; }
  bool is_helper(Variable x) const { return entries_.at(index_of(x)).is_helper; }
  const std::string& whole_of(Variable x) const { return entries_.at(index_of(x)).whole; }  // empty for most

 private:
  struct Entry {
    std::string name;
    Sort sort;
    bool is_helper = false;
    std::string whole;
  };
  std::vector<Entry> entries_;
  std::unordered_map<std::string, Variable> free_;
};

}  // namespace thom
