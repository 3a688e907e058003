#include "api/output/solved.hpp"

#include <algorithm>

#include "api/output/numbers.hpp"
#include "lang/write/style.hpp"

namespace thom {
namespace {

constexpr std::size_t most_solved_cases = 10'000;

struct SolvedCase {
  Formula condition;
  std::vector<const SolvedForm*> bounds;
};

std::optional<std::vector<SolvedCase>> cases_of(const SolvedForm& form) {
  using Cases = std::vector<SolvedCase>;
  if (form.kind == SolvedForm::Kind::condition) return form.is(false) ? Cases() : Cases{{form.condition}};
  if (form.kind == SolvedForm::Kind::comparison) return Cases{{{}, {&form}}};
  const bool is_conjunction = form.kind == SolvedForm::Kind::conjunction;
  Cases all(is_conjunction ? 1 : 0);
  for (const SolvedForm& operand : form.operands) {
    const std::optional<Cases> own = cases_of(operand);
    if (!own || (is_conjunction ? all.size() * own->size() : all.size() + own->size()) > most_solved_cases)
      return std::nullopt;
    if (!is_conjunction) {
      all.insert(all.end(), own->begin(), own->end());
      continue;
    }
    for (const SolvedCase& first : std::exchange(all, {})) {
      for (const SolvedCase& second : *own) {
        SolvedCase& both = all.emplace_back(SolvedCase{first.condition && second.condition, first.bounds});
        both.bounds.insert(both.bounds.end(), second.bounds.begin(), second.bounds.end());
      }
    }
  }
  return all;
}

std::optional<Real> value_of_root(const ExplicitTerm& term) {
  if (!term.is_root() || term.polynomial.variables().size() > 1) return std::nullopt;
  return roots_over(term.polynomial, term.polynomial.main_variable(), SamplePoint()).value().at(term.index - 1).value;
}

}  // namespace

std::string root_decimals(const SolvedForm& form, int digits) {
  std::vector<ExplicitTerm> seen;
  std::string text;
  form.visit_comparisons([&](const SolvedForm& comparison) {
    if (!comparison.term.is_root() || std::ranges::count(seen, comparison.term) > 0) return;
    seen.push_back(comparison.term);
    if (const auto value = value_of_root(comparison.term))
      text += (text.empty() ? "" : ", ") + rounded_text(*value, digits);
  });
  return text;
}

Json cases_json(const SolvedForm& form, const Symbols& symbols) {
  const std::optional<std::vector<SolvedCase>> cases = cases_of(form);
  if (!cases) return {};
  std::map<const SolvedForm*, Json> written;
  form.visit_comparisons([&](const SolvedForm& own) {
    const std::string spaced = filled(style_of(Notation::text).relations[bits_of(own.relation)], {"", ""});
    Json bound = Json::object().set("variable", symbols.name(own.unknown));
    bound.set("relation", spaced.substr(1, spaced.size() - 2)).set("term", write(own.term, own.unknown, symbols));
    if (const auto value = value_of_root(own.term)) bound.set("decimal", rounded_decimal(*value, digits_of_a_double));
    written.emplace(&own, bound);
  });
  Json all = Json::array();
  for (const auto& [condition, bounds] : *cases) {
    Json list = Json::array();
    for (const SolvedForm* bound : bounds) list.push(written.at(bound));
    all.push(Json::object().set("condition", write(condition, symbols)).set("bounds", list));
  }
  return all;
}

}  // namespace thom
