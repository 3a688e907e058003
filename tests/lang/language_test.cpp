#include <gtest/gtest.h>

#include <random>

#include "lang/formula_walk.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

struct Example {
  const char* input;
  const char* expected;
};

TEST(Language, ReadsWhatPeopleType) {
  constexpr Example examples[] = {
      {"x > 0 && y > 0 /\\ z > 0 ∧ w > 0 AND v > 0", "x > 0 and y > 0 and z > 0 and w > 0 and v > 0"},
      {"x > 0 || y > 0 \\/ z > 0 ∨ w > 0 and v > 0", "x > 0 or y > 0 or z > 0 or (w > 0 and v > 0)"},
      {"not x > 0 and !(y = 0) and ~z <= 0 and ¬w ≠ 0", "x <= 0 and y != 0 and z > 0 and w = 0"},
      {"x > 0 -> y > 0 ==> z > 0", "x <= 0 or y <= 0 or z > 0"},
      {"x > 0 ⇔ y > 0", "(x > 0 and y > 0) or (x <= 0 and y <= 0)"},
      {"x<-1 or x <> 2 or x /= 3 or x == 4", "x < -1 or x != 2 or x != 3 or x = 4"},
      {"∀x ∃y: x² + y**3 ≥ 2·x×y − α", "forall x. exists y. y^3 + x^2 + α >= 2*x*y"},
      {"2x + 2 x y + 3(x + 1)(x - 1) + x(y + 1)^2 = 0", "x*(y^2 + 3*x + 4*y + 3) = 3"},
      {"-x^2 = 2^3^2", "x^2 = -512"},
      {"0 < x <= 1", "0 < x <= 1"},
      {"0.1 x = 1e-3 + 1/3 + .5", "x = 2503/300"},
      {"1/2 x = 1", "x = 2"},
      {"exists x.0 < x and x < a", "exists x. x > 0 and a > x"},
      {"a > 0 and exists x. x > a or x = 0", "a > 0 and (exists x. a < x or x = 0)"},
      {"forall x, y > 0. x*y > a", "forall x, y. x <= 0 or y <= 0 or x*y > a"},
      {"forall x ∈ ℝ. x > a", "forall x. a < x"},
      {"x > 0 and exists x. x < a", "x > 0 and (exists x1. a > x1)"},
      {"F x > 0; G*x < 1", "F*x > 0\nG*x < 1"},
      {"\"a b\" > \"and\" # a comment; with a semicolon\n;;", "\"a b\" > \"and\""},
      {"sqrt(9/4) < x^1 + y^0", "x > 1/2"},
      {"ready and not done", "ready and not done"},
  };
  for (const auto& [input, expected] : examples) EXPECT_EQ(rewritten(input), expected) << input;
}

TEST(Language, DefinitionsAreAbbreviations) {
  EXPECT_EQ(rewritten("let f(t) = a*t^2 + 1; f(x) > f(2)"), "a*x^2 - 4*a > 0");
  EXPECT_EQ(rewritten("let p = x^2 - a; exists x. p = 0; p > 0"), "exists x. x^2 = a\nx^2 > a");
  EXPECT_EQ(rewritten("let square(t) = exists x. x^2 = t; square(x)"), "exists x1. x1^2 = x");
  EXPECT_EQ(rewritten("let f = x; let g = f + 1; let f = f + g; f > g"), "x > 0");
  EXPECT_EQ(rewritten("let c = 3; let f(c) = 2 c; f(x) = c"), "x = 3/2");
  EXPECT_EQ(rewritten("let both(p, q) = p and q; both(x > 0, y > 0)"), "x > 0 and y > 0");
}

TEST(Language, AssumptionsHoldForLaterQueries) {
  Reader reader;
  const auto queries = reader.queries(source_of("y - y + x > 0; assume a > 0;\n  exists z. z > x  # why\n"));
  ASSERT_EQ(queries.size(), 2);
  EXPECT_TRUE(queries[0].assumption.is_true());
  EXPECT_EQ(write(queries[1].assumption, reader.symbols()), "a > 0");
  EXPECT_EQ(queries[1].text, "exists z. z > x");
  const auto named = [&](const char* name) { return reader.symbols().find(name).value(); };
  EXPECT_EQ(queries[0].free_variables, (std::vector{named("y"), named("x")}));
  EXPECT_EQ(queries[1].free_variables, (std::vector{named("x"), named("a")}));
}

TEST(Language, AFailedLineLeavesNoTrace) {
  Reader reader;
  reader.statements(source_of("let f(t) = t + 1"));
  EXPECT_THROW(reader.statements(source_of("let f(t) = 0; assume b; x >")), InputError);
  const Query query = reader.query(source_of("f(b) > 0"));
  EXPECT_EQ(write(query.formula && query.assumption, reader.symbols()), "b > -1");
}

TEST(Language, AStatementThatReachesALimitCostsOnlyItself) {
  int statements = 0;
  ReadingOptions options;
  options.supervise = [&](const std::function<void()>& read) -> Supervised {
    if (++statements == 2) return {0, std::make_exception_ptr(std::overflow_error("limit"))};
    read();
    return {1.5};
  };
  const QueryList list = Reader().each_query(source_of("x > 1; x > 2; x > 3"), options);
  ASSERT_EQ(list.queries.size(), 3);
  EXPECT_THROW(list.queries[1].value(), std::overflow_error);
  EXPECT_EQ(list.queries[2].value().text, "x > 3");
  EXPECT_EQ(list.queries[2].value().seconds_to_read, 1.5);
}

TEST(Language, ReadingEndsAfterManyFaultyStatements) {
  const QueryList list = Reader().each_query(source_of("x > 1;" + repeated("x >;", 5000)));
  EXPECT_EQ(list.queries.size(), 101);
  ASSERT_EQ(list.other_errors.size(), 1);
  EXPECT_EQ(list.other_errors[0].cause, "the rest is not read, after so many faulty statements");
}

TEST(Language, ErrorsNameThePlaceAndTheCause) {
  constexpr Example examples[] = {
      {"x >", "in:1:4: expected a term or a formula, but the input ends"},
      {"α > 0 and\n (y < 1", "in:2:2: this `(` is never closed"},
      {"x > 0)", "1:6: this `)` closes nothing"},
      {"exp(x) > 0", "1:1: `exp` is not supported"},
      {"x > 0 and cos x < 1", "1:11: `cos` needs its argument in brackets"},
      {"sqrt x > 0", "needs its argument in brackets"},
      {"f(x) > 0", "no function `f` is defined"},
      {"f(x, y) > 0", "no function `f` is defined"},
      {"x > 0,5", "1:6: a comma within a number"},
      {"abs(0,5) > x", "written with a point"},
      {"x > 1 000", "expected an operator before this number"},
      {"x 6= 0", "write `!=`"},
      {"x > 0\ny > 0", "1:6: expected `;` or an operator"},
      {"1/2a > 1/b c", "1:12: it is unclear"},
      {"x => 0", "write `>=`"},
      {"x + 1", "expected a formula"},
      {"x and x > 0", "used as a formula elsewhere"},
      {"2^x > 1", "an exponent must be"},
      {"|x| < 1", "write abs(x)"},
      {"exists x x > 0", "expected a dot"},
      {"forall n in Z. n > 0", "range over the reals"},
      {"let f(t) = t; f(1, x) > 0", "takes 1 argument, not 2"},
      {"# nothing", "in: there is no formula in it"},
  };
  for (const auto& [input, expected] : examples) EXPECT_REFUSED(input, expected);
}

TEST(Language, AnErrorShowsItsLine) {
  try {
    Reader().queries(source_of("x > 0;\n\tβ ≥ $1\n"));
    FAIL();
  } catch (const InputError& error) {
    EXPECT_EQ(error.render(), "in:2:6: unexpected character `$` (U+0024)\n   β ≥ $1\n       ^");
  }
}

TEST(Language, WarnsOfNumeralsThatLookLikeProducts) {
  Reader reader;
  reader.queries(source_of("x < 2e-3; d + 2e-3 < e"));
  EXPECT_EQ(reader.take_warnings(),
            std::vector<std::string>{"in:1:15: `2e-3` is one number; for a product with `e`, write `*`"});
}

TEST(Language, WarnsOfNamesThatLookLikeProducts) {
  Reader reader;
  reader.queries(source_of("exists x. xy > x + y + ab"));
  EXPECT_EQ(reader.take_warnings(),
            std::vector<std::string>{"in:1:11: `xy` is one variable; for a product, write `x*y`"});
}

TEST(Language, ReadsPolynomials) {
  Reader reader;
  const auto p = reader.polynomial(source_of("x^2/4 + 2/4 = 0.5 y"));
  EXPECT_EQ(write(p.numerator, p.denominator, reader.symbols()), "1/4*x^2 - 1/2*y + 1/2");
  for (const char* other : {"1/x", "sqrt(2)", "abs(x)", "x > 0", "x; y", ""}) {
    EXPECT_THROW(reader.polynomial(source_of(other)), InputError) << other;
  }
}

// A random term, and its value at x, y = point, worked out directly.
struct Sample {
  std::string text;
  std::optional<Rational> value;
};

Sample random_term(std::mt19937& random, const Rational (&point)[2], int depth) {
  const unsigned pick = random() % (depth == 0 ? 3 : 10);
  if (pick < 2) return {pick == 0 ? "x" : "y", point[pick]};
  if (const long n = random() % 3; pick == 2) return {std::to_string(n), n};
  const Sample a = random_term(random, point, depth - 1);
  const Sample b = random_term(random, point, depth - 1);
  const bool defined = a.value && b.value;
  const Rational p = a.value.value_or(0);
  const Rational q = b.value.value_or(0);
  const auto where = [](bool condition, const Rational& value) {
    return condition ? std::optional(value) : std::nullopt;
  };
  switch (pick) {
    case 3: return {"(" + a.text + " - " + b.text + ")", where(defined, p - q)};
    case 4: return {"(" + a.text + " * " + b.text + ")", where(defined, p * q)};
    case 5: return {"(" + a.text + " / " + b.text + ")", where(defined && q != 0, q != 0 ? p / q : q)};
    case 6: return {"min(" + a.text + ", " + b.text + ")", where(defined, std::min(p, q))};
    case 7: return {"max(" + a.text + ", " + b.text + ")", where(defined, std::max(p, q))};
    case 8: return {"abs(" + a.text + ")", where(a.value.has_value(), abs(p))};
    default: return {"(" + a.text + "^-2)", where(p != 0, p != 0 ? 1 / (p * p) : p)};
  }
}

TEST(Language, ComparisonsAgreeWithArithmeticAndReadBack) {
  std::mt19937 random(7);
  constexpr std::pair<const char*, Relation> relations[] = {{" < ", Relation::less},
                                                            {" = ", Relation::equal},
                                                            {" >= ", Relation::greater_equal},
                                                            {" != ", Relation::not_equal}};
  int checked = 0;
  for (int round = 0; round < 1500; ++round) {
    const Rational point[2] = {static_cast<long>(random() % 5) - 2, Rational(static_cast<long>(random() % 5) - 2, 2)};
    const Sample a = random_term(random, point, 3);
    const Sample b = random_term(random, point, 1);
    const auto [spelling, relation] = relations[round % 4];
    Reader reader;
    reader.symbols().free_variable("x");
    reader.symbols().free_variable("y");
    const Formula formula = reader.query(source_of(a.text + spelling + b.text)).formula;
    if (formula.has_quantifier()) continue;
    ++checked;
    const bool expected = a.value && b.value && admits(relation, (*a.value - *b.value).sign());
    const auto sign = [&](const Polynomial& p) {
      return p.evaluated([&](Variable x) { return point[index_of(x)]; }).sign();
    };
    ASSERT_EQ(holds(formula, sign), expected) << a.text << spelling << b.text;
    for (const Notation notation : {Notation::text, Notation::smtlib}) {
      const std::string written = write(formula, reader.symbols(), notation);
      ASSERT_EQ(holds(reader.query(source_of(written)).formula, sign), expected) << written;
    }
  }
  EXPECT_GT(checked, 1200);
}

TEST(Writers, WriteForPeople) {
  EXPECT_EQ(rewritten("a + 3 < 0 or (1 - a > 0 and a > 0)"), "a < -3 or 0 < a < 1");
  EXPECT_EQ(rewritten("4 c a <= b^2"), "b^2 - 4*a*c >= 0");
  EXPECT_EQ(rewritten("1 - y^2 >= x^2"), "x^2 + y^2 <= 1");
  EXPECT_EQ(rewritten("x10 + x2 + 1 > 0"), "x2 + x10 + 1 > 0");
}

TEST(Writers, KnowEachNotation) {
  const std::string input = "a != -3 or (0 < x_1 <= 1 and 2 a^2 = x_1 - E)";
  EXPECT_EQ(rewritten(input, Notation::smtlib),
            "(or (not (= a (- 3))) (and (> x_1 0) (<= x_1 1) (= (+ (* 2 a a) E (- x_1)) 0)))");
  EXPECT_EQ(rewritten(input, Notation::qepcad), "a /= -3 \\/ [ xZZ1 > 0 /\\ xZZ1 <= 1 /\\ 2 a^2 + E - xZZ1 = 0 ]");
  EXPECT_EQ(rewritten(input, Notation::latex),
            "a \\neq -3 \\lor \\left(0 < x_{1} \\leq 1 \\land 2 a^{2} + E = x_{1}\\right)");
  EXPECT_EQ(rewritten(input, Notation::sympy), "Ne(a, -3) | ((x_1 > 0) & (x_1 <= 1) & Eq(2*a**2 + Symbol('E'), x_1))");
  EXPECT_EQ(rewritten(input, Notation::mathematica),
            "a != -3 || (0 < Subscript[x, 1] <= 1 && 2*a^2 + var$[\"E\"] == Subscript[x, 1])");
  EXPECT_EQ(write(Rational(-1, 2), Notation::smtlib), "(/ (- 1) 2)");
  EXPECT_EQ(write(Rational(-1, 2), Notation::sympy), "-Rational(1, 2)");
  EXPECT_THROW(rewritten("exists x. x > a", Notation::sympy), std::invalid_argument);
}

TEST(Writers, KeepNamesAsNames) {
  const std::string input = R"("a'); $\ ""b" > 0)";
  EXPECT_EQ(rewritten(input), input);
  EXPECT_EQ(rewritten(input, Notation::smtlib), R"((> |a'); $%5c "b| 0))");
  EXPECT_EQ(rewritten(input, Notation::latex), R"(\mathit{a');\ \$\backslash{}\ "b} > 0)");
  EXPECT_EQ(rewritten(input, Notation::sympy), R"(Symbol('a\'); $\\ "b') > 0)");
  EXPECT_EQ(rewritten(input, Notation::mathematica), R"(var$["a'); $\\ \"b"] > 0)");
  EXPECT_EQ(rewritten("λ > 0", Notation::qepcad), "ZxceZxbb > 0");
  EXPECT_EQ(rewritten("λ_max > beta", Notation::latex), "\\beta < \\lambda_{\\mathit{max}}");
}

}  // namespace
}  // namespace thom
