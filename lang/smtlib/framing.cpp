#include "lang/smtlib/framing.hpp"

#include "lang/limits.hpp"

namespace thom {

std::optional<Source> CommandFramer::feed(std::string_view bytes) {
  const std::size_t start = pending_.size();
  pending_ += bytes;
  if (pending_.size() > limits::input_bytes) return finish();
  // UTF-16 comes from a redirected file, never from a program that waits for replies.
  is_wide_ = is_wide_ || (next_.line == 1 && next_.column == 1 && is_wide_text(pending_));
  if (is_wide_) return std::nullopt;

  std::size_t complete = 0;
  for (std::size_t at = start; at < pending_.size(); ++at) {
    const char c = pending_[at];
    if (inside_ != 0) {
      if (inside_ == ';' ? c == '\n' || c == '\r' : c == inside_) inside_ = 0;
    } else if (c == ';' || c == '"' || c == '|') {
      inside_ = c;
    } else if (c == '(') {
      ++depth_;
    } else if (c == ')' || c == '\n') {
      if (c == ')' && depth_ > 0) --depth_;
      if (depth_ == 0) complete = at + 1;
    }
  }
  return complete > 0 ? std::optional(take(complete)) : std::nullopt;
}

Source CommandFramer::take(std::size_t size) {
  Source source = decode_source(name_, std::string_view(pending_).substr(0, size));
  pending_.erase(0, size);
  source.first_line = next_.line;
  source.first_column = next_.column;
  next_ = position_in(source, source.text.size());
  return source;
}

}  // namespace thom
