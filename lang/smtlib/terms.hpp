#pragma once

#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "lang/read/accumulators.hpp"
#include "lang/read/bindings.hpp"
#include "lang/smtlib/sorts.hpp"

namespace thom {

// SMT-LIB's names and terms. Every function throws Fault on bad input. The members are in terms.cpp, declarations.cpp
// and axioms.cpp.
class SmtTerms {
 public:
  // A name in force. Names are kept in the order of their introduction.
  struct Name {
    enum class Kind { variable, function, definition, defining_axiom, label, sort, refused };
    Kind kind;
    std::string text;
    std::vector<Variable> variables;  // of a variable: its components
  };

  struct Function {
    std::vector<std::pair<std::string, SmtSort>> parameters;
    std::string signature;  // the parameters as in define-fun
    SmtSort result;
    std::unordered_map<std::vector<Meaning>, Meaning, MeaningHash> results;

    // If it has a body:
    std::string text;  // into which that points
    Sexpr body;
    std::size_t visible_names;  // those in force at its definition
    std::vector<Meaning> placeholders;

    // Otherwise:
    std::function<Meaning(const std::vector<Meaning>&)> built_in;
    std::vector<UnknownFunction> unknowns;  // of an uninterpreted function, for each component of its result
    std::unique_ptr<Function> definition;   // that an axiom has given it
  };

  SmtTerms(Symbols& symbols, TermBuilder& builder) : symbols_(symbols), builder_(builder) {}

  Meaning evaluate(const Sexpr& term);
  Formula formula(const Sexpr& term);
  Piecewise real(const Sexpr& term) { return std::get<Piecewise>(of_sort(term, Sort::real)); }
  // For a term that comes without a script: unknown names are variables.
  Formula formula_without_declarations(const Sexpr& term);
  // A comparison that needs another theory becomes an unreadable helper.
  Formula lenient_formula(const Sexpr& term);

  void declare(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort);
  void define(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort, const Sexpr& body);
  void define_sort(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body);
  void declare_datatype(const Sexpr& name, std::span<const Sexpr> constructors, bool has_parameters);
  // These names get an error where they are used.
  void declare_sort(const Sexpr& name, const std::string& why_unsupported);
  void add_foreign(const Sexpr& name, const std::string& why_unsupported);
  // Notes a name whose declaration was refused. It is still the script's own, and hides any extension of that name.
  void refuse(std::string_view name);

  // If the assertion is `forall x. f(x) = t`, where t does not need f, then t is f's body from now on.
  bool take_as_definition(const Sexpr& assertion);
  // Whether the formula was read before a function in it got its definition.
  bool has_outdated_applications(const Formula& formula) const;
  // These take an assertion that was read when so many names were in force. The first reads it again, with free
  // variables for its outer `exists`. The second gives some consequences that speak of the formula's applications.
  Formula skolemised(const Sexpr& assertion, std::size_t visible_names);
  Formula instances(const Sexpr& assertion, std::size_t visible_names, const Formula& formula);

  const std::vector<Name>& names() const { return names_; }
  const Meaning& value_of(const Name& name) const { return constants_.at(name.text); }
  const Function& function_named(const Name& name) const { return *functions_.at(name.text); }
  void forget_names_from(std::size_t index);

  SmtSorts sorts;
  std::map<Variable, std::string> spellings;  // of the components of records
  std::optional<Fault> first_set_aside;       // for the caller to take

 private:
  std::string new_name(const Sexpr& name) const;
  void add_name(Name name);
  void add_constant(Name name, Meaning value);
  void add_function(const Sexpr& name, Name::Kind kind, std::unique_ptr<Function> function);
  void add_or_foreign(const Sexpr& name, const std::function<void()>& add);
  void declare_function(const Sexpr& name, const std::vector<Sexpr>& parameters, SmtSort result);
  void declare_record(const Sexpr& name, const Sexpr& constructor);
  std::unique_ptr<Function> function_of(const std::vector<Sexpr>& parameters, SmtSort result, std::string body);
  Meaning fresh_value(SmtSort sort, std::string_view name, std::vector<Variable>& variables);
  std::vector<Piecewise> components_of(const std::vector<Meaning>& values);

  bool applies(const Meaning& value, const Function& function) const;
  void set_definition(Function& function, std::unique_ptr<Function> definition);
  Formula with_witnesses(const Sexpr& term, bool is_positive);

  bool is_global(std::string_view name) const;
  const Meaning* local(std::string_view name);
  const Meaning* find(std::string_view name);
  void refuse_if_foreign(const Sexpr& name) const;
  Formula set_aside(const Fault& fault);
  Meaning of_sort(const Sexpr& term, SmtSort sort);
  Meaning leaf(const Sexpr& term);
  void bind_values(const Sexpr& let);
  Meaning let(const Sexpr& term);
  std::vector<Variable> bind_variables(const Sexpr& quantifier);
  Meaning quantifier(const Sexpr& term);
  Meaning annotated(const Sexpr& term);
  Meaning call(const Sexpr& term, Function& function);
  Meaning apply(Function& function, const std::vector<Meaning>& arguments);
  Meaning own_function(const Sexpr& term);
  Meaning builtin(const Sexpr& term);
  Meaning root(const Sexpr& term);
  void add_summands(const Sexpr& term, bool negative, SumAccumulator& sum);
  void add_factors(const Sexpr& term, ProductAccumulator& product);

  Symbols& symbols_;
  TermBuilder& builder_;
  std::vector<Name> names_;
  std::unordered_map<std::string, std::size_t> first_places_;  // in names_, of all but sorts and axioms
  std::size_t visible_names_ = SIZE_MAX;                       // fewer within a text that is read again
  std::map<Variable, bool> is_in_force_;                       // for the variables that were declared here
  std::set<Variable> bound_;                                   // by quantifiers, or as parameters
  std::vector<Variable> in_scope_;                             // of the quantifiers around a lenient reading
  std::unordered_map<std::string, Meaning> constants_;
  std::unordered_map<std::string, std::unique_ptr<Function>> functions_;
  std::unordered_map<std::string, std::string> foreign_;  // why each cannot be used
  std::map<std::tuple<std::size_t, Sort, std::optional<std::size_t>>, Meaning> placeholders_;  // by position and sort
  Bindings bindings_;
  long depth_ = 0;
  long quantifier_depth_ = 0;
  bool declares_on_use_ = false;
  bool sets_aside_ = false;
};

}  // namespace thom
