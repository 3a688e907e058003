#include "cli/line_editor.hpp"

#include <histedit.h>

#include <cerrno>
#include <clocale>
#include <cstdio>

#include "api/errors.hpp"
#include "api/system/machine.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

constexpr int history_length = 1000;

const char* prompt_text(EditLine* /*editor*/) { return "thom> "; }
const char* continuation_text(EditLine* /*editor*/) { return " ...> "; }

}  // namespace

LineEditor::LineEditor() : history_file_(user_file("XDG_STATE_HOME", ".local/state", "history")) {
  std::setlocale(LC_CTYPE, "C.UTF-8");  // answers are in UTF-8 whatever the user's locale
  HistEvent event;
  history_ = history_init();
  ::history(history_, &event, H_SETSIZE, history_length);
  ::history(history_, &event, H_SETUNIQUE, 1);
  ::history(history_, &event, H_LOAD, history_file_.c_str());
  make_folders_for(history_file_);

  editor_ = el_init("thom", stdin, stderr, stderr);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_HIST, ::history, history_);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  el_end(editor_);
  history_end(history_);
}

std::optional<std::string> LineEditor::read_line(bool is_continuation) {
  el_set(editor_, EL_PROMPT, is_continuation ? continuation_text : prompt_text);
  int length = 0;
  const char* typed = el_gets(editor_, &length);
  if (typed == nullptr) {
    const bool interrupted = length < 0 && errno == EINTR;
    print_aside("\n");
    if (interrupted) throw interruption();
    return std::nullopt;
  }
  std::string line = typed;
  line.erase(line.find_last_not_of(" \n") + 1);
  if (!line.empty()) {
    HistEvent event;
    ::history(history_, &event, H_ENTER, line.c_str());
    ::history(history_, &event, H_SAVE, history_file_.c_str());
  }
  return line;
}

}  // namespace thom::cli
