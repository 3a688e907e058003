// Which exceptions generic answers name. The differential tester checks that they are enough.
#include <gtest/gtest.h>

#include <set>

#include "tests/lang/reading.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

void expect_generic(const std::string& question, const std::string& answer, const std::vector<std::string>& zeros,
                    const std::string& assumption = "true") {
  Reader reader;
  const auto read = [&](const std::string& text) { return reader.query(source_of(text)).formula; };
  const Formula formula = read(question);
  std::set<Polynomial> expected;
  for (const std::string& zero : zeros) expected.insert(read(zero + " = 0").polynomial());
  for (const auto kind : {std::optional<ProjectionOperator>(), std::optional(ProjectionOperator::lazard)}) {
    const GenericFormula found = plain_generic_elimination(formula, kind, read(assumption));
    EXPECT_TRUE(agree_everywhere(found.formula, read(answer))) << write(found.formula, reader.symbols());
    // CAD projects more than it needs, and may name more.
    EXPECT_TRUE(std::ranges::includes(found.exceptions, expected)) << question;
    EXPECT_TRUE(kind || found.exceptions.size() == expected.size()) << question;
  }
}

TEST(GenericCells, NameTheLeadingCoefficientAndTheDiscriminant) {
  expect_generic("exists x. a*x^2 + b*x + c = 0", "b^2 - 4*a*c > 0", {"a", "b^2 - 4*a*c"});
}

TEST(GenericCells, NameZerosThatPartNoCells) { expect_generic("exists x. (a^2 + b^2)*x = 1", "true", {"a^2 + b^2"}); }

TEST(GenericCells, DropPolynomialsWithoutZerosUnderTheAssumption) {
  expect_generic("exists x. (a^2 + 1)*x = 1", "true", {});
  expect_generic("exists x. a*x = 1", "true", {}, "a > 0");
  expect_generic("exists x. a*x^2 > 1", "true", {"a"}, "a >= 0");
}

}  // namespace
}  // namespace thom
