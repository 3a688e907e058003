// Every engine, operator and rewrite rule against plain CAD with Lazard's operator, on seeded random formulas.
// THOM_FORMULAS sets how many each method gets, and THOM_SEED where they start. A failure is shrunk and printed.
#include <gtest/gtest.h>

#include <cstdlib>

#include "lang/write.hpp"
#include "runtime/effort.hpp"
#include "tests/tarski/differential/methods.hpp"
#include "tests/tarski/differential/random_formulas.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

enum class Outcome { agrees, too_hard, fails };

Outcome compare_with_cad(const Method& method, const Formula& formula) {
  try {
    const auto expected =
        within(15 * millisecond, [&] { return plain_elimination(formula, ProjectionOperator::lazard); });
    if (!expected) return Outcome::too_hard;
    const auto agrees =
        within(60 * millisecond, [&] { return agree_everywhere(*expected, method.eliminate(formula)); });
    return !agrees ? Outcome::too_hard : *agrees ? Outcome::agrees : Outcome::fails;
  } catch (const std::exception&) {
    return Outcome::fails;
  }
}

// The formula less one operand, quantifier or term.
std::vector<Formula> smaller_than(const Formula& formula) {
  std::vector<Formula> smaller;
  if (formula.is_atom()) {
    for (const Term& term : formula.polynomial().terms()) {
      smaller.push_back(Formula::atom(formula.polynomial() - Polynomial::from_terms({&term, 1}), formula.relation()));
    }
  } else if (formula.is_quantifier()) {
    for (const Variable x : formula.bound()) smaller.push_back(formula.with_body(substituted(formula.body(), x, 1)));
    std::erase(smaller, formula);
    for (const Formula& body : smaller_than(formula.body())) smaller.push_back(formula.with_body(body));
  } else if (formula.is_junction()) {
    for (std::size_t i = 0; i < formula.operands().size(); ++i) {
      std::vector<Formula> operands = formula.operands();
      for (const Formula& operand : smaller_than(operands[i])) {
        operands[i] = operand;
        smaller.push_back(formula.with_operands(operands));
      }
      operands.erase(operands.begin() + static_cast<long>(i));
      smaller.push_back(formula.with_operands(operands));
    }
  }
  return smaller;
}

std::string shrunk_text(const Method& method, Formula formula) {
  for (bool shrinks = true; shrinks;) {
    const std::vector<Formula> smaller = smaller_than(formula);
    const auto next =
        std::ranges::find_if(smaller, [&](const Formula& f) { return compare_with_cad(method, f) == Outcome::fails; });
    shrinks = next != smaller.end();
    if (shrinks) formula = *next;
  }
  Symbols symbols;
  for (const char* name : {"a", "b", "c", "d", "e", "f", "g", "h"}) symbols.free_variable(name);
  return write(formula, symbols);
}

unsigned setting(const char* name, unsigned otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoul(text);
}

class Differential : public testing::TestWithParam<std::size_t> {};

TEST_P(Differential, AgreesWithPlainCad) {
  const Method method = all_methods()[GetParam()];
  const unsigned count = setting("THOM_FORMULAS", 400), first = setting("THOM_SEED", 0) + GetParam() * count;
  unsigned compared = 0;
  for (unsigned seed = first; seed < first + count; ++seed) {
    const Formula formula = RandomFormulas(seed).formula();
    const Outcome outcome = compare_with_cad(method, formula);
    ASSERT_NE(outcome, Outcome::fails) << "seed " << seed << ": " << shrunk_text(method, formula);
    compared += outcome == Outcome::agrees ? 1 : 0;
  }
  RecordProperty("compared", static_cast<int>(compared));
  EXPECT_GE(compared, count / 2);
}

INSTANTIATE_TEST_SUITE_P(Methods, Differential, testing::Range<std::size_t>(0, all_methods().size()),
                         [](const auto& info) { return all_methods()[info.param].name; });

}  // namespace
}  // namespace thom
