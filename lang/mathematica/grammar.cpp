// The grammar says where operands and operators may stand. Its actions feed a stack, which knows their precedence.
#include "lang/mathematica/grammar.hpp"

#include <algorithm>
#include <boost/spirit/home/x3/auxiliary.hpp>
#include <boost/spirit/home/x3/char.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive.hpp>
#include <boost/spirit/home/x3/nonterminal.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <boost/spirit/home/x3/string.hpp>
#include <functional>

#include "lang/read/fault.hpp"
#include "runtime/effort.hpp"

namespace thom::mathematica {
namespace {

namespace x3 = boost::spirit::x3;

constexpr long deepest = 2000;
constexpr int negation_level = 6, comparison_level = 8, product_level = 10, sign_level = 12;

struct Operator {
  int level = 0;
  bool groups_right = false;
};

const x3::symbols<Operator>& infix_operators() {
  static const x3::symbols<Operator> table = [] {
    x3::symbols<Operator> made;
    const auto add = [&](std::initializer_list<const char*> spellings, Operator meaning) {
      for (const char* spelling : spellings) made.add(spelling, meaning);
    };
    add({"=", ":="}, {0, true});
    add({"//"}, {1});
    add({"->", "/.", "@", "@@", "/@"}, {2});
    add({"\\[Implies]", "⇒", "\uF523"}, {3, true});
    add({"\\[Equivalent]", "⧦"}, {3});
    add({"||", "∨", "\\[Or]"}, {4});
    add({"&&", "∧", "\\[And]"}, {5});
    add({"∈", "\\[Element]"}, {7});
    add({"==", "!=", "<", "<=", ">", ">=", "≠", "≤", "≥", "\uF431", "\\[Equal]", "\\[NotEqual]", "\\[LessEqual]",
         "\\[GreaterEqual]"},
        {comparison_level});
    add({"|"}, {comparison_level});
    add({"+", "-"}, {9});
    add({"*", "×", "\\[Times]"}, {product_level});
    add({"/"}, {11});
    add({"."}, {13});
    add({"^"}, {14, true});
    return made;
  }();
  return table;
}

std::string_view joined(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

// Dijkstra's shunting yard.
class Yard {
 public:
  explicit Yard(std::string_view text) : furthest(text.data()) {}

  void leaf(Node::Kind kind, std::string_view text) {
    charge(200);
    operands_.push_back({kind, text, {}, text});
  }
  void prefix(std::string_view text) {
    pending_.push_back({text, {text == "+" || text == "-" ? sign_level : negation_level}, true});
  }
  void infix(std::string_view text, Operator meaning) {
    reduce_above(meaning.level - (meaning.groups_right ? 0 : 1));
    pending_.push_back({text, meaning});
  }
  void function_sign(std::string_view text) {
    reduce_above(1);
    wrap(Node::Kind::postfix, text, 1, text);
  }
  void open(std::string_view text) {
    if (std::ssize(brackets_) == deepest) refuse(text);
    brackets_.push_back({text, operands_.size(), pending_.size()});
  }
  void end_item() { reduce_above(-1); }
  void close(std::string_view text) {
    const Bracket bracket = brackets_.back();
    brackets_.pop_back();
    const std::size_t items = operands_.size() - bracket.operands;
    if (bracket.text == "(") {
      operands_.back().is_bracketed = true;
      operands_.back().whole = joined(bracket.text, text);
    } else if (bracket.text == "{") {
      wrap(Node::Kind::list, bracket.text, items, text);
    } else {
      wrap(bracket.text == "[" ? Node::Kind::call : Node::Kind::part, bracket.text, items + 1, text);
    }
  }

  bool is_in_brackets() const { return !brackets_.empty(); }
  std::string_view last_opened() const { return brackets_.back().text; }
  std::vector<Node> take() { return std::move(operands_); }

  const char* furthest;  // the end of the last token that was taken

 private:
  struct Pending {
    std::string_view text;
    Operator meaning;
    bool is_prefix = false;
  };
  struct Bracket {
    std::string_view text;
    std::size_t operands, pending;
  };

  [[noreturn]] static void refuse(std::string_view where) {
    throw unsupported(where, "this is nested deeper than the limit of " + std::to_string(deepest) + " levels");
  }

  void wrap(Node::Kind kind, std::string_view text, std::size_t count, std::string_view last) {
    Node node{kind,
              text,
              {std::make_move_iterator(operands_.end() - static_cast<long>(count)),
               std::make_move_iterator(operands_.end())}};
    operands_.resize(operands_.size() - count, Node{});
    node.whole = joined(kind == Node::Kind::list || kind == Node::Kind::prefix ? text : node.operands[0].whole, last);
    for (const Node& operand : node.operands) node.depth = std::max(node.depth, operand.depth + 1);
    if (node.depth > limits::nesting) refuse(text);
    operands_.push_back(std::move(node));
  }

  void reduce_above(int level) {
    const std::size_t floor = brackets_.empty() ? 0 : brackets_.back().pending;
    for (; pending_.size() > floor && pending_.back().meaning.level > level; pending_.pop_back()) {
      const Pending& top = pending_.back();
      wrap(top.is_prefix ? Node::Kind::prefix : Node::Kind::infix, top.text, top.is_prefix ? 1 : 2,
           operands_.back().whole);
    }
  }

  std::vector<Node> operands_;
  std::vector<Pending> pending_;
  std::vector<Bracket> brackets_;
};

struct YardTag;

template <class Context>
Yard& yard_in(const Context& context) {
  return x3::get<YardTag>(context).get();
}

// Space and comments, which nest. Outside brackets a line break ends an expression that is whole.
struct Blank : x3::parser<Blank> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
  bool may_end_line;

  template <class Context, class RuleContext, class Attribute>
  bool parse(const char*& first, const char* const& last, const Context& context, RuleContext& /*rule*/,
             Attribute& /*attribute*/) const {
    const char* opened = nullptr;
    for (long comments = 0; first != last || comments > 0; ++first) {
      const std::string_view rest(first, last);
      if (rest.empty()) throw Fault({opened, opened}, "this comment is never closed");
      if (rest.starts_with("(*") || (comments > 0 && rest.starts_with("*)"))) {
        if (comments == 0) opened = first;
        comments += *first++ == '(' ? 1 : -1;
      } else if (comments == 0 && *first != ' ' && *first != '\t' &&
                 (*first != '\n' || (may_end_line && !yard_in(context).is_in_brackets()))) {
        break;
      }
    }
    return true;
  }
};

// Matches a token, and hands its text to the action.
template <class Parser, class Action>
auto token(const Parser& parser, Action action) {
  return x3::raw[parser][([action](const auto& context) {
    const std::string_view text(x3::_attr(context).begin(), x3::_attr(context).end());
    yard_in(context).furthest = text.data() + text.size();
    action(yard_in(context), text);
  })];
}

template <Node::Kind kind, class Parser>
auto leaf(const Parser& parser) {
  return token(parser, [](Yard& yard, std::string_view text) { yard.leaf(kind, text); });
}

const auto opening = [](const auto& parser) { return token(parser, std::mem_fn(&Yard::open)); };
const auto closing = [](const auto& parser) { return token(parser, std::mem_fn(&Yard::close)); };
const auto note = [](const auto& parser) { return token(parser, [](Yard&, std::string_view) {}); };

const Blank space{{}, false}, gap{{}, true};
const auto byte = x3::standard::char_;
const auto digit = byte('0', '9');
const auto ascii_letter = byte('a', 'z') | byte('A', 'Z') | '$';
const auto letter =
    ascii_letter | (!infix_operators() >> !x3::lit("¬") >> !x3::lit("\\[Not]") >>
                    (("\\[" >> +ascii_letter >> ']') | (byte('\xC2', '\xF4') >> +byte('\x80', '\xBF'))));
const auto symbol = letter >> *(letter | digit) >> -x3::lit('_');
const auto number = ((+digit >> -('.' >> *digit)) | ('.' >> +digit)) >> -("*^" >> -x3::lit('-') >> +digit);
const auto string = '"' >> *(('\\' >> byte) | (byte - '"')) >> '"';

const x3::rule<class ExpressionTag> expression = "expression";
const x3::rule<class OperandTag> operand = "operand";
const x3::rule<class ItemsTag> items = "items";

// The yard cannot take a step back, so all that follows an open bracket is expected.
const auto items_def = x3::omit[space >> -(expression % (note(',') >> space)) >> space];
const auto primary = leaf<Node::Kind::number>(number) | leaf<Node::Kind::symbol>(symbol) |
                     leaf<Node::Kind::string>(string) | leaf<Node::Kind::slot>('#' >> *digit) |
                     (opening('(') >> x3::expect[space >> expression >> space >> closing(')')]) |
                     (opening('{') >> x3::expect[items >> closing('}')]);
const auto suffix = gap >> ((opening("[[") >> x3::expect[items >> closing("]]")]) |
                            (!x3::lit("[[") >> opening('[') >> x3::expect[items >> closing(']')]));
const auto sign = token((x3::lit('!') - "!=") | '-' | '+' | "¬" | "\\[Not]", std::mem_fn(&Yard::prefix));
const auto operand_def = x3::omit[*(sign >> space) >> primary >> *suffix];

const auto written_operator = token(infix_operators(), [](Yard& yard, std::string_view text) {
  yard.infix(text, *infix_operators().find(std::string(text)));
});
const auto unwritten_product = &(letter | digit | '(' | '{' | '#') >>
                               token(x3::eps,
                                     [](Yard& yard, std::string_view text) { yard.infix(text, {product_level}); });
const auto function_sign = token(x3::lit('&') - "&&", std::mem_fn(&Yard::function_sign));
const auto expression_def =
    x3::omit[operand >>
             *(gap >> (function_sign | ((written_operator | unwritten_product) >> space >> x3::expect[operand]))) >>
             token(x3::eps, [](Yard& yard, std::string_view) { yard.end_item(); })];

BOOST_SPIRIT_DEFINE(expression, operand, items)

}  // namespace

std::vector<Node> parse(std::string_view text) {
  Yard yard(text);
  const char *first = text.data(), *const last = first + text.size();
  const auto separator = gap >> (note(';') | '\n' | x3::eoi);
  const auto program = x3::with<YardTag>(
      std::ref(yard))[x3::omit[*(space >> (note(';') | (expression >> separator))) >> space >> x3::eoi]];
  try {
    if (x3::parse(first, last, program) && !yard.is_in_brackets()) return yard.take();
  } catch (const x3::expectation_failure<const char*>&) {
    first = last;  // the place is that after the last token, as for any other failure
  }
  std::string_view rest(yard.furthest, last);
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t\n"), rest.size()));
  if (rest.empty() && yard.is_in_brackets())
    throw Fault(yard.last_opened(), "this " + quoted(yard.last_opened()) + " is never closed");
  if (rest.empty()) throw Fault({yard.furthest, yard.furthest}, "expected a term, but the input ends");
  throw Fault(rest, "Mathematica's syntax does not allow " +
                        quoted(rest.substr(0, std::max<std::size_t>(first_character(rest).size, 1))) +
                        " here, or thom does not read it");
}

}  // namespace thom::mathematica
