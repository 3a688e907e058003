#pragma once

#include <cstddef>
#include <vector>

#include "tarski/search/boolean/literal.hpp"

namespace thom::search {

// A priority queue of propositions, in which those of recent conflicts come first (VSIDS).
class ActivityQueue {
 public:
  void add_proposition();
  void insert(Proposition p);
  Proposition pop();
  bool empty() const { return heap_.empty(); }
  void bump(Proposition p);
  void decay();

 private:
  static constexpr std::size_t absent = ~std::size_t{0};
  void place(Proposition p, std::size_t position);
  void raise(Proposition p, std::size_t position);

  std::vector<Proposition> heap_;
  std::vector<std::size_t> position_;
  std::vector<double> activity_;
  double increment_ = 1;
};

}  // namespace thom::search
