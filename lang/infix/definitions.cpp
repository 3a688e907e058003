#include "lang/infix/definitions.hpp"

#include <algorithm>

namespace thom {

void Definitions::add(Definition definition) {
  by_name_[definition.statement.name].push_back(all_.size());
  all_.push_back(std::move(definition));
}

std::vector<Definition> Definitions::take_from(std::size_t index) {
  std::vector<Definition> taken(std::move_iterator(all_.begin() + index), std::move_iterator(all_.end()));
  all_.resize(index);
  for (const Definition& definition : taken) by_name_[definition.statement.name].pop_back();
  return taken;
}

std::optional<std::size_t> Definitions::find(const std::string& name, std::size_t count) const {
  const auto named = by_name_.find(name);
  if (named == by_name_.end()) return std::nullopt;
  const auto hidden = std::ranges::lower_bound(named->second, count);
  return hidden == named->second.begin() ? std::nullopt : std::optional(hidden[-1]);
}

}  // namespace thom
