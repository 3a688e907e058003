#include "tarski/count.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/block/count_cells.hpp"
#include "tarski/block/one_parameter.hpp"
#include "tarski/search/quantified/prenex.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

class Counting {
 public:
  Counting(const Formula& formula, const std::vector<Variable>& unknowns, EliminationOptions options)
      : options_(std::move(options)) {
    options_.on_answer = nullptr;  // the steps answer other questions
    options_.assumption = without_quantifiers(options_.assumption);
    const std::vector<Variable> keys = sorted_distinct(unknowns);
    next_ = first_unused_variable(formula && options_.assumption);
    if (!keys.empty()) next_ = std::max(next_, successor(keys.back()));
    // Existential variables are unknowns that do not tell solutions apart.
    const Formula body = without_quantifiers(search::skolemised(formula, next_));
    std::vector<Variable> inner = free_variables(body);
    std::erase_if(inner, [&](Variable x) { return x < next_; });
    next_ = std::max(next_, first_unused_variable(body));
    system_ = without_linear_unknowns({united(keys, inner), body, 1, keys});
  }

  SolutionCounts run() {
    if (system_.parameters().empty()) {
      if (const std::optional<long> count = finite_count(system_)) return {{{*count, Formula()}}, "block"};
    }
    const BlockSystem whole = system_;
    const std::vector<Attempt<SolutionCounts>> attempts{
        {"one count after another", [&] { return std::optional(in_turn()); }, tuned_pace<"count.in_turn">()},
        {"counting over cells", [&] { return count_over_cells(whole, options_.assumption, options_.generic); },
         tuned_pace<"count.over_cells">()}};
    const bool is_forced = options_.engine != Engine::automatic && options_.engine != Engine::block;
    return is_forced ? in_turn() : race(attempts, options_.jobs).value().value;
  }

 private:
  SolutionCounts in_turn() {
    const Formula infinite = where_infinite();
    Formula at_least = !infinite;  // and finitely many
    for (system_.least = 1; occurs(at_least); ++system_.least) {
      const Formula more = answer(formula_of(system_, next_), at_least);
      add_case(system_.least - 1, at_least && !more);
      at_least = answer(at_least && more);
    }
    add_case(std::nullopt, infinite);
    return std::move(counts_);
  }

  Formula without_quantifiers(const Formula& formula) const {
    return formula.has_quantifier() ? eliminate(formula, {.jobs = options_.jobs, .progress = options_.progress}).answer
                                    : formula;
  }

  // Each generic answer is exact off its exceptions, and so is whatever is built from them.
  Formula answer(const Formula& question, const Formula& assumed = {}) {
    EliminationOptions options = options_;
    options.assumption = options.assumption && assumed;
    Elimination found = eliminate(question, options);
    if (question.has_quantifier() || counts_.engine.empty()) counts_.engine = std::move(found.engine);
    add_exceptions(counts_.exceptions, found.exceptions);
    return found.answer;
  }

  bool occurs(const Formula& condition) const {
    Formula where = condition && options_.assumption;
    for (const Polynomial& p : counts_.exceptions) where = where && Formula::atom(p, Relation::not_equal);
    return is_satisfiable(where);
  }

  void add_case(std::optional<long> solutions, const Formula& condition) {
    const Formula shortest = answer(condition);
    if (occurs(shortest)) counts_.cases.push_back({solutions, shortest});
  }

  // A condition on the parameters that holds wherever there are infinitely many solutions.
  Formula where_equations_degenerate() const {
    std::vector<Polynomial> equations = system_.equations();
    if (equations.size() < system_.unknowns.size()) return {};
    equations.resize(system_.unknowns.size());
    std::vector<Formula> cases;
    for (const Variable x : system_.keys) {
      std::vector<Variable> others = system_.unknowns;
      std::erase(others, x);
      const std::optional<Polynomial> values = eliminant(equations, others);
      if (!values) return {};
      cases.push_back(vanishes_for_all(x, *values));
    }
    return Formula::any_of(std::move(cases));
  }

  // Some key then takes all values of an interval, and so one at which only those polynomials vanish that do so for all
  // its values. Conversely, the truth at such a value spreads to its neighbours.
  Formula where_infinite() {
    const Formula degenerate = answer(where_equations_degenerate());
    std::vector<Formula> cases;
    for (const Variable x : system_.keys) {
      std::vector<Variable> others = system_.unknowns;
      std::erase(others, x);
      const Formula values = without_quantifiers(Formula::exists(others, system_.body && degenerate));
      cases.push_back(Formula::exists({x}, map_atoms(values, [&](const Formula& atom) {
                                        const Polynomial& p = atom.polynomial();
                                        if (!admits(atom.relation(), Sign::zero) || !p.contains(x)) return atom;
                                        return Formula::atom(p, atom.relation() & Relation::not_equal) ||
                                               vanishes_for_all(x, p);
                                      })));
    }
    return answer(Formula::any_of(std::move(cases)));
  }

  EliminationOptions options_;
  Variable next_{};
  BlockSystem system_;
  SolutionCounts counts_;
};

}  // namespace

SolutionCounts count_solutions(const Formula& formula, const std::vector<Variable>& unknowns,
                               const EliminationOptions& options) {
  return Counting(formula, unknowns, options).run();
}

}  // namespace thom
