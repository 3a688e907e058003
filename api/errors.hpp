// Why a query has no answer.
#pragma once

#include <string>

#include "api/thom.hpp"

namespace thom {

inline Error bad_input(const std::string& message) { return {Error::Cause::bad_input, message}; }
inline Error bad_usage(const std::string& message) { return {Error::Cause::bad_usage, message}; }
inline Error out_of_memory() { return {Error::Cause::memout, "the system has no more memory to give"}; }
inline Error interruption() { return {Error::Cause::interrupted, "interrupted"}; }
// The ending may say where, and what might help.
inline Error time_limit(const std::string& ending) {
  return {Error::Cause::timeout, "the time limit was reached" + ending};
}
inline Error memory_limit(long megabytes, const std::string& ending) {
  return {Error::Cause::memout, "the memory limit of " + std::to_string(megabytes) + " MB was reached" + ending};
}

inline bool is_limit(const Error& error) {
  return error.cause() == Error::Cause::timeout || error.cause() == Error::Cause::memout;
}

// For a `catch (...)` block: whatever was thrown, as an Error.
Error current_error();

}  // namespace thom
