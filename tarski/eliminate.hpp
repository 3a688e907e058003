// Quantifier elimination: the way into this layer.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "lang/formula.hpp"
#include "projection/operator_kind.hpp"
#include "runtime/progress.hpp"
#include "runtime/race.hpp"

namespace thom {

enum class Engine { automatic, cad, covering, virtual_substitution, hormander };

struct EliminationOptions {
  Engine engine = Engine::automatic;
  ProjectionOperator projection = ProjectionOperator::automatic;
  // Lowest first. It orders the free variables among themselves, and each block of quantified ones.
  std::vector<Variable> order;
  Formula assumption;  // the answer need only be right where this holds
  int jobs = 1;
  ProgressSink progress;
};

struct Elimination {
  Formula answer;
  std::string engine;                   // that found it
  std::vector<AttemptRecord> attempts;  // what was tried, and the phases before and after
};

// Thrown where a forced engine cannot treat the formula; the message says why.
class EngineNotApplicable : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A short formula without quantifiers, in the same free variables, that is equivalent under the assumption.
Elimination eliminate(const Formula& formula, const EliminationOptions& options = {});

}  // namespace thom
