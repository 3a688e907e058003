#include <gtest/gtest.h>

#include "api/smt/session.hpp"
#include "lang/smtlib/framing.hpp"
#include "runtime/thread.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

// The replies, parted by " / ". The script arrives in pieces of that many bytes.
std::string replies(const std::string& script, std::size_t piece = 1000) {
  std::string all;
  const auto collect = [&](std::string_view line) {
    (all += all.empty() ? "" : " / ") += line.substr(0, line.size() - 1);
  };
  on_large_stack([&] {
    SmtSession session({.jobs = 1, .use_cache = false}, {collect, [](std::string_view) {}});
    session.expects_model_requests = piece == 1000;
    CommandFramer framer("in");
    for (std::size_t at = 0; at < script.size(); at += piece) {
      const auto commands = framer.feed(script.substr(at, piece));
      if (commands && !session.run(*commands)) return;
    }
    session.run(framer.finish());
  });
  return all;
}

std::string declared(const std::string& script) {
  return "(declare-const x Real)(declare-const y Real)(declare-const b Bool)\n" + script;
}

TEST(SmtSession, RepliesDoNotDependOnHowTheBytesArrive) {
  const std::string script =
      "(set-option :print-success true) ; ) |\r\n(declare-const |é )| Real)(echo \"a \"\" )\")\n"
      "(assert (= (* 2 |é )|) (- 1))) (assert  z)(check-sat)(get-value (|é )|))(exit)(check-sat)";
  for (const std::size_t piece : {1, 7, 1000}) {
    EXPECT_EQ(replies(script, piece),
              "success / success / \"a \"\" )\" / success / (error \"in:3:41: unknown constant `z`\") / sat / "
              "((|é )| (- (/ 1.0 2.0)))) / success");
  }
}

TEST(SmtSession, ACommandIsCompleteAtItsLastBracket) {
  CommandFramer framer("in");
  EXPECT_FALSE(framer.feed("(check-sat\n"));
  EXPECT_EQ(framer.feed(") (exit").value().text, "(check-sat\n)");
}

TEST(SmtSession, ModelsAreExact) {
  const std::string script =
      declared("(assert (and (= (* x x) 2) (< x 0) (= (* y y) 3) (> y 0) (! (not b) :named n)))(check-sat)");
  EXPECT_EQ(replies(script + "(get-model)"),
            "sat / (\n  (define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1))\n"
            "  (define-fun y () Real (root-obj (+ (^ x 2) (- 3)) 2))\n  (define-fun b () Bool false)\n)");
  EXPECT_EQ(
      replies(script + "(eval (+ x y))(get-value ((/ (* x x) 4) (exists ((z Real)) (= (* z z) x))))(get-assignment)"),
      "sat / (root-obj (+ (^ x 4) (* (- 10) (^ x 2)) 1) 3) / "
      "(((/ (* x x) 4) (/ 1.0 2.0)) ((exists ((z Real)) (= (* z z) x)) false)) / ((n true))");
}

TEST(SmtSession, KeepsAnAssertionStack) {
  EXPECT_EQ(replies(declared("(assert (> x ; why\n 0))(push 2)(assert (< x 0))(check-sat)(pop 1)(check-sat)"
                             "(get-assertions)(get-info :assertion-stack-levels)(reset-assertions)(get-assertions)"
                             "(declare-const x Bool)(check-sat-assuming (x (not x)))")),
            "unsat / sat / ((> x 0)) / (:assertion-stack-levels 1) / () / unsat");
  EXPECT_EQ(replies("(set-option :global-declarations true)(push)(declare-const x Real)(pop)(assert (> x x))"
                    "(check-sat)(reset)(get-option :global-declarations)(check-sat)(set-option :colour red)"),
            "unsat / false / sat / unsupported");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "needs a check-sat that gave sat",
                      replies(declared("(check-sat)(assert b)(get-model)")));
}

TEST(SmtSession, FindsSmallCores) {
  const std::string script = declared(
      "(assert (! (> x 1) :named p))(assert (! (> y 5) :named q))(assert (! (=> b (< (* x x) 1)) :named r))"
      "(assert (! (> x (- y)) :named s))");
  EXPECT_EQ(replies(script + "(check-sat-assuming ((< y 9) b))(get-unsat-core)(get-unsat-assumptions)"),
            "unsat / (p r) / (b)");
}

TEST(SmtSession, DivisionByZeroIsAnUnspecifiedFunction) {
  EXPECT_EQ(replies(declared("(assert (= (/ x 0) 1))(assert (= (/ y 0) 2))(check-sat)(check-sat-assuming ((= x y)))")),
            "sat / unsat");
  EXPECT_EQ(replies(declared("(assert (= x 3))(assert (= (/ x y) 7))(assert (= y 0))(check-sat)(eval (/ 3 0))")),
            "sat / 7.0");
  EXPECT_EQ(replies("(assert (forall ((z Real)) (=> (> z 0) (> (/ 1 z) 0))))(check-sat)"
                    "(assert (exists ((z Real)) (and (> z 0) (< (/ z z) 1))))(check-sat)"),
            "sat / unsat");
  // It is satisfiable, but only by a function that no finite choice describes.
  EXPECT_EQ(replies("(assert (forall ((z Real)) (= (/ z 0) z)))(check-sat)(get-info :reason-unknown)"),
            "unknown / (:reason-unknown incomplete)");
}

TEST(SmtSession, Eliminates) {
  EXPECT_EQ(replies(declared(
                "(get-qe (exists ((z Real)) (< x z y)))(assert b)(assert (exists ((c Bool)) (= b c)))(apply qe)")),
            "(< x y) / (goals\n(goal\n  b\n  :precision precise :depth 1)\n)");
  EXPECT_EQ(replies(declared("(get-qe (exists ((z Real)) (and (> z 0) (= (/ 1 z) x))))")), "(> x 0)");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "depends on a division by zero",
                      replies(declared("(get-qe (= (/ 1 y) x))")));
}

TEST(SmtSession, NeverSaysSatOfLessThanWasAsserted) {
  EXPECT_EQ(
      replies("(push)(declare-const n Int)(assert (< 0 n 1))(check-sat)(assert false)(check-sat)(pop)(check-sat)"),
      "(error \"in:1:41: `n` cannot be used: `Int`: integers are not supported, only Real and Bool\") / unknown / "
      "unsat / sat");
}

}  // namespace
}  // namespace thom
