// A user's name stays a name in every notation: what the notation would read otherwise is quoted or escaped.
#include <algorithm>

#include "lang/infix/expression.hpp"
#include "lang/read/tokens.hpp"
#include "lang/smtlib/assertions.hpp"
#include "lang/text/escapes.hpp"
#include "lang/text/unicode.hpp"
#include "lang/write/layout.hpp"

namespace thom {
namespace {

bool is_alphanumeric(char c) { return is_ascii_letter(c) || is_digit(c); }

template <class Escape>
std::string escaped(std::string_view name, Escape escape) {
  std::string text;
  for (const char c : name) text += escape(c);
  return text;
}

// A string literal of Python or Mathematica; `byte_prefix` begins an escape by two hexadecimal digits.
std::string string_literal(std::string_view name, char quote, const std::string& byte_prefix) {
  const auto escape = [&](char c) -> std::string {
    if (c >= 0 && c < ' ') return byte_prefix + hexadecimal(c);
    return c == quote || c == '\\' ? std::string{'\\', c} : std::string{c};
  };
  return quote + escaped(name, escape) + quote;
}

struct Indexed {
  std::string_view stem;
  std::string_view index;
};

// x_1 and x1 have the stem x and the index 1.
Indexed split_index(std::string_view name) {
  const std::size_t bar = name.find('_');
  if (bar != std::string_view::npos && bar > 0 && bar + 1 < name.size()) {
    return {name.substr(0, bar), name.substr(bar + 1)};
  }
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  return digits == 0 ? Indexed{name, {}} : Indexed{name.substr(0, digits), name.substr(digits)};
}

std::string text_name(const std::string& name) {
  const std::string_view stem = std::string_view(name).substr(0, name.find('['));
  if (is_plain_name(name) && spelled_name(name) == name && !is_builtin_function(stem) && !is_foreign_function(stem)) {
    return name;
  }
  return '"' + escaped(name, [](char c) { return std::string(c == '"' ? 2 : 1, c); }) + '"';
}

std::string smtlib_name(const std::string& name) {
  const auto is_simple = [](char c) {
    return is_alphanumeric(c) || std::string_view("~!@$%^&*_-+=<>.?/").find(c) != std::string_view::npos;
  };
  constexpr std::string_view reserved =
      " ! _ as let exists forall match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING ";
  const std::string symbol = to_smt_symbol(name);
  const bool is_bare = !symbol.empty() && !is_digit(symbol[0]) && symbol[0] != '-' && !is_numeral(symbol) &&
                       std::ranges::all_of(symbol, is_simple) && !is_among(reserved, symbol) &&
                       !is_smtlib_command(symbol);
  return is_bare ? symbol : '|' + symbol + '|';
}

std::string latex_characters(std::string_view word) {
  return escaped(word, [](char c) -> std::string {
    if (c == '\\') return "\\backslash{}";
    if (c == '^') return "\\hat{}";
    if (c == '~') return "\\sim{}";
    if (c == ' ') return "\\ ";
    if (c >= 0 && c < ' ') return "\\langle{}" + hexadecimal(c) + "\\rangle{}";
    return std::string_view("#$%&_{}").find(c) != std::string_view::npos ? std::string{'\\', c} : std::string{c};
  });
}

std::string latex_word(std::string_view word) {
  constexpr std::u32string_view letters = U"αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
  constexpr std::string_view commands[] = {
      "alpha", "beta",  "gamma", "delta", "varepsilon", "zeta",  "eta", "theta",   "iota",   "kappa", "lambda",
      "mu",    "nu",    "xi",    "pi",    "rho",        "sigma", "tau", "upsilon", "varphi", "chi",   "psi",
      "omega", "Gamma", "Delta", "Theta", "Lambda",     "Xi",    "Pi",  "Sigma",   "Phi",    "Psi",   "Omega"};
  const Character first = first_character(word);
  if (const std::size_t greek = letters.find(first.code); first.size == word.size() && greek < letters.size()) {
    return "\\" + std::string(commands[greek]);
  }
  if (word == "epsilon" || word == "phi" || std::ranges::find(commands, word) != std::end(commands)) {
    return "\\" + std::string(word);
  }
  if (std::ranges::all_of(word, is_digit) || (word.size() == 1 && is_ascii_letter(word[0]))) return std::string(word);
  return "\\mathit{" + latex_characters(word) + "}";
}

std::string latex_name(std::string_view name) {
  const std::size_t primes = name.find_last_not_of('\'') + 1;
  if (primes > 0 && primes < name.size()) {
    return "{" + latex_name(name.substr(0, primes)) + std::string(name.substr(primes)) + "}";
  }
  if (const std::size_t open = name.find('['); open != std::string_view::npos && is_plain_name(name)) {
    const std::string_view indices = name.substr(open + 1, name.size() - open - 2);
    const std::string stem = latex_name(name.substr(0, open));
    return (stem.find('_') == std::string::npos ? stem : "{" + stem + "}") + "_{" + std::string(indices) + "}";
  }
  const Indexed parts = split_index(name);
  if (std::ranges::all_of(parts.stem, is_digit)) return verbatim_latex(name);  // it would pass for a number
  return latex_word(parts.stem) + (parts.index.empty() ? "" : "_{" + latex_word(parts.index) + "}");
}

// sympify() gives its own meaning to hundreds of words, and to a few capitals.
std::string sympy_name(const std::string& name) {
  const Indexed parts = split_index(name);
  const bool is_plain = parts.stem.size() == 1 && is_ascii_letter(name[0]) &&
                        !is_among(" C E I N O Q S ", parts.stem) && std::ranges::all_of(parts.index, is_digit);
  return is_plain ? name : "Symbol(" + string_literal(name, '\'', "\\x") + ")";
}

// Built-in symbols begin with a capital, and an underscore makes a pattern.
std::string mathematica_name(const std::string& name) {
  const Indexed parts = split_index(name);
  const Character first = first_character(name);
  const bool is_greek = first.code >= U'α' && first.code <= U'ω' && first.code != U'π';
  const bool is_lower = first.code >= 'a' && first.code <= 'z';
  const bool is_free_capital =
      is_ascii_letter(first.code) && parts.stem.size() == 1 && !is_among(" C D E I K N O ", name);
  if ((is_greek || is_lower || is_free_capital) &&
      std::all_of(name.begin() + first.size, name.end(), is_alphanumeric)) {
    return name;
  }
  if (is_lower && std::ranges::all_of(parts.stem, is_alphanumeric) && !parts.index.empty() &&
      std::ranges::all_of(parts.index, is_digit) && (parts.index == "0" || parts.index[0] != '0')) {
    return "Subscript[" + std::string(parts.stem) + ", " + std::string(parts.index) + "]";
  }
  return "var$[" + string_literal(name, '"', "\\.") + "]";
}

}  // namespace

std::string verbatim_latex(std::string_view name) {
  return name.empty() ? "\\square" : "\\mathtt{" + latex_characters(name) + "}";
}

std::string spelling(const std::string& name, Notation notation) {
  switch (notation) {
    case Notation::smtlib: return smtlib_name(name);
    case Notation::qepcad: return to_qepcad_name(name);
    case Notation::latex: return latex_name(name);
    case Notation::sympy: return sympy_name(name);
    case Notation::mathematica: return mathematica_name(name);
    default: return text_name(name);
  }
}

}  // namespace thom
