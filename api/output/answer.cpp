#include "api/output/answer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "api/output/numbers.hpp"
#include "api/output/solved.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

// Enough for a double.
int digits_for_json(const AlgebraicNumber& number) {
  const double size = std::abs(number.value.to_double());
  return digits_of_a_double + (size > 0 && size < 1 ? static_cast<int>(-std::log10(size)) : 0);
}

bool is_positive(const AlgebraicNumber& number) {
  return compare(number.value, Real()) == std::strong_ordering::greater;
}

Json json_of(const AlgebraicNumber& number, const Symbols& symbols, int digits) {
  Json json = number_json(number.value, number.code, symbols, std::max(digits, digits_for_json(number)));
  json.set("text", number_text(number, symbols, digits));
  if (number.value.rational() != nullptr) return json;
  if (const std::optional<std::string> radical = radical_text(number, symbols)) json.set("radical", *radical);
  std::vector<std::string> coefficients;
  for (const Polynomial& c : number.code.polynomial.coefficients(number.code.polynomial.main_variable())) {
    coefficients.push_back(c.constant_term().to_string());
  }
  return json.set("coefficients", coefficients).set("index", number.index);
}

}  // namespace

Answer::Answer(const Question& question, const Symbols& symbols, Finding found)
    : finding(std::move(found)), question_(&question), symbols_(&symbols) {
  std::visit([this](const auto& content) { take(content); }, finding.content);
  if (has_exception()) verdict = "conditional";
}

void Answer::take(const Finding::Equivalent& equivalent) {
  formula = equivalent.formula;
  verdict = formula.is_true() ? "true" : formula.is_false() ? "false" : "conditional";
}

void Answer::take(const Finding::Solved& solved) { take(Finding::Equivalent{solved.formula}); }

void Answer::take(const Finding::Witness& witness) {
  if (witness.point) set_point(*witness.point);
  const bool succeeded = point.has_value() == (question_->kind == Question::Kind::solve);
  verdict = succeeded ? "true" : "false";
  std::vector<Formula> coordinates{Formula::constant(succeeded)};
  for (const auto& [x, number] : point.value_or(std::vector<Assignment>())) {
    const Relation truth = is_positive(number) ? Relation::greater : Relation::less_equal;
    coordinates.push_back(symbols_->sort(x) == Sort::real ? defining_formula(number)
                                                          : Formula::atom(Polynomial(x), truth));
  }
  formula = Formula::all_of(std::move(coordinates));
}

void Answer::take(const Finding::Bound& found) {
  verdict = std::array{"infeasible", "unbounded", "approached", "attained"}.at(static_cast<int>(found.kind));
  if (found.value) bound = root_number(found.value->minimal, found.value->index);
  if (found.kind == Finding::Bound::Kind::attained) set_point(found.place);
  formula = bound ? defining_formula(*bound) : Formula::constant(false);
}

void Answer::take(const Finding::ParametricBound& found) {
  formula = found.value;
  verdict = "conditional";
  conditions = {{"attained", found.attained}, {"unbounded", found.unbounded}, {"infeasible", found.infeasible}};
}

// As for solve, the verdict says whether there is a solution.
void Answer::take(const Finding::Counts& counts) {
  verdict = counts.cases.size() != 1 ? "conditional" : counts.cases[0].solutions == 0 ? "false" : "true";
}

// A variable that is left out does not matter, and is given as 0.
void Answer::set_point(const Finding::Point& roots) {
  std::map<Variable, AlgebraicNumber> values;
  for (const auto& [minimal, index] : roots) values.emplace(minimal.main_variable(), root_number(minimal, index));
  point.emplace();
  for (const Variable x : question_->query.free_variables) {
    point->push_back({x, values.contains(x) ? values.at(x) : root_number(Polynomial(x), 1)});
  }
}

std::string Answer::written(Notation notation) const {
  const auto* counts = std::get_if<Finding::Counts>(&finding.content);
  const bool is_text = notation == Notation::text;
  const auto* solved = std::get_if<Finding::Solved>(&finding.content);
  if (solved != nullptr && notation != Notation::smtlib && notation != Notation::qepcad) {
    return is_text ? solved_text(solved->form, caveat(notation)) : write(solved->form, *symbols_, notation);
  }
  std::string all = counts != nullptr ? counts_text(*counts, notation)
                    : is_text         ? text()
                                      : write(formula, *symbols_, notation);
  if (is_text && has_exception()) all += (counts != nullptr ? "\n# " : "  # ") + caveat(notation);
  return all;
}

std::string Answer::solved_text(const SolvedForm& form, const std::string& remark) const {
  constexpr int digits_in_a_comment = 5;
  std::string comment = root_decimals(form, digits.value_or(digits_in_a_comment));
  comment += (comment.empty() || remark.empty() ? "" : "; ") + remark;
  return write(form, *symbols_) + (comment.empty() ? "" : "  # " + comment);
}

std::string Answer::caveat(Notation notation) const {
  return has_exception() ? "except perhaps where " + write(*finding.exception, *symbols_, notation) : "";
}

std::string Answer::counts_text(const Finding::Counts& counts, Notation notation) const {
  std::string lines;
  for (const auto& [solutions, condition] : counts.cases) {
    lines += (lines.empty() ? "" : "\n") + (solutions ? std::to_string(*solutions) : "infinite");
    if (!question_->parameters.empty()) lines += ": " + write(condition, *symbols_, notation);
  }
  return lines;
}

std::string Answer::text() const {
  using Kind = Question::Kind;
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
      text += number_text(number, *symbols_, digits.value_or(default_digits));
    }
  }
  return text;
}

std::string Answer::optimum_text() const {
  const bool is_minimum = question_->kind == Question::Kind::minimize;
  const std::string limit = is_minimum ? "infimum" : "supremum";
  if (!conditions.empty()) {
    const auto& witness = std::get<Finding::ParametricBound>(finding.content).witness;
    std::string text = limit + ": " + (witness ? solved_text(witness->value) : write(formula, *symbols_));
    for (const auto& [name, condition] : conditions) {
      if (name == "attained" || !condition.is_false()) text += "\n" + name + ": " + write(condition, *symbols_);
    }
    return witness && !witness->place.is(false) ? text + "\nat: " + solved_text(witness->place) : text;
  }
  if (!bound) return verdict;
  const std::string value = number_text(*bound, *symbols_, digits.value_or(default_digits));
  if (!point) return limit + " " + value + ", not attained";
  return (is_minimum ? "minimum " : "maximum ") + value + (point->empty() ? "" : " at " + point_text());
}

Json Answer::json() const {
  Json names = Json::array();
  for (const Variable x : question_->query.free_variables) names.push(symbols_->name(x));
  Json json = Json::object();
  json.set("status", "ok").set("answer", written(Notation::text)).set("smtlib", written(Notation::smtlib));
  json.set("free_variables", names);
  json.set("cached", cached).set("seconds", seconds).set("engine", engine).set("verdict", verdict);
  if (bound) json.set("bound", json_of(*bound, *symbols_, digits.value_or(default_digits)));
  if (point) {
    Json values = Json::object();
    for (const auto& [x, number] : *point) {
      values.set(symbols_->name(x), symbols_->sort(x) == Sort::real
                                        ? json_of(number, *symbols_, digits.value_or(default_digits))
                                        : is_positive(number));
    }
    json.set("point", values);
  }
  for (const auto& [name, condition] : conditions) json.set(name, write(condition, *symbols_));
  if (const auto* counts = std::get_if<Finding::Counts>(&finding.content)) {
    Json cases = Json::array();
    for (const auto& [solutions, condition] : counts->cases) {
      Json one = Json::object().set("solutions", solutions ? Json(*solutions) : Json("infinite"));
      one.set("answer", write(condition, *symbols_)).set("smtlib", write(condition, *symbols_, Notation::smtlib));
      cases.push(one);
    }
    json.set("counts", cases);
  }
  if (const auto* solved = std::get_if<Finding::Solved>(&finding.content))
    json.set("cases", cases_json(solved->form, *symbols_));
  if (const auto* optimum = std::get_if<Finding::ParametricBound>(&finding.content);
      optimum != nullptr && optimum->witness) {
    json.set("value", write(optimum->witness->value, *symbols_)).set("at", write(optimum->witness->place, *symbols_));
  }
  if (finding.exception) {
    json.set("except", write(*finding.exception, *symbols_));
    json.set("except_smtlib", write(*finding.exception, *symbols_, Notation::smtlib));
  }
  if (is_provisional) json.set("provisional", true);
  return json;
}

const char* status_word(const Error& error) {
  return !is_limit(error) ? "error" : error.cause() == Error::Cause::timeout ? "timeout" : "memout";
}

Json error_json(const Error& error, double seconds) {
  Json json = Json::object();
  json.set("status", status_word(error)).set("answer", {}).set("smtlib", {}).set("free_variables", {});
  return json.set("cached", false).set("seconds", seconds).set("message", error.what());
}

}  // namespace thom
