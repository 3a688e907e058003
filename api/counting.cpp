#include "api/counting.hpp"

#include <algorithm>

namespace thom {

Question count_question(Query query, const std::vector<std::string>& unknowns, const Symbols& symbols) {
  Question question{Question::Kind::count, std::move(query)};
  Query& own = question.query;
  std::string listed;
  for (const std::string& name : unknowns) {
    if (std::ranges::count(unknowns, name) > 1) throw bad_usage("the variable '" + name + "' is listed twice");
    if (std::ranges::none_of(own.free_variables, [&](Variable x) { return symbols.name(x) == name; })) {
      throw bad_usage("the query has no free variable named '" + name + "'");
    }
    listed += (listed.empty() ? "for " : ", ") + name;
  }
  if (!listed.empty()) own.text = listed + "; " + own.text;
  for (const Variable x : own.free_variables) {
    const bool is_unknown = unknowns.empty() || std::ranges::count(unknowns, symbols.name(x)) > 0;
    (is_unknown ? question.unknowns : question.parameters).push_back(x);
    if (!is_unknown || symbols.sort(x) != Sort::boolean) continue;
    // The engines see a Boolean variable as the sign of a real one, which must then have only two values.
    const Formula two_values = Formula::atom(Polynomial(x, 2) - Polynomial(1), Relation::equal);
    own.formula = own.formula && two_values;
    if (own.division) own.division->widest = own.division->widest && two_values;
  }
  return question;
}

}  // namespace thom
