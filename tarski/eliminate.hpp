// Quantifier elimination: the way into this layer.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "lang/formula.hpp"
#include "projection/operator_kind.hpp"
#include "runtime/progress.hpp"

namespace thom {

enum class Engine { automatic, cad, covering, virtual_substitution, hormander, block };

// One of several runs that share a race, perhaps on different machines. Each finds the answer in the end.
struct Portion {
  int index = 0;
  int count = 1;
};

struct EliminationOptions {
  Engine engine = Engine::automatic;
  ProjectionOperator projection = ProjectionOperator::automatic;
  // Lowest first. It orders the free variables among themselves, and each block of quantified ones.
  std::vector<Variable> order;
  Formula assumption;  // the answer need only be right where this holds
  int jobs = 1;
  ProgressSink progress;
  bool generic = false;  // the answer need only be right where the exceptions that it names are not zero
  Portion portion;
  // Told each exact answer that is known before the final one, possibly from several threads.
  std::function<void(const Formula&)> on_answer;
};

struct Elimination {
  Formula answer;
  std::string engine;                  // that found it
  std::vector<Polynomial> exceptions;  // of a generic answer: distinct and irreducible, in the free variables
};

// Keeps them distinct, with the simplest first.
void add_exceptions(std::vector<Polynomial>& exceptions, const std::vector<Polynomial>& more);

// Thrown where a forced engine cannot treat the formula; the message says why.
class EngineNotApplicable : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A short formula without quantifiers, in the same free variables, that is equivalent under the assumption.
Elimination eliminate(const Formula& formula, const EliminationOptions& options = {});

}  // namespace thom
