// Semidefinite programming in floating point, by the library CSDP. It is loaded when it is first needed, since it
// brings BLAS and LAPACK with it, which take longer to load than most queries take to answer.
#pragma once

#include <optional>
#include <vector>

namespace thom {

// In a block-diagonal matrix X that is positive semidefinite.
struct SemidefiniteProgram {
  // Of a symmetric matrix A, with row <= column; a list of them stands for the trace of A * X.
  struct Entry {
    std::size_t block, row, column;
    double value;
  };
  struct Equation {
    std::vector<Entry> entries;  // by rising block
    double value = 0;
  };

  std::vector<std::size_t> block_sizes;
  std::vector<Entry> objective;
  std::vector<Equation> equations;  // independent
};

bool has_semidefinite_solver();

// The blocks of the best X that the solver reached, which need not be accurate; nothing if it broke down.
std::optional<std::vector<std::vector<std::vector<double>>>> maximise(const SemidefiniteProgram& program);

}  // namespace thom
