#pragma once

#include <set>

#include "lang/infix/counting.hpp"
#include "lang/infix/definitions.hpp"
#include "lang/infix/parser.hpp"
#include "lang/infix/warnings/names.hpp"
#include "lang/lower/angles.hpp"
#include "lang/lower/arrays.hpp"
#include "lang/read/accumulators.hpp"
#include "lang/read/bindings.hpp"

namespace thom {

// Gives expressions their meaning. Every function throws Fault on bad input.
//
// A definition is an abbreviation: the variables in it mean what they mean where it is used, so
// `let p = x^2 - a; exists x. p = 0` binds the x in p. Its arguments are evaluated first and are never captured.
class Interpreter {
 public:
  explicit Interpreter(Symbols& symbols)
      : builder(symbols), counting(symbols, builder.budget), angles(symbols, builder, calculus), symbols_(symbols) {}

  Formula formula(const Expression& expression);
  Piecewise term(const Expression& expression);
  // False where a term is undefined.
  Formula compare(const Piecewise& a, Relation relation, const Piecewise& b);

  // Call it before the expressions of a statement are evaluated.
  void prepare(const InfixStatement& statement);
  void declare(const InfixStatement& declaration);

  InfixParser::Role role_of(const std::string& name) const;
  // Warns of the definitions from this index on that come too late for the variables of their names.
  void check_definitions_from(std::size_t index);

  // What has been met since the last call.
  struct Names {
    std::vector<Variable> free_variables;  // rising
    NameUses uses;
  };
  Names take_names();

  TermBuilder builder;
  CountingQuantifiers counting;
  ArrayAlgebra algebra{builder};
  Calculus calculus{builder};
  Angles angles;
  Definitions definitions;
  std::size_t inherited_definitions = 0;  // the first so many come from another input, and their use gets a warning
  std::vector<Warning> warnings;
  // If set, the only names that there are.
  std::optional<std::unordered_map<std::string, Piecewise>> declared;

 private:
  // interpreter.cpp: terms, comparisons and connectives.
  Meaning evaluate(const Expression& expression, Sort likely);
  static Piecewise real_term(Meaning value, const Expression& expression);
  Rational number(const Expression& expression);
  Meaning call(const Expression& expression, Sort likely);
  Piecewise square_root(const Piecewise& radicand, const Expression& expression);
  void add_summands(const Expression& expression, bool negative, SumAccumulator& sum);
  void add_factors(const Expression& expression, ProductAccumulator& product);
  Meaning power(const Expression& expression);
  Formula chain(const Expression& expression);
  Formula connective(const Expression& expression);

  // compounds.cpp: the operators on what may be no real number, and `if`.
  Array array(const Expression& expression);
  Meaning compound(const Expression& expression);
  Formula compare(const Array& a, Relation relation, const Array& b);
  Formula compound_chain(const Expression& expression);
  Meaning conditional(const Expression& expression, Sort likely);
  Piecewise either(const Formula& condition, const Piecewise& then, const Piecewise& otherwise);

  // functions.cpp: the library.
  Meaning library_call(const Expression& call);
  Meaning binary_call(const Expression& call);
  static Array imaginary_unit();
  Piecewise modulus(const Array& value);
  long whole_number(const Expression& expression, long least, long most);
  template <class Task>
  auto with_new_variable(const Expression& name, Task task);
  Array derivatives(const Expression& call);
  Array series(const Expression& call);
  Polynomial polynomial_in(const Piecewise& term, Variable x);
  Piecewise indexed_root(const Expression& call);
  Formula stability(const Expression& call);

  // scopes.cpp: names, and what binds them.
  std::optional<std::size_t> find_definition(const std::string& name) const;
  Meaning name(const Expression& expression, Sort likely);
  Meaning indexed_name(const Expression& expression, Sort likely);
  std::optional<Meaning> element(const std::string& word, const Expression& use);
  std::optional<Meaning> declared_value(const std::string& word, std::string_view token);
  bool mentions_complex(const Expression& expression, std::set<std::size_t>& seen_definitions) const;
  Meaning bound_value(const std::string& word, std::string_view token);
  Meaning free_variable(const std::string& word, std::string_view token, Sort likely);
  Meaning expand(std::size_t index, const Expression& use, Sort likely);
  Formula recall(const Formula& formula, std::string_view token);
  Formula quantifier(const Expression& expression);
  Formula complex_quantifier(const Expression& expression);
  Formula quantified(const Expression& expression, std::vector<Variable> bound, const Formula& range,
                     const Formula& body);
  Formula range_of(const std::vector<Variable>& bound, const Expression& limit_text, const Piecewise& limit);
  Formula root_comparison(const Expression& subject, const Piecewise& value, const Expression& root);

  Symbols& symbols_;
  Bindings bindings_;
  std::size_t visible_definitions_ = SIZE_MAX;  // a definition sees those before it, so none is recursive
  long context_ = 0;                            // changes whenever the bindings in force do
  long contexts_ = 0;
  long depth_ = 0;
  std::unordered_map<std::string, Meaning> free_;  // the free variables met since take_names()
  NameUses uses_;

  // Until a statement has compounds, sums and products take a quicker way.
  bool has_compounds_ = false;
  bool is_complex_query_ = false;  // then `i` and `I` are the imaginary unit
  std::set<std::string> complex_names_, constants_;
  std::set<Variable> moduli_;  // the helpers for absolute values of complex numbers and for norms
};

}  // namespace thom
