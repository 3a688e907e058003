// The other end of the Python package. A worker is a fork, which costs time in proportion to the size of its parent,
// so the interpreter leaves its queries to this small process. The protocol is private to the two.
#pragma once

#include <string_view>

namespace thom::cli {

inline constexpr std::string_view python_server_flag = "--serve-python";

// Standard input is a socket. A request is a line with the sizes of some strings, and then those strings: names and
// values in turn. A reply is a line of JSON. When the socket is shut down, the query ends, and so does this.
int serve_python();

}  // namespace thom::cli
