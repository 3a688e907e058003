#include "lang/infix/parser.hpp"

#include <algorithm>

#include "lang/infix/recovery.hpp"

namespace thom {
namespace {

using T = Token::Kind;
using E = Expression::Kind;

Expression node(E kind, std::string_view text, Expression&& operand) {
  Expression result{kind, Relation::never, text};
  result.operands.reserve(kind == E::opposite || kind == E::negation || kind == E::reciprocal ? 1 : 2);
  result.operands.push_back(std::move(operand));
  return result;
}

Expression leaf(E kind, std::string_view text) { return {kind, Relation::never, text}; }

bool is_name(T kind) { return Token{kind}.is_name(); }

// The dot of `exists x.0 < x` is no decimal point.
bool dot_follows(T kind, std::string_view rest) {
  return (is_name(kind) || kind == T::close || kind == T::number) && rest.starts_with('.');
}

bool belongs_to_terms(T kind) {
  return Token{kind}.begins_factor() || kind == T::close || kind == T::comma || kind == T::superscript ||
         (kind >= T::plus && kind <= T::power);
}

std::string_view span(std::string_view first, std::string_view last) {
  return {first.data(), static_cast<std::size_t>(last.data() + last.size() - first.data())};
}

Expression::Gap gap_between_factors(std::string_view gap) {
  return gap.empty() ? Expression::Gap::none : gap == " " ? Expression::Gap::space : Expression::Gap::wide;
}

Expression::Gap gap_before_sign(std::string_view gap) {
  if (gap.find('\n') == std::string_view::npos) return Expression::Gap::operator_sign;
  return gap.ends_with('\n') ? Expression::Gap::line : Expression::Gap::indented_line;
}

}  // namespace

InfixParser::InfixParser(std::string_view text, Dialect dialect, RoleOf role_of)
    : dialect_(dialect), role_of_(std::move(role_of)), whole_(text), after_(text) {
  token_.text = text.substr(0, 0);
  advance();
}

Token InfixParser::advance() {
  previous_ = token_;
  if (dot_follows(token_.kind, after_)) {
    token_ = {T::dot, Relation::never, after_.substr(0, 1)};
    after_.remove_prefix(1);
  } else {
    token_ = next_token(after_, dialect_);
  }
  // In sqrt[2] and f[1], the bracket holds the argument of a function and is no index.
  if (token_.kind == T::name && token_.text.ends_with(']')) {
    const std::string_view stem = token_.text.substr(0, token_.text.find('['));
    if (is_builtin_function(stem) || is_foreign_function(stem) || role_of_(std::string(stem)) == Role::function) {
      after_ = rest().substr(stem.size());
      token_.text = stem;
    }
  }
  return previous_;
}

bool InfixParser::accept(T kind) {
  if (token_.kind != kind) return false;
  advance();
  return true;
}

std::string_view InfixParser::name() {
  if (!at_name()) expected("a name");
  plain_names_.insert(token_.text);
  return advance().text;
}

// What lies between the last token and the next.
std::string_view InfixParser::gap() const {
  return span(previous_.text.substr(previous_.text.size()), token_.text.substr(0, 0));
}

void InfixParser::expected(const std::string& what) const {
  if (token_.kind == T::end) {
    throw Fault(previous_.text.substr(previous_.text.size()), "expected " + what + ", but the input ends");
  }
  if (token_.kind == T::comma && previous_.kind == T::number && gap().empty() && !after_.empty() &&
      is_digit(after_[0])) {
    throw Fault(token_.text, "a comma within a number: write a decimal point, and no separator of thousands");
  }
  if (token_.text == "|" && what.starts_with("a term"))
    throw Fault(token_.text, "`|` is `or`; write abs(x) for an absolute value");
  const bool lists = token_.kind == T::comma && (what.starts_with("an operator") || what.starts_with("`"));
  throw Fault(token_.text,
              "expected " + what + ", not " + quoted(token_.text) + (lists ? "; join conditions with `and`" : ""));
}

void InfixParser::close(const Token& open) {
  const std::string_view closer = open.text == "(" ? ")" : open.text == "[" ? "]" : "}";
  if (token_.kind == T::end || token_.kind == T::semicolon) {
    throw Fault(open.text, "this " + quoted(open.text) + " is never closed");
  }
  if (token_.text != closer) {
    if (token_.kind == T::comma) check_bracketed_names();
    expected(quoted(closer));
  }
  advance();
}

// `a(x + 1)` is a product only if `a` is evidently a variable.
void InfixParser::check_bracketed_names() {
  for (const std::string_view word : bracketed_names_) {
    if (plain_names_.contains(word) || role_of_(spelled_name(word)) == Role::value) continue;
    if (*word.end() == '[') {
      throw Fault(word, "an index of " + quoted(word) + " must be a whole number; for a product, write `*`");
    }
    throw Fault(word, "no function " + quoted(word) + " is defined; for a product, write `*` before the bracket");
  }
}

// Programs write `a+-1` and `a--b`. People who write `= +-1` or `a -- word` mean something else.
void InfixParser::check_double_sign() {
  if (!after_.starts_with('-') || after_.starts_with("->")) return;
  const bool is_set_apart = after_.substr(1).starts_with(' ');
  const bool is_prefix = previous_.kind == T::relation || previous_.kind == T::open || previous_.kind == T::times;
  if (token_.kind == T::plus && (is_set_apart || is_prefix)) {
    warnings.push_back({token_.text, "`+-` is a minus sign; for both signs, write two cases with `or`"});
  } else if (token_.kind == T::minus && is_set_apart) {
    warnings.push_back({token_.text, "`--` is a plus sign; a comment begins with `#`"});
  }
}

bool InfixParser::is_keyword(std::string_view word) {
  if (dialect_ != Dialect::thom || role_of_(std::string(word)) != Role::unknown) return false;
  if (!variables_) variables_ = words_used_as_variables(whole_);
  return !variables_->contains(word);
}

// `complex z, w` or `constant pi`.
std::optional<InfixStatement> InfixParser::declaration() {
  if (token_.text != "complex" && token_.text != "constant") return std::nullopt;
  const std::vector<Token> tokens = readable_tokens(whole_);
  InfixStatement result{InfixStatement::Kind::declaration, token_.text, {}, std::string(token_.text)};
  for (std::size_t i = 1; i < tokens.size() && tokens[i].is_name(); i += 2) {
    result.parameters.push_back(spelled_name(tokens[i].text));
    if (result.name == "constant" && !is_among(" pi π i I ", result.parameters.back())) {
      throw Fault(tokens[i].text, "the only constants are `pi` and `i`; `let` defines a name");
    }
    if (i + 1 == tokens.size() || tokens[i + 1].kind == T::semicolon) return result;
    if (tokens[i + 1].kind != T::comma) break;
  }
  return std::nullopt;
}

std::optional<InfixStatement> InfixParser::statement(bool is_assumed) {
  if (token_.kind == T::end || token_.kind == T::semicolon) return std::nullopt;
  if (std::optional<InfixStatement> declared = declaration()) return declared;
  is_assumed_ = is_assumed || token_.kind == T::assume;
  const std::string_view first = token_.text;
  InfixStatement result{InfixStatement::Kind::query};
  if (accept(T::assume)) {
    result.kind = InfixStatement::Kind::assumption;
  } else if (accept(T::let)) {
    result.kind = InfixStatement::Kind::definition;
    result.name = spelled_name(name());
    if (const Token open = token_; accept(T::open)) {
      do {
        result.parameters.push_back(spelled_name(name()));
        if (std::ranges::count(result.parameters, result.parameters.back()) > 1) {
          throw Fault(previous_.text, "there are two parameters " + quoted(previous_.text));
        }
      } while (accept(T::comma));
      close(open);
    }
    may_index_ = !result.parameters.empty();
    if (!token_.is_defining_sign()) expected("the `=` of a definition");
    advance();
  }
  result.body = expression();
  result.text = span(first, previous_.text);
  result.has_compounds = has_compounds_;
  if (token_.kind == T::close) throw Fault(token_.text, "this " + quoted(token_.text) + " closes nothing");
  if (token_.kind != T::end && token_.kind != T::semicolon) expected("an operator or `;`");
  check_bracketed_names();
  return result;
}

InfixParser::Level InfixParser::level_of_operator() {
  if (at_keyword("xor")) return exclusion;
  if (at_keyword("then") || at_keyword("else")) return lowest;
  switch (token_.kind) {
    case T::iff: return iff;
    case T::implies:
    case T::implied_by: return implies;
    case T::disjunction: return disjunction;
    case T::conjunction: return conjunction;
    case T::relation: return comparison;
    case T::plus:
    case T::minus: return sum;
    case T::times:
    case T::divide: return product;
    case T::power:
    case T::superscript: return power;
    default: return token_.begins_factor() ? product : lowest;
  }
}

// An expression whose operators bind more tightly than `level`.
Expression InfixParser::operand(Level level) {
  const NestingLevel nesting(depth_, token_.text);
  Expression left = primary();
  for (Level next = level_of_operator(); next > level; next = level_of_operator()) extend(left, next);
  return left;
}

// Makes `left` the first operand of the run of operators of this level.
void InfixParser::extend(Expression& left, Level level) {
  constexpr E kinds[] = {E::number, E::equivalence, E::implication, E::disjunction, E::exclusion, E::conjunction,
                         E::number, E::chain,       E::sum,         E::product,     E::number,    E::power};
  left = node(kinds[level], token_.text, std::move(left));
  std::vector<Expression>& operands = left.operands;
  if (level == implies) {
    const bool reversed = advance().kind == T::implied_by;
    operands.push_back(operand(iff));
    if (reversed) std::swap(operands[0], operands[1]);
  } else if (level == power) {
    const Token raised = advance();
    operands.push_back(raised.kind == T::superscript ? leaf(E::raised_number, raised.text) : operand(sign));
    if (level_of_operator() == power) throw Fault(token_.text, "a power of a power needs brackets");
  }
  while (level_of_operator() == level) {
    if (level == product) {
      add_factor(left);
      continue;
    }
    const Expression::Gap before = level == sum ? gap_before_sign(gap()) : Expression::Gap::operator_sign;
    check_double_sign();
    const Token infix = advance();
    operands.push_back(infix.kind == T::minus ? node(E::opposite, infix.text, operand(level)) : operand(level));
    operands.back().gap = before;
    if (level == comparison) operands.back().link = infix.relation;
  }
}

void InfixParser::add_factor(Expression& result) {
  std::vector<Expression>& factors = result.operands;
  if (const Token infix = token_; accept(T::divide)) {
    factors.push_back(node(E::reciprocal, infix.text, operand(product)));
    return;
  }
  const Expression::Gap before = accept(T::times) ? Expression::Gap::operator_sign : gap_between_factors(gap());
  if (before != Expression::Gap::operator_sign && dialect_ == Dialect::thom) {
    if (gap().find('\n') != std::string_view::npos) {
      throw Fault(gap(), "expected `;` or an operator at the end of this line");
    }
    if (token_.kind == T::number) {
      const bool pasted_unequal = token_.text == "6" && after_.starts_with('=');
      throw Fault(token_.text, pasted_unequal ? "`6=` is how ≠ comes out of some PDFs: write `!=`"
                                              : "expected an operator before this number");
    }
    const Expression& last = factors.back();
    if (last.kind == E::reciprocal && !(last.operands[0].is_signed_number() && factors.end()[-2].is_signed_number())) {
      throw Fault(token_.text, "it is unclear whether this belongs to the divisor: write brackets, or `*`");
    }
  }
  factors.push_back(operand(product));
  factors.back().gap = before;
}

Expression InfixParser::primary() {
  if (token_.kind == T::exists || token_.kind == T::forall || at_counting_quantifier()) return quantifier();
  const Token first = token_;
  if (at_keyword("if")) return conditional();
  const bool may_list = is_assumed_ && bracket_depth_ == 0 &&
                        (previous_.text.empty() || previous_.kind == T::assume || previous_.kind == T::conjunction);
  if (at_name()) return may_list ? listed_names(named(advance())) : named(advance());
  if (accept(T::number)) return leaf(E::number, first.text);
  if (accept(T::truth)) return leaf(E::truth, first.text);
  if (accept(T::falsity)) return leaf(E::falsity, first.text);
  check_double_sign();
  if (accept(T::plus)) return operand(sign);
  if (accept(T::minus)) return node(E::opposite, first.text, operand(sign));
  if (accept(T::radical)) return node(E::radical, first.text, operand(sign));
  if (accept(T::negation)) return node(E::negation, first.text, operand(negation));
  if (accept(T::root)) {
    const bool from_above = accept(T::minus);
    if (!accept(T::number)) expected("the number of a root");
    Expression index = leaf(E::number, previous_.text);
    Expression root =
        node(E::root, first.text, from_above ? node(E::opposite, first.text, std::move(index)) : std::move(index));
    root.operands.push_back(operand(comparison));
    return root;
  }
  if (!accept(T::open)) expected("a term or a formula");
  return bracket(first);
}

// Square brackets make a list where they hold several items, or a list and nothing else.
Expression InfixParser::bracket(const Token& open) {
  const NestingLevel level(bracket_depth_, open.text);
  Expression inner = expression();
  const bool is_row = inner.kind == E::list && !inner.is_bracketed && inner.operands[0].kind != E::list;
  if (open.text == "[" && dialect_ == Dialect::thom && (token_.kind == T::comma || is_row)) {
    inner = node(E::list, open.text, std::move(inner));
    while (accept(T::comma)) inner.operands.push_back(expression());
    has_compounds_ = true;
  } else {
    inner.is_bracketed = true;
  }
  close(open);
  return inner;
}

Expression InfixParser::conditional() {
  const Token word = advance();
  Expression result = node(E::conditional, word.text, expression());
  if (!at_keyword("then")) expected("`then`");
  advance();
  result.operands.push_back(expression());
  if (!at_keyword("else")) return result;
  advance();
  // A term ends before a comparison, so that `if c then 1 else 2 < x` compares the whole.
  const E kind = result.operands[1].kind;
  result.operands.push_back(
      operand(kind >= E::number && kind < E::chain && kind != E::name && kind != E::call ? comparison : lowest));
  return result;
}

Expression InfixParser::listed_names(Expression first) {
  if (token_.kind != T::comma || first.kind != E::name) return first;
  Expression names = node(E::list, token_.text, std::move(first));
  while (accept(T::comma)) names.operands.push_back(leaf(E::name, name()));
  if (token_.kind != T::relation) expected("a comparison after these names");
  has_compounds_ = true;
  return names;
}

Expression InfixParser::named(const Token& word) {
  if (dialect_ == Dialect::qepcad) return leaf(E::name, word.text);
  const bool before_bracket = token_.kind == T::open;
  const bool is_builtin = is_builtin_function(word.text);
  const bool is_foreign = is_foreign_function(word.text);
  const Role role = before_bracket || is_foreign ? role_of_(spelled_name(word.text)) : Role::unknown;
  const std::string_view library = before_bracket && word.kind == T::name ? library_function(word.text) : "";
  if (!library.empty() && (gap().empty() || is_foreign) && is_keyword(word.text)) {
    const NestingLevel level(library == "sum" || library == "prod" ? series_depth_ : depth_, word.text);
    Expression result = call(word);
    result.word = library;
    has_compounds_ |= !is_among(" sin cos tan cbrt root crootof realroot rational real_root ", library);
    return result;
  }
  if (is_foreign && role == Role::unknown && !plain_names_.contains(word.text)) {
    throw unsupported(
        word.text,
        quoted(word.text) + (!library_function(word.text).empty()
                                 ? " needs its argument in brackets, as in `sin(t)^2`"
                                 : " is not supported: terms are algebraic, apart from sin, cos and tan of angles"));
  }
  if (token_.text == "[" && gap().empty() && !is_builtin && role != Role::function &&
      (series_depth_ > 0 || (may_index_ && role == Role::unknown && is_keyword(word.text)))) {
    Expression result = call(word);
    result.kind = E::indexed;
    return result;
  }
  if (before_bracket && (role == Role::function || is_builtin)) return call(word);
  if (is_builtin && token_.begins_factor()) {
    throw Fault(word.text, quoted(word.text) + " needs its argument in brackets");
  }
  if (before_bracket && (gap().empty() || (is_foreign && role == Role::value))) {
    bracketed_names_.push_back(word.text);
  } else {
    plain_names_.insert(word.text);
  }
  Expression result = leaf(E::name, word.text);
  if (before_bracket) result.sequel = sequel();
  return result;
}

Expression InfixParser::call(const Token& word) {
  const NestingLevel level(bracket_depth_, word.text);
  const Token open = advance();
  Expression result = node(E::call, word.text, expression());
  while (token_.kind == T::comma) {
    const bool follows_digit = previous_.kind == T::number && gap().empty();
    advance();
    const bool is_tight = gap().empty();
    const bool parts_digits = follows_digit && is_tight && token_.kind == T::number;
    using enum Expression::Gap;
    result.operands.emplace_back(expression()).gap = parts_digits ? within_digits : is_tight ? none : space;
  }
  close(open);
  return result;
}

// Of the name before the opening bracket at hand.
Expression::Sequel InfixParser::sequel() const {
  std::string_view ahead = after_;
  const Token first = next_readable_token(ahead);
  if ((first.is_name() || first.kind == T::number) && next_readable_token(ahead).kind == T::close) {
    return Expression::Sequel::lone_bracket;
  }
  return gap().empty() ? Expression::Sequel::touching_bracket : Expression::Sequel::other;
}

// F, G, C and X are names unless variables, any bound on them, and a dot follow.
bool InfixParser::at_counting_quantifier() const {
  const std::string_view word = token_.text;
  if (dialect_ != Dialect::thom || token_.kind != T::name) return false;
  const bool counts = word[0] == 'X' && std::ranges::all_of(word.substr(1), is_digit);
  if (!counts && word != "F" && word != "G" && word != "C") return false;
  const bool in_term = belongs_to_terms(previous_.kind) && previous_.kind != T::open && previous_.kind != T::comma;
  if (in_term || previous_.kind == T::relation) return false;
  std::string_view ahead = after_;
  if (word == "X" && next_token(ahead, dialect_).kind != T::number) return false;
  T kind = next_token(ahead, dialect_).kind;
  if (!is_name(kind)) return false;
  const auto step = [&] { kind = dot_follows(kind, ahead) ? T::dot : next_token(ahead, dialect_).kind; };
  while (is_name(kind) || kind == T::comma || kind == T::element_of) step();
  if (kind == T::relation) {
    for (step(); belongs_to_terms(kind);) step();
  }
  return kind == T::dot;
}

Expression InfixParser::quantifier() {
  const Token word = advance();
  Expression result = leaf(E::quantifier, word.text == "X" ? span(word.text, advance().text) : word.text);
  if (std::string_view ahead = after_; at_keyword("complex") && next_token(ahead, dialect_).is_name()) {
    result.word = advance().text;
    has_compounds_ = true;
  }
  do {
    result.operands.push_back(leaf(E::name, name()));
  } while (accept(T::comma) || (at_name() && token_.text != "in"));
  if (token_.kind == T::element_of || token_.text == "in") {
    advance();
    if (token_.text != "R" && token_.text != "ℝ") throw Fault(token_.text, "variables range over the reals, `R`");
    advance();
  } else if (token_.kind == T::relation) {
    const Relation relation = advance().relation;
    result.operands.push_back(operand(comparison));
    result.operands.back().link = relation;
  }
  if (!accept(T::dot) && token_.kind != T::exists && token_.kind != T::forall) {
    expected("a dot after the variables of " + quoted(word.text));
  }
  result.operands.push_back(expression());
  return result;
}

}  // namespace thom
