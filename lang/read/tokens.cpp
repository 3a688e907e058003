#include "lang/read/tokens.hpp"

#include <boost/spirit/home/x3/auxiliary.hpp>
#include <boost/spirit/home/x3/char.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <boost/spirit/home/x3/string.hpp>
#include <initializer_list>

#include "lang/read/fault.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

namespace x3 = boost::spirit::x3;
using Kind = Token::Kind;

constexpr Work work_per_token = 100;

// One UTF-8 character that passes the test. X3's own character classes know only ASCII and depend on the locale.
template <class Test>
struct CharacterClass : x3::parser<CharacterClass<Test>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  template <class Context, class RuleContext, class Attribute>
  bool parse(const char*& first, const char* const& last, const Context& /*context*/, RuleContext& /*rule*/,
             Attribute& /*attribute*/) const {
    if (first == last) return false;
    const auto byte = static_cast<unsigned char>(*first);
    const Character next = byte < 0x80 ? Character{byte, 1} : first_character(std::string_view(first, last - first));
    if (next.size == 0 || !Test()(next.code)) return false;
    first += next.size;
    return true;
  }
};

template <class Test>
constexpr CharacterClass<Test> where(Test /*test*/) {
  return {};
}

constexpr bool among(std::u32string_view set, char32_t c) { return set.find(c) != std::u32string_view::npos; }

const auto any = where([](char32_t) { return true; });
const auto space = where([](char32_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); });
const auto digit = where([](char32_t c) { return is_digit(c); });
const auto letter = where([](char32_t c) { return c == '_' || is_letter(c); });
const auto raised_digit = where([](char32_t c) { return among(U"⁰¹²³⁴⁵⁶⁷⁸⁹", c); });
const auto rest_of_line = *(any - '\n');

const auto decimal = (+digit >> -('.' >> +digit)) | ('.' >> +digit);
const auto numeral = decimal >> -((x3::lit('e') | 'E') >> -(x3::lit('+') | '-') >> +digit);
const auto double_quoted = +('"' >> *(any - '"') >> '"');  // "" stands for one quotation mark

const auto blank = *(space | ('#' >> rest_of_line));
const auto name = letter >> *(letter | digit | '\'');
const auto one_index = *space >> -x3::lit('-') >> +digit >> *space;
const auto indices = +('[' >> one_index >> *(',' >> one_index) >> ']');
const auto sympy_symbol = x3::lit("Symbol('") >> *(('\\' >> any) | (any - '\'')) >> x3::lit("')");
const auto superscript = -x3::lit("⁻") >> +raised_digit;

const auto smt_blank = *(space | (';' >> rest_of_line));
const auto smt_word = +where([](char32_t c) { return c > ' ' && c != 0x7F && !among(U"();\"|", c); });
const auto smt_quoted = '|' >> *(any - '|') >> '|';

// Takes what the parser matches off the text. That is empty if it does not match.
template <class Parser, class Attribute = const x3::unused_type>
std::string_view take(std::string_view& rest, const Parser& parser, Attribute& attribute = x3::unused) {
  const char* first = rest.data();
  const bool matched = x3::parse(first, rest.data() + rest.size(), parser, attribute);
  const std::string_view taken = rest.substr(0, matched ? first - rest.data() : 0);
  rest.remove_prefix(taken.size());
  return taken;
}

struct Spellings {
  Kind kind;
  std::initializer_list<const char*> spellings;
  Relation relation = Relation::never;
};

x3::symbols<Token> table_of(std::initializer_list<Spellings> rows) {
  x3::symbols<Token> table;
  for (const Spellings& row : rows) {
    for (const char* spelling : row.spellings) table.add(spelling, Token{row.kind, row.relation});
  }
  return table;
}

// Beside what people type, these are the forms that TeX's symbols take when they are copied from a PDF.
const x3::symbols<Token>& operators() {
  static const auto table = table_of({
      {Kind::open, {"(", "[", "{"}},
      {Kind::close, {")", "]", "}"}},
      {Kind::comma, {","}},
      {Kind::semicolon, {";"}},
      {Kind::dot, {".", ":"}},
      {Kind::defined_as, {":=", "≔"}},
      {Kind::element_of, {"∈"}},
      {Kind::name, {"ℝ"}},
      {Kind::plus, {"+"}},
      {Kind::minus, {"-"}},
      {Kind::times, {"*", "·", "×", "⋅", "∗", "∙", "\u2062"}},
      {Kind::divide, {"/", "÷", "∕", "⁄"}},
      {Kind::power, {"^", "**", "ˆ"}},
      {Kind::radical, {"√"}},
      {Kind::relation, {"<"}, Relation::less},
      {Kind::relation, {">"}, Relation::greater},
      {Kind::relation, {"=", "=="}, Relation::equal},
      {Kind::relation, {"<=", "≤", "⩽", "≦"}, Relation::less_equal},
      {Kind::relation, {">=", "≥", "⩾", "≧"}, Relation::greater_equal},
      {Kind::relation, {"!=", "<>", "/=", "≠", "=\u0338", "\u0338="}, Relation::not_equal},
      {Kind::truth, {"⊤"}},
      {Kind::falsity, {"⊥"}},
      {Kind::negation, {"!", "~", "¬", "∼", "˜"}},
      {Kind::conjunction, {"&&", "&", "/\\", "∧"}},
      {Kind::disjunction, {"||", "|", "\\/", "∨"}},
      {Kind::implies, {"->", "=>", "==>", "⇒", "→", "⟹", "⟶", "=⇒", "-→"}},
      {Kind::implied_by, {"<==", "⇐", "⟸", "⇐="}},
      {Kind::iff, {"<->", "<=>", "<==>", "⇔", "↔", "⟺", "⟷", "⇐⇒", "←→"}},
      {Kind::exists, {"∃"}},
      {Kind::forall, {"∀"}},
  });
  return table;
}

Kind kind_of_word(std::string_view word, Dialect dialect) {
  static const auto keywords = table_of({
      {Kind::truth, {"true"}},
      {Kind::falsity, {"false"}},
      {Kind::negation, {"not"}},
      {Kind::conjunction, {"and"}},
      {Kind::disjunction, {"or"}},
      {Kind::implies, {"implies"}},
      {Kind::iff, {"iff"}},
      {Kind::exists, {"exists"}},
      {Kind::forall, {"forall"}},
      {Kind::let, {"let"}},
      {Kind::assume, {"assume"}},
  });
  if (dialect == Dialect::qepcad) return word == "TRUE" ? Kind::truth : word == "FALSE" ? Kind::falsity : Kind::name;
  const Token* keyword = word.size() > 1 ? keywords.find(ascii_lowercase(word)) : nullptr;
  return keyword != nullptr ? keyword->kind : Kind::name;
}

Fault unexpected_character(std::string_view rest) {
  const Character next = first_character(rest);
  if (next.code == '"') return {rest, "this quotation mark is never closed"};
  std::string code;
  for (char32_t c = next.code; c != 0 || code.size() < 4; c /= 16) code.insert(0, 1, "0123456789ABCDEF"[c % 16]);
  const bool printable = next.code > ' ' && (next.code < 0x7F || next.code > 0xA0);
  std::string cause = "unexpected character " + (printable ? quoted(rest.substr(0, next.size)) + " " : "");
  cause += "(U+" + code + ")";
  if (among(U"¼½¾", next.code)) cause += "; write a fraction as 1/2";
  return {rest, cause};
}

// Its text is empty at the end of the input, and at a character that begins no token.
Token token_or_nothing(std::string_view& rest, Dialect dialect) {
  Token token;
  const auto is = [&](Kind kind, const auto& parser) {
    token = {kind, Relation::never, take(rest, parser)};
    return !token.text.empty();
  };
  charge(work_per_token);
  take(rest, blank);
  if (rest.empty()) return {Kind::end, Relation::never, rest};
  if (is(Kind::root, x3::lit("_root_"))) return token;
  if (rest[0] == 'S' && is(Kind::quoted_name, sympy_symbol)) return token;
  if (is(Kind::name, name)) {
    const Kind kind = kind_of_word(token.text, dialect);
    const std::size_t suffix = kind == Kind::name && dialect == Dialect::thom ? take(rest, indices).size() : 0;
    return {kind, Relation::never, {token.text.data(), token.text.size() + suffix}};
  }
  if (dialect == Dialect::thom ? is(Kind::number, numeral) : is(Kind::number, decimal)) return token;
  if (is(Kind::superscript, superscript) || is(Kind::quoted_name, double_quoted)) return token;
  const std::string_view text = take(rest, operators(), token);
  return {token.kind, token.relation, text};
}

}  // namespace

Token next_token(std::string_view& rest, Dialect dialect) {
  const Token token = token_or_nothing(rest, dialect);
  if (token.text.empty() && !rest.empty()) throw unexpected_character(rest);
  return token;
}

Token next_readable_token(std::string_view& rest) {
  while (true) {
    const Token token = token_or_nothing(rest, Dialect::thom);
    if (!token.text.empty() || rest.empty()) return token;
    rest.remove_prefix(std::max<std::size_t>(first_character(rest).size, 1));
  }
}

SmtToken next_smt_token(std::string_view& rest) {
  using enum SmtToken::Kind;
  SmtToken token{};
  const auto is = [&](SmtToken::Kind kind, const auto& parser) {
    token = {kind, take(rest, parser)};
    return !token.text.empty();
  };
  charge(work_per_token);
  take(rest, smt_blank);
  if (rest.empty()) return {end, rest};
  if (is(open, x3::lit('(')) || is(close, x3::lit(')')) || is(number, numeral >> !smt_word)) return token;
  if (is(keyword, ':' >> smt_word) || is(symbol, smt_word | smt_quoted) || is(string, double_quoted)) return token;
  if (rest[0] == '|') throw Fault(rest, "this quoted symbol is never closed");
  throw unexpected_character(rest);
}

bool is_plain_name(std::string_view text) {
  std::string_view rest = text;
  const Token token = token_or_nothing(rest, Dialect::thom);
  return token.kind == Kind::name && token.text.size() == text.size() && untypeset(text, "", '#') == text;
}

bool is_numeral(std::string_view text) { return !take(text, numeral).empty() && text.empty(); }

Rational numeral_value(std::string_view numeral_text) {
  std::string_view rest = numeral_text;
  std::string digits(take(rest, *digit));
  long scale = 0;
  if (!take(rest, x3::lit('.')).empty()) {
    const std::string_view fraction = take(rest, *digit);
    digits += fraction;
    scale -= static_cast<long>(fraction.size());
  }
  const bool shrinks = take(rest, *(any - digit)).ends_with('-');
  long exponent = 0;
  for (const char c : rest) exponent = std::min(10 * exponent + (c - '0'), 2 * limits::digits);
  if (static_cast<long>(digits.size()) + exponent > limits::digits) {
    throw unsupported(numeral_text,
                      "this number has more than the limit of " + std::to_string(limits::digits) + " digits");
  }
  scale += shrinks ? -exponent : exponent;
  const Integer mantissa = Integer::parse(digits);
  if (scale == 0) return mantissa;
  const Integer shift = pow(Integer(10), std::abs(scale));
  return scale > 0 ? Rational(mantissa * shift) : Rational(mantissa, shift);
}

}  // namespace thom
