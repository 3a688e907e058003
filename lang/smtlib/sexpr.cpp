#include "lang/smtlib/sexpr.hpp"

#include <algorithm>

#include <unordered_set>

#include "lang/read/fault.hpp"

namespace thom {
namespace {

using Kind = SmtToken::Kind;

Sexpr finish_sexpr(const SmtToken& first, std::string_view& rest, long& depth) {
  Sexpr expression{first.kind, first.text};
  if (first.kind != Kind::open) return expression;
  const NestingLevel level(depth, first.text);
  expression.items.reserve(3);
  for (SmtToken next = next_smt_token(rest); next.kind != Kind::close; next = next_smt_token(rest)) {
    if (next.kind == Kind::end) throw Fault(first.text, "this `(` is never closed");
    expression.items.push_back(finish_sexpr(next, rest, depth));
  }
  expression.text = {first.text.data(), static_cast<std::size_t>(rest.data() - first.text.data())};
  return expression;
}

void append(std::string& text, const Sexpr& expression) {
  if (!expression.is_list()) {
    text += expression.text;
    return;
  }
  text += '(';
  for (const Sexpr& item : expression.items) {
    if (&item != expression.items.data()) text += ' ';
    append(text, item);
  }
  text += ')';
}

}  // namespace

std::string_view Sexpr::name() const {
  if (!is_symbol()) throw Fault(text, "expected a name, not " + quoted(text));
  return text[0] == '|' ? text.substr(1, text.size() - 2) : text;
}

const std::vector<Sexpr>& Sexpr::list() const {
  if (!is_list()) throw Fault(text, "expected a list in brackets, not " + quoted(text));
  return items;
}

long Sexpr::count() const {
  if (text.size() > 9 || !std::ranges::all_of(text, is_digit)) {
    throw Fault(text, "expected a whole number of at most nine digits, not " + quoted(text));
  }
  return std::stol(std::string(text));
}

void Sexpr::expect_arguments(std::size_t arguments, std::string_view form) const {
  if (items.size() != arguments + 1) throw Fault(text, "expected the form " + std::string(form));
}

std::optional<Sexpr> next_sexpr(std::string_view& rest) {
  const SmtToken first = next_smt_token(rest);
  if (first.kind == Kind::end) return std::nullopt;
  if (first.kind == Kind::close) throw Fault(first.text, "this `)` closes nothing");
  long depth = 0;
  return finish_sexpr(first, rest, depth);
}

void skip_sexpr(std::string_view& rest) {
  std::size_t at = 0;
  bool has_begun = false;
  for (long depth = 0; at < rest.size(); ++at) {
    const char c = rest[at];
    if (depth == 0 && has_begun) break;
    if (c == ';' || c == '"' || c == '|') at = std::min(rest.find(c == ';' ? '\n' : c, at + 1), rest.size() - 1);
    depth = std::max(0L, depth + int{c == '('} - int{c == ')'});
    has_begun = has_begun || (c != ';' && c != ' ' && (c < '\t' || c > '\r'));
  }
  rest.remove_prefix(at);
}

std::string to_string(const Sexpr& expression) {
  std::string text;
  append(text, expression);
  return text;
}

const std::vector<Sexpr>& distinct_pairs(const std::vector<Sexpr>& pairs, std::string_view form) {
  std::unordered_set<std::string_view> seen;
  for (const Sexpr& pair : pairs) {
    pair.expect_arguments(1, form);
    const std::string_view name = pair.items[0].name();
    if (pairs.size() > 1 && !seen.insert(name).second) throw Fault(pair.text, quoted(name) + " is bound twice here");
  }
  return pairs;
}

Source plain_smtlib(const Source& source) {
  return {source.name, untypeset(source.text, "\"|", ';'), source.first_line, source.first_column};
}

}  // namespace thom
