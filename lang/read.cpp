#include "lang/read.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "lang/infix/recovery.hpp"
#include "lang/infix/statements.hpp"
#include "lang/mathematica/translate.hpp"
#include "lang/qepcad/problems.hpp"
#include "lang/smtlib/assertions.hpp"

namespace thom {
namespace {

// Whether the text begins with an SMT-LIB command or term. `(not x > 0)` and `(exists x. x > 0)` are not that.
bool begins_as_smtlib(std::string_view rest) {
  using enum SmtToken::Kind;
  // In the formula language these follow a variable that happens to be called `xor` or `exit`.
  const auto is_infix = [](const SmtToken& token) {
    return token.text.find_first_of("<>=+*/^") == 0 || is_among(" - != and or ", token.text);
  };
  SmtToken next = next_smt_token(rest);
  while (next.kind == open) {
    const SmtToken first = next_smt_token(rest);
    const std::string_view head =
        first.text.starts_with('|') ? first.text.substr(1, first.text.size() - 2) : first.text;
    next = next_smt_token(rest);
    if (head == "not") continue;
    if (head == "exists" || head == "forall" || head == "let") return next.kind == open;
    if (head == "!") return next.kind == open && rest.find(":named") != std::string_view::npos;
    if (head == "xor" || head == "ite" || head == "distinct" || is_smtlib_command(head)) return !is_infix(next);
    return is_among(" and or => = < <= > >= ", head);
  }
  // A Boolean variable in bars, perhaps negated, is a whole answer.
  if (!next.text.starts_with('|')) return false;
  const SmtToken::Kind after = next_smt_token(rest).kind;
  return after == end || after == close;
}

std::vector<Query> values_of(const QueryList& list) {
  std::vector<Query> queries;
  queries.reserve(list.queries.size());
  for (const QueryOrError& query : list.queries) queries.push_back(query.value());
  return queries;
}

}  // namespace

Syntax detect_syntax(const Source& source) {
  const std::string plain = untypeset(source.text, "", '#');
  const std::size_t first = plain.find_first_not_of(" \t\n\v\f");
  if (first == std::string::npos) return Syntax::thom;
  if (plain[first] == ';') return Syntax::smtlib;
  if (plain.compare(first, 2, "(*") == 0 && plain.find("*)") != std::string::npos) return Syntax::mathematica;
  if (has_qepcad_header(plain)) return Syntax::qepcad;
  try {
    if (begins_as_smtlib(plain)) return Syntax::smtlib;
  } catch (const Fault&) {
    if (plain[first] == '(' && plain.compare(first + 1, 4, "set-") == 0) return Syntax::smtlib;
  }
  return looks_like_mathematica(plain) ? Syntax::mathematica : Syntax::thom;
}

bool is_smtlib_script(const Source& source) {
  if (detect_syntax(source) != Syntax::smtlib) return false;
  const Source plain = plain_smtlib(source);
  std::string_view rest = plain.text;
  try {
    long depth = 0;
    bool at_head = false;
    for (SmtToken next = next_smt_token(rest); next.kind != SmtToken::Kind::end; next = next_smt_token(rest)) {
      if (at_head &&
          (next.text.starts_with("check-sat") || is_among(" get-qe apply simplify get-interpolant ", next.text)))
        return true;
      depth += int{next.kind == SmtToken::Kind::open} - int{next.kind == SmtToken::Kind::close};
      at_head = next.kind == SmtToken::Kind::open && depth == 1;
      if (depth > limits::nesting) break;
    }
  } catch (const Fault&) {
    return false;  // reading it will show the fault
  }
  return false;
}

std::vector<Source> split_statements(const Source& source) {
  const Source plain = plain_infix(source);
  std::vector<Source> statements;
  Position place{plain.first_line, plain.first_column};
  for (std::string_view rest = plain.text; !rest.empty();) {
    const Source& last =
        statements.emplace_back(Source{plain.name, std::string(take_statement(rest)), place.line, place.column});
    place = position_in(last, last.text.size());
  }
  return statements;
}

struct Reader::State {
  using Mode = StatementReader::Mode;

  std::vector<Query> qepcad_problems(const Source& source) {
    std::vector<Warning> warnings;
    try {
      std::vector<Query> problems =
          read_qepcad(diagnostics.keep(plain_infix(source, Syntax::qepcad)), symbols, warnings);
      diagnostics.report(warnings);
      return problems;
    } catch (const Fault& fault) {
      throw diagnostics.located(fault);
    }
  }

  QueryList mathematica_queries(const Source& source, const ReadingOptions& options) {
    const std::string_view text = diagnostics.keep(plain_infix(source));
    MathematicaInput input;
    try {
      const Supervised outcome = options.supervise([&] { input = read_mathematica(text, spelled_names); });
      if (outcome.error) std::rethrow_exception(outcome.error);
    } catch (const Fault& fault) {
      throw diagnostics.located(fault);
    }
    return statements.read(std::move(input.statements), text.size(), input.warnings, options);
  }

  QueryList in_any_syntax(const Source& source, Mode mode, const ReadingOptions& options) {
    const Syntax syntax = options.syntax == Syntax::automatic ? detect_syntax(source) : options.syntax;
    if (syntax == Syntax::thom) return statements.read(diagnostics.keep(plain_infix(source)), mode, options);
    if (syntax == Syntax::mathematica) return mathematica_queries(source, options);
    std::vector<Query> queries;
    const Supervised outcome = options.supervise(
        [&] { queries = syntax == Syntax::smtlib ? read_smtlib(source, symbols) : qepcad_problems(source); });
    if (outcome.error) std::rethrow_exception(outcome.error);
    for (Query& query : queries) query.seconds_to_read = outcome.seconds / static_cast<double>(queries.size());
    return statements.with_assumptions(std::move(queries), options);
  }

  QueryList at_least_one(const Source& source, Mode mode, const ReadingOptions& options) {
    QueryList list = in_any_syntax(source, mode, options);
    if (!list.queries.empty()) return list;
    if (!list.other_errors.empty()) throw InputError(list.other_errors[0]);
    const bool is_blank = source.text.find_first_not_of(" \t\n") == std::string::npos;
    throw InputError(source.name, is_blank ? "the input is empty" : "there is no formula in it");
  }

  Symbols symbols;
  Diagnostics diagnostics;
  std::deque<std::string> spelled_names;
  StatementReader statements{symbols, diagnostics};
};

Reader::Reader() : state_(std::make_unique<State>()) {}
Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

QueryList Reader::each_query(const Source& source, const ReadingOptions& options) {
  return state_->at_least_one(source, State::Mode::file, options);
}

std::vector<Query> Reader::queries(const Source& source, const ReadingOptions& options) {
  return values_of(state_->at_least_one(source, State::Mode::strict, options));
}

Query Reader::query(const Source& source, const ReadingOptions& options) {
  std::vector<Query> found = queries(source, options);
  if (found.size() > 1) throw InputError(source.name, "expected one formula, not " + std::to_string(found.size()));
  return std::move(found[0]);
}

std::vector<Query> Reader::statements(const Source& source, const ReadingOptions& options) {
  return values_of(
      state_->statements.read(state_->diagnostics.keep(plain_infix(source)), State::Mode::prompt, options));
}

void Reader::begin_question() { state_->statements.begin_question(); }

void Reader::define(const std::string& name, const Formula& formula) { state_->statements.define(name, formula); }

Reader::ScaledPolynomial Reader::polynomial(const Source& source) {
  const std::string_view text = state_->diagnostics.keep(plain_infix(source));
  ScaledPolynomial result;
  state_->statements.read_term(text, [&](Interpreter& interpreter, const Expression& whole) {
    const std::vector<Expression>& sides = whole.operands;
    const bool is_equation =
        whole.kind == Expression::Kind::chain && sides.size() == 2 && sides[1].link == Relation::equal;
    Piecewise term = interpreter.term(is_equation ? sides[0] : whole);
    if (is_equation) term = interpreter.builder.sum({term, interpreter.builder.negated(interpreter.term(sides[1]))});
    const auto is_named = [&](Variable x) { return symbols().find(symbols().name(x)) == x; };
    if (!term.is_polynomial() || !std::ranges::all_of(term.variables(), is_named)) {
      throw Fault(text, "expected a polynomial, without sqrt, abs, min, max or division by a variable");
    }
    const Polynomial& numerator = term.cases[0].numerator;
    const Integer& denominator = term.cases[0].denominator.leading_integer();
    const Integer common = gcd(numerator.content(), denominator);
    result = {exact_quotient(numerator, Polynomial(common)), exact_quotient(denominator, common)};
  });
  return result;
}

Reader::Equation Reader::equation(Variable value, const Source& term) {
  Equation result;
  const auto equate = [&](Interpreter& interpreter, const Expression& whole) {
    result.formula = interpreter.compare(Piecewise(value), Relation::equal, interpreter.term(whole));
    result.variables = interpreter.angles.typed_variables(free_variables(result.formula));
    std::erase(result.variables, value);
  };
  state_->statements.read_term(state_->diagnostics.keep(plain_infix(term)), equate);
  return result;
}

Query Reader::with_angles_lowered(Query query, const std::vector<Variable>& optimised) {
  return state_->statements.with_angles_lowered(std::move(query), optimised);
}

Symbols& Reader::symbols() { return state_->symbols; }
const Symbols& Reader::symbols() const { return state_->symbols; }
std::vector<std::string> Reader::take_warnings() { return state_->diagnostics.take_warnings(); }

}  // namespace thom
