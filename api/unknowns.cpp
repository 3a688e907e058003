#include "api/unknowns.hpp"

#include <algorithm>

namespace thom {
namespace {

void set_unknowns(Question& question, const std::vector<std::string>& names, const Symbols& symbols) {
  Query& query = question.query;
  std::string listed;
  for (const std::string& name : names) {
    if (std::ranges::count(names, name) > 1) throw bad_usage("the variable '" + name + "' is listed twice");
    const auto is_named = [&](Variable x) { return symbols.name(x) == name || symbols.whole_of(x) == name; };
    const std::size_t before = question.unknowns.size();
    std::ranges::copy_if(query.free_variables, std::back_inserter(question.unknowns), is_named);
    if (question.unknowns.size() == before) throw bad_usage("the query has no free variable named '" + name + "'");
    listed += (listed.empty() ? "for " : ", ") + name;
  }
  if (!listed.empty()) query.text = listed + "; " + query.text;
  if (names.empty()) question.unknowns = query.free_variables;
  if (question.kind == Question::Kind::count) std::ranges::sort(question.unknowns);
  // A truth value cannot stand on one side of a comparison.
  std::erase_if(question.unknowns, [&](Variable x) {
    return question.kind == Question::Kind::reduce && symbols.sort(x) == Sort::boolean;
  });
  for (const Variable x : question.unknowns) {
    if (question.kind != Question::Kind::count || !symbols.name(x).starts_with("cos(") || symbols.whole_of(x).empty())
      continue;
    throw bad_input("the values of the angle '" + symbols.whole_of(x) +
                    "' cannot be counted; count points (c, s) with c^2 + s^2 = 1");
  }
  std::ranges::copy_if(query.free_variables, std::back_inserter(question.parameters),
                       [&](Variable x) { return std::ranges::count(question.unknowns, x) == 0; });
  for (const Variable x : question.unknowns) {
    if (symbols.sort(x) != Sort::boolean) continue;
    // The engines see a Boolean variable as the sign of a real one, which must then have only two values.
    const Formula two_values = Formula::atom(Polynomial(x, 2) - Polynomial(1), Relation::equal);
    query.formula = query.formula && two_values;
    if (query.division) query.division->widest = query.division->widest && two_values;
  }
}

// Frees the user's variables of the leading `exists`, also after conditions on earlier ones. One whose name is taken
// stays bound.
Formula with_freed_variables(const Formula& formula, std::vector<Variable>& free, const Symbols& symbols) {
  if (formula.kind() == Formula::Kind::conjunction && formula.has_quantifier()) {
    std::vector<Formula> parts = formula.operands();
    for (Formula& part : parts) part = with_freed_variables(part, free, symbols);
    return Formula::all_of(std::move(parts));
  }
  if (formula.kind() != Formula::Kind::exists) return formula;
  std::vector<Variable> kept;
  for (const Variable x : formula.bound()) {
    const bool is_taken = std::ranges::any_of(free, [&](Variable y) { return symbols.name(y) == symbols.name(x); });
    (is_taken || symbols.is_helper(x) ? kept : free).push_back(x);
  }
  return Formula::exists(kept, with_freed_variables(formula.body(), free, symbols));
}

}  // namespace

Question question_about(Question::Kind kind, Query query, const std::vector<std::string>& unknowns,
                        const Symbols& symbols, const Settings& settings) {
  std::vector<std::string> names = unknowns;
  if (const std::optional<Query::Command> command = query.command) {
    constexpr Question::Kind kinds[] = {Question::Kind::reduce, Question::Kind::solve, Question::Kind::minimize,
                                        Question::Kind::maximize};
    const Question asked{kinds[static_cast<int>(command->kind)]};
    if (asked.is_optimum() && kind != Question::Kind::qe) throw bad_input("an optimum is no formula");
    if (asked.is_optimum())
      return optimum_over(asked.kind, std::move(query), command->value, command->variables, symbols);
    if (kind == Question::Kind::qe) kind = asked.kind;
    for (const Variable x : unknowns.empty() ? command->variables : std::vector<Variable>())
      names.push_back(symbols.name(x));
  }
  Question question{kind, std::move(query)};
  if (question.has_unknowns()) set_unknowns(question, names, symbols);
  if (kind == Question::Kind::solve || kind == Question::Kind::prove)
    question = with_hidden_angles(std::move(question));
  Query& own = question.query;
  if (settings.witness && !own.division && kind == Question::Kind::solve) {
    own.formula = with_freed_variables(own.formula, own.free_variables, symbols);
  } else if (settings.witness && !own.division && kind == Question::Kind::prove) {
    own.formula = !with_freed_variables(!own.formula, own.free_variables, symbols);
  }
  return question;
}

}  // namespace thom
