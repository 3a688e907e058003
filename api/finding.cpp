// This file alone knows the places in a record. Databases keep them, so they must not change.
//
//                      formulas                                 numbers
//   Equivalent         the formula
//   Witness            `minimal = 0` for each root              1 if there is a point, else 0; the index of each root
//   Bound              the same; the value comes first          its kind; the index of each root
//   ParametricBound    value, attained, unbounded, infeasible
//   with a witness     the same, and two solved forms           4, and those of the forms
//   Solved             the formula, and a solved form           those of the form
//   Counts             each condition                           for each, 1 more than its solutions, or 0 for infinity
//
// The exception of a generic answer is one more formula, the last.
#include "api/finding.hpp"

#include <algorithm>

#include "api/solved_record.hpp"

namespace thom {
namespace {

constexpr long mark_of_witness = 4;

void add_root(Record& record, const Finding::Root& root) {
  record.formulas.push_back(Formula::atom(root.minimal, Relation::equal));
  record.numbers.push_back(root.index);
}

Record laid_out(const Finding::Equivalent& equivalent) { return {{equivalent.formula}, {}}; }

Record laid_out(const Finding::Witness& witness) {
  Record record{{}, {witness.point.has_value()}};
  for (const Finding::Root& root : witness.point.value_or(Finding::Point())) add_root(record, root);
  return record;
}

Record laid_out(const Finding::Bound& bound) {
  Record record{{}, {static_cast<long>(bound.kind)}};
  if (bound.value) add_root(record, *bound.value);
  for (const Finding::Root& root : bound.place) add_root(record, root);
  return record;
}

Record laid_out(const Finding::ParametricBound& bound) {
  Record record{{bound.value, bound.attained, bound.unbounded, bound.infeasible}, {}};
  if (!bound.witness) return record;
  record.numbers.push_back(mark_of_witness);
  append_solved_form(record, bound.witness->value);
  append_solved_form(record, bound.witness->place);
  return record;
}

Record laid_out(const Finding::Solved& solved) {
  Record record{{solved.formula}, {}};
  append_solved_form(record, solved.form);
  return record;
}

Record laid_out(const Finding::Counts& counts) {
  Record record;
  for (const auto& [solutions, condition] : counts.cases) {
    record.formulas.push_back(condition);
    record.numbers.push_back(solutions ? *solutions + 1 : 0);
  }
  return record;
}

void require_form(bool has_it) {
  if (!has_it) throw DamagedRecord("its answer does not fit its query");
}

// The roots that follow a first number below `kinds`.
Finding::Point roots_in(const Record& record, long kinds) {
  require_form(record.numbers.size() == record.formulas.size() + 1 && record.numbers[0] < kinds);
  Finding::Point roots;
  for (const Formula& equation : record.formulas) {
    require_form(equation.is_equation() && equation.polynomial().variables().size() == 1);
    roots.push_back({equation.polynomial(), record.numbers[roots.size() + 1]});
  }
  return roots;
}

Finding::Witness witness_in(const Record& record) {
  Finding::Point roots = roots_in(record, 2);
  if (record.numbers[0] == 0) return {};
  return {std::move(roots)};
}

Finding::Bound bound_in(const Record& record) {
  const Finding::Point roots = roots_in(record, 4);
  const auto kind = static_cast<Finding::Bound::Kind>(record.numbers[0]);
  require_form(roots.empty() == (kind < Finding::Bound::Kind::approached));
  if (roots.empty()) return {kind};
  return {kind, roots[0], {roots.begin() + 1, roots.end()}};
}

Finding::ParametricBound parametric_bound_in(const Record& record) {
  RecordReader reader(record);
  Finding::ParametricBound bound{reader.formula(), reader.formula(), reader.formula(), reader.formula()};
  if (!reader.is_at_end()) {
    require_form(reader.number() == mark_of_witness);
    bound.witness = {reader.solved_form(), reader.solved_form()};
  }
  require_form(reader.is_at_end());
  return bound;
}

Finding::Solved solved_in(const Record& record) {
  RecordReader reader(record);
  Finding::Solved solved{reader.formula(), reader.solved_form()};
  require_form(reader.is_at_end());
  return solved;
}

Finding::Counts counts_in(const Record& record) {
  require_form(record.numbers.size() == record.formulas.size());
  Finding::Counts counts;
  for (const long number : record.numbers) {
    counts.cases.push_back(
        {number > 0 ? std::optional(number - 1) : std::nullopt, record.formulas[counts.cases.size()]});
  }
  return counts;
}

}  // namespace

Record to_record(const Finding& finding) {
  Record record = std::visit([](const auto& content) { return laid_out(content); }, finding.content);
  if (finding.exception) record.formulas.push_back(*finding.exception);
  return record;
}

Finding from_record(Record record, Question::Kind kind, bool is_generic) {
  std::vector<Formula>& formulas = record.formulas;
  require_form(std::ranges::none_of(formulas, &Formula::has_quantifier));
  std::optional<Formula> exception;
  if (is_generic) {
    require_form(!formulas.empty());
    exception = formulas.back();
    formulas.pop_back();
  }
  switch (kind) {
    case Question::Kind::qe:
      require_form(formulas.size() == 1 && record.numbers.empty());
      return {Finding::Equivalent{formulas[0]}, exception};
    case Question::Kind::count: return {counts_in(record), exception};
    case Question::Kind::minimize:
    case Question::Kind::maximize:
      if (record.numbers.empty() || record.numbers[0] == mark_of_witness)
        return {parametric_bound_in(record), exception};
      return {bound_in(record), exception};
    case Question::Kind::reduce: return {solved_in(record), exception};
    default: return {witness_in(record), exception};
  }
}

}  // namespace thom
