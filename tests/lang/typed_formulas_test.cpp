// Random formulas, printed in the ways that people type them. What the reader makes of the text is compared, at
// points, with the value of the tree that was printed. Every quantifier is confined to a few values, so neither side
// needs an engine.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>

#include "lang/formula_walk.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

constexpr long quantified_values[] = {-1, 0, 2};

// What the names mean at one place in a formula.
struct Environment {
  struct Binding {
    std::optional<Rational> value;  // none where an argument is undefined
    int frame;
  };
  std::map<std::string, Binding> bindings;  // the free variables have the frame -1
  int frame = 0;
};

enum Precedence {
  ends_in_binder,
  binder,
  iff,
  implies,
  disjunction,
  conjunction,
  negation,
  comparison,
  sum,
  product,
  sign,
  power,
  atom
};

// Text, and its value worked out directly. A formula has the value 1 or 0, and an undefined term has none.
struct Typed {
  using Value = std::optional<Rational>;
  std::string text;
  Precedence precedence;
  std::function<Value(const Environment&)> value;
};

class Typist {
 public:
  explicit Typist(unsigned seed) : random_(seed) {}

  static constexpr const char* names[] = {"x", "y", "a", "x[1]", "α_2"};

  Typed file() {
    std::string text;
    for (unsigned count = below(4); count-- > 0;) text += definition() + one_of({"; ", ";\n", "; # why; not\n"});
    Typed query = formula(3);
    query.text = text + query.text + one_of({"", ";", "\n"});
    return query;
  }

  std::map<std::string, int> cases;  // how often the hard ones occurred

 private:
  struct Macro {
    std::string name;
    std::vector<std::string> parameters;
    Typed body;
  };

  unsigned below(std::size_t count) { return random_() % count; }
  std::string one_of(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }
  std::string any_name() { return names[below(std::size(names))]; }
  std::string spaced(const std::string& sign) {
    return below(2) == 0 && !std::isalpha(sign[0]) ? sign : " " + sign + " ";
  }

  std::string within(const Typed& part, int least) {
    if (part.precedence >= least && below(10) > 0) return part.text;
    const std::string pair = one_of({"()", "()", "[]", "{}"});
    return pair[0] + part.text + pair[1];
  }

  const Macro* macro_named(const std::string& name) const {
    const auto found = std::find_if(macros_.rbegin(), macros_.rend(), [&](const auto& m) { return m->name == name; });
    return found == macros_.rend() ? nullptr : found->get();
  }

  static Typed::Value applied(const Macro& macro, const std::vector<Typed>& arguments, const Environment& outer) {
    Environment inner{outer.bindings, outer.frame + 1};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      inner.bindings[macro.parameters[i]] = {arguments[i].value(outer), inner.frame};
    }
    return macro.body.value(inner);
  }

  std::string definition() {
    Macro macro{one_of({"f", "g", "P", "a", "y"})};
    std::string head = macro.name;
    if (macro.name == "f" || macro.name == "g" || (macro.name == "P" && below(2) == 0)) {
      macro.parameters = {any_name()};
      if (const std::string second = any_name(); second != macro.parameters[0]) macro.parameters.push_back(second);
      head += "(" + macro.parameters[0] + (macro.parameters.size() > 1 ? ", " + macro.parameters[1] : "") + ")";
    }
    macro.body = macro.name == "P" ? formula(1) : term(2);
    macros_.push_back(std::make_unique<Macro>(macro));
    return one_of({"let ", "Let "}) + head + spaced(one_of({"=", ":="})) + macro.body.text;
  }

  Typed use(const Macro& macro, int depth) {
    ++cases["definition"];
    std::vector<Typed> arguments;
    std::string list;
    while (arguments.size() < macro.parameters.size()) {
      list += (list.empty() ? "(" : ", ") + arguments.emplace_back(term(depth - 1)).text;
    }
    return {macro.name + list + (list.empty() ? "" : ")"), atom,
            [&macro, arguments](const Environment& env) { return applied(macro, arguments, env); }};
  }

  Typed leaf() {
    if (below(3) == 0) {
      const std::pair<const char*, Rational> numerals[] = {
          {"1", 1}, {"2", 2}, {"0.5", {1, 2}}, {"3e0", 3}, {"15E-1", {3, 2}}};
      const auto& [text, value] = numerals[below(std::size(numerals))];
      return {text, atom, [value = value](const Environment&) { return value; }};
    }
    const std::string name = any_name();
    return {name, atom, [this, name, macro = macro_named(name)](const Environment& env) {
              const Environment::Binding& binding = env.bindings.at(name);
              cases["shadowed definition"] += macro != nullptr && binding.frame == env.frame;
              cases["captured"] += macro == nullptr && binding.frame >= 0 && binding.frame != env.frame;
              return macro != nullptr && binding.frame != env.frame ? applied(*macro, {}, env) : binding.value;
            }};
  }

  template <class Operation>
  static Typed combined(std::string text, Precedence precedence, const Typed& a, const Typed& b, Operation operation) {
    return {std::move(text), precedence, [=](const Environment& env) -> Typed::Value {
              const Typed::Value p = a.value(env);
              const Typed::Value q = b.value(env);
              return p && q ? operation(*p, *q) : Typed::Value();
            }};
  }

  Typed multiplied(const Typed& a, const Typed& b) {
    const std::string left = within(a, product);
    const std::string right = within(b, sign);
    const bool needs_sign = std::string_view("0123456789-").find(right[0]) != std::string_view::npos ||
                            left.find('/') != std::string::npos || right.starts_with("−");
    const bool may_touch = left == "2" || (left.ends_with(')') && right[0] == '(');
    const std::string infix = needs_sign || below(2) == 0 ? spaced(one_of({"*", "·", "×"})) : may_touch ? "" : " ";
    return combined(left + infix + right, product, a, b, std::multiplies());
  }

  Typed term(int depth) {
    if (depth <= 0) return leaf();
    const unsigned pick = below(11);
    if (const Macro* macro = macro_named(one_of({"f", "g"})); macro != nullptr && pick < 2) return use(*macro, depth);
    const Typed a = term(depth - 1);
    const Typed b = term(depth - 2);
    using Q = const Rational&;
    const auto infix = [&](const std::string& text, Precedence level, auto operation) {
      const std::string left = within(a, level);
      return combined(left + spaced(text) + within(b, level + 1), level, a, b, operation);
    };
    switch (pick) {
      case 2: return infix("+", sum, std::plus());
      case 3: return infix(one_of({"-", "−"}), sum, std::minus());
      case 4: return infix("/", product, [](Q p, Q q) { return q.is_zero() ? Typed::Value() : p / q; });
      case 5: return combined("-" + within(a, sign), sign, a, a, [](Q p, Q) { return -p; });
      case 6: return combined(within(a, atom) + one_of({"^2", "**2", "²", "^(2)"}), power, a, a, std::multiplies());
      case 7: return combined(one_of({"abs(", "Abs("}) + a.text + ")", atom, a, a, [](Q p, Q) { return abs(p); });
      case 8:
        return combined("max(" + a.text + ", " + b.text + ")", atom, a, b, [](Q p, Q q) { return std::max(p, q); });
      default: return multiplied(a, b);
    }
  }

  std::pair<std::string, Relation> any_relation() {
    using enum Relation;
    constexpr std::pair<const char*, Relation> relations[] = {
        {"<", less},  {"<=", less_equal}, {"≤", less_equal}, {">", greater},    {">=", greater_equal},
        {"=", equal}, {"==", equal},      {"!=", not_equal}, {"<>", not_equal}, {"≥", greater_equal}};
    const auto [text, relation] = relations[below(std::size(relations))];
    return {spaced(text), relation};
  }

  static bool is_related(const Typed::Value& a, Relation relation, const Typed::Value& b) {
    return a && b && admits(relation, (*a - *b).sign());
  }

  Typed chain() {
    std::vector<Typed> terms{term(2)};
    std::vector<Relation> links;
    std::string text = within(terms[0], sum);
    do {
      const auto [infix, relation] = any_relation();
      links.push_back(relation);
      text += infix + within(terms.emplace_back(term(1)), sum);
    } while (below(5) == 0);
    return {text, comparison, [terms, links](const Environment& env) {
              bool all = true;
              for (std::size_t i = 0; i < links.size(); ++i) {
                all = all && is_related(terms[i].value(env), links[i], terms[i + 1].value(env));
              }
              return Rational(all ? 1 : 0);
            }};
  }

  Typed quantified(int depth) {
    const bool is_universal = below(2) == 0;
    std::vector<std::string> bound{any_name()};
    if (const std::string second = any_name(); second != bound[0] && below(3) == 0) bound.push_back(second);
    std::string text = is_universal ? one_of({"forall ", "∀", "ForAll "}) : one_of({"exists ", "∃ "});
    text += bound[0] + (bound.size() > 1 ? one_of({", ", " "}) + bound[1] : "");
    const auto [infix, relation] = any_relation();
    const std::optional<Typed> limit = below(2) == 0 ? std::optional(term(1)) : std::nullopt;
    text += (limit ? infix + within(*limit, sum) : one_of({"", "", " in R"})) + one_of({". ", ": ", ".\n"});
    cases["variable in its bound"] += limit && limit->text.find(bound[0]) != std::string::npos;
    for (const std::string& x : bound) {
      text.append(x).append("*(").append(x).append(" + 1)(").append(x).append(" - 2) = 0");
      text += is_universal ? " -> " : " and ";
    }
    const Typed body = formula(depth - 1);
    text += body.precedence == binder && is_universal ? body.text : within(body, is_universal ? implies : conjunction);
    return {text, binder, [=, relation = relation](const Environment& outer) {
              Environment env = outer;
              for (int choice = 0; choice < 9; ++choice) {
                env.bindings[bound[0]] = {quantified_values[choice % 3], env.frame};
                env.bindings[bound.back()] = {quantified_values[choice / 3], env.frame};
                const auto in_range = [&](const std::string& x) {
                  return !limit || is_related(env.bindings[x].value, relation, limit->value(env));
                };
                if (std::ranges::all_of(bound, in_range) && (body.value(env) == 1) != is_universal) {
                  return Rational(is_universal ? 0 : 1);
                }
              }
              return Rational(is_universal ? 1 : 0);
            }};
  }

  Typed formula(int depth) {
    const unsigned pick = depth <= 0 ? 0 : below(10);
    if (const Macro* macro = macro_named("P"); macro != nullptr && pick == 1) return use(*macro, 2);
    if (pick < 2) return chain();
    if (pick < 5) return quantified(depth);
    const Typed a = formula(depth - 1);
    using Q = const Rational&;
    if (pick == 5) {
      return combined(one_of({"not ", "¬", "~"}) + within(a, negation), negation, a, a, [](Q p, Q) { return 1 - p; });
    }
    const Typed b = formula(depth - 1);
    // A quantifier on the right needs no brackets, but then reaches to the end.
    const auto infix = [&](const std::string& text, Precedence level, int left, int right, auto operation) {
      const bool is_open = b.precedence == binder && below(2) == 0;
      const std::string first = within(a, left) + one_of({" ", "\n  "}) + text + " ";
      return combined(first + (is_open ? b.text : within(b, right)), is_open ? ends_in_binder : level, a, b, operation);
    };
    switch (pick) {
      case 6: return infix(one_of({"and", "&&", "∧", "AND"}), conjunction, conjunction, conjunction, std::multiplies());
      case 7:
        return infix(one_of({"or", "||", "\\/"}), disjunction, disjunction, disjunction,
                     [](Q p, Q q) { return std::max(p, q); });
      case 8:
        return infix(one_of({"->", "==>", "implies"}), implies, disjunction, implies,
                     [](Q p, Q q) { return Rational(p <= q ? 1 : 0); });
      default:
        return infix(one_of({"<->", "iff", "⇔"}), iff, implies, implies,
                     [](Q p, Q q) { return Rational(p == q ? 1 : 0); });
    }
  }

  std::mt19937 random_;
  std::vector<std::unique_ptr<Macro>> macros_;
};

bool truth_over_few_values(const Formula& formula, std::vector<Rational>& point, std::size_t assigned = 0) {
  if (formula.is_constant()) return formula.is_true();
  if (formula.is_atom()) {
    return admits(formula.relation(),
                  formula.polynomial().evaluated([&](Variable x) { return point[index_of(x)]; }).sign());
  }
  const bool decisive = formula.kind() == Formula::Kind::disjunction || formula.kind() == Formula::Kind::exists;
  if (formula.is_junction()) {
    const auto decides = [&](const Formula& part) { return truth_over_few_values(part, point) == decisive; };
    return std::ranges::any_of(formula.operands(), decides) == decisive;
  }
  if (assigned == formula.bound().size()) return truth_over_few_values(formula.body(), point);
  const auto decides = [&](long value) {
    point[index_of(formula.bound()[assigned])] = value;
    return truth_over_few_values(formula, point, assigned + 1) == decisive;
  };
  return std::ranges::any_of(quantified_values, decides) == decisive;
}

TEST(TypedFormulas, MeanWhatWasPrinted) {
  std::map<std::string, int> cases;
  for (unsigned seed = 0; seed < 500; ++seed) {
    Typist typist(seed);
    const Typed typed = typist.file();
    SCOPED_TRACE(typed.text);
    Reader reader;
    const Formula formula = reader.query(source_of(typed.text), Syntax::thom).formula;
    const Symbols& symbols = reader.symbols();
    if (!symbols.all_named("h").empty()) continue;  // a term with many cases has become a variable of any value
    std::mt19937 random(seed);
    for (int round = 0; round < 4; ++round) {
      Environment env;
      std::vector<Rational> point(symbols.size());
      for (const char* name : Typist::names) {
        const Rational value(static_cast<long>(random() % 7) - 3, round % 2 + 1);
        env.bindings[name] = {value, -1};
        if (const auto x = symbols.find(name)) point[index_of(*x)] = value;
      }
      const bool truth = typed.value(env) == 1;
      ASSERT_EQ(truth_over_few_values(formula, point), truth);
      ++cases[truth ? "true" : "false"];
    }
    for (const auto& [name, count] : typist.cases) cases[name] += std::min(count, 1);
  }
  for (const char* name : {"true", "false", "definition", "shadowed definition", "captured", "variable in its bound"}) {
    EXPECT_GT(cases[name], 25) << name;
  }
}

}  // namespace
}  // namespace thom
