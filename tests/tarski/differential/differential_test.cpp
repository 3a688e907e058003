// Every engine, operator and rewrite rule against plain CAD with Lazard's operator, on seeded random formulas,
// with audits on.
// THOM_FORMULAS sets how many each method gets, and THOM_SEED where they start. A failure is shrunk and printed.
#include <gtest/gtest.h>

#include <cstdlib>

#include "lang/write.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/tuning.hpp"
#include "tests/tarski/differential/degenerate_formulas.hpp"
#include "tests/tarski/differential/methods.hpp"
#include "tests/tarski/differential/random_formulas.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

enum class Outcome { agrees, too_hard, fails };

std::string broken_check;  // the message of the last exception

Outcome compare_with_cad(const Method& method, const Formula& formula) {
  try {
    const auto expected =
        within(15 * millisecond, [&] { return plain_elimination(formula, ProjectionOperator::lazard); });
    if (!expected) return Outcome::too_hard;
    const auto agrees =
        within(60 * millisecond, [&] { return agree_everywhere(*expected, method.eliminate(formula)); });
    return !agrees ? Outcome::too_hard : *agrees ? Outcome::agrees : Outcome::fails;
  } catch (const std::exception& error) {
    broken_check = std::string("\n") + error.what();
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

class Differential : public testing::TestWithParam<std::size_t> {
 protected:
  void SetUp() override { tune("check.audits", 1); }
  void TearDown() override { tune("check.audits", tuning_row("check.audits").default_value); }

  // On so many in a hundred of THOM_FORMULAS. Returns those on which both finished.
  std::vector<Formula> compare_on(unsigned percent, const std::function<Formula(unsigned)>& generate) {
    const unsigned count = setting("THOM_FORMULAS", 300) * percent / 100;
    const unsigned first = setting("THOM_SEED", 0) + GetParam() * count;
    std::vector<Formula> compared;
    for (unsigned seed = first; seed < first + count && !HasFailure(); ++seed) {
      const Formula formula = generate(seed);
      const Outcome outcome = compare_with_cad(method, formula);
      EXPECT_NE(outcome, Outcome::fails) << "seed " << seed << ": " << shrunk_text(method, formula) << broken_check;
      if (outcome == Outcome::agrees) compared.push_back(formula);
    }
    RecordProperty("compared", static_cast<int>(compared.size()));
    EXPECT_TRUE(HasFailure() || compared.size() >= count / 3) << "only " << compared.size() << " were compared";
    return compared;
  }

  const Method method = all_methods()[GetParam()];
};

TEST_P(Differential, AgreesWithPlainCad) {
  const std::vector<Formula> compared = compare_on(100, [](unsigned seed) { return RandomFormulas(seed).formula(); });
  if (!method.fires || method.needs_special_shapes) return;
  const auto fired = static_cast<std::size_t>(std::ranges::count_if(compared, method.fires));
  RecordProperty("fired", static_cast<int>(fired));
  EXPECT_GE(fired, compared.size() / 40) << "the rule is hardly tested";
}

TEST_P(Differential, AgreesWherePolynomialsAreNullified) {
  compare_on(method.fires ? 4 : 10, [](unsigned seed) { return DegenerateFormulas(seed).nullifying(); });
}

TEST_P(Differential, AgreesOnDegenerateSystems) {
  compare_on(method.fires ? 4 : 10, [](unsigned seed) { return DegenerateFormulas(seed).system(); });
}

TEST(DegenerateFormulas, OftenHaveNullifiedPolynomials) {
  int nullifying = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Journal journal;
    const Formula formula = DegenerateFormulas(seed).nullifying();
    finishes_within(15 * millisecond, [&] { plain_elimination(formula, ProjectionOperator::lazard); });
    finishes_within(15 * millisecond, [&] { plain_elimination(formula, std::nullopt); });
    nullifying += journal.report().find("nullifications") != std::string::npos ? 1 : 0;
  }
  EXPECT_GE(nullifying, 10);
}

INSTANTIATE_TEST_SUITE_P(Methods, Differential, testing::Range<std::size_t>(0, all_methods().size()),
                         [](const auto& info) { return all_methods()[info.param].name; });

}  // namespace
}  // namespace thom
