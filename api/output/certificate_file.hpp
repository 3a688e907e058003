// Certificates as JSON files. docs/algebra.md describes the format, which later releases must go on reading.
#pragma once

#include <string>

#include "lang/read.hpp"
#include "tarski/certificate/certificate.hpp"

namespace thom {

// Each refutes one case of a formula.
using Certificates = std::vector<Certificate>;

std::string write_certificates(const Certificates& cases, const Symbols& symbols);

// Throws InputError if the file is malformed. Whether it proves anything is for find_flaw() to say.
Certificates read_certificates(const Source& source, Reader& reader);

}  // namespace thom
