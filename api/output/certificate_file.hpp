// Certificates as JSON files. docs/algebra.md describes the format, which later releases must go on reading.
#pragma once

#include <string>

#include "lang/read.hpp"
#include "tarski/certificate/certificate.hpp"

namespace thom {

std::string write_certificate(const Certificate& certificate, const Symbols& symbols);

// Throws InputError if the file is malformed. Whether it proves anything is for find_flaw() to say.
Certificate read_certificate(const Source& source, Reader& reader);

// "no real x, y satisfy x^2 + 1 > 0 and ...", with each constraint as the file has it.
std::string proved_statement(const ConstraintSystem& system, const Symbols& symbols);

}  // namespace thom
