#include "api/output/answer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "api/output/numbers.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

using Kind = Question::Kind;

// Enough for a double.
int digits_for_json(const AlgebraicNumber& number) {
  constexpr int significant = 17;
  const double size = std::abs(number.value.to_double());
  return significant + (size > 0 && size < 1 ? static_cast<int>(-std::log10(size)) : 0);
}

bool is_positive(const AlgebraicNumber& number) {
  return compare(number.value, Real()) == std::strong_ordering::greater;
}

Json json_of(const AlgebraicNumber& number, const Symbols& symbols) {
  Json json = number_json(number.value, number.code, symbols, digits_for_json(number));
  json.set("text", number_text(number.value, number.code, symbols));
  if (number.value.rational() != nullptr) return json;
  std::vector<std::string> coefficients;
  for (const Polynomial& c : number.code.polynomial.coefficients(number.code.polynomial.main_variable())) {
    coefficients.push_back(c.constant_term().to_string());
  }
  return json.set("coefficients", coefficients).set("index", number.index);
}

}  // namespace

Answer::Answer(const Question& question, const Symbols& symbols, Record found)
    : record(std::move(found)), question_(&question), symbols_(&symbols) {
  if (question.kind == Kind::qe) {
    formula = record.formulas.at(0);
    verdict = formula.is_true() ? "true" : formula.is_false() ? "false" : "conditional";
  } else if (!question.parameters.empty()) {
    formula = record.formulas.at(0);
    verdict = "conditional";
    conditions = {{"attained", record.formulas.at(1)},
                  {"unbounded", record.formulas.at(2)},
                  {"infeasible", record.formulas.at(3)}};
  } else if (question.is_optimum()) {
    verdict = std::array{"infeasible", "unbounded", "approached", "attained"}.at(record.numbers.at(0));
    read_point(verdict == "attained");
    formula = bound ? defining_formula(*bound) : Formula::constant(false);
  } else {
    read_point(record.numbers.at(0) != 0);
    const bool succeeded = point.has_value() == (question.kind == Kind::solve);
    verdict = succeeded ? "true" : "false";
    std::vector<Formula> coordinates{Formula::constant(succeeded)};
    for (const auto& [x, number] : point.value_or(std::vector<Assignment>())) {
      const Relation truth = is_positive(number) ? Relation::greater : Relation::less_equal;
      coordinates.push_back(symbols.sort(x) == Sort::real ? defining_formula(number)
                                                          : Formula::atom(Polynomial(x), truth));
    }
    formula = Formula::all_of(std::move(coordinates));
  }
}

// A variable that the record leaves out does not matter, and is given as 0.
void Answer::read_point(bool is_wanted) {
  std::map<Variable, AlgebraicNumber> values;
  for (std::size_t at = 0; at < record.formulas.size(); ++at) {
    const Polynomial& minimal = record.formulas[at].polynomial();
    values.emplace(minimal.main_variable(), root_number(minimal, record.numbers.at(at + 1)));
  }
  if (question_->is_optimum() && values.contains(question_->value)) bound = values.at(question_->value);
  if (!is_wanted) return;
  point.emplace();
  for (const Variable x : question_->query.free_variables) {
    point->push_back({x, values.contains(x) ? values.at(x) : root_number(Polynomial(x), 1)});
  }
}

std::string Answer::written(Notation notation) const {
  return notation == Notation::text ? text() : write(formula, *symbols_, notation);
}

std::string Answer::text() const {
  if (question_->is_optimum()) return optimum_text();
  if (question_->kind == Kind::qe) return write(formula, *symbols_);
  const std::string where = point_text();
  if (question_->kind == Kind::solve) return !point ? "no solution" : where.empty() ? "true" : where;
  if (question_->kind == Kind::prove) return !point ? "true" : where.empty() ? "false" : "false at " + where;
  return !point ? "equivalent" : where.empty() ? "different" : "different at " + where;
}

std::string Answer::point_text() const {
  if (!point) return "";
  std::string text;
  for (const auto& [x, number] : *point) {
    text += (text.empty() ? "" : ", ") + write(x, *symbols_) + " = ";
    if (symbols_->sort(x) == Sort::boolean) {
      text += is_positive(number) ? "true" : "false";
    } else {
      text += number_text(number.value, number.code, *symbols_);
    }
  }
  return text;
}

std::string Answer::optimum_text() const {
  const bool is_minimum = question_->kind == Kind::minimize;
  const std::string limit = is_minimum ? "infimum" : "supremum";
  if (!conditions.empty()) {
    std::string text = limit + ": " + write(formula, *symbols_);
    for (const auto& [name, condition] : conditions) {
      if (name == "attained" || !condition.is_false()) text += "\n" + name + ": " + write(condition, *symbols_);
    }
    return text;
  }
  if (!bound) return verdict;
  const std::string value = number_text(bound->value, bound->code, *symbols_);
  if (!point) return limit + " " + value + ", not attained";
  return (is_minimum ? "minimum " : "maximum ") + value + (point->empty() ? "" : " at " + point_text());
}

Json Answer::json() const {
  Json names = Json::array();
  for (const Variable x : question_->query.free_variables) names.push(symbols_->name(x));
  Json json = Json::object();
  json.set("status", "ok").set("answer", text()).set("smtlib", written(Notation::smtlib)).set("free_variables", names);
  json.set("cached", cached).set("seconds", seconds).set("engine", engine).set("verdict", verdict);
  if (bound) json.set("bound", json_of(*bound, *symbols_));
  if (point) {
    Json values = Json::object();
    for (const auto& [x, number] : *point) {
      values.set(symbols_->name(x), symbols_->sort(x) == Sort::real ? json_of(number, *symbols_) : is_positive(number));
    }
    json.set("point", values);
  }
  for (const auto& [name, condition] : conditions) json.set(name, write(condition, *symbols_));
  return json;
}

Json error_json(const Error& error, double seconds) {
  const char* status = !is_limit(error) ? "error" : error.cause() == Error::Cause::timeout ? "timeout" : "memout";
  Json json = Json::object();
  json.set("status", status).set("answer", {}).set("smtlib", {}).set("free_variables", {});
  return json.set("cached", false).set("seconds", seconds).set("message", error.what());
}

std::string timing_line(const std::string& phase, double seconds) {
  constexpr std::size_t width = 10;
  const std::string figure = fixed_point(1000 * seconds, 2);
  return std::string(width - std::min(width, figure.size()), ' ') + figure + " ms  " + phase + "\n";
}

}  // namespace thom
