// Counting the real solutions of a square system over one point of its parameters, which may be irrational.
#pragma once

#include "lifting/sample_point.hpp"
#include "tarski/block/system.hpp"

namespace thom {

class FibreCounter {
 public:
  // The keys are the first unknowns, and the parameters lie below them. The arguments must outlive the counter.
  FibreCounter(const BlockSystem& system, const Family& family, const SquareBorder& border);

  // Whether the system has as many solutions as it asks for. No polynomial of the border's `escape` is zero there.
  bool has_enough(const SamplePoint& parameters) { return count_over(parameters) >= system_.least; }
  // The number itself, but no more than is asked for.
  long count_over(const SamplePoint& parameters);

 private:
  long count(std::size_t level);
  std::vector<Real> values_of(std::size_t level);
  std::vector<Real> roots_of_eliminants(std::size_t level);

  const BlockSystem& system_;
  const Family& family_;
  const SquareBorder& border_;
  std::vector<std::optional<Polynomial>> first_subresultants_;  // by level
  SamplePoint point_;
};

}  // namespace thom
