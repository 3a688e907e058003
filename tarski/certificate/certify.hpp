#pragma once

#include <optional>

#include "lang/formula.hpp"
#include "tarski/certificate/certificate.hpp"

namespace thom {

// Nothing unless the formula is a conjunction of comparisons.
std::optional<ConstraintSystem> as_constraints(const Formula& formula);

struct CertificateSearch {
  enum class End { found, satisfiable, degree_limit, size_limit, no_semidefinite_solver };

  End end;
  std::optional<Certificate> certificate;  // it has been checked
  long degree = 0;                         // the highest that was searched in full
};

// Always finds a certificate for an unsatisfiable system that is linear or has one variable. For others it searches
// identities of rising total degree, and may miss one that exists.
CertificateSearch certify(const ConstraintSystem& system, long highest_degree);

}  // namespace thom
