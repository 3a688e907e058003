// Short ways to read and write in tests.
#pragma once

#include <string>

#include "lang/read.hpp"
#include "lang/write.hpp"
#include "runtime/thread.hpp"

namespace thom {

inline Source source_of(const std::string& bytes) { return decode_source("in", bytes); }

// Each query, written again, a line each.
inline std::string rewritten(const std::string& input, Notation notation = Notation::text) {
  std::string lines;
  on_large_stack([&] {
    Reader reader;
    for (const Query& query : reader.queries(source_of(input))) {
      lines += (lines.empty() ? "" : "\n") + write(query.formula, reader.symbols(), notation);
    }
  });
  return lines;
}

// The message with which the input is refused.
inline std::string refusal(const std::string& input) {
  std::string message = "accepted";
  on_large_stack([&] {
    try {
      Reader().queries(source_of(input));
    } catch (const InputError& error) {
      message = error.what();
    }
  });
  return message;
}

inline std::string repeated(const std::string& text, long times) {
  std::string all;
  for (long i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace thom

#define EXPECT_REFUSED(input, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, thom::refusal(input))
