#include "lang/mathematica/translate.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lang/mathematica/grammar.hpp"
#include "lang/read/tokens.hpp"
#include "lang/text/escapes.hpp"

namespace thom {
namespace {

using mathematica::Node;
using Made = Expression::Kind;
using Asked = Query::Command::Kind;

const std::map<std::string_view, std::string_view> library_words{{"Sin", "sin"},
                                                                 {"Cos", "cos"},
                                                                 {"Tan", "tan"},
                                                                 {"Det", "det"},
                                                                 {"Tr", "trace"},
                                                                 {"Transpose", "transpose"},
                                                                 {"Inverse", "inverse"},
                                                                 {"IdentityMatrix", "identity"},
                                                                 {"Dot", "matrixproduct"},
                                                                 {"Norm", "norm"},
                                                                 {"Re", "re"},
                                                                 {"Im", "im"},
                                                                 {"Conjugate", "conj"},
                                                                 {"CubeRoot", "cbrt"},
                                                                 {"Surd", "real_root"},
                                                                 {"Grad", "grad"},
                                                                 {"Rational", "rational"},
                                                                 {"PositiveDefiniteMatrixQ", "posdef"},
                                                                 {"PositiveSemidefiniteMatrixQ", "possemidef"}};

const std::map<std::string_view, Made> connective_heads{
    {"And", Made::conjunction}, {"Or", Made::disjunction},      {"Not", Made::negation},
    {"Xor", Made::exclusion},   {"Implies", Made::implication}, {"Equivalent", Made::equivalence},
    {"If", Made::conditional}};

std::optional<Relation> relation_of(const Node& node) {
  using enum Relation;
  static const std::map<std::string_view, Relation> relations{{"==", equal},
                                                              {"\uF431", equal},
                                                              {"\\[Equal]", equal},
                                                              {"!=", not_equal},
                                                              {"≠", not_equal},
                                                              {"\\[NotEqual]", not_equal},
                                                              {"<", less},
                                                              {">", greater},
                                                              {"<=", less_equal},
                                                              {"≤", less_equal},
                                                              {"\\[LessEqual]", less_equal},
                                                              {">=", greater_equal},
                                                              {"≥", greater_equal},
                                                              {"\\[GreaterEqual]", greater_equal}};
  const auto found = node.kind == Node::Kind::infix ? relations.find(node.text) : relations.end();
  return found == relations.end() ? std::nullopt : std::optional(found->second);
}

std::string_view head_of(const Node& node) {
  return node.kind == Node::Kind::call && node.operands[0].kind == Node::Kind::symbol ? node.operands[0].text : "";
}

std::span<const Node> arguments_of(const Node& call, std::size_t least, std::size_t most) {
  const std::span arguments = std::span(call.operands).subspan(1);
  if (arguments.size() >= least && arguments.size() <= most) return arguments;
  throw Fault(call.whole,
              quoted(head_of(call)) + " cannot take " + std::to_string(arguments.size()) + " arguments here");
}

std::span<const Node> items_in(const Node& node) {
  return node.kind == Node::Kind::list ? std::span(node.operands) : std::span(&node, 1);
}

bool is_infix(const Node& node, std::string_view spellings) {
  return node.kind == Node::Kind::infix && is_among(spellings, node.text);
}

Expression made(Made kind, std::string_view text, std::vector<Expression> operands = {}, std::string_view word = {}) {
  return {.kind = kind, .text = text, .operands = std::move(operands), .word = word};
}

template <class... Operands>
std::vector<Expression> operands_of(Operands&&... operands) {
  std::vector<Expression> all;
  (all.push_back(std::forward<Operands>(operands)), ...);
  return all;
}

class Translator {
 public:
  explicit Translator(std::deque<std::string>& names) : names_(names) {}

  void add(const Node& node) {
    // What only changes the form of the answer has no effect.
    if (is_infix(node, " // ") &&
        is_among(" Simplify FullSimplify N LogicalExpand Timing AbsoluteTiming ", node.operands[1].whole))
      return add(node.operands[0]);
    if (is_among(" Clear ClearAll ", head_of(node)) && input.statements.empty()) return;
    InfixStatement statement{InfixStatement::Kind::query, node.whole};
    statement.has_compounds = true;
    in_equations_.clear();
    is_infix(node, " = := ") ? define(node, statement) : ask(node, statement);
    input.statements.push_back(std::move(statement));
  }

  MathematicaInput input;

 private:
  void define(const Node& node, InfixStatement& statement) {
    const Node& left = node.operands[0];
    statement.kind = InfixStatement::Kind::definition;
    if (left.kind == Node::Kind::call && left.operands.size() > 1 && left.operands[1].text.ends_with('_')) {
      statement.name = head_of(left);
      functions_.insert(head_of(left));
      for (const Node& pattern : arguments_of(left, 1, SIZE_MAX)) {
        if (pattern.kind != Node::Kind::symbol || !pattern.text.ends_with('_'))
          throw Fault(pattern.whole, "expected a parameter such as `x_`");
        statement.parameters.emplace_back(plain_name(pattern.text.substr(0, pattern.text.size() - 1)));
      }
    } else {
      const Expression name = translated(left);
      if (name.kind != Made::name) throw Fault(node.text, "`=` defines a name; an equation has `==`");
      statement.name = name_in(name);
      definitions_[name.text] = &node.operands[1];
    }
    statement.body = translated(node.operands[1]);
  }

  // A name that stands for a list is looked through.
  const Node& resolved(const Node& node) const {
    const auto known = node.kind == Node::Kind::symbol ? definitions_.find(node.text) : definitions_.end();
    return known != definitions_.end() && known->second->kind == Node::Kind::list ? *known->second : node;
  }

  void ask(const Node& node, InfixStatement& statement) {
    const std::string_view head = head_of(node);
    const bool is_optimum = is_among(" Minimize Maximize MinValue MaxValue NMinimize NMaximize ", head);
    if (!is_optimum && !is_among(" Reduce Resolve Solve NSolve FindInstance CylindricalDecomposition ", head)) {
      statement.body = condition(node);
      return warn_if_complex(node);
    }
    std::span<const Node> arguments = arguments_of(node, 1, 4);
    while (arguments.size() > 1 && (is_infix(arguments.back(), " -> ") || arguments.back().kind == Node::Kind::number))
      arguments = arguments.first(arguments.size() - 1);
    const bool has_domain = arguments.size() > 1 && is_real_domain(arguments.back());
    if (has_domain) arguments = arguments.first(arguments.size() - 1);
    if (arguments.size() > 2 || (is_optimum && arguments.size() < 2))
      throw Fault(node.whole, quoted(head) + " takes a problem, its variables, and `Reals`");
    const std::span<const Node> problem = items_in(resolved(arguments[0]));
    if (problem.empty()) throw Fault(arguments[0].whole, "this list is empty");
    if (is_optimum) statement.objective = translated(problem[0]);
    statement.body = all_of(problem.subspan(is_optimum ? 1 : 0), node.text);
    if (head != "Resolve") {
      statement.command = !is_optimum ? (head == "FindInstance" ? Asked::solve : Asked::reduce)
                          : head.find("Min") != std::string_view::npos ? Asked::minimize
                                                                       : Asked::maximize;
      if (arguments.size() == 2) statement.variables = translated(items_in(resolved(arguments[1])));
    }
    if (!has_domain && !is_optimum && head != "CylindricalDecomposition") warn_if_complex(node);
  }

  static bool is_real_domain(const Node& node) {
    if (is_among(" Complexes Integers Rationals Booleans Primes Algebraics PositiveReals NonNegativeReals ",
                 node.whole)) {
      throw unsupported(node.whole, "variables range over the reals, not " + quoted(node.whole));
    }
    return is_among(" Reals ℝ \\[DoubleStruckCapitalR] ", node.whole);
  }

  // Mathematica takes as real what stands in an inequality, or is said to be.
  void warn_if_complex(const Node& node) {
    const auto name = std::ranges::find_if(
        in_equations_, [&](std::string_view own) { return !real_.contains(own) && !definitions_.contains(own); });
    if (name == in_equations_.end() || (head_of(node).empty() && node.whole.find('[') == std::string_view::npos))
      return;
    input.warnings.push_back({node.whole, "Mathematica would take " + quoted(*name) +
                                              " as complex; here all variables are real, as with `Reals`"});
  }

  void note_names(const Node& node, std::set<std::string_view>& into) const {
    if (node.kind == Node::Kind::symbol && !is_among(" Pi I ", node.text)) into.insert(node.text);
    for (const Node& operand : std::span(node.operands).subspan(node.kind == Node::Kind::call ? 1 : 0))
      note_names(operand, into);
  }

  // A list of conditions is their conjunction.
  Expression condition(const Node& node) {
    const Node& own = resolved(node);
    return own.kind == Node::Kind::list ? all_of(own.operands, own.text) : translated(own);
  }

  Expression all_of(std::span<const Node> nodes, std::string_view where) {
    Expression all = made(Made::conjunction, where);
    for (const Node& node : nodes)
      all.operands.push_back(node.kind == Node::Kind::list ? condition(node) : translated(node));
    return all;
  }

  std::vector<Expression> translated(std::span<const Node> nodes) {
    std::vector<Expression> all;
    all.reserve(nodes.size());
    for (const Node& node : nodes) all.push_back(translated(node));
    return all;
  }

  std::string_view kept(std::string name) { return names_.emplace_back(std::move(name)); }

  // \[Alpha] is alpha, and \[CapitalGamma] is Gamma.
  std::string_view plain_name(std::string_view text) {
    std::string name(text);
    for (std::size_t open = 0; (open = name.find("\\[")) != std::string::npos;) {
      const std::size_t close = name.find(']', open);
      const std::string letter = name.substr(open + 2, close - open - 2);
      name.replace(open, close + 1 - open, letter.starts_with("Capital") ? letter.substr(7) : ascii_lowercase(letter));
    }
    return name == text ? text : kept(name);
  }

  Expression symbol(const Node& node) {
    const std::string_view text = node.text;
    if (text == "True" || text == "False") return made(text == "True" ? Made::truth : Made::falsity, text);
    if (is_among(" Pi π \\[Pi] ", text)) return made(Made::call, text, {}, "pi");
    if (is_among(" I \\[ImaginaryI] ", text)) return made(Made::call, text, {}, "i");
    if (is_among(" E Infinity ∞ \\[Infinity] Degree GoldenRatio EulerGamma Reals ", text) || text.ends_with('_')) {
      throw unsupported(text, quoted(text) + " is not supported here");
    }
    return made(Made::name, text, {}, plain_name(text));
  }

  Expression number(const Node& node) {
    const std::size_t mark = node.text.find("*^");
    std::string_view digits = node.text.substr(0, mark);
    if (digits.ends_with('.')) digits.remove_suffix(1);
    Expression value = made(Made::number, digits);
    if (mark == std::string_view::npos) return value;
    const std::string_view exponent = node.text.substr(mark + 2);
    Expression raised = made(Made::number, exponent.substr(exponent[0] == '-' ? 1 : 0));
    if (exponent[0] == '-') raised = made(Made::opposite, exponent, operands_of(std::move(raised)));
    return made(Made::product, digits,
                operands_of(std::move(value),
                            made(Made::power, digits, operands_of(made(Made::number, "10"), std::move(raised)))));
  }

  Expression chain(const Node& node) {
    const Relation relation = *relation_of(node);
    const Node& left = node.operands[0];
    const bool goes_on = relation_of(left) && !left.is_bracketed;
    if (goes_on && relation == Relation::not_equal)
      throw unsupported(node.text, "a chain of `!=` is not supported; join its pairs with `&&`");
    Expression result = goes_on ? chain(left) : made(Made::chain, node.text, operands_of(translated(left)));
    result.operands.emplace_back(translated(node.operands[1])).link = relation;
    for (const Node& side : node.operands) note_names(side, relation == mirrored(relation) ? in_equations_ : real_);
    return result;
  }

  Expression membership(const Node& variables, const Node& domain) {
    if (!is_real_domain(domain)) throw unsupported(domain.whole, "the only domain is `Reals`");
    note_names(variables, real_);
    return made(Made::truth, domain.whole);
  }

  // A long sum is a deep tree, whose left side is flattened.
  Expression infix(const Node& node) {
    if (relation_of(node)) return chain(node);
    const std::string_view sign = node.text;
    if (is_among(" ∈ \\[Element] ", sign)) return membership(node.operands[0], node.operands[1]);
    if (is_among(" = := ", sign)) throw Fault(sign, "`=` defines a name; an equation has `==`");
    if (is_among(" -> /. @ @@ /@ // | ", sign)) throw unsupported(sign, quoted(sign) + " is not supported here");
    Expression left = translated(node.operands[0]), right = translated(node.operands[1]);
    if (sign == ".") return made(Made::call, sign, operands_of(std::move(left), std::move(right)), "matrixproduct");
    if (sign == "-" || sign == "/")
      right = made(sign == "-" ? Made::opposite : Made::reciprocal, sign, operands_of(std::move(right)));
    const Made kind = sign.empty() || is_among(" * × / \\[Times] ", sign) ? Made::product
                      : is_among(" + - ", sign)                           ? Made::sum
                      : sign == "^"                                       ? Made::power
                      : is_among(" && ∧ \\[And] ", sign)                  ? Made::conjunction
                      : is_among(" || ∨ \\[Or] ", sign)                   ? Made::disjunction
                      : is_among(" \\[Equivalent] ⧦ ", sign)              ? Made::equivalence
                                                                          : Made::implication;
    const bool goes_on = left.kind == kind && kind != Made::power && kind != Made::implication &&
                         !node.operands[0].is_bracketed && node.operands[0].kind == Node::Kind::infix;
    if (!goes_on) left = made(kind, sign, operands_of(std::move(left)), "entrywise");
    left.operands.push_back(std::move(right));
    return left;
  }

  Expression quantifier(const Node& node) {
    const std::span<const Node> arguments = arguments_of(node, 2, 3);
    Expression result = made(Made::quantifier, head_of(node), translated(items_in(resolved(arguments[0]))));
    for (const Expression& name : result.operands) {
      if (name.kind != Made::name) throw Fault(name.text, "expected the name of a variable");
    }
    Expression body = condition(arguments.back());
    if (result.operands.empty()) return body;
    if (arguments.size() == 3) {
      body = made(head_of(node) == "ForAll" ? Made::implication : Made::conjunction, node.text,
                  operands_of(condition(arguments[1]), std::move(body)));
    }
    result.operands.push_back(std::move(body));
    return result;
  }

  // D[f, x, y], D[f, {x, n}] and D[f, {{x, y}}].
  Expression derivative(const Node& node) {
    const std::span<const Node> arguments = arguments_of(node, 2, SIZE_MAX);
    Expression result = translated(arguments[0]);
    for (const Node& by : arguments.subspan(1)) {
      const std::span<const Node> items = items_in(by);
      if (items.empty() || items.size() > 2) throw Fault(by.whole, "expected a variable, perhaps with an order");
      std::vector<Expression> operands = translated(items);
      std::string_view word = "diff";
      if (resolved(items[0]).kind == Node::Kind::list) {
        if (items.size() == 2 && items[1].whole != "2")
          throw unsupported(items[1].whole, "this order is not supported");
        word = items.size() == 2 ? "hessian" : resolved(arguments[0]).kind == Node::Kind::list ? "jacobian" : "grad";
        operands.resize(1);
      }
      operands.insert(operands.begin(), std::move(result));
      result = made(Made::call, head_of(node), std::move(operands), word);
    }
    return result;
  }

  // Mathematica's Root counts repeated roots, and RealRoot does not.
  Expression root(const Node& node) {
    const std::span<const Node> arguments = arguments_of(node, 2, 3);
    const bool is_own = head_of(node) == "RealRoot";
    const Node& function = arguments[is_own ? 1 : 0];
    std::vector<Expression> operands = operands_of(translated(arguments[is_own ? 0 : 1]));
    if (function.kind == Node::Kind::postfix) {
      const NestingLevel level(functions_open_, function.text);
      operands.push_back(translated(function.operands[0]));
      operands.push_back(made(Made::name, function.text, {}, "#"));
    } else if (head_of(function) == "Function") {
      operands.push_back(translated(arguments_of(function, 2, 2)[1]));
      operands.push_back(translated(function.operands[1]));
    } else {
      operands.push_back(translated(function));
    }
    return made(Made::call, head_of(node), std::move(operands), is_own ? "root" : "squarefree_root");
  }

  Expression series(const Node& node) {
    const std::span<const Node> arguments = arguments_of(node, 2, 2);
    std::vector<Expression> operands = translated(items_in(arguments[1]));
    if (operands.size() == 2) operands.insert(operands.begin() + 1, made(Made::number, "1"));
    operands.insert(operands.begin(), translated(arguments[0]));
    return made(Made::call, head_of(node), std::move(operands), head_of(node) == "Sum" ? "sum" : "prod");
  }

  Expression call(const Node& node) {
    const std::string_view head = head_of(node);
    if (head.empty()) throw unsupported(node.text, "only a name can be called");
    const auto all = [&] { return translated(arguments_of(node, 1, SIZE_MAX)); };
    if (functions_.contains(head) || is_among(" Sqrt Abs Min Max ", head)) return made(Made::call, head, all());
    if (library_words.contains(head)) return made(Made::call, head, all(), library_words.at(head));
    if (connective_heads.contains(head)) {
      const std::size_t fixed = head == "Not" ? 1 : head == "Implies" ? 2 : head == "If" ? 3 : 0;
      return made(connective_heads.at(head), head,
                  translated(arguments_of(node, std::max<std::size_t>(fixed, 1), fixed > 0 ? fixed : SIZE_MAX)));
    }
    if (head == "ForAll" || head == "Exists") return quantifier(node);
    if (head == "Element") return membership(arguments_of(node, 2, 2)[0], node.operands[2]);
    if (head == "D") return derivative(node);
    if (head == "Root" || head == "RealRoot") return root(node);
    if (head == "Sum" || head == "Product") return series(node);
    if (head == "Power" || head == "MatrixPower")
      return made(Made::power, head, translated(arguments_of(node, 2, 2)), head == "Power" ? "entrywise" : "");
    if (is_among(" Simplify FullSimplify Expand Factor Together Rationalize Evaluate ", head))
      return translated(arguments_of(node, 1, 1)[0]);
    if (is_among(" Resolve Reduce ", head)) return condition(arguments_of(node, 1, 3)[0]);
    if (head == "var$" && arguments_of(node, 1, 1)[0].kind == Node::Kind::string) {
      const std::string_view literal = node.operands[1].text;
      if (literal.size() > 2)
        return made(Made::name, literal, {}, kept(unescaped_literal(literal.substr(1, literal.size() - 2))));
    }
    const auto is_leaf = [](const Node& own) {
      return own.kind == Node::Kind::symbol || own.kind == Node::Kind::number;
    };
    if (head == "Subscript" && std::ranges::all_of(arguments_of(node, 2, SIZE_MAX), is_leaf)) {
      std::string name;
      for (const Node& part : arguments_of(node, 2, SIZE_MAX))
        name.append(name.empty() ? "" : "_").append(plain_name(part.text));
      return made(Made::name, node.whole, {}, kept(name));
    }
    if (head.size() > 1 && head[0] >= 'A' && head[0] <= 'Z' && is_ascii_letter(head[1]))
      throw unsupported(head, quoted(head) + " is not supported");
    return made(Made::indexed, head, all(), plain_name(head));
  }

  Expression translated(const Node& node) {
    switch (node.kind) {
      case Node::Kind::symbol: return symbol(node);
      case Node::Kind::number: return number(node);
      case Node::Kind::infix: return infix(node);
      case Node::Kind::call: return call(node);
      case Node::Kind::part:
        if (node.operands[0].kind != Node::Kind::symbol || node.operands.size() < 2) break;
        return made(Made::indexed, node.operands[0].text, translated(std::span(node.operands).subspan(1)));
      case Node::Kind::list:
        if (node.operands.empty()) break;
        if (std::ranges::any_of(node.operands,
                                [](const Node& item) { return relation_of(item) || is_infix(item, " && || "); }))
          return condition(node);
        return made(Made::list, node.text, translated(node.operands));
      case Node::Kind::prefix:
        if (node.text == "+") return translated(node.operands[0]);
        return made(node.text == "-" ? Made::opposite : Made::negation, node.text,
                    operands_of(translated(node.operands[0])));
      case Node::Kind::slot:
        if (functions_open_ > 0 && (node.text == "#" || node.text == "#1")) return made(Made::name, node.text, {}, "#");
        break;
      default: break;
    }
    throw unsupported(node.text, quoted(node.text) + " is not supported here");
  }

  std::deque<std::string>& names_;
  std::set<std::string_view> functions_, in_equations_, real_;
  std::map<std::string_view, const Node*> definitions_;
  long functions_open_ = 0;
};

}  // namespace

bool looks_like_mathematica(std::string_view text) {
  if (text.find('[') == std::string_view::npos) return false;
  constexpr std::string_view heads =
      " Reduce Resolve Solve NSolve FindInstance Minimize Maximize MinValue MaxValue NMinimize NMaximize ForAll Exists "
      "Element Root "
      "RealRoot Subscript CubeRoot CylindricalDecomposition Implies ";
  for (Token token; (token = next_readable_token(text)).kind != Token::Kind::end;) {
    const bool is_call = text.starts_with('[') && is_among(heads, token.text);
    const bool has_pi = token.text == "Pi" &&
                        (text.find("Sin[") != std::string_view::npos || text.find("Cos[") != std::string_view::npos);
    if (is_call || has_pi || (token.text == "var" && text.starts_with("$[")) ||
        (token.text.ends_with('_') && text.starts_with("] :=")))
      return true;
  }
  return false;
}

MathematicaInput read_mathematica(std::string_view text, std::deque<std::string>& names) {
  const std::vector<Node> nodes = mathematica::parse(text);
  Translator translator(names);
  for (const Node& node : nodes) translator.add(node);
  return std::move(translator.input);
}

}  // namespace thom
