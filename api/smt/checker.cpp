#include "api/smt/checker.hpp"

#include <algorithm>
#include <numeric>

#include "api/output/numbers.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/decide.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

// Each pair of quotients takes a condition.
constexpr std::size_t most_exact_quotients = 100;

// Drops ever shorter runs of candidates while the rest stay contradictory. A trial that takes much longer than the
// whole did is given up, which leaves a larger core but never a wrong one.
std::vector<std::size_t> shrunk(std::size_t count,
                                const std::function<Formula(const std::vector<std::size_t>&)>& formula_of) {
  std::vector<std::size_t> core(count);
  std::iota(core.begin(), core.end(), 0);
  const Work before = effort_spent();
  if (decide(formula_of(core)).model) return core;
  const Work allowance = 4 * (effort_spent() - before) + 200 * millisecond;
  for (std::size_t run = count; run > 0; run /= 2) {
    for (std::size_t start = 0; start < core.size();) {
      std::vector<std::size_t> rest = core;
      rest.erase(rest.begin() + start, rest.begin() + std::min(start + run, rest.size()));
      const Formula trial = formula_of(rest);
      if (within(allowance, [&] { return !decide(trial).model; }).value_or(false)) {
        core = std::move(rest);
      } else {
        start += run;
      }
    }
  }
  return core;
}

}  // namespace

Formula SmtChecker::consistent_quotients(const std::vector<const Helper*>& quotients) {
  std::vector<Formula> conditions;
  for (std::size_t i = 0; i < quotients.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Helper& a = *quotients[i];
      const Helper& b = *quotients[j];
      conditions.push_back(builder_.compare(*a.dividend, Relation::not_equal, *b.dividend) ||
                           builder_.compare(Piecewise(a.variable), Relation::equal, Piecewise(b.variable)));
    }
  }
  return Formula::all_of(std::move(conditions));
}

SmtChecker::Reading SmtChecker::reading_of(const Formula& formula) {
  const std::vector<const Helper*> quotients = builder_.helpers.quotients_in(formula);
  if (quotients.size() <= most_exact_quotients && std::ranges::none_of(quotients, &Helper::enclosed)) {
    return {builder_.helpers.bind_all(formula && consistent_quotients(quotients)), true};
  }
  return {builder_.helpers.with_unknown_quotients(formula, true), false};
}

Formula SmtChecker::with_zero_quotients(const Formula& formula) const {
  Formula result = builder_.helpers.bind_all(formula);
  for (const Helper* quotient : builder_.helpers.quotients_in(formula)) {
    result = substituted(result, quotient->variable, 0);
  }
  return result;
}

std::optional<SmtChecker::Values> SmtChecker::solve(const Formula& formula, Purpose purpose) {
  Question question{Question::Kind::solve, {formula, {}, free_variables(formula), text_}};
  if (purpose == Purpose::verdict) {
    question.query.formula = Formula::exists(std::exchange(question.query.free_variables, {}), formula);
  }
  Job job(question, symbols_, settings_);
  const Answer answer = purpose == Purpose::value ? job.compute_in_worker() : job.run(cache_);
  statistics = answer.statistics + "engine: " + answer.engine + (answer.cached ? " (cached)\n" : "\n");
  if (!answer.point) return std::nullopt;
  Values values;
  for (const auto& [x, number] : *answer.point) values.emplace(x, number);
  return values;
}

SmtChecker::Verdict SmtChecker::check(const Formula& formula, std::string text, bool keep_model) {
  text_ = std::move(text);
  const Purpose purpose = keep_model ? Purpose::model : Purpose::verdict;
  const Reading reading = reading_of(formula);
  satisfied_ = reading.widest;
  quotients_ = builder_.helpers.quotients_in(formula);
  model_ = solve(satisfied_, reading.is_exact ? purpose : Purpose::verdict);
  if (!model_) return Verdict::unsat;
  if (!reading.is_exact) {
    satisfied_ = with_zero_quotients(formula);
    quotients_.reset();
    model_ = solve(satisfied_, purpose);
    if (!model_) return Verdict::unknown;
  }
  if (!keep_model) model_.reset();
  return Verdict::sat;
}

const SmtChecker::Values& SmtChecker::model() {
  if (!model_) model_ = solve(satisfied_, Purpose::model);
  return model_.value();
}

// The formula, where its variables have the values that the model gives them.
Formula SmtChecker::at_model(const Formula& formula) {
  std::vector<Formula> parts{formula};
  for (const Variable x : free_variables(formula)) {
    const auto known = model().find(x);
    if (known == model().end()) continue;
    if (const Rational* value = known->second.value.rational()) {
      parts[0] = substituted(parts[0], x, *value);
    } else {
      parts.push_back(defining_formula(known->second));
    }
  }
  return Formula::all_of(std::move(parts));
}

AlgebraicNumber SmtChecker::value_of(const Meaning& meaning) {
  const auto* formula = std::get_if<Formula>(&meaning);
  const Variable value = symbols_.fresh_variable("x");
  const auto is_value = [&](const Piecewise& term) {
    return builder_.compare(Piecewise(value), Relation::equal, term);
  };
  Formula graph = formula == nullptr ? is_value(std::get<Piecewise>(meaning))
                                     : (*formula && is_value(Piecewise(Rational(1)))) ||
                                           (!*formula && is_value(Piecewise(Rational(0))));
  const std::vector<const Helper*> own = builder_.helpers.quotients_in(graph);
  std::vector<const Helper*> fresh;
  if (!quotients_ || own.empty()) {
    graph = with_zero_quotients(graph);
  } else {
    if (std::ranges::any_of(own, &Helper::enclosed)) throw bad_input("this value depends on a division by zero");
    std::ranges::copy_if(own, std::back_inserter(fresh),
                         [&](const Helper* q) { return std::ranges::count(*quotients_, q) == 0; });
    std::vector<const Helper*> all = *quotients_;
    all.insert(all.end(), fresh.begin(), fresh.end());
    graph = builder_.helpers.bind_all(graph && consistent_quotients(all));
  }

  // What the model leaves open is zero, except that a new quotient may have to agree with an old one.
  model();
  for (const Variable x : free_variables(graph)) {
    if (x != value && std::ranges::count(fresh, x, &Helper::variable) == 0) {
      model_->try_emplace(x, root_number(Polynomial(x), 1));
    }
  }
  const Formula fixed = at_model(graph);
  if (fixed.is_equation() && fixed.polynomial().variables().size() == 1 && fresh.empty()) {
    return root_number(fixed.polynomial(), 1);
  }
  const Values found = solve(fixed, Purpose::value).value();
  for (const Helper* quotient : fresh) {
    const Variable q = quotient->variable;
    model_->emplace(q, found.contains(q) ? found.at(q) : root_number(Polynomial(q), 1));
    quotients_->push_back(quotient);
  }
  return found.at(value);
}

AlgebraicNumber SmtChecker::value_of(Variable x) {
  const auto known = model().find(x);
  return known != model().end() ? known->second : root_number(Polynomial(x), 1);
}

std::vector<std::size_t> SmtChecker::unsat_core(const Formula& fixed, const std::vector<Formula>& candidates) {
  const auto formula_of = [&](const std::vector<std::size_t>& chosen) {
    std::vector<Formula> parts{fixed};
    for (const std::size_t i : chosen) parts.push_back(candidates[i]);
    builder_.budget.renew(0);
    return reading_of(Formula::all_of(std::move(parts))).widest;
  };
  const auto task = [&](const ProgressSink& /*progress*/) {
    Strings positions;
    for (const std::size_t i : shrunk(candidates.size(), formula_of)) positions.push_back(std::to_string(i));
    return positions;
  };
  std::vector<std::size_t> core;
  try {
    for (const std::string& i : run_in_worker(task, settings_.limits, settings_.progress)) {
      core.push_back(std::stoul(i));
    }
  } catch (const Error& error) {
    if (!is_limit(error)) throw;
    core.resize(candidates.size());
    std::iota(core.begin(), core.end(), 0);
  }
  return core;
}

Formula SmtChecker::eliminated(const Query& query) {
  const Question question{Question::Kind::qe, query};
  const Answer answer = Job(question, symbols_, settings_).run(cache_);
  statistics = answer.statistics;
  return answer.formula;
}

}  // namespace thom
