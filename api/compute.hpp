// Hands a question to the engines. This is what runs in a worker.
#pragma once

#include <string>
#include <vector>

#include "api/question.hpp"
#include "db/record.hpp"

namespace thom {

// The record is laid out as follows, and databases keep it so.
//   qe                      the formula
//   solve, prove, equiv     the number 1 and a solution or counterexample, or the number 0
//   an optimum              the number of its Optimum::Kind, and a point that includes the bound
//   ... with parameters     the four formulas of a ParametricOptimum
// For each coordinate, a point has the formula `minimal polynomial = 0` and the number of the root.
struct Computed {
  Record record;
  std::string engine;
};

Computed compute(const Question& question, const EliminationOptions& options);

}  // namespace thom
