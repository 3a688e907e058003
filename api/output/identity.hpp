// What certificates prove, and how, for a reader.
#pragma once

#include <span>
#include <string>

#include "lang/write.hpp"
#include "tarski/certificate/certificate.hpp"

namespace thom {

// "no real x, y satisfy x^2 + 1 > 0 and ...", with each constraint as the file has it.
std::string proved_statement(std::span<const Certificate> cases, const Symbols& symbols);

// A few lines, as text or LaTeX: the constraints, the identity, and why the two cannot both hold.
std::string identity_text(const Certificate& certificate, const Symbols& symbols, Notation notation);

}  // namespace thom
