#pragma once

#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "lang/read/accumulators.hpp"
#include "lang/read/bindings.hpp"
#include "lang/smtlib/sexpr.hpp"

namespace thom {

// SMT-LIB's sorts, names and terms over Real and Bool. Every function throws Fault on bad input.
class SmtTerms {
 public:
  // A name in force. Names are kept in the order of their introduction.
  struct Name {
    enum class Kind { variable, definition, label, sort, refused };
    Kind kind;
    std::string text;
    Variable variable{};  // of a variable
  };

  SmtTerms(Symbols& symbols, TermBuilder& builder) : symbols_(symbols), builder_(builder) {}

  Meaning evaluate(const Sexpr& term);
  Formula formula(const Sexpr& term);
  // For a term that comes without a script: unknown names are variables.
  Formula formula_without_declarations(const Sexpr& term);

  void declare(const Sexpr& name, const Sexpr& sort);
  void define(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& sort, const Sexpr& body);
  void define_sort(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body);
  // Notes a name whose declaration was refused. It is still the script's own, and hides any extension of that name.
  void refuse(std::string_view name);

  const std::vector<Name>& names() const { return names_; }
  const Meaning& value_of(const Name& name) const { return constants_.at(name.text); }
  void forget_names_from(std::size_t index);

 private:
  struct Function {
    std::vector<std::pair<std::string, Sort>> parameters;
    std::string text;  // of the body, which points into it
    Sexpr body;
    std::size_t visible_names;  // those in force at its definition
    std::unordered_map<std::vector<Meaning>, Meaning, MeaningHash> results;
  };
  // A sort, or in the body of define-sort the position of a parameter.
  using SortPattern = std::variant<Sort, std::size_t>;
  struct SortAlias {
    std::size_t arity;
    SortPattern body;
  };

  SortPattern sort_pattern(const Sexpr& sort, const std::vector<Sexpr>& parameters) const;
  Sort sort(const Sexpr& sort) const { return std::get<Sort>(sort_pattern(sort, {})); }
  std::string new_name(const Sexpr& name) const;
  void add_name(Name name);
  void add_constant(Name name, Meaning value);
  bool is_global(std::string_view name) const;
  const Meaning* local(std::string_view name);
  const Meaning* find(std::string_view name);

  Meaning of_sort(const Sexpr& term, Sort sort);
  Piecewise real(const Sexpr& term) { return std::get<Piecewise>(of_sort(term, Sort::real)); }
  Meaning leaf(const Sexpr& term);
  Meaning let(const Sexpr& term);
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
  std::unordered_map<std::string, std::size_t> first_places_;  // in names_, of all but sorts
  std::size_t visible_names_ = SIZE_MAX;                       // fewer within the body of a function that is applied
  std::map<Variable, bool> is_in_force_;                       // for the variables that were declared here
  std::set<Variable> bound_;                                   // by quantifiers, or as parameters
  std::unordered_map<std::string, Meaning> constants_;
  std::unordered_map<std::string, std::unique_ptr<Function>> functions_;
  std::unordered_map<std::string, SortAlias> sorts_;
  std::map<std::pair<std::size_t, Sort>, Variable> placeholders_;  // for parameters, by position
  Bindings bindings_;
  long depth_ = 0;
  long quantifier_depth_ = 0;
  bool declares_on_use_ = false;
};

}  // namespace thom
