#include "lang/write/style.hpp"

namespace thom {
namespace {

// clang-format off
constexpr Style text_style = {
    "true", "false", "not @", " and ", " or ", "(", ")",
    {"", "@ < @", "@ = @", "@ <= @", "@ > @", "@ != @", "@ >= @"},
    "*", "@^@", "@/@", "exists @. ", "forall @. ", "", true, "sqrt(@)", "cbrt(@)"};
// QEPCAD writes TRUE and FALSE, but does not read them.
constexpr Style qepcad_style = {
    "0 = 0", "0 /= 0", "~@", " /\\ ", " \\/ ", "[ ", " ]",
    {"", "@ < @", "@ = @", "@ <= @", "@ > @", "@ /= @", "@ >= @"},
    " ", "@^@", "@/@", "", "", "", false};
constexpr Style latex_style = {
    "\\text{true}", "\\text{false}", "\\lnot @", " \\land ", " \\lor ", "\\left(", "\\right)",
    {"", "@ < @", "@ = @", "@ \\leq @", "@ > @", "@ \\neq @", "@ \\geq @"},
    " ", "@^{@}", "\\frac{@}{@}", "\\exists @.\\; ", "\\forall @.\\; ", "", true, "\\sqrt{@}", "\\sqrt[3]{@}"};
constexpr Style sympy_style = {
    "true", "false", "~@", " & ", " | ", "(", ")",
    {"", "@ < @", "Eq(@, @)", "@ <= @", "@ > @", "Ne(@, @)", "@ >= @"},
    "*", "@**@", "Rational(@, @)", "", "", "", false, "sqrt(@)", "real_root(@, 3)"};
constexpr Style mathematica_style = {
    "True", "False", "!@", " && ", " || ", "(", ")",
    {"", "@ < @", "@ == @", "@ <= @", "@ > @", "@ != @", "@ >= @"},
    "*", "@^@", "@/@", "Exists[{@}, ", "ForAll[{@}, ", "]", true, "Sqrt[@]", "CubeRoot[@]"};
// clang-format on

}  // namespace

const Style& style_of(Notation notation) {
  switch (notation) {
    case Notation::qepcad: return qepcad_style;
    case Notation::latex: return latex_style;
    case Notation::sympy: return sympy_style;
    case Notation::mathematica: return mathematica_style;
    default: return text_style;
  }
}

std::string filled(std::string_view pattern, std::initializer_list<std::string_view> arguments) {
  std::string text;
  for (const std::string_view argument : arguments) {
    const std::size_t hole = pattern.find('@');
    (text += pattern.substr(0, hole)) += argument;
    pattern.remove_prefix(hole + 1);
  }
  return text += pattern;
}

}  // namespace thom
