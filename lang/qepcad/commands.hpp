// What thom makes of QEPCAD B's interactive commands.
#pragma once

#include <string_view>
#include <vector>

#include "lang/read/fault.hpp"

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

  Fault refusal(std::string_view where) const {
    return {where, quoted(name) + " is not supported: it edits the truth values of QEPCAD's cells"};
  }
};

// By its name, or by a beginning that leaves no doubt about the effect. Throws Fault if there is none.
QepcadCommand find_qepcad_command(std::string_view word);

// What these commands do in thom, or all commands.
std::string qepcad_help(const std::vector<std::string>& names);
// The same in the layout of the file qepcad.help, from which Sage learns the commands.
std::string qepcad_help_file();

}  // namespace thom
