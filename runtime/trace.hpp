// Following an engine step by step. While its area is off, a trace point costs one test and evaluates nothing.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace thom {

enum class TraceArea { race, rewrite, projection, lifting, cad, covering, block, systems, linear, search, solution };

// In the order of the enumeration.
inline constexpr std::string_view trace_area_words =
    "race|rewrite|projection|lifting|cad|covering|block|systems|linear|search|solution";

// Call these while no query runs. The sink gets whole lines without their ends, one at a time.
void enable_trace(TraceArea area);
void set_trace_sink(std::function<void(std::string_view)> sink);

inline unsigned traced_areas = 0;
inline bool is_traced(TraceArea area) { return (traced_areas >> static_cast<unsigned>(area) & 1U) != 0; }

// Numbers, strings, whatever has to_string(), and ranges of these. Other types overload it, as in algebra/text.hpp.
template <class Value>
std::string trace_text(const Value& value) {
  if constexpr (std::is_same_v<Value, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_arithmetic_v<Value>) {
    return std::to_string(value);
  } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
    return std::string(value);
  } else if constexpr (requires { value.to_string(); }) {
    return value.to_string();
  } else {
    std::string list;
    for (const auto& item : value) list += (list.empty() ? "" : ", ") + trace_text(item);
    return "[" + list + "]";
  }
}

void write_trace(TraceArea area, std::string_view pattern, std::initializer_list<std::string> values);

template <class... Values>
void trace(TraceArea area, std::string_view pattern, const Values&... values) {
  write_trace(area, pattern, {trace_text(values)...});
}

}  // namespace thom

// THOM_TRACE(covering, "level {}: {} pieces", level, count)
#define THOM_TRACE(area, ...) \
  (::thom::is_traced(::thom::TraceArea::area) ? ::thom::trace(::thom::TraceArea::area, __VA_ARGS__) : void())
