#pragma once

#include "api/question.hpp"
#include "cli/command.hpp"

namespace thom::cli {

inline constexpr Option unknowns_option{
    "--for", "x,y", "the variables to solve for, or whose solutions are counted; by default all that are free"};

// For the kinds that take one query and no term.
Question question_about(Question::Kind kind, const Query& query, const Symbols& symbols, const Invocation& invocation);

// What `thom FILE...` does: runs SMT-LIB scripts, and eliminates from anything else.
int run_files(const Invocation& invocation);

}  // namespace thom::cli
