// Names that SMT-LIB or QEPCAD cannot hold, in forms that they can. Different names get different forms, and the
// readers undo them, so an answer reads back with its own variables.
#pragma once

#include <string>
#include <string_view>

namespace thom {

// The symbols of SMT-LIB's theories Core and Reals, which no script can declare.
bool is_standard_smt_symbol(std::string_view symbol);

// The symbol, without bars. `|` is %7c and `\` is %5c; a standard symbol gets a % after it.
std::string to_smt_symbol(std::string_view name);
std::string from_smt_symbol(std::string_view symbol);

// A letter, then letters and digits. `_` is ZZ, and any other byte is Zx and two hexadecimal digits.
std::string to_qepcad_name(std::string_view name);
std::string from_qepcad_name(std::string_view spelling);

// Two digits.
std::string hexadecimal(char byte);

// What the inside of a string literal of Python or Mathematica stands for.
std::string unescaped_literal(std::string_view text);

}  // namespace thom
