#include "tarski/block/one_parameter.hpp"

#include <algorithm>
#include <random>

#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "lifting/describe.hpp"
#include "lifting/single_cell.hpp"
#include "lifting/systems/real_solutions.hpp"
#include "projection/block/minors.hpp"
#include "runtime/check.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/pin.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/solution/solution_formula.hpp"

namespace thom {
namespace {

SignOracle signs_at(const RealSolutions& solutions, std::size_t i, const std::vector<Polynomial>& equations) {
  return remembering([&solutions, i, &equations](const Polynomial& p) {
    return std::ranges::count(equations, p) > 0 ? Sign::zero : solutions.sign(i, p);
  });
}

// The solutions of the equations, or if those may be infinitely many, the ones where `avoided` is not zero.
std::optional<RealSolutions> solve_avoiding(const Polynomial& avoided, std::vector<Polynomial> equations,
                                            std::vector<Variable> variables) {
  std::optional<RealSolutions> solutions = solve_finite_system(equations, variables);
  if (solutions || avoided.is_constant()) return solutions;
  variables.insert(variables.begin(), successor(std::ranges::max(variables)));
  equations.push_back(Polynomial(variables.front()) * avoided - 1);
  return solve_finite_system(equations, variables);
}

// `denominator` is not zero at any solution of the body.
std::optional<long> count_of(const BlockSystem& system, const Polynomial& denominator) {
  const std::vector<Polynomial> equations = system.equations();
  if (equations.size() < system.unknowns.size() || system.keys != system.unknowns) return std::nullopt;
  const std::optional<RealSolutions> solutions = solve_avoiding(denominator, equations, system.unknowns);
  if (!solutions) return std::nullopt;
  long count = 0;
  for (std::size_t i = 0; i < solutions->size(); ++i)
    count += holds(system.body, signs_at(*solutions, i, equations)) ? 1 : 0;
  return count;
}

// Clearing denominators adds curves of solutions on which they vanish, and leaves them as factors of the parameter's
// coefficients. This is the product of those factors that are proved to have no zero where the weakened inequalities
// hold. It is free of the parameter.
Polynomial cleared_denominators(const BlockSystem& system, Variable parameter, Projector& projector) {
  std::set<Polynomial> candidates;
  for (const Polynomial& equation : system.equations()) {
    if (!equation.contains(parameter)) continue;
    for (const Polynomial& coefficient : equation.coefficients(parameter)) {
      if (coefficient.is_constant()) continue;
      for (const Polynomial& part : projector.factors(coefficient)) candidates.insert(part);
    }
  }
  std::vector<Formula> inequalities = conjuncts_of(system.body);
  std::erase_if(inequalities, std::mem_fn(&Formula::is_equation));
  const Formula region = weakened(Formula::all_of(std::move(inequalities)));
  Polynomial product = 1;
  for (const Polynomial& candidate : candidates) {
    const auto has_zero = [&] { return is_satisfiable(region && Formula::atom(candidate, Relation::equal)); };
    if (within(tuned_work<"block.empty_stratum">(), has_zero) == false) product *= candidate;
  }
  return product;
}

class LineProjection {
 public:
  LineProjection(const BlockSystem& system, Variable parameter)
      : system_(system), u_(parameter), family_(system.family(system.equations())), variables_(system.unknowns) {
    variables_.push_back(u_);
    closure_ = weakened(system.body);
    denominator_ = cleared_denominators(system, u_, projector_);
    for (const Polynomial& p : polynomials_of(system.body)) mark_zeros(p);
  }

  std::optional<Formula> run() {
    enter_stage("critical points");
    if (!add_strata(family_.equations, 0)) return std::nullopt;
    enter_stage("deciding between critical values");
    std::vector<long> counts;  // in the sectors
    for (std::size_t i = 0; i <= events_.size(); ++i) {
      const Real* const low = i > 0 ? &events_[i - 1].root.value : nullptr;
      const std::optional<long> count =
          count_at(simple_rational_between(low, i < events_.size() ? &events_[i].root.value : nullptr));
      if (!count) return std::nullopt;
      counts.push_back(*count);
    }
    THOM_TRACE(block, "solutions between the critical values: {}", counts);
    std::vector<TruthTree::Boundary> boundaries;
    std::vector<TruthTree> parts{TruthTree(counts[0] >= system_.least)};
    for (std::size_t i = 0; i < events_.size(); ++i) {
      const std::optional<bool> truth = truth_at(events_[i], counts[i], counts[i + 1]);
      if (!truth) return std::nullopt;
      boundaries.push_back(
          {events_[i].root.polynomial.renamed([](Variable) { return variable_at(0); }), events_[i].root.index});
      parts.insert(parts.end(), {TruthTree(*truth), TruthTree(counts[i + 1] >= system_.least)});
    }
    enter_stage("solution formula");
    const OrderedProblem line(Formula::atom(Polynomial(u_), Relation::greater), {}, {u_}, projector_);
    return solution_formula(line, {boundaries, parts}, projector_);
  }

 private:
  // A value of the parameter at which the fibre may change.
  struct Event {
    IndexedRoot root;
    bool is_marked = false;
    long solutions = 0;          // critical points that satisfy the body; one on several strata counts for each
    bool has_only_folds = true;  // each critical point is a simple turning point of a curve, off the conditions' zeros
  };

  static std::vector<IndexedRoot> indexed_roots(const Polynomial& irreducible) {
    std::vector<IndexedRoot> roots;
    const std::vector<FibreRoot> found = roots_of_irreducible(irreducible, SamplePoint()).value();
    roots.reserve(found.size());
    for (const FibreRoot& root : found) roots.push_back({irreducible, roots.size(), root.value});
    return roots;
  }

  // Zeros of factors in the parameter alone are decided one by one, so critical points over them are not needed.
  void mark_zeros(const Polynomial& p) {
    for (const Polynomial& part : projector_.factors(p)) {
      if (system_.has_unknown(part) || try_divide(marked_, part)) continue;
      marked_ *= part;
      closure_ = closure_ && Formula::atom(part, Relation::not_equal);
      for (const IndexedRoot& root : indexed_roots(part)) event_at(root).is_marked = true;
    }
  }

  Event& event_at(const IndexedRoot& root) {
    const auto is_same = [&](const Event& event) {
      return event.root.polynomial == root.polynomial && event.root.index == root.index;
    };
    if (const auto known = std::ranges::find_if(events_, is_same); known != events_.end()) return *known;
    const auto is_below = [&](const Event& event) { return compare(event.root.value, root.value) < 0; };
    return *events_.insert(std::ranges::partition_point(events_, is_below), {root});
  }

  // The stratum on which these polynomials vanish, and those inside it on which later conditions do too.
  bool add_strata(const std::vector<Polynomial>& active, std::size_t first_condition) {
    if (++strata_ > tuned_count<"block.most_strata">()) return false;
    const bool is_top = active.size() == family_.equations.size();
    if (!is_top && is_evidently_empty(active)) return true;
    // A stratum that does not move is a cylinder.
    if (std::ranges::any_of(active, [&](const Polynomial& p) { return p.contains(u_); }) &&
        !add_critical_points(active, is_top)) {
      return false;
    }
    for (std::size_t i = first_condition; active.size() <= system_.unknowns.size() && i < family_.conditions.size();
         ++i) {
      std::vector<Polynomial> smaller = active;
      smaller.push_back(family_.conditions[i]);
      if (!add_strata(smaller, i + 1)) return false;
    }
    return true;
  }

  bool is_evidently_empty(const std::vector<Polynomial>& active) const {
    Formula stratum = closure_;
    for (const Polynomial& p : active) stratum = stratum && Formula::atom(p, Relation::equal);
    return within(tuned_work<"block.empty_stratum">(), [&] { return is_satisfiable(stratum); }) == false;
  }

  // A curve or surface of critical points lies over one value of the parameter (Sard), which a section by hyperplanes
  // finds. That is only a guess, which solving off the marks then confirms.
  std::optional<RealSolutions> solve_and_mark(const std::vector<Polynomial>& equations) {
    std::minstd_rand dice(1);
    for (long round = 0;; ++round) {
      if (std::optional<RealSolutions> solutions = solve_off_marks(equations)) return solutions;
      if (round == tuned_count<"block.most_critical_manifolds">()) return std::nullopt;
      std::vector<Polynomial> cut = equations;
      std::optional<RealSolutions> section;
      while (!section && cut.size() < equations.size() + system_.unknowns.size()) {
        Polynomial hyperplane = 1;
        for (const Variable x : system_.unknowns) hyperplane += Polynomial(x) * static_cast<long>(dice() % 19 + 1);
        cut.push_back(hyperplane);
        section = solve_off_marks(cut);
      }
      if (!section || section->complex_count() == 0) return std::nullopt;
      const Polynomial values = section->eliminant(u_);
      if (values.total_degree() > tuned_count<"block.most_marks">()) return std::nullopt;
      mark_zeros(values);
    }
  }

  std::optional<RealSolutions> solve_off_marks(const std::vector<Polynomial>& equations) const {
    return solve_avoiding(marked_ * denominator_, equations, variables_);
  }

  bool add_critical_points(const std::vector<Polynomial>& active, bool is_top) {
    std::vector<Polynomial> equations = active;
    if (active.size() <= system_.unknowns.size()) {
      for (const Polynomial& minor : jacobian_minors(active, system_.unknowns)) equations.push_back(minor);
    }
    tally("strata");
    const std::optional<RealSolutions> critical = solve_and_mark(equations);
    THOM_TRACE(block, "stratum {}: {} critical points", active,
               critical ? std::to_string(critical->complex_count()) : "infinitely many");
    if (!critical) return false;
    std::vector<IndexedRoot> values;
    for (std::size_t i = 0; i < critical->size(); ++i) {
      const SignOracle signs = signs_at(*critical, i, active);
      if (!holds(closure_, signs)) continue;
      if (values.empty()) {
        for (const Polynomial& part : projector_.factors(critical->eliminant(u_))) {
          std::ranges::move(indexed_roots(part), std::back_inserter(values));
        }
      }
      const Real value = critical->coordinate(i, u_);
      const auto root =
          std::ranges::find_if(values, [&](const IndexedRoot& own) { return compare(own.value, value) == 0; });
      THOM_CHECK(root != values.end());
      Event& event = event_at(*root);
      event.solutions += holds(system_.body, signs) ? 1 : 0;
      event.has_only_folds &= is_top && family_.is_square() && critical->multiplicity(i) == 1;
    }
    return true;
  }

  // Of a system that is not square, only whether there is a solution.
  std::optional<long> count_at(const Rational& value) const {
    BlockSystem fibre = system_;
    fibre.body = substituted(system_.body, u_, value);
    if (fibre.body.is_false()) return 0;
    if (const auto count = family_.is_square() ? count_of(fibre, denominator_) : std::nullopt) return count;
    if (system_.least > 1) return std::nullopt;
    return is_satisfiable(fibre.body) ? 1 : 0;
  }

  // A solution that is not critical goes on to both sides. So these counts mostly spare the work at an irrational
  // value.
  std::optional<bool> truth_at(const Event& event, long below, long above) const {
    if (!event.is_marked) {
      if (event.solutions > 0 && system_.least == 1) return true;
      if (std::min(below, above) + event.solutions < system_.least) return false;
      // From a fold too the curve leaves in two directions.
      if (event.has_only_folds && system_.least > 1) return (below + above) / 2 >= system_.least;
    }
    tally("critical values decided in full");
    if (const Rational* value = event.root.value.rational()) {
      const std::optional<long> count = count_at(*value);
      return count ? std::optional(*count >= system_.least) : std::nullopt;
    }
    const AlgebraicNumber value = root_number(event.root.polynomial, static_cast<long>(event.root.index) + 1);
    const Formula pinned = system_.body && defining_formula(value);
    if (system_.least == 1) return is_satisfiable(pinned);
    const std::vector<Variable> all = sorted_distinct(variables_);
    const std::optional<long> count = count_of({all, pinned, 1, all}, denominator_);
    return count ? std::optional(*count >= system_.least) : std::nullopt;
  }

  const BlockSystem& system_;
  const Variable u_;
  const Family family_;
  std::vector<Variable> variables_;  // the unknowns, and last the parameter
  Projector projector_;
  Polynomial marked_ = 1, denominator_;
  Formula closure_;
  std::vector<Event> events_;  // rising
  long strata_ = 0;
};

}  // namespace

std::optional<long> finite_count(const BlockSystem& system) { return count_of(system, 1); }

std::optional<Formula> project_on_line(const BlockSystem& whole, const BlockSystem& reduced) {
  const std::vector<Variable> parameters = reduced.parameters();
  if (parameters.empty()) {
    const std::optional<long> count = finite_count(reduced);
    return count ? std::optional(Formula::constant(*count >= reduced.least)) : std::nullopt;
  }
  const std::size_t n = reduced.unknowns.size(), equations = reduced.equations().size();
  const bool can_count = equations == n && reduced.keys == reduced.unknowns;
  if (parameters.size() > 1 || equations > n || (reduced.least > 1 && !can_count)) return std::nullopt;
  if (n > tuned_count<"block.most_unknowns">() || !(is_bounded(whole) || is_bounded(reduced))) return std::nullopt;
  return LineProjection(reduced, parameters.front()).run();
}

}  // namespace thom
