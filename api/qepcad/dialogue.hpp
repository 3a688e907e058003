// QEPCAD B's dialogue: a prompt for each part of a problem, and a reply to each command as it arrives.
#pragma once

#include <functional>

#include "api/settings.hpp"

namespace thom {

struct QepcadChannels {
  std::function<bool(std::string&)> read;  // appends what has arrived; false at the end of the input
  std::function<void(std::string_view)> write;
  std::function<void(std::string_view)> write_statistics;  // may be empty
  // On a terminal an error is a reply, since someone sees it. Elsewhere it is thrown, since what follows would answer
  // another question.
  bool is_terminal = false;
};

// Use it on a large stack. Throws Error and InputError.
void hold_qepcad_dialogue(const Settings& settings, const QepcadChannels& channels);

// An answer between QEPCAD's two banners.
std::string qepcad_last_words(const std::string& answer);

std::string qepcad_version();

}  // namespace thom
