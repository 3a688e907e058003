// `i` and `I` are real variables like any other: a current, a rate of interest, the infected of an epidemic. These are
// the clues that one of them was meant as the imaginary unit.
#pragma once

#include "lang/read/piecewise.hpp"

namespace thom {

class ImaginaryUnitClues {
 public:
  void note_comparison(const Formula& atom, const Symbols& symbols);
  void note_absolute_value(const Piecewise& argument, const Symbols& symbols);
  void add(const ImaginaryUnitClues& other);

  // `name` is "i" or "I".
  bool point_to(std::string_view name) const;

 private:
  struct Clues {
    bool imaginary = false;
    bool real = false;
  };
  Clues lower_;
  Clues upper_;
};

}  // namespace thom
