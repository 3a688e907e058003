// What thom makes of QEPCAD B's interactive commands.
#pragma once

#include <string_view>

namespace thom {

struct QepcadCommand {
  enum class Effect {
    none,      // it tunes QEPCAD's algorithms, or allows an error that an exact answer does not make
    display,   // it shows QEPCAD's own data
    shortcut,  // it lets QEPCAD skip or guess cells, on the user's word that this changes nothing
    refused,   // it edits the truth values of cells
    assume,
    negate,
    solution,
    next_problem,
    quit
  };
  std::string_view name;
  Effect effect;
  bool takes_line;  // of arguments
};

// By its name, or by a beginning that leaves no doubt about the effect. Throws Fault if there is none.
QepcadCommand find_qepcad_command(std::string_view word);

}  // namespace thom
