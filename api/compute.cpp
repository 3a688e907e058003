#include "api/compute.hpp"

#include <algorithm>

#include "api/errors.hpp"
#include "api/pi.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "tarski/count.hpp"
#include "tarski/decide.hpp"
#include "tarski/optimise.hpp"
#include "tarski/plain_point.hpp"
#include "tarski/reduce/reduce.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

Formula without_quantifiers(const Formula& formula, const EliminationOptions& options) {
  if (!formula.has_quantifier()) return formula;
  return eliminate(formula, {.jobs = options.jobs, .progress = options.progress}).answer;
}

bool is_forced(const EliminationOptions& options) {
  return options.engine != Engine::automatic || options.projection != ProjectionOperator::automatic ||
         !options.order.empty();
}

void require_guarded_divisions(const Query& query, const EliminationOptions& options) {
  if (!query.division) return;
  const Formula gap =
      !equivalence(without_quantifiers(query.formula, options), without_quantifiers(query.division->widest, options));
  if (decide(query.assumption && gap, {options.jobs, options.progress}).model) throw query.division->error;
}

Finding::Root root_of(const AlgebraicNumber& number) { return {number.code.polynomial, number.index}; }

std::optional<Formula> exception_of(const std::vector<Polynomial>& exceptions, const EliminationOptions& options) {
  if (!options.generic) return std::nullopt;
  std::vector<Formula> zeros;
  zeros.reserve(exceptions.size());
  for (const Polynomial& p : exceptions) zeros.push_back(Formula::atom(p, Relation::equal));
  return Formula::any_of(std::move(zeros));
}

// What is assumed of the parameters alone goes into the options. The rest is a constraint, which is returned.
Formula constraints_among_assumptions(const Query& query, const std::vector<Variable>& parameters,
                                      EliminationOptions& options) {
  const auto is_parameter = [&](Variable x) { return std::ranges::count(parameters, x) > 0; };
  Formula constraints;
  for (const Formula& assumed : conjuncts_of(query.assumption)) {
    const bool on_parameters = !parameters.empty() && std::ranges::all_of(free_variables(assumed), is_parameter);
    Formula& target = on_parameters ? options.assumption : constraints;
    target = target && assumed;
  }
  options.assumption = without_quantifiers(options.assumption, options);
  return constraints;
}

Computed equivalent(const Query& query, EliminationOptions options,
                    const std::function<void(const Computed&)>& on_answer) {
  options.assumption = without_quantifiers(query.assumption, options);
  if (on_answer) {
    options.on_answer = [&on_answer, none = exception_of({}, options)](const Formula& answer) {
      on_answer({{Finding::Equivalent{answer}, none}, "unfinished"});
    };
  }
  Elimination found = eliminate(query.formula, options);
  return {{Finding::Equivalent{found.answer}, exception_of(found.exceptions, options)}, std::move(found.engine)};
}

Computed witness(Formula formula, const EliminationOptions& options) {
  const std::vector<Variable> variables = free_variables(formula);
  std::string engine;
  if (is_forced(options)) {
    Elimination found = eliminate(formula, options);
    formula = found.answer;
    engine = std::move(found.engine);
  }
  Decision decision = decide(formula, {options.jobs, options.progress});
  Finding::Witness found;
  if (decision.model) {
    found.point.emplace();
    for (const AlgebraicNumber& value : plain_point(formula, *decision.model, variables))
      found.point->push_back(root_of(value));
  }
  return {{found}, engine.empty() ? decision.engine : engine};
}

Finding::Bound bound_of(const Objective& objective, const EliminationOptions& options) {
  static_assert(static_cast<int>(Optimum::Kind::attained) == static_cast<int>(Finding::Bound::Kind::attained));
  const Optimum found = optimise(objective, SearchOptions{options.jobs, options.progress});
  Finding::Bound bound{static_cast<Finding::Bound::Kind>(found.kind)};
  if (found.bound) bound.value = root_of(*found.bound);
  if (!found.point) return bound;
  const Formula is_optimal = objective.graph && defining_formula(*found.bound);
  std::vector<Variable> variables = free_variables(objective.graph);
  std::erase(variables, objective.value);
  for (const AlgebraicNumber& value : plain_point(is_optimal, *found.point, variables))
    bound.place.push_back(root_of(value));
  return bound;
}

SolvedForm solved_form_of(const Formula& formula, const std::vector<Variable>& unknowns,
                          const EliminationOptions& options) {
  if (options.progress) options.progress("solving for the unknowns");
  return phase(
      "solving for the unknowns", [&] { return solved_for(formula, unknowns, options.assumption, options.jobs); },
      options.jobs);
}

Finding::ParametricBound::Explicit explicit_optimum(const Question& question, const Objective& objective,
                                                    const ParametricOptimum& found, const EliminationOptions& options) {
  std::vector<Variable> unknowns = question.query.free_variables;
  std::erase_if(unknowns, [&](Variable x) { return std::ranges::count(question.parameters, x) > 0; });
  const Formula is_optimal = Formula::exists({objective.value}, objective.graph && found.bound);
  return {solved_form_of(found.bound, {objective.value}, options),
          solved_form_of(eliminate(is_optimal, options).answer, unknowns, options)};
}

Finding optimum(const Question& question, bool wants_witness, EliminationOptions options) {
  const Formula constraints = constraints_among_assumptions(question.query, question.parameters, options);
  const Objective objective{question.query.formula && constraints, question.value,
                            question.kind == Question::Kind::minimize ? Goal::minimum : Goal::maximum};
  if (question.parameters.empty()) return {bound_of(objective, options)};
  const ParametricOptimum found = optimise(objective, question.parameters, options);
  Finding::ParametricBound bound{found.bound, found.attained, found.unbounded, found.infeasible};
  if (wants_witness) bound.witness = explicit_optimum(question, objective, found, options);
  return {bound};
}

Computed solved(const Question& question, EliminationOptions options) {
  const Formula constraints = constraints_among_assumptions(question.query, question.parameters, options);
  Elimination found = eliminate(question.query.formula && constraints, options);
  return {{Finding::Solved{found.answer, solved_form_of(found.answer, question.unknowns, options)},
           exception_of(found.exceptions, options)},
          std::move(found.engine)};
}

Computed counts(const Question& question, EliminationOptions options) {
  const Formula constraints = constraints_among_assumptions(question.query, question.parameters, options);
  const SolutionCounts found = count_solutions(question.query.formula && constraints, question.unknowns, options);
  Finding::Counts counts;
  for (const auto& [solutions, condition] : found.cases) counts.cases.push_back({solutions, condition});
  // Under assumptions that never hold no number occurs, and any is right.
  if (counts.cases.empty()) counts.cases.push_back({0, Formula()});
  return {{counts, exception_of(found.exceptions, options)}, found.engine};
}

Computed with_formulas(const Question& question, bool wants_place, const EliminationOptions& options,
                       const std::function<void(const Computed&)>& on_answer) {
  if (question.kind == Question::Kind::qe) return equivalent(question.query, options, on_answer);
  if (question.kind == Question::Kind::count) return counts(question, options);
  if (question.kind == Question::Kind::reduce) return solved(question, options);
  return {optimum(question, wants_place, options), "optimise"};
}

// ---- Questions with pi

constexpr long first_bits_of_pi = 12, most_bits_of_pi = 400;

// A point must do for all values near pi. If narrowing finds none and shows none to be missing, elimination tells.
Computed witness_at_pi(const Formula& formula, Variable pi, const EliminationOptions& options) {
  for (long bits = first_bits_of_pi; bits < most_bits_of_pi; bits *= 3) {
    Computed found = witness(formula && near_pi(pi, bits), options);
    std::optional<Finding::Point>& point = std::get<Finding::Witness>(found.finding.content).point;
    if (!point) return found;
    std::erase_if(*point, [&](const Finding::Root& root) { return root.minimal.contains(pi); });
    Formula there = formula;
    for (const auto& [minimal, index] : *point) {
      there = Formula::exists({minimal.main_variable()}, defining_formula(root_number(minimal, index)) && there);
    }
    if (settled_at_pi(without_quantifiers(there, options), pi).is_true()) return found;
  }
  std::vector<Variable> others = free_variables(formula);
  std::erase(others, pi);
  if (settled_at_pi(without_quantifiers(Formula::exists(others, formula), options), pi).is_false())
    return {{Finding::Witness()}, "covering"};
  throw bad_input(
      "there is such a point, but none was found that can be given without pi; thom reduce describes them all");
}

void settle(Finding::Equivalent& content, Variable pi) { content.formula = settled_at_pi(content.formula, pi); }
void settle(Finding::Witness& /*content*/, Variable /*pi*/) {}
void settle(Finding::Bound& /*content*/, Variable /*pi*/) {}
void settle(Finding::Solved& content, Variable pi) {
  content = {settled_at_pi(content.formula, pi), settled_at_pi(content.form, pi)};
}

void settle(Finding::ParametricBound& content, Variable pi) {
  for (Formula* formula : {&content.value, &content.attained, &content.unbounded, &content.infeasible})
    *formula = settled_at_pi(*formula, pi);
  if (content.witness)
    content.witness = {settled_at_pi(content.witness->value, pi), settled_at_pi(content.witness->place, pi)};
}

void settle(Finding::Counts& content, Variable pi) {
  for (auto& one : content.cases) one.condition = settled_at_pi(one.condition, pi);
  std::erase_if(content.cases, [](const auto& one) { return one.condition.is_false(); });
}

}  // namespace

bool asks_generic(const Question& question, const Settings& settings) {
  return settings.generic && (question.kind == Question::Kind::qe || question.has_unknowns());
}

bool asks_place(const Question& question, const Settings& settings) {
  return settings.witness && question.is_optimum() && !question.parameters.empty();
}

Computed compute(const Question& question, const Settings& settings, const std::vector<Variable>& order,
                 const ProgressSink& progress, const std::function<void(const Computed&)>& on_answer) {
  using Kind = Question::Kind;
  EliminationOptions options{.engine = settings.engine, .projection = settings.projection, .order = order};
  options.jobs = settings.job_count();
  options.progress = progress;
  options.generic = asks_generic(question, settings);
  options.portion = {settings.portion_index, settings.portion_count};
  const Query& query = question.query;
  require_guarded_divisions(query, options);
  if (question.kind == Kind::solve || question.kind == Kind::prove || question.kind == Kind::equiv) {
    const Formula wanted = query.assumption && (question.kind == Kind::solve ? query.formula : !query.formula);
    return query.pi ? witness_at_pi(wanted, *query.pi, options) : witness(wanted, options);
  }
  if (!query.pi) return with_formulas(question, asks_place(question, settings), options, on_answer);
  Question near = question;
  near.query.assumption = query.assumption && near_pi(*query.pi, first_bits_of_pi);
  if (question.has_unknowns()) near.parameters.push_back(*query.pi);
  Computed found = with_formulas(near, asks_place(question, settings), options, {});
  std::visit([&](auto& content) { settle(content, *query.pi); }, found.finding.content);
  if (found.finding.exception) found.finding.exception = settled_at_pi(*found.finding.exception, *query.pi);
  return found;
}

}  // namespace thom
