#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/read/tokens.hpp"
#include "lang/source.hpp"

namespace thom {

// An S-expression. It points into the text that it was read from.
struct Sexpr {
  SmtToken::Kind kind;  // `open` for a list
  std::string_view text;
  std::vector<Sexpr> items;

  bool is_list() const { return kind == SmtToken::Kind::open; }
  bool is_symbol() const { return kind == SmtToken::Kind::symbol; }
  // The first item of a list, as typed, or nothing.
  std::string_view head() const { return items.empty() ? std::string_view() : items[0].text; }
  // The same without bars, if it is a symbol: |and| is `and`. Only a reserved word such as `let` differs from |let|.
  std::string_view function() const { return !items.empty() && items[0].is_symbol() ? items[0].name() : ""; }

  // These throw Fault on another shape.
  std::string_view name() const;  // of a symbol, without its bars
  const std::vector<Sexpr>& list() const;
  long count() const;  // of a small whole number
  // Checks that this list has that many items after its head; `form` shows the user how it goes.
  void expect_arguments(std::size_t arguments, std::string_view form) const;
};

// Takes the next S-expression off the text, if there is one. Throws Fault.
std::optional<Sexpr> next_sexpr(std::string_view& rest);

// Takes off the text what would be the next S-expression, if it could be read.
void skip_sexpr(std::string_view& rest);

// The (name thing) pairs of a let, a quantifier or a parameter list. Throws Fault if a name is repeated.
const std::vector<Sexpr>& distinct_pairs(const std::vector<Sexpr>& pairs, std::string_view form);

// On one line, without comments.
std::string to_string(const Sexpr& expression);

// The source, with what typesetting has done to it undone.
Source plain_smtlib(const Source& source);

}  // namespace thom
