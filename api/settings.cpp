#include "api/settings.hpp"

#include <algorithm>

#include "api/system/machine.hpp"

namespace thom {

int Settings::job_count() const { return jobs > 0 ? jobs : available_cores(); }

int choice_of(std::string_view word, std::string_view choices, std::string_view option) {
  const std::vector<std::string> words = split(choices, '|');
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    throw bad_usage(std::string(option) + " takes " + std::string(choices) + ", not '" + std::string(word) + "'");
  }
  return static_cast<int>(found - words.begin());
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    std::size_t end = 0;
    for (int depth = 0; end < text.size() && (depth > 0 || text[end] != separator); ++end) {
      depth += int{text[end] == '['} - int{text[end] == ']'};
    }
    std::string_view part = text.substr(0, end);
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    while (part.starts_with(' ')) part.remove_prefix(1);
    while (part.ends_with(' ')) part.remove_suffix(1);
    if (!part.empty()) parts.emplace_back(part);
  }
  return parts;
}

std::vector<Variable> variables_named(const std::vector<std::string>& names, const Symbols& symbols) {
  std::vector<Variable> variables;
  for (const std::string& name : names) {
    const std::vector<Variable> found = symbols.all_named(name);
    if (found.empty()) throw bad_usage("the input has no variable named '" + name + "'");
    if (std::ranges::count(names, name) > 1) throw bad_usage("the variable '" + name + "' is listed twice");
    variables.insert(variables.end(), found.begin(), found.end());
  }
  return variables;
}

}  // namespace thom
