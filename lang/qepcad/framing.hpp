// Where the parts of QEPCAD's input end, so that a dialogue can reply to each as it arrives.
#pragma once

#include <string_view>

namespace thom {

// Takes spaces and comments off the text.
void skip_blank(std::string_view& rest);

// Each gives the size of what begins the text, or npos if that is not complete.
std::size_t bracketed_size(std::string_view text);  // a [...], with the brackets nested in it
// A description is free text, so at the end of the input its brackets need not match.
std::size_t description_size(std::string_view text);
std::size_t prenex_formula_size(std::string_view text);  // with its period

}  // namespace thom
