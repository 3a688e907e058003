#include "projection/variable_order.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "projection/subresultants.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

// A projection that is cut short: it keeps only the smaller polynomials, and estimates what is too dear to compute.
class Trial {
 public:
  explicit Trial(const OrderProblem& problem) {
    for (const Polynomial& p : problem.polynomials) polynomials_[p] = false;
    for (const Polynomial& p : problem.equations) polynomials_[p] = true;
  }

  double size() const { return size_; }

  Trial without(Variable x, Projector& projector) const {
    Trial next;
    std::vector<Polynomial> holders;
    std::optional<Polynomial> pivot;
    for (const auto& [p, is_equation] : polynomials_) {
      if (!p.contains(x)) {
        next.keep(p, is_equation);
        continue;
      }
      holders.push_back(p);
      if (is_equation && (!pivot || p.degree(x) < pivot->degree(x))) pivot = p;
    }
    for (std::size_t i = 0; i < holders.size(); ++i) {
      const Polynomial& p = holders[i];
      if (pivot && p != *pivot) {
        next.add_resultant(p, *pivot, x, polynomials_.at(p), projector);
        continue;
      }
      for (const Polynomial& part : projector.factors(p.leading_coefficient(x))) next.keep(part, false);
      if (p.degree(x) > 1) next.add_resultant(p, p.derivative(x), x, false, projector);
      for (std::size_t j = 0; j < i && !pivot; ++j) next.add_resultant(p, holders[j], x, false, projector);
    }
    while (next.polynomials_.size() > tuned<"trial.most_kept">()) {
      const auto plain =
          std::find_if(next.polynomials_.rbegin(), next.polynomials_.rend(), [](auto& e) { return !e.second; });
      if (plain == next.polynomials_.rend()) break;
      next.polynomials_.erase(plain->first);
    }
    return next;
  }

 private:
  Trial() = default;

  static double size_of(double degree, double terms) { return degree * degree * std::sqrt(terms); }

  void keep(const Polynomial& p, bool is_equation) {
    charge(200);
    const auto [entry, is_new] = polynomials_.try_emplace(p, false);
    entry->second |= is_equation;
    if (is_new) size_ += size_of(static_cast<double>(p.total_degree()), static_cast<double>(p.term_count()));
  }

  void add_resultant(const Polynomial& p, const Polynomial& q, Variable x, bool is_equation, Projector& projector) {
    const auto factors = within(tuned_work<"trial.resultant">(), [&] { return projector.factors(resultant(p, q, x)); });
    if (!factors) {
      const auto degree = static_cast<double>(p.total_degree() * q.total_degree());
      size_ += size_of(degree, static_cast<double>(p.term_count() * q.term_count()) * degree);
      // The larger operand stands in for it, so that later steps still see its variables.
      const Polynomial stand_in = std::max(p, q).substituted(x, 3);
      if (!stand_in.is_constant()) keep(stand_in, is_equation);
      return;
    }
    for (const Polynomial& part : *factors) keep(part, is_equation && part == factors->back());
  }

  std::map<Polynomial, bool> polynomials_;  // and whether each is an equation
  double size_ = 0;
};

}  // namespace

std::map<Variable, VariableUsage> usage_in(std::span<const Polynomial> polynomials) {
  std::map<Variable, VariableUsage> usages;
  for (const Polynomial& p : polynomials) {
    for (const Variable x : p.variables()) {
      VariableUsage& usage = usages[x];
      usage.degree = std::max(usage.degree, p.degree(x));
      usage.degree_sum += p.degree(x);
      ++usage.polynomials;
    }
    for (const Term& term : p.terms()) {
      const long degree = term.degree();
      for (const Power& power : term.powers) {
        VariableUsage& usage = usages[power.variable];
        usage.term_degree = std::max(usage.term_degree, degree);
        ++usage.terms;
      }
    }
  }
  return usages;
}

std::vector<Variable> choose_order(const OrderProblem& problem, OrderHeuristic heuristic) {
  std::map<Variable, VariableUsage> usages = usage_in(problem.polynomials);
  // The lightest variable is projected first.
  const auto weight = [&](Variable x) {
    const VariableUsage& usage = usages[x];
    return std::tuple(heuristic == OrderHeuristic::brown ? usage.degree : usage.degree_sum, usage.term_degree,
                      usage.terms);
  };
  Projector projector;
  Trial trial(problem);
  std::vector<Variable> projected;
  for (std::size_t b = problem.blocks.size(); b-- > 0;) {
    std::vector<Variable> block(problem.blocks[b].rbegin(), problem.blocks[b].rend());
    std::ranges::stable_sort(block, {}, weight);
    for (auto next = block.begin(); heuristic == OrderHeuristic::trial_projection && next != block.end(); ++next) {
      if (b == 0 && next + 1 == block.end()) break;
      std::vector<Trial> outcomes;
      for (auto x = next; x != block.end() && x - next < tuned_count<"trial.most_tried">(); ++x) {
        outcomes.push_back(trial.without(*x, projector));
      }
      const auto best = std::ranges::min_element(outcomes, {}, &Trial::size);
      const auto chosen = next + (best - outcomes.begin());
      std::rotate(next, chosen, chosen + 1);
      trial = std::move(*best);
    }
    projected.insert(projected.end(), block.begin(), block.end());
  }
  return {projected.rbegin(), projected.rend()};
}

}  // namespace thom
