#include "api/smt/checker.hpp"

#include <algorithm>
#include <numeric>

#include "api/output/numbers.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/decide.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

constexpr std::size_t most_pairs_of_applications = 20'000;  // each takes a condition

bool is_unreadable(const Helper* helper) { return helper->application->function == UnknownFunction::unreadable; }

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

Formula SmtChecker::has_same_arguments(const Helper& a, const Helper& b) {
  if (a.application->function != b.application->function || is_unreadable(&a)) return Formula::constant(false);
  Formula same;
  for (std::size_t i = 0; i < a.application->arguments.size(); ++i) {
    same = same && builder_.compare(a.application->arguments[i], Relation::equal, b.application->arguments[i]);
  }
  return same;
}

// Nothing if they are too many.
std::optional<Formula> SmtChecker::consistent(const std::vector<const Helper*>& applications) {
  std::map<UnknownFunction, std::vector<const Helper*>> by_function;
  std::vector<Formula> conditions;
  for (const Helper* a : applications) {
    if (a->enclosed || is_unreadable(a)) continue;
    std::vector<const Helper*>& earlier = by_function[a->application->function];
    if (conditions.size() + earlier.size() > most_pairs_of_applications) return std::nullopt;
    builder_.budget.renew(0);
    for (const Helper* b : earlier) {
      conditions.push_back(!has_same_arguments(*a, *b) ||
                           builder_.compare(Piecewise(a->variable), Relation::equal, Piecewise(b->variable)));
    }
    earlier.push_back(a);
  }
  return Formula::all_of(std::move(conditions));
}

SmtChecker::Reading SmtChecker::reading_of(const Formula& formula) {
  const std::vector<const Helper*> applications = builder_.helpers.applications_in(formula);
  const std::optional<Formula> conditions = consistent(applications);
  const bool is_exact = conditions && std::ranges::none_of(applications, &Helper::enclosed) &&
                        std::ranges::none_of(applications, is_unreadable);
  const Formula whole = formula && conditions.value_or(Formula());
  return {is_exact ? builder_.helpers.bind_all(whole)
                   : builder_.helpers.without_applications(whole, true, Helpers::Which::enclosed),
          is_exact};
}

// Whatever the truth of an unreadable part is, the formula holds where this does.
Formula SmtChecker::with_zero_functions(const Formula& formula) const {
  Formula result = builder_.helpers.bind_all(formula);
  for (const Helper* own : builder_.helpers.applications_in(formula)) {
    const auto unless_unreadable = [&](const Formula& atom) {
      return atom.polynomial().contains(own->variable) ? Formula::constant(false) : atom;
    };
    result = is_unreadable(own) ? map_atoms(result, unless_unreadable) : substituted(result, own->variable, 0);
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
  applications_ = builder_.helpers.applications_in(formula);
  model_ = solve(satisfied_, reading.is_exact ? purpose : Purpose::verdict);
  if (!model_) return Verdict::unsat;
  if (!reading.is_exact) {
    satisfied_ = with_zero_functions(formula);
    applications_.reset();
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
  const std::vector<const Helper*> own = builder_.helpers.applications_in(graph);
  std::vector<const Helper*> fresh;
  if (std::ranges::any_of(own, is_unreadable)) throw bad_input("this value depends on a part that was set aside");
  if (!applications_ || own.empty()) {
    graph = with_zero_functions(graph);
  } else {
    if (std::ranges::any_of(own, &Helper::enclosed))
      throw bad_input("this value depends on a division by zero or an uninterpreted function under a quantifier");
    std::ranges::copy_if(own, std::back_inserter(fresh),
                         [&](const Helper* q) { return std::ranges::count(*applications_, q) == 0; });
    for (const Helper* q : fresh) {
      Formula is_new, agrees = Formula::constant(false);
      for (const Helper* known : *applications_) {
        const Formula same = has_same_arguments(*q, *known);
        is_new = is_new && !same;
        agrees =
            agrees || (same && builder_.compare(Piecewise(q->variable), Relation::equal, Piecewise(known->variable)));
      }
      graph = graph && (agrees || (is_new && Formula::atom(Polynomial(q->variable), Relation::equal)));
    }
    graph = builder_.helpers.bind_all(graph);
  }

  // What the model leaves open is zero.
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
  return solve(fixed, Purpose::value).value().at(value);
}

bool SmtChecker::is_in_model(const Meaning& value) const {
  const auto* record = std::get_if<Array>(&value);
  if (record != nullptr)
    return std::ranges::any_of(record->entries, [&](const ComplexTerm& entry) { return is_in_model(entry.real); });
  const auto* formula = std::get_if<Formula>(&value);
  const Variable q =
      formula != nullptr ? formula->polynomial().main_variable() : std::get<Piecewise>(value).variable().value();
  return applications_ && std::ranges::count(*applications_, q, &Helper::variable) > 0;
}

std::optional<SmtChecker::Optimum> SmtChecker::optimum(const Formula& formula, const Piecewise& term, bool is_maximum) {
  const Variable value = symbols_.fresh_variable("x");
  const Formula tie = builder_.compare(Piecewise(value), Relation::equal, term);
  const Reading reading = reading_of(formula && tie);
  if (!reading.is_exact) return std::nullopt;
  Question question{is_maximum ? Question::Kind::maximize : Question::Kind::minimize,
                    {reading.widest, {}, free_variables(reading.widest), text_},
                    value};
  std::erase(question.query.free_variables, value);
  const Answer answer = Job(question, symbols_, settings_).run(cache_);
  const Finding::Bound::Kind kind = std::get<Finding::Bound>(answer.finding.content).kind;
  return Optimum{kind, answer.bound,
                 kind == Finding::Bound::Kind::attained ? tie && defining_formula(*answer.bound) : Formula()};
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
