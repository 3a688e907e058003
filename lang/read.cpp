#include "lang/read.hpp"

#include <algorithm>
#include <set>

#include "lang/qepcad/problems.hpp"
#include "lang/read/fault.hpp"
#include "lang/smtlib/assertions.hpp"

namespace thom {
namespace {

// Whether the text begins with an SMT-LIB command or term. `(not x > 0)` and `(exists x. x > 0)` are not that.
bool begins_as_smtlib(std::string_view rest) {
  using enum SmtToken::Kind;
  constexpr std::string_view heads[] = {"and", "or", "=>", "xor", "ite", "distinct", "=", "<", "<=", ">", ">=", "!"};
  SmtToken next = next_smt_token(rest);
  while (next.kind == open) {
    const std::string_view head = next_smt_token(rest).text;
    next = next_smt_token(rest);
    if (head == "not") continue;
    if (head == "exists" || head == "forall" || head == "let") return next.kind == open;
    if (head == "!") return next.kind == open && rest.find(":named") != std::string_view::npos;
    if (std::ranges::find(heads, head) != std::end(heads)) return true;
    return is_smtlib_command(head) && next.text.find_first_of("<>=+*/^") != 0;
  }
  return false;
}

Source plain_infix(const Source& source, Syntax syntax) {
  const std::string_view quotes = syntax == Syntax::thom ? "\"" : "";
  return {source.name, untypeset(source.text, quotes, '#'), source.first_line, source.first_column};
}

}  // namespace

Syntax detect_syntax(const Source& source) {
  const std::string plain = untypeset(source.text, "", '#');
  const std::size_t first = plain.find_first_not_of(" \t\n\v\f");
  if (first == std::string::npos) return Syntax::thom;
  if (plain[first] == ';') return Syntax::smtlib;
  if (has_qepcad_header(plain)) return Syntax::qepcad;
  try {
    return begins_as_smtlib(plain) ? Syntax::smtlib : Syntax::thom;
  } catch (const Fault&) {
    return plain[first] == '(' && plain.compare(first + 1, 4, "set-") == 0 ? Syntax::smtlib : Syntax::thom;
  }
}

bool is_smtlib_script(const Source& source) {
  if (detect_syntax(source) != Syntax::smtlib) return false;
  const Source plain = plain_smtlib(source);
  std::string_view rest = plain.text;
  try {
    long depth = 0;
    bool at_head = false;
    for (SmtToken next = next_smt_token(rest); next.kind != SmtToken::Kind::end; next = next_smt_token(rest)) {
      if (at_head && (next.text.starts_with("check-sat") || next.text == "get-qe" || next.text == "apply")) return true;
      depth += int{next.kind == SmtToken::Kind::open} - int{next.kind == SmtToken::Kind::close};
      at_head = next.kind == SmtToken::Kind::open && depth == 1;
      if (depth > limits::nesting) break;
    }
  } catch (const Fault&) {
    return false;  // reading it will show the fault
  }
  return false;
}

struct Reader::State {
  // Runs the task on the plain text, and gives its faults and warnings their places.
  template <class Task>
  auto reading(const Source& source, Syntax syntax, Task task) {
    const auto plain = std::make_shared<const Source>(plain_infix(source, syntax));
    const std::size_t definitions = interpreter.definition_count();
    const std::size_t variables = symbols.size();
    const auto earlier = std::pair(assumption, assumed_variables);
    interpreter.builder.budget.renew(plain->text.size());
    try {
      auto result = task(plain);
      report_warnings(*plain);
      return result;
    } catch (const Fault& fault) {
      interpreter.take_free_variables();
      interpreter.warnings.clear();
      interpreter.forget_definitions_from(definitions);
      std::tie(assumption, assumed_variables) = earlier;
      for (std::size_t i = variables; i < symbols.size(); ++i) {
        if (symbols.find(symbols.name(variable_at(i))) == variable_at(i)) symbols.retire(variable_at(i));
      }
      throw fault.in(*plain);
    }
  }

  void report_warnings(const Source& plain) {
    constexpr std::size_t most = 20;
    std::set<std::string> causes;
    for (const Warning& warning : std::exchange(interpreter.warnings, {})) {
      if (causes.size() < most && causes.insert(warning.cause).second) {
        warnings.emplace_back(Fault(warning.where, warning.cause).in(plain).what());
      }
    }
  }

  InfixParser parser_of(const Source& plain) const {
    return {plain.text, Dialect::thom, [this](const std::string& name) { return interpreter.role_of(name); }};
  }

  std::vector<Query> statements(const std::shared_ptr<const Source>& plain) {
    std::vector<Query> queries;
    InfixParser parser = parser_of(*plain);
    while (auto statement = parser.statement()) {
      if (statement->kind == InfixStatement::Kind::definition) {
        interpreter.define(std::move(*statement), plain);
        continue;
      }
      const Formula formula = interpreter.formula(statement->body);
      std::vector<Variable> variables = united(interpreter.take_free_variables(), assumed_variables);
      interpreter.builder.budget.spend(variables.size());
      if (statement->kind == InfixStatement::Kind::query) {
        queries.push_back({formula, assumption, std::move(variables), std::string(statement->text)});
      } else {
        assumption = interpreter.builder.budget.checked(assumption && formula);
        assumed_variables = std::move(variables);
      }
    }
    return queries;
  }

  Expression sole_expression(const Source& plain) const {
    InfixParser parser = parser_of(plain);
    std::optional<InfixStatement> first = parser.statement();
    if (!first || first->kind != InfixStatement::Kind::query) throw Fault(plain.text, "expected a term");
    if (const auto second = parser.statement()) throw Fault(second->text, "expected only one term");
    return std::move(first->body);
  }

  Symbols symbols;
  Interpreter interpreter{symbols};
  Formula assumption;
  std::vector<Variable> assumed_variables;
  std::vector<std::string> warnings;
};

Reader::Reader() : state_(std::make_unique<State>()) {}
Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

std::vector<Query> Reader::queries(const Source& source, Syntax syntax) {
  if (syntax == Syntax::automatic) syntax = detect_syntax(source);
  std::vector<Query> found;
  if (syntax == Syntax::smtlib) {
    found = read_smtlib(source, state_->symbols);
  } else if (syntax == Syntax::qepcad) {
    found = state_->reading(source, syntax, [&](const auto& plain) {
      return read_qepcad(plain->text, state_->symbols, state_->interpreter.warnings);
    });
  } else {
    found = statements(source);
  }
  if (!found.empty()) return found;
  const bool is_blank = source.text.find_first_not_of(" \t\n") == std::string::npos;
  throw InputError(source.name, is_blank ? "the input is empty" : "there is no formula in it");
}

Query Reader::query(const Source& source, Syntax syntax) {
  std::vector<Query> found = queries(source, syntax);
  if (found.size() > 1) throw InputError(source.name, "expected one formula, not " + std::to_string(found.size()));
  return std::move(found[0]);
}

std::vector<Query> Reader::statements(const Source& source) {
  return state_->reading(source, Syntax::thom, [&](const auto& plain) { return state_->statements(plain); });
}

Reader::ScaledPolynomial Reader::polynomial(const Source& source) {
  return state_->reading(source, Syntax::thom, [&](const auto& plain) {
    Interpreter& interpreter = state_->interpreter;
    const Expression whole = state_->sole_expression(*plain);
    const std::vector<Expression>& sides = whole.operands;
    const bool is_equation =
        whole.kind == Expression::Kind::chain && sides.size() == 2 && sides[1].link == Relation::equal;
    Piecewise term = interpreter.term(is_equation ? sides[0] : whole);
    if (is_equation) term = interpreter.builder.sum({term, interpreter.builder.negated(interpreter.term(sides[1]))});
    const std::vector<Variable> named = interpreter.take_free_variables();
    if (!term.is_polynomial() || !std::ranges::includes(named, term.variables())) {
      throw Fault(plain->text, "expected a polynomial, without sqrt, abs, min, max or division by a variable");
    }
    const Polynomial& numerator = term.cases[0].numerator;
    const Integer& denominator = term.cases[0].denominator.leading_integer();
    const Integer common = gcd(numerator.content(), denominator);
    return ScaledPolynomial{exact_quotient(numerator, Polynomial(common)), exact_quotient(denominator, common)};
  });
}

Formula Reader::equation(Variable value, const Source& term) {
  return state_->reading(term, Syntax::thom, [&](const auto& plain) {
    Interpreter& interpreter = state_->interpreter;
    Formula formula =
        interpreter.compare(Piecewise(value), Relation::equal, interpreter.term(state_->sole_expression(*plain)));
    interpreter.take_free_variables();
    return formula;
  });
}

Symbols& Reader::symbols() { return state_->symbols; }
const Symbols& Reader::symbols() const { return state_->symbols; }
std::vector<std::string> Reader::take_warnings() { return std::exchange(state_->warnings, {}); }

}  // namespace thom
