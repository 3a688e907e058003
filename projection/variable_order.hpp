// Heuristics for the order in which variables are projected away.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "projection/projector.hpp"

namespace thom {

// How much of a variable there is in some polynomials.
struct VariableUsage {
  long degree = 0, degree_sum = 0, polynomials = 0;
  long term_degree = 0, terms = 0;  // the highest total degree of a term that holds it, and the number of those
};
std::map<Variable, VariableUsage> usage_in(std::span<const Polynomial> polynomials);

struct OrderProblem {
  std::vector<Polynomial> polynomials;  // irreducible
  std::vector<Polynomial> equations;    // those of them that must vanish
  // Outermost first. A block is projected after all later ones, and its variables may go in any order.
  std::vector<std::vector<Variable>> blocks;
};

enum class OrderHeuristic {
  trial_projection,  // greedily, by the size of small projections that are really computed
  brown,             // by degree, then by the terms that hold the variable (Brown 2004)
  degree_sum,        // by the sum of degrees (del Río and England 2022)
};

// The variables, lowest first, so the last is projected first.
std::vector<Variable> choose_order(const OrderProblem& problem, OrderHeuristic heuristic);

}  // namespace thom
