#include "lang/symbols.hpp"

namespace thom {

Variable Symbols::free_variable(std::string_view name, Sort sort) {
  if (const auto known = find(name)) return *known;
  const Variable x = fresh_variable(name, sort);
  free_.emplace(this->name(x), x);
  return x;
}

Variable Symbols::fresh_variable(std::string_view name, Sort sort) {
  entries_.push_back({std::string(name), sort});
  return variable_at(entries_.size() - 1);
}

Variable Symbols::helper_variable(std::string_view name) {
  const Variable x = fresh_variable(name);
  entries_.back().is_helper = true;
  return x;
}

std::optional<Variable> Symbols::find(std::string_view name) const {
  const auto found = free_.find(std::string(name));
  if (found == free_.end()) return std::nullopt;
  return found->second;
}

std::vector<Variable> Symbols::all_named(std::string_view name) const {
  std::vector<Variable> named;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].name == name) named.push_back(variable_at(i));
  }
  return named;
}

}  // namespace thom
