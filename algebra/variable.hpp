#pragma once

#include <cstdint>
#include <vector>

namespace thom {

// A real variable. The numbers order the variables: a polynomial's main variable is its highest.
// Names belong to lang/.
enum class Variable : std::uint32_t {};

constexpr std::uint32_t index_of(Variable x) { return static_cast<std::uint32_t>(x); }
constexpr Variable variable_at(std::uint64_t index) { return static_cast<Variable>(index); }
constexpr Variable successor(Variable x) { return variable_at(index_of(x) + 1); }

// Lists of variables serve as sets when they rise strictly.
std::vector<Variable> sorted_distinct(std::vector<Variable> variables);
std::vector<Variable> united(const std::vector<Variable>& a, const std::vector<Variable>& b);

}  // namespace thom
