#include "tarski/solution/exceptions.hpp"

#include <map>

#include "algebra/factor.hpp"
#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {

// Around a point where the strict form of the formula or of its negation holds, inside the assumption, all open cells
// have that truth. So the point has it too, unless it is a zero of the given exceptions.
GenericFormula with_few_exceptions(const Formula& formula, const std::vector<Polynomial>& exceptions,
                                   const Formula& assumption) {
  GenericFormula result{with_strict_atoms(formula), {}};
  const Formula is_interior = with_strict_atoms(assumption) && (result.formula || with_strict_atoms(!formula));
  std::map<Polynomial, Formula> doubts;  // where on its zeros each polynomial leaves the answer in doubt
  for (const Polynomial& p : exceptions) doubts.emplace(p, assumption);
  for (const Polynomial& p : polynomials_of(is_interior)) {
    if (doubts.contains(p)) continue;
    for (const Factor& part : factor(p).factors) doubts.emplace(part.base, assumption && !is_interior);
  }

  // A polynomial can go if the others vanish wherever there is doubt on its zeros. The largest are tried first.
  const Work end = effort_spent() + tuned_work<"exceptions.all_searches">();
  for (auto entry = doubts.end(); entry != doubts.begin() && effort_spent() < end;) {
    const auto& [p, doubt] = *--entry;
    std::vector<Formula> conditions{doubt};
    for (const auto& other : doubts) {
      conditions.push_back(Formula::atom(other.first, other.first == p ? Relation::equal : Relation::not_equal));
    }
    const auto is_needed = [&] { return is_satisfiable(Formula::all_of(conditions)); };
    if (within(tuned_work<"exceptions.one_search">(), is_needed).value_or(true)) continue;
    THOM_TRACE(solution, "the exception {} is needless", p);
    entry = doubts.erase(entry);
  }
  for (const auto& entry : doubts) result.exceptions.push_back(entry.first);
  return result;
}

}  // namespace thom
