#include "runtime/trace.hpp"

#include <cstdio>
#include <mutex>

#include "runtime/journal_entry.hpp"
#include "runtime/meter.hpp"

namespace thom {
namespace {

constinit std::mutex writing;

std::function<void(std::string_view)>& trace_sink() {
  static std::function<void(std::string_view)> sink = [](std::string_view line) {
    std::fprintf(stderr, "%.*s\n", static_cast<int>(line.size()), line.data());
  };
  return sink;
}

std::string_view name_of(TraceArea area) {
  std::string_view words = trace_area_words;
  for (int skipped = 0; skipped < static_cast<int>(area); ++skipped) words.remove_prefix(words.find('|') + 1);
  return words.substr(0, words.find('|'));
}

}  // namespace

void enable_trace(TraceArea area) { traced_areas |= 1U << static_cast<unsigned>(area); }
void set_trace_sink(std::function<void(std::string_view)> sink) { trace_sink() = std::move(sink); }

void write_trace(TraceArea area, std::string_view pattern, std::initializer_list<std::string> values) {
  std::string line(name_of(area));
  // The lines of attempts that take turns are told apart by the attempt's name.
  const JournalEntry* const entry = this_thread_meter().entry;
  if (entry != nullptr && !entry->name().empty()) line += " (" + entry->name() + ")";
  line += ": ";
  for (const std::string& value : values) {
    const std::size_t slot = pattern.find("{}");
    line.append(pattern.substr(0, slot)).append(value);
    pattern = slot == std::string_view::npos ? "" : pattern.substr(slot + 2);
  }
  line += pattern;
  const std::lock_guard lock(writing);
  trace_sink()(line);
}

}  // namespace thom
