#include "lang/qepcad/problems.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lang/formula_walk.hpp"
#include "lang/qepcad/commands.hpp"
#include "lang/qepcad/framing.hpp"
#include "lang/read/fault.hpp"
#include "lang/text/escapes.hpp"

namespace thom {
namespace {

using Kind = Token::Kind;
using Effect = QepcadCommand::Effect;
constexpr auto npos = std::string_view::npos;
constexpr std::string_view spaces = " \t\n\v\f";

std::string_view take(std::string_view& rest, std::size_t size) {
  const std::string_view taken = rest.substr(0, size);
  rest.remove_prefix(taken.size());
  return taken;
}

class ProblemReader {
 public:
  ProblemReader(std::string_view text, Symbols& symbols, std::vector<Warning>& warnings)
      : rest_(text), symbols_(symbols), warnings_(warnings), interpreter_(symbols) {
    interpreter_.builder.budget.renew(text.size());
  }

  std::vector<Query> read() && {
    for (skip_blank(rest_); !rest_.empty(); skip_blank(rest_)) {
      const std::string_view start = rest_;
      const std::size_t first = queries_.size();
      problem_ = {};
      header();
      prenex_formula();
      const bool continues = commands();
      for (std::size_t i = first; i < queries_.size(); ++i) {
        queries_[i].text = start.substr(0, start.size() - rest_.size());
      }
      skip_blank(rest_);
      if (!continues && !rest_.starts_with('[')) break;
    }
    return std::move(queries_);
  }

 private:
  Token expect(Kind kind, const std::string& what) {
    const Token token = next_token(rest_, Dialect::qepcad);
    if (token.kind == kind) return token;
    throw Fault(token.text, "expected " + what +
                                (token.kind == Kind::end ? ", but the input ends" : ", not " + quoted(token.text)));
  }

  bool accept(char c) {
    skip_blank(rest_);
    return rest_.starts_with(c) && !take(rest_, 1).empty();
  }

  void header() {
    if (description_size(rest_) == npos) throw Fault(rest_, "expected a description between `[` and `]`");
    take(rest_, description_size(rest_));
    expect(Kind::open, "a list of variables, such as (a,b,x)");
    std::vector<std::string_view> names;
    do {
      names.push_back(expect(Kind::name, "the name of a variable").text);
    } while (accept(','));
    expect(Kind::close, "`,` or `)`");
    const std::string_view count = expect(Kind::number, "the number of free variables").text;
    const Rational free = numeral_value(count);
    if (!free.is_integer() || free > static_cast<long>(names.size())) {
      throw Fault(count, "the number of free variables is a whole number from 0 to " + std::to_string(names.size()));
    }
    auto& declared = interpreter_.declared.emplace();
    unbound_.clear();
    std::set<std::string> distinct;
    for (const std::string_view name : names) {
      const std::string shown = from_qepcad_name(name);
      if (!distinct.insert(shown).second) throw Fault(name, quoted(shown) + " is listed twice");
      const bool is_free = free > static_cast<long>(declared.size());
      const Variable x = is_free ? symbols_.free_variable(shown) : symbols_.fresh_variable(shown);
      if (symbols_.sort(x) != Sort::real) throw Fault(name, quoted(name) + " is a Boolean variable in the other input");
      declared.emplace(name, Piecewise(x));
      if (is_free) problem_.free_variables.push_back(x);
      if (!is_free) unbound_.emplace(name, x);
    }
  }

  // E, A, F, G, C, or X and a number. No space need follow it.
  std::string_view quantifier_word() {
    skip_blank(rest_);
    const std::size_t digits = rest_.find_first_not_of(spaces, 1);
    if (rest_.starts_with('X') && digits != npos && is_digit(rest_[digits])) {
      return take(rest_, rest_.find_first_not_of("0123456789", digits));
    }
    if (rest_.empty() || std::string_view("EAFGC").find(rest_[0]) == npos) {
      throw Fault(rest_, "expected a quantifier: E, A, F, G, C, or X and a number");
    }
    return take(rest_, 1);
  }

  void prenex_formula() {
    std::vector<std::pair<std::string_view, Variable>> prefix;
    while (!unbound_.empty()) {
      if (!accept('(')) throw Fault(rest_, quoted(unbound_.begin()->first) + " is not free, so it needs a quantifier");
      const std::string_view word = quantifier_word();
      const std::string_view name = expect(Kind::name, "the name of a variable").text;
      const auto variable = unbound_.extract(name);
      if (!variable) throw Fault(name, quoted(name) + " is free, already quantified, or not in the list of variables");
      expect(Kind::close, "`)`");
      prefix.emplace_back(word, variable.mapped());
    }
    skip_blank(rest_);
    if (rest_.starts_with('(') && rest_.size() > 1 && (rest_[1] == 'E' || rest_[1] == 'A')) {
      throw Fault(rest_, "there are more quantifiers than variables that are not free");
    }
    InfixParser parser(rest_, Dialect::qepcad, nullptr);
    const Expression matrix = parser.expression();
    const std::string_view start = std::exchange(rest_, parser.rest());
    if (!accept('.')) {
      throw Fault(rest_.empty() ? start.substr(std::min(bracketed_size(start), start.size())) : rest_,
                  "expected a period at the end of the formula");
    }
    problem_.formula = interpreter_.formula(matrix);
    for (auto quantifier = prefix.rbegin(); quantifier != prefix.rend(); ++quantifier) {
      interpreter_.builder.budget.blame(quantifier->first);
      problem_.formula = interpreter_.builder.budget.checked(
          interpreter_.counting.quantify(quantifier->first, quantifier->second, problem_.formula));
    }
  }

  void assumption() {
    skip_blank(rest_);
    if (bracketed_size(rest_) == npos) throw Fault(rest_, "expected an assumption between `[` and `]`");
    const std::string_view text = take(rest_, bracketed_size(rest_));
    const Formula assumed = interpreter_.formula(InfixParser(text, Dialect::qepcad, nullptr).expression());
    for (const Variable x : free_variables(assumed)) {
      if (symbols_.find(symbols_.name(x)) != x) {
        throw Fault(text,
                    "an assumption is about the free variables, but " + quoted(symbols_.name(x)) + " is quantified");
      }
    }
    problem_.assumption = problem_.assumption && assumed;
    accept('.');
    accept('&');
  }

  // Says whether another problem is announced.
  bool commands() {
    bool answered = false;
    Effect effect = Effect::none;
    const auto answer = [&] {
      if (!std::exchange(answered, true)) queries_.push_back(problem_);
    };
    for (skip_blank(rest_); effect != Effect::quit && effect != Effect::next_problem; skip_blank(rest_)) {
      if (rest_.empty() || rest_.starts_with('[')) break;
      const std::string_view word = take(rest_, std::max<std::size_t>(rest_.find_first_of(" \t\n[(.&"), 1));
      const QepcadCommand command = find_qepcad_command(word);
      const std::string name = quoted(command.name);
      effect = command.effect;
      if (command.takes_line) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
        take(rest_, rest_.starts_with('[') ? bracketed_size(rest_) : rest_.find_first_of("&\n"));
      }
      accept('.');
      accept('&');
      if (effect == Effect::refused) throw command.refusal(word);
      if (effect == Effect::display) warnings_.push_back({word, name + " is ignored: it shows QEPCAD's own data"});
      if (effect == Effect::shortcut) warnings_.push_back({word, name + " is ignored: the answer is exact without it"});
      if (effect == Effect::assume) assumption();
      if (effect == Effect::negate) problem_.formula = !problem_.formula;
      if (effect == Effect::assume || effect == Effect::negate) answered = false;
      if (effect == Effect::solution) answer();
    }
    answer();
    return effect == Effect::next_problem;
  }

  std::string_view rest_;
  Symbols& symbols_;
  std::vector<Warning>& warnings_;
  Interpreter interpreter_;
  std::vector<Query> queries_;
  Query problem_;
  std::map<std::string_view, Variable> unbound_;  // variables that are not free and have no quantifier yet
};

}  // namespace

bool has_qepcad_header(std::string_view text) {
  skip_blank(text);
  const std::size_t size = description_size(text);
  if (size == npos) return false;
  text.remove_prefix(size);
  const std::size_t before = text.size();
  skip_blank(text);
  if (!text.starts_with('(') || text.find(')') == npos) return false;
  // In the formula language, [a + b](c + d) is a product.
  const bool is_spaced = before != text.size();
  const std::string_view list = take(text, text.find(')') + 1);
  skip_blank(text);
  return (!text.empty() && is_digit(text[0])) || (is_spaced && list.find(',') != npos);
}

std::vector<Query> read_qepcad(std::string_view text, Symbols& symbols, std::vector<Warning>& warnings) {
  return ProblemReader(text, symbols, warnings).read();
}

}  // namespace thom
