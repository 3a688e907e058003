#pragma once

#include <vector>

#include "tarski/search/model.hpp"

namespace thom::search {

// variable = numerator / denominator, where the denominator is positive.
struct Definition {
  Variable variable;
  Polynomial numerator, denominator;
};

// A formula in fewer variables that is satisfiable if and only if the original is.
struct Presolved {
  Formula formula;
  std::vector<Definition> definitions;  // each in terms of later ones and of the formula's variables

  // Turns a model of the formula into one of the original.
  Model extended(Model model) const;
};

// Propagates intervals, and solves linear equations in one or two variables. Nothing grows.
Presolved presolve(const Formula& formula);

// Also simplifies, and solves any equation for a linear variable whose coefficient cannot vanish. That leaves fewer
// variables but higher degrees.
Presolved presolve_deeply(Presolved problem);

}  // namespace thom::search
