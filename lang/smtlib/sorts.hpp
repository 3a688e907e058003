// The sorts of a script: Real, Bool, records of reals, and other names for these.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <variant>

#include "lang/read/fault.hpp"
#include "lang/read/piecewise.hpp"
#include "lang/smtlib/sexpr.hpp"

namespace thom {

// The meaning of a record is an Array of all its real components, whose `shape` holds the number of its sort.
struct SmtSort {
  SmtSort(Sort plain = Sort::real) : plain(plain) {}
  static SmtSort of(const Meaning& value);
  friend bool operator==(const SmtSort&, const SmtSort&) = default;

  Sort plain;
  std::optional<std::size_t> record;
};

// The fault for a sort, a constant or a function that is not known. It names the theory, if that is another.
Fault unknown_name(const Sexpr& expression, const std::string& what);

// Every function throws Fault on bad input, which is `unsupported` for a sort that thom has no values of.
class SmtSorts {
 public:
  struct Record {
    struct Field {
      std::string name;  // as typed
      SmtSort sort;
    };
    std::string name, constructor;  // as typed
    std::vector<Field> fields;
    std::size_t size = 0;  // in real components
  };

  SmtSort read(const Sexpr& sort) const { return std::get<SmtSort>(pattern(sort, {})); }
  // With Real for Int. That is right for parameters and definitions, since no variable is an Int.
  SmtSort read_widened(const Sexpr& sort) const { return sort.text == "Int" ? Sort::real : read(sort); }

  void add_alias(const Sexpr& name, const std::vector<Sexpr>& parameters, const Sexpr& body);
  // The constructor is a list of its name and its fields, or its name alone.
  SmtSort add_record(const Sexpr& name, const Sexpr& constructor);
  void add_foreign(const Sexpr& name, const std::string& why_unsupported) { add(name, {0, Foreign{why_unsupported}}); }
  void forget(const std::string& name) { known_.erase(name); }

  const Record& record(SmtSort sort) const { return records_.at(sort.record.value()); }
  std::string name_of(SmtSort sort) const;
  std::size_t size_of(SmtSort sort) const { return sort.record ? record(sort).size : 1; }
  // A truth value is positive if it is true.
  Meaning value_from(SmtSort sort, std::span<const Piecewise> components) const;
  Meaning field_of(const Array& value, std::size_t field) const;
  // Such as "(px p)", for each component of the term "p".
  std::vector<std::string> component_terms(SmtSort sort, const std::string& term) const;

 private:
  struct Foreign {
    std::string why;
  };
  // In the body of define-sort, a number is the position of a parameter.
  using Pattern = std::variant<SmtSort, std::size_t, Foreign>;
  struct Entry {
    std::size_t arity;
    Pattern body;
  };

  Pattern pattern(const Sexpr& sort, const std::vector<Sexpr>& parameters) const;
  void add(const Sexpr& name, Entry entry);

  std::unordered_map<std::string, Entry> known_;
  std::deque<Record> records_;
};

}  // namespace thom
