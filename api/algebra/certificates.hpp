// Finding and checking the identities that refute a system. Both may take long, and belong in a worker.
#pragma once

#include <string>
#include <tuple>

#include "lang/read.hpp"

namespace thom {

struct Certification {
  std::string file;       // the certificate as JSON; empty if none was found
  std::string statement;  // that it proves
  std::string why_none;
  std::string degree;  // up to which the search went in vain

  auto members() { return std::tie(file, statement, why_none, degree); }
};

// A degree of 0 stands for the default. Throws Error if the query is no system, or has a solution.
Certification certify_query(const Query& query, Symbols& symbols, long highest_degree);

// The statement that a certificate file proves. Throws Error if it proves nothing.
std::string verified_statement(const Source& file);

}  // namespace thom
