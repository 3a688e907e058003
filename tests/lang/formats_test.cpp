// SMT-LIB and QEPCAD as input.
#include <gtest/gtest.h>

#include "tests/lang/reading.hpp"

namespace thom {
namespace {

std::string script(const std::string& commands) {
  return "(set-logic NRA)(declare-const x Real)(declare-fun y () Real)(declare-const b Bool)\n" + commands;
}
std::string asserted(const std::string& term) { return rewritten(script("(assert " + term + ")")); }

TEST(Syntax, IsToldByContent) {
  for (const char* text :
       {"(not x > 0)", "(exists x. x > 0)", "[a + b](c + d) > 0", "(echo + 1) > 0", "# (assert\nx > 0"}) {
    EXPECT_EQ(detect_syntax(source_of(text)), Syntax::thom) << text;
  }
  for (const char* text : {"; c\n", " (assert true)", "(not (= x 0))", "(exists ((x Real)) true)", "(check-sat)"}) {
    EXPECT_EQ(detect_syntax(source_of(text)), Syntax::smtlib) << text;
  }
  for (const char* text : {"[](x)1[x>0].", "[ see [1] ]\n(a,x)\n(E x)[x>a]."}) {
    EXPECT_EQ(detect_syntax(source_of(text)), Syntax::qepcad) << text;
  }
  EXPECT_TRUE(is_smtlib_script(source_of("(assert true)\n( check-sat )")));
  EXPECT_FALSE(is_smtlib_script(source_of("(set-info :source |(check-sat)|)(assert true) ; (check-sat)")));
}

TEST(Smtlib, ReadsTerms) {
  EXPECT_EQ(asserted("(< 0 x y 1.5)"), "0 < x < y and y < 3/2");
  EXPECT_EQ(asserted("(distinct x y 0)"), "x != y and x != 0 and y != 0");
  EXPECT_EQ(asserted("(= (- x (- y 1) 2) (/ (- 6) 2 3) )"), "x = y");
  EXPECT_EQ(asserted("(let ((x y) (y x)) (let ((y (> (^ x 2) y))) y))"), "y^2 > x");
  EXPECT_EQ(asserted("(=> b (> |x| -1) (! (> y 0) :named p))"), "not b or x <= -1 or y > 0");
  EXPECT_EQ(asserted("(> (ite b x y) 0)"), "(b and x > 0) or (not b and y > 0)");
  EXPECT_EQ(asserted("(xor b (> x 0))"), "(not b or x <= 0) and (b or x > 0)");
  EXPECT_EQ(asserted("(forall ((x Real) (c Bool)) (or c (> x y)))"), "forall x, c. c > 0 or x > y");
  EXPECT_EQ(rewritten(script("(assert (and (not b) (> x 0)))"), Notation::smtlib), "(and (not b) (> x 0))");
  EXPECT_EQ(rewritten("(and p (> |a b| 0))"), "p and \"a b\" > 0");
}

TEST(Smtlib, FunctionsSeeOnlyTheirOwnNames) {
  EXPECT_EQ(rewritten(script("(define-sort Same (T) T)(define-fun f ((y (Same Real))) Bool (> x y))"
                             "(assert (let ((x 5)) (f (+ x 1))))")),
            "x > 6");
  EXPECT_EQ(rewritten(script("(define-fun abs ((t Real)) Real 1)(assert (> (abs y) x))")), "x < 1");
}

TEST(Smtlib, FollowsTheAssertionStack) {
  EXPECT_EQ(rewritten(script("(assert (> x 0))(push 2)(declare-const z Real)(assert (> z 0))(pop 1)"
                             "(declare-const z Bool)(assert z)(check-sat)(exit)(assert false)")),
            "x > 0 and z");
}

TEST(Smtlib, BoundsADivisionByZeroFromBothSides) {
  Reader reader;
  const Query query = reader.query(source_of(script("(assert (= (/ x y) 1))")));
  EXPECT_EQ(write(query.formula, reader.symbols()), "y != 0 and x = y");
  ASSERT_TRUE(query.division);
  EXPECT_EQ(write(query.division->widest, reader.symbols()), "(y != 0 and x = y) or y = 0");
}

TEST(Smtlib, ErrorsNameThePlaceAndTheCause) {
  EXPECT_REFUSED(script("(assert (> x z))"), "in:2:14: unknown constant `z`");
  EXPECT_REFUSED(script("(assert (> x b))"), "2:14: expected a term of sort Real");
  EXPECT_REFUSED(script("(assert (not b b))"), "`not` takes 1 argument, not 2");
  EXPECT_REFUSED(script("(assert (> x 0)"), "2:1: this `(` is never closed");
  EXPECT_REFUSED(script("(assert (> x 0,5))"), "write a decimal point");
  EXPECT_REFUSED(script("(declare-const x Real)"), "already declared");
  EXPECT_REFUSED(script("(declare-const n Int)(assert (> n 0))"), "integers are not supported");
  EXPECT_REFUSED(script("(declare-const a (Array Real Real))(assert (= a a))"), "arrays");
  EXPECT_REFUSED(script("(declare-const v (_ BitVec 8))(assert (= v v))"), "bit-vectors");
  EXPECT_REFUSED(script("(declare-sort S 0)(declare-fun f (Real) S)(assert (= (f x) (f 0)))"), "uninterpreted sorts");
  EXPECT_REFUSED(script("(assert (> (sin x) 0))"), "transcendental");
  EXPECT_REFUSED(script("(pop 1)"), "cannot pop");
  EXPECT_REFUSED(script("(asert b)"), "unknown command `asert`");
}

TEST(Qepcad, ReadsProblemsAndCommands) {
  const std::string input =
      "[ first ]\n(a,sin,x)\n2\n(Ex)[ ~[a x\n sin(x - 1) >= 1/2] ==> x 2 = a /\\ TRUE ].\n"
      "assume[a > 0].\nprop\ngo\nsel [level < 2\n]\nrem-pj 3,6\ny\nsol T\nsol E\ncontinue\n"
      "[](b)1[b > 0]. go go go sol T\nnegate finish and whatever follows";
  EXPECT_EQ(rewritten(input), "exists x. 2*a*\"sin\"*x*(x - 1) >= 1 or a = 2*x\nb > 0\nb <= 0");
  Reader reader;
  EXPECT_EQ(write(reader.queries(source_of(input))[0].assumption, reader.symbols()), "a > 0");
  EXPECT_EQ(reader.take_warnings().at(1), "in:11:1: `rem-pj` is ignored: the answer is exact without it");
}

TEST(Qepcad, InfinitelyManyNeedsOneQuantifier) {
  EXPECT_EQ(rewritten("[](a,b,x)2(F x)[a x + b = 0 \\/ x^2 <= a]."), "exists x. (b = 0 and a = 0) or x^2 < a");
  EXPECT_EQ(rewritten("G x. G y. x y > a"), "forall x, y. x*y >= a");
}

TEST(Qepcad, ErrorsNameThePlaceAndTheCause) {
  EXPECT_REFUSED("[](a,x)1(E x)[x > b].", "1:19: `b` is not in the list of variables");
  EXPECT_REFUSED("[](a,x)1[x > a].", "`x` is not free, so it needs a quantifier");
  EXPECT_REFUSED("[](a,x)1(E a)[x > a].", "`a` is free");
  EXPECT_REFUSED("[](a,a)1(E a)[a > 0].", "listed twice");
  EXPECT_REFUSED("[](a)2[a > 0].", "from 0 to 1");
  EXPECT_REFUSED("[](a)1[a > 0]\nfinish\n", "1:14: expected a period");
  EXPECT_REFUSED("[](a,x)1(E x)[x > a]. assume [x > 0]", "`x` is quantified");
  EXPECT_REFUSED("[](a)1[a > 0]. go closure", "`closure2d` is not supported");
  EXPECT_REFUSED("[](a)1[a > 0]. fly", "unknown QEPCAD command `fly`");
}

}  // namespace
}  // namespace thom
