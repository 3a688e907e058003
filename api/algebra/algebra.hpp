// The commands on polynomials, which docs/algebra.md describes. Each may take long, and belongs in a worker.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/output/report.hpp"
#include "lang/source.hpp"
#include "lang/write.hpp"

namespace thom {

struct AlgebraRequest {
  std::vector<Source> polynomials;
  std::optional<std::string> main_variable;  // by default x, or the only one
  std::vector<std::string> assumptions;
  Notation notation = Notation::text;
  bool with_cofactors = false;
  std::optional<std::string> interval;  // "A,B", in which roots are counted
  std::optional<int> digits;
  bool is_exact = false;  // roots by Thom codes alone
};

class PolynomialInput;  // see input.hpp

Report report_resultant(PolynomialInput& input);
Report report_discriminant(PolynomialInput& input);
Report report_subresultants(PolynomialInput& input);
Report report_sturm(PolynomialInput& input);
Report report_roots(PolynomialInput& input);
Report report_intersection(PolynomialInput& input);
Report report_signs(PolynomialInput& input);
Report report_gcd(PolynomialInput& input);

}  // namespace thom
