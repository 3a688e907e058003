#pragma once

#include <memory>

#include "lang/infix/counting.hpp"
#include "lang/infix/parser.hpp"
#include "lang/read/accumulators.hpp"
#include "lang/read/bindings.hpp"
#include "lang/source.hpp"

namespace thom {

struct Warning {
  std::string_view where;
  std::string cause;
};

// Gives expressions their meaning. Every function throws Fault on bad input.
//
// A definition is an abbreviation: the variables in it mean what they mean where it is used, so
// `let p = x^2 - a; exists x. p = 0` binds the x in p. Its arguments are evaluated first and are never captured.
class Interpreter {
 public:
  explicit Interpreter(Symbols& symbols) : builder(symbols), counting(symbols, builder.budget), symbols_(symbols) {}

  Formula formula(const Expression& expression);
  Piecewise term(const Expression& expression);
  // False where a term is undefined.
  Formula compare(const Piecewise& a, Relation relation, const Piecewise& b);

  // The statement points into `text`, which the definition keeps alive.
  void define(InfixStatement definition, std::shared_ptr<const Source> text);
  std::size_t definition_count() const { return definitions_.size(); }
  void forget_definitions_from(std::size_t index);
  InfixParser::Role role_of(const std::string& name) const;

  // The free variables met since the last call, rising. Adds warnings about names such as `xy` beside x and y.
  std::vector<Variable> take_free_variables();

  TermBuilder builder;
  CountingQuantifiers counting;
  std::vector<Warning> warnings;
  // If set, the only names that there are.
  std::optional<std::unordered_map<std::string, Piecewise>> declared;

 private:
  struct Definition {
    InfixStatement statement;
    std::shared_ptr<const Source> text;
    std::unordered_map<std::vector<Meaning>, Meaning, MeaningHash> results;  // valid while `context` is
    long context = -1;
  };

  Meaning evaluate(const Expression& expression, Sort likely);
  std::optional<std::size_t> find_definition(const std::string& name) const;
  Rational number(const Expression& expression);
  Meaning name(const Expression& expression, Sort likely);
  Meaning call(const Expression& expression, Sort likely);
  Meaning expand(std::size_t index, const Expression& use, Sort likely);
  void add_summands(const Expression& expression, bool negative, SumAccumulator& sum);
  void add_factors(const Expression& expression, ProductAccumulator& product);
  Piecewise power(const Expression& expression);
  Formula chain(const Expression& expression);
  Formula root_comparison(const Piecewise& left, Relation relation, const Expression& root);
  Formula connective(const Expression& expression);
  Formula quantifier(const Expression& expression);

  Symbols& symbols_;
  Bindings bindings_;
  std::vector<Definition> definitions_;
  std::unordered_map<std::string, std::vector<std::size_t>> definitions_by_name_;
  std::size_t visible_definitions_ = SIZE_MAX;  // a definition sees those before it, so none is recursive
  long context_ = 0;                            // names the bindings in force
  long contexts_ = 0;
  long depth_ = 0;
  std::unordered_map<std::string, Meaning> free_;                     // the free variables met since the last take
  std::unordered_map<std::string, std::string_view> first_use_;       // of each variable's name, since the last take
  std::unordered_map<std::string, std::string_view> exponent_marks_;  // the first numeral since then with e, or E
};

}  // namespace thom
