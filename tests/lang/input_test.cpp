// Files as people save them, and the limits on input.
#include <gtest/gtest.h>

#include "lang/limits.hpp"
#include "lang/text/unicode.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

using namespace std::string_literals;

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + fresh.size())) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

// For text without surrogate pairs.
std::string widened(std::string_view text, int width, bool big_endian) {
  std::string bytes;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    for (int i = 0; i < width; ++i) bytes += static_cast<char>(next.code >> (8 * (big_endian ? width - 1 - i : i)));
  }
  return bytes;
}

TEST(Input, EverySavedFormGivesTheCleanAnswer) {
  for (const std::string clean :
       {"# café\nexists x. x^2 - é\n < 0;\n",
        "; café\n(declare-const é Real)\n(assert (exists ((x Real))\n (< (- (* x x) é) 0)))\n",
        "[ café ]\n(é,x)\n1\n(E x)[ x^2 - é < 0 ].\nfinish\n"}) {
    const std::string forms[] = {
        clean,
        "\uFEFF" + clean,
        widened("\uFEFF" + clean, 2, false),
        widened("\uFEFF" + clean, 2, true),
        widened(clean, 2, false),
        widened(clean, 2, true),
        widened("\uFEFF" + clean, 4, false),
        replaced(replaced(clean, "é", "\xE9"), " - ", " \x96 "),
        replaced(clean, "\n", "\r\n"),
        replaced(clean, "\n", "\r"),
        clean.substr(0, clean.size() - 1),
        clean + "\x1A",
        replaced(clean, " ", "\t"),
        replaced(clean, " ", "\u00A0"),
        replaced(clean, "x", "\u200Bx\u200B"),
        replaced(replaced(replaced(clean, "- ", "− "), "fi", "ﬁ"), " x", " 𝑥"),
    };
    for (const std::string& form : forms) EXPECT_EQ(rewritten(form), "exists x. x^2 < é") << (&form - forms) << clean;
  }
  EXPECT_EQ(rewritten("\xFF\xFE\x35\xD8\x65\xDC>\0"
                      "0\0"s),
            "x > 0");
  EXPECT_EQ(rewritten("x ̸= 0 =⇒ yˆ2 ⩾ 𝛼 ∗ 2"), "x = 0 or y^2 - 2*α >= 0");
  EXPECT_EQ(rewritten("(> |a\u00A0b| |a b|)"), "\"a b\" < \"a\u00A0b\"");
}

TEST(Input, WhatIsNotTextIsRefused) {
  EXPECT_REFUSED("", "in: the input is empty");
  EXPECT_REFUSED("\uFEFF\r\n", "in: the input is empty");
  EXPECT_REFUSED("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3"s, "binary file");
  EXPECT_REFUSED("\xFF\xFEx\0>"s, "UTF-16");
  const auto failure = [](const std::string& path) {
    try {
      return load_source(path).text;
    } catch (const InputError& error) {
      return error.cause;
    }
  };
  EXPECT_EQ(failure(testing::TempDir()), "this is a folder, not a file");
  EXPECT_EQ(failure(testing::TempDir() + "/absent/é.thom"), "cannot read it: No such file or directory");
  EXPECT_EQ(failure("/dev/zero"), "the input is larger than the limit of 64 MB");
}

// let a1 = step(a0) in let a2 = step(a1) in ..., where @ stands for the one before.
std::string nested_lets(const std::string& first, const std::string& step, long depth, const std::string& last) {
  std::string text = "(declare-const x Real)(assert (let ((a0 " + first + "))";
  for (long i = 0; i < depth; ++i) {
    text += "(let ((a" + std::to_string(i + 1) + " " + replaced(step, "@", "a" + std::to_string(i)) + "))";
  }
  return text + replaced(last, "@", "a" + std::to_string(depth)) + repeated(")", depth + 2);
}

std::string chained_functions(const std::string& step, long depth) {
  std::string text = "let f0(t) = t;";
  for (long i = 0; i < depth; ++i) {
    text += "let f" + std::to_string(i + 1) + "(t) = " + replaced(step, "@", "f" + std::to_string(i)) + ";";
  }
  return text + "f" + std::to_string(depth) + "(x) > 0";
}

TEST(Limits, StopWhatWouldExplode) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "AddressSanitizer gives false alarms after an exception from more than 64 MB of stack";
#endif
  EXPECT_REFUSED("x > 3^(2^40)", "1:6: this exponent is too large");
  EXPECT_REFUSED("x > 3^(2^30)", "limit of 1000000 digits");
  EXPECT_REFUSED("x > 1e999999999999999999999", "limit of 1000000 digits");
  EXPECT_REFUSED("x^100001 > 0", "the degree passes the limit");
  EXPECT_REFUSED("(a+b+c+d+e)^5000 > 0", "limit on expansion");
  EXPECT_REFUSED(repeated("(", 2'000'000), "nested deeper than the limit");
  EXPECT_REFUSED("(assert " + repeated("(", 2'000'000), "nested deeper than the limit");
  EXPECT_REFUSED("[](x)1" + repeated("[", 2'000'000), "nested deeper than the limit");
  EXPECT_REFUSED(nested_lets("x", "(* @ @)", 60, "(> @ 0)"), "the degree passes the limit");
  EXPECT_REFUSED(nested_lets("3", "(* @ @)", 60, "(> @ x)"), "digits");
  EXPECT_REFUSED(chained_functions("@(2 t) + @(2 t + 1)", 60), "limit on expansion");
  EXPECT_REFUSED("X 101 x. x > 0", "limit of 100");
}

TEST(Limits, LeaveRoomForWhatPeopleBring) {
  EXPECT_EQ(rewritten(nested_lets("x", "(+ @ 1)", 10'000, "(> @ 0)")), "x > -10000");
  EXPECT_EQ(rewritten(nested_lets("x", "(+ @ @)", 60, "(> @ 1)")), "x > 1/1152921504606846976");
  EXPECT_EQ(rewritten(chained_functions("@(t) + @(t)", 60)), "x > 0");
  EXPECT_EQ(rewritten(repeated("(", 40'000) + "x > 0" + repeated(")", 40'000)), "x > 0");
  EXPECT_EQ(rewritten("(a+b+c+d+e)^30 - (a+b+c+d+e)^30 < 2^100000"), "true");
  const std::string shared = nested_lets("(> x 0)", "(xor @ (> x 1))", 60, "@");
  EXPECT_EQ(refusal(shared), "accepted");
  EXPECT_THROW(rewritten(shared), std::length_error);
}

TEST(Limits, CasesDoNotMultiply) {
  const auto atoms = [](const std::string& text) { return Reader().query(source_of(text)).formula.atom_count(); };
  std::string distances = "0";
  for (int i = 0; i < 100; ++i) distances += " + abs(x - " + std::to_string(i) + ")";
  EXPECT_LT(atoms(distances + " < y"), 100 * 50);
  EXPECT_LT(atoms(repeated("abs(1 - max(y, ", 50) + "x" + repeated("))", 50) + " < y"), 100 * 200);
  EXPECT_LT(atoms(nested_lets("x", "(ite (> @ 1) (- @ 3) (+ @ 2))", 100, "(> @ 0)")), 100 * 200);
}

}  // namespace
}  // namespace thom
