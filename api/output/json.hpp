// All JSON that thom writes.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace thom {

class Json {
 public:
  Json() = default;  // null
  // Bytes that are not UTF-8 become U+FFFD.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool value) : text_(value ? "true" : "false") {}
  Json(std::integral auto value) : text_(std::to_string(value)) {}
  Json(double value);  // to six decimal places
  template <class Element>
  Json(const std::vector<Element>& elements) : Json(array()) {
    for (const Element& element : elements) push(element);
  }

  static Json array() { return verbatim("[]"); }
  static Json object() { return verbatim("{}"); }
  static Json in_full(double value);       // with the digits that it takes to read back
  static Json verbatim(std::string text);  // which is JSON already

  Json& push(const Json& element) { return append(element.text_); }
  Json& set(std::string_view key, const Json& value) { return append(Json(key).text_ + ": " + value.text_); }
  // Adds the members of another object.
  Json& merge(const Json& other) { return append(std::string_view(other.text_).substr(1, other.text_.size() - 2)); }

  const std::string& text() const { return text_; }  // on one line
  std::string compact_text() const;                  // the same without spaces
  // For a file: a line for each member of the object, and for each object in those that are arrays.
  std::string text_in_lines() const;

 private:
  Json& append(std::string_view items);

  std::string text_ = "null";
};

// With this many digits after the point, whatever the locale.
std::string fixed_point(double value, int digits);

}  // namespace thom
