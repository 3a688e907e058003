// A libFuzzer target for the reader that THOM_SYNTAX names. Any bytes must be read or refused, and what is read must
// come back through the writers with the same truth at a point.
#include <cstdint>
#include <cstdlib>

#include "lang/formula_walk.hpp"
#include "lang/qepcad/framing.hpp"
#include "lang/read.hpp"
#include "lang/smtlib/assertions.hpp"
#include "lang/smtlib/framing.hpp"
#include "lang/write.hpp"

#ifndef THOM_SYNTAX
#define THOM_SYNTAX automatic
#endif

namespace thom {
namespace {

constexpr Syntax syntax = Syntax::THOM_SYNTAX;

bool is_small(const Formula& formula) {
  if (formula.atom_count() > 200) return false;
  for (const Polynomial& p : polynomials_of(formula)) {
    if (p.term_count() > 50 || p.total_degree() > 20 || p.coefficient_bits() > 1000) return false;
  }
  return true;
}

bool truth_at_a_point(const Formula& formula) {
  const auto value_of = [](Variable x) { return Rational(static_cast<long>(index_of(x) % 5) - 2); };
  return holds(formula, [&](const Polynomial& p) { return p.evaluated(value_of).sign(); });
}

void check_round_trip(const Formula& formula, const Symbols& symbols) {
  write(formula, symbols, Notation::latex);
  write(formula, symbols, Notation::mathematica);
  write(formula, symbols, Notation::smtlib);
  const std::string text = write(formula, symbols);
  // A later declaration may have taken a name, and a sine or a real part is not read back as a plain variable.
  for (const Variable x : free_variables(formula)) {
    if (symbols.find(symbols.name(x)) != x) return;
  }
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (!symbols.whole_of(variable_at(i)).empty()) return;
  }
  Reader reader;
  reader.symbols() = symbols;
  const Formula again = reader.query({"answer", text}, Syntax::thom).formula;
  if (!formula.has_quantifier() && truth_at_a_point(formula) != truth_at_a_point(again)) std::abort();
}

// As a session does it, which goes on after an error, and reads axioms again for each check.
void run_commands(const Source& script) {
  Symbols symbols;
  AssertionStack stack(symbols);
  stack.is_lenient = true;
  for (std::string_view rest = script.text;;) {
    std::optional<Sexpr> command;
    try {
      if (!(command = next_sexpr(rest))) return;
      stack.builder.budget.allow_at_least(command->text.size());
      command->head() == "check-sat" ? void(stack.formulas_to_check({})) : void(stack.execute(*command));
    } catch (const Fault&) {
      if (!command) return;
    }
  }
}

void fuzz(std::string_view bytes) {
  Reader reader;
  std::vector<Query> queries;
  try {
    CommandFramer framer("input");
    framer.feed(bytes);
    const Source source = decode_source("input", bytes);
    is_smtlib_script(source);
    prenex_formula_size(source.text);
    if (syntax == Syntax::smtlib) run_commands(plain_smtlib(source));
    for (const QueryOrError& query : reader.each_query(source, {syntax}).queries) {
      if (const auto* sound = std::get_if<Query>(&query.content)) queries.push_back(*sound);
    }
  } catch (const InputError& error) {
    if (error.render().empty()) std::abort();
  }
  for (const Query& query : queries) {
    if (is_small(query.formula)) check_round_trip(query.formula, reader.symbols());
  }
}

}  // namespace
}  // namespace thom

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  thom::fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}
