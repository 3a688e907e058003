// The function symbols of SMT-LIB's theories Core and Reals, and common extensions, apart from +, - and *.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lang/read/term_builder.hpp"

namespace thom {

struct SmtOperator {
  std::size_t least_arguments;
  std::size_t most_arguments;
  std::optional<Sort> operand_sort;  // none: the operands, after any condition, have one sort
  bool has_condition;
  Meaning (*apply)(TermBuilder&, std::vector<Meaning>&);
};

const SmtOperator* find_smt_operator(std::string_view name);

// The relation of <, <=, > or >=, and `never` for any other name.
Relation smt_order(std::string_view name);

// For a sort or symbol of another theory: "integers", "arrays" and so on.
std::optional<std::string_view> foreign_theory(std::string_view name);

}  // namespace thom
