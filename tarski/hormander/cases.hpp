// Case distinctions that are made as a computation asks for signs. The computation is run once for each case, and
// must be run to the end before the next case is called up.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "lang/formula.hpp"
#include "tarski/hormander/sign_table.hpp"

namespace thom {

// The signs that were chosen for irreducible polynomials, as a path in a tree that is searched depth first.
class SignPath {
 public:
  struct Choice {
    Polynomial polynomial;
    Sign sign;
    Relation untried;
  };

  std::optional<Sign> find(const Polynomial& p) const;
  // Takes the first of these signs, and leaves the rest for later. Throws ContradictorySigns if there are none.
  Sign choose(const Polynomial& p, Relation signs);
  // Goes to the next case; false if there is none.
  bool advance();
  const std::vector<Choice>& choices() const { return choices_; }

  // The signs that p has on the line of the tables, where those choices hold that `is_relevant` picks.
  Relation signs_on_line(const Polynomial& p, SignTableMaker& tables,
                         const std::function<bool(const Polynomial&)>& is_relevant) const;

 private:
  std::vector<Choice> choices_;
};

// The cases of the free variables. With one variable each case has a point. With more, some may be empty.
class ParameterCases {
 public:
  // Runs the computation in every case; it returns a number for its result.
  ParameterCases(RemainderCache& cache, const std::function<std::size_t(const SignOracle&)>& computation);

  // The condition under which the computation has this result.
  Formula condition(std::size_t result) const;

 private:
  struct Leaf {
    std::vector<SignPath::Choice> choices;
    std::size_t result;
  };

  Sign sign(const Polynomial& p);
  Sign sign_of_factor(const Polynomial& p);
  Relation possible_signs(const Polynomial& p);
  static Formula condition(std::span<const Leaf> leaves, std::size_t depth, std::size_t result);

  RemainderCache& cache_;
  SignPath path_;
  std::map<Variable, SignTableMaker> axes_;  // for the polynomials in one variable
  std::vector<Leaf> leaves_;                 // in the order of the search
};

}  // namespace thom
