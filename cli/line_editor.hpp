// Lines from a terminal, with editing and a history that lasts between sessions.
#pragma once

#include <optional>
#include <string>

struct editline;
struct history;

namespace thom::cli {

class LineEditor {
 public:
  LineEditor();
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  // Without its newline; nothing at the end of the input. Throws Error after Ctrl-C.
  std::optional<std::string> read_line(bool is_continuation);

 private:
  std::string history_file_;
  struct history* history_;
  editline* editor_;
};

}  // namespace thom::cli
