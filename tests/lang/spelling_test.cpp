// Whatever a user calls variables, they stay apart in every notation, and come back from those that thom reads.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "lang/read/piecewise.hpp"
#include "lang/text/escapes.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

// Made of what some notation gives a meaning to, its escapes included.
std::vector<std::string> awkward_names() {
  constexpr const char* pieces[] = {
      "",       "x",      "1",    "01",     "_",   "'",   "[1]",  "[01]", "[1,2]", " ",     "\t",      "\n",
      "\"",     "|",      "\\",   "%",      "%7c", "25",  "7c",   "-",    "+",     ".",     "e3",      "#",
      ";",      "(",      "{",    "^",      "Z",   "ZZ",  "Zx5f", "Zx",   "α",     "alpha", "µ",       "−",
      "₁",      "E",      "X2",   "true",   "and", "not", "TRUE", "let",  "xor",   "ite",   "abs",     "sin",
      "exists", "assert", "exit", "_root_", "in",  "pi",  "as",   "!",    "esc_",  "solve", "root-obj"};
  std::set<std::string> names(std::begin(pieces), std::end(pieces));
  for (const char* piece : pieces) names.insert({std::string("x") + piece, std::string("x_") + piece});
  std::mt19937 random(3);
  while (names.size() < 700) {
    std::string name;
    for (unsigned count = 2 + random() % 2; count-- > 0;) name += pieces[random() % std::size(pieces)];
    names.insert(name);
  }
  return {names.begin(), names.end()};
}

TEST(Spelling, DistinctNamesStayDistinct) {
  Symbols symbols;
  std::vector<Formula> atoms;
  for (const std::string& name : awkward_names()) atoms.push_back(boolean_atom(symbols.free_variable(name)));
  const std::pair<Notation, std::string> separators[] = {{Notation::text, " > 0"},   {Notation::smtlib, " 0)"},
                                                         {Notation::qepcad, " > 0"}, {Notation::latex, " > 0"},
                                                         {Notation::sympy, " > 0"},  {Notation::mathematica, " > 0"}};
  for (const auto& [notation, separator] : separators) {
    // The comparisons between the first and the last have the same text around their names.
    const std::string text = write(Formula::all_of(atoms), symbols, notation);
    std::set<std::string> seen;
    for (std::size_t at = 0, end = 0; (end = text.find(separator, at)) != std::string::npos;
         at = end + separator.size()) {
      EXPECT_TRUE(seen.insert(text.substr(at, end - at)).second) << text.substr(at, end - at);
    }
    EXPECT_EQ(seen.size(), atoms.size());
  }
}

TEST(Spelling, EveryReadableNotationReadsBack) {
  const std::vector<std::string> names = awkward_names();
  for (std::size_t i = 0; i < names.size(); ++i) {
    Symbols symbols;
    const Variable x = symbols.free_variable(names[i]);
    const Variable y = symbols.free_variable(names[(7 * i + 1) % names.size()]);
    const Polynomial p(x);
    const Polynomial q(y);
    const Formula formula =
        (Formula::atom(p, Relation::not_equal) && Formula::atom(2 * p * p * q - q, Relation::less)) ||
        Formula::atom(p + q - 3, Relation::equal);
    const auto read_back = [&](const std::string& text) {
      Reader reader;
      reader.symbols() = symbols;
      EXPECT_TRUE(reader.query(source_of(text)).formula == formula) << text;
    };
    read_back(write(formula, symbols));
    read_back(write(formula, symbols, Notation::smtlib));
    read_back("[](" + write(x, symbols, Notation::qepcad) + "," + write(y, symbols, Notation::qepcad) + ")2[" +
              write(formula, symbols, Notation::qepcad) + "].");
  }
}

TEST(Spelling, ABooleanVariableReadsBack) {
  for (const std::string& name : awkward_names()) {
    Symbols symbols;
    const Formula b = boolean_atom(symbols.free_variable(name, Sort::boolean));
    for (const auto& [notation, syntax] :
         {std::pair(Notation::text, Syntax::thom), {Notation::smtlib, Syntax::smtlib}}) {
      Reader reader;
      reader.symbols() = symbols;
      const std::string text = write(!b, symbols, notation);
      EXPECT_TRUE(reader.query(source_of(text), syntax).formula == !b) << text;
    }
  }
}

// So a model names the variables as their script did.
TEST(Spelling, AnSmtlibSymbolIsWrittenAsItWasRead) {
  for (const std::string& symbol : awkward_names()) {
    if (symbol.find_first_of("|\\") != std::string::npos || is_standard_smt_symbol(symbol)) continue;
    EXPECT_EQ(to_smt_symbol(from_smt_symbol(symbol)), symbol);
  }
}

}  // namespace
}  // namespace thom
