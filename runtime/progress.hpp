#pragma once

#include <functional>
#include <string_view>

namespace thom {

// Told the phase and its counts now and then, such as "lifting: 1200 cells", possibly from several threads.
using ProgressSink = std::function<void(std::string_view)>;

}  // namespace thom
