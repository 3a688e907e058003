#include "lang/infix/warnings/words.hpp"

#include <algorithm>
#include <unordered_set>

#include "lang/infix/recovery.hpp"

namespace thom {
namespace {

struct WordGroup {
  std::string_view never_variables;
  std::string_view seldom_variables;
  std::string_view advice;

  bool has(std::string_view word) const { return is_among(never_variables, word) || is_among(seldom_variables, word); }
};

constexpr WordGroup assuming = {" assuming assumption suppose assert declare complex constant integer ",
                                " given real int positive ", "an assumption begins with `assume`"};
constexpr WordGroup defining = {" def define lett lte ", " var const set function ", "a definition begins with `let`"};

constexpr WordGroup word_groups[] = {
    assuming,
    defining,
    {" xor xnor nand nor neither either ", " exor eor ",
     "the connectives are `and`, `or`, `xor`, `not`, `->` and `<->`"},
    {" such that suchthat where with subject satisfying provided but also while whereas ", " st to und et adn nad ",
     "join conditions with `and`"},
    {" if then else when whenever unless otherwise hence therefore thus because since only imply means ", " so ",
     "write an implication with `->`"},
    {" equivalent ", " equiv ", "write an equivalence with `<->`"},
    {" oder ", " ou ", "write a disjunction with `or`"},
    {" for every each there exist ", " all any some ex no ", "the quantifiers are `exists x.` and `forall x.`"},
    {" solve prove minimize minimise maximize maximise simplify eliminate reduce resolve find show check plot ", " qe ",
     "the command goes before the input, as in `thom solve`"},
    {" equals greater less than between leq geq neq ", " is in lt gt le ge eq ne ",
     "the comparisons are `<`, `<=`, `=`, `!=`, `>=` and `>`"},
    {" divided modulo ", " plus minus times over div squared cubed percent cdot frac ",
     "the operators are `+`, `-`, `*`, `/` and `^`"},
};

// Whether one letter is added, dropped or changed, or two neighbours are swapped.
bool is_one_slip_from(std::string_view word, std::string_view keyword) {
  const auto [in_word, in_keyword] = std::ranges::mismatch(word, keyword);
  const std::string_view a(in_word, word.end());
  const std::string_view b(in_keyword, keyword.end());
  if (a.empty() || b.empty()) return a.size() + b.size() == 1;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0] && a.substr(2) == b.substr(2);
  return swapped || a.substr(1) == b || a == b.substr(1) || a.substr(1) == b.substr(1);
}

struct Suspicion {
  bool is_certain;
  std::string advice;
};

std::optional<Suspicion> suspicion_of(const std::string& word) {
  for (const WordGroup& group : word_groups) {
    if (group.has(word)) return Suspicion{is_among(group.never_variables, word), std::string(group.advice)};
  }
  for (const std::string_view keyword : {"assume", "exists", "forall", "implies"}) {
    if (is_one_slip_from(word, keyword)) return Suspicion{true, "perhaps " + quoted(keyword) + " is meant"};
  }
  return std::nullopt;
}

bool ends_operand(const Token& token) {
  using enum Token::Kind;
  return token.is_name() || token.kind == number || token.kind == close || token.kind == superscript ||
         token.kind == truth || token.kind == falsity;
}

bool begins_operand(const Token& token) {
  using enum Token::Kind;
  return token.begins_factor() || token.kind == negation || token.kind == exists || token.kind == forall ||
         token.kind == truth || token.kind == falsity;
}

}  // namespace

std::vector<Warning> stray_words(std::string_view statement, const std::function<bool(const std::string&)>& is_known) {
  const std::vector<Token> tokens = readable_tokens(statement);
  std::unordered_set<std::string_view> variables;  // evident from their place
  std::vector<std::pair<std::string_view, Suspicion>> suspects;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view word = tokens[i].text;
    if (tokens[i].kind != Token::Kind::name || word.size() < 2) continue;
    std::optional<Suspicion> suspicion = suspicion_of(ascii_lowercase(word));
    if (!suspicion) continue;
    const Token before = i > 0 ? tokens[i - 1] : Token();
    const Token after = i + 1 < tokens.size() ? tokens[i + 1] : Token();
    const bool is_introduced =
        before.kind == Token::Kind::let || before.kind == Token::Kind::exists || before.kind == Token::Kind::forall;
    const bool leads_negative_term = i == 0 && suspicion->is_certain && after.kind == Token::Kind::minus;
    if (is_introduced || (!ends_operand(before) && !begins_operand(after) && !leads_negative_term)) {
      variables.insert(word);
      continue;
    }
    const bool has_coefficient =
        before.kind == Token::Kind::number && (before.text.end() == word.begin() || word.size() == 2);
    const bool is_domain = word == "in" && (after.text == "R" || after.text == "ℝ");
    if (is_domain || (has_coefficient && !begins_operand(after))) continue;
    suspicion->is_certain = suspicion->is_certain && begins_operand(after);
    suspects.emplace_back(word, std::move(*suspicion));
  }
  std::vector<Warning> warnings;
  for (const auto& [word, suspicion] : suspects) {
    if (variables.contains(word) || is_known(std::string(word))) continue;
    if (suspicion.is_certain) throw Fault(word, quoted(word) + " is not a keyword: " + suspicion.advice);
    warnings.push_back({word, quoted(word) + " is not a keyword, and is read as a variable: " + suspicion.advice});
  }
  return warnings;
}

bool stands_for_assume(std::string_view word) {
  const std::string lower = ascii_lowercase(word);
  return assuming.has(lower) || is_one_slip_from(lower, "assume");
}

bool stands_for_let(std::string_view word) { return defining.has(ascii_lowercase(word)); }

}  // namespace thom
