#pragma once

#include <functional>
#include <unordered_map>
#include <variant>

#include "lang/formula.hpp"
#include "tarski/search/boolean/clause_learner.hpp"

namespace thom::search {

// Turns formulas without quantifiers into clauses. The literal of a junction implies it, but not the reverse
// (Plaisted and Greenbaum).
class Encoder {
 public:
  // What the theory makes of an atom: a literal, or an equivalent formula over simpler atoms.
  using Translation = std::variant<Literal, Formula>;

  Encoder(ClauseLearner& learner, std::function<Translation(const Formula&)> translate)
      : learner_(learner), translate_(std::move(translate)) {}

  void require(const Formula& formula);
  Literal literal_for(const Formula& formula);

 private:
  Literal encode(const Formula& formula);

  ClauseLearner& learner_;
  std::function<Translation(const Formula&)> translate_;
  std::unordered_map<Formula, Literal> literals_;
};

}  // namespace thom::search
