// Finding and checking the identities that refute a system. Both may take long, and belong in a worker.
#pragma once

#include <string>
#include <tuple>

#include "lang/read.hpp"
#include "lang/write.hpp"

namespace thom {

struct Certification {
  std::string file;       // the certificate as JSON; empty if none was found
  std::string statement;  // that it proves
  std::string why_none;
  std::string degree;  // up to which the search went in vain

  auto members() { return std::tie(file, statement, why_none, degree); }
};

// Refutes the query, or proves it if it is a claim. One that is no conjunction is also taken for a claim if it has a
// solution. A degree of 0 stands for the default. Throws Error if there is a point that stands in the way.
Certification certify_query(const Query& query, Symbols& symbols, long highest_degree, bool is_claim);

// The statement that a certificate file proves, and with a notation its identities. Throws Error if it proves nothing.
std::string verified_statement(const Source& file, std::optional<Notation> identities = {});

}  // namespace thom
