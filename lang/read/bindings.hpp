#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "lang/read/piecewise.hpp"

namespace thom {

// The names that quantifiers, `let` and parameters have bound, innermost last. Each use of a definition is a frame.
class Bindings {
 public:
  struct Binding {
    Meaning value;
    long frame;
    bool is_parameter = false;
    bool is_used = false;
  };

  // Undoes the bindings made during its life.
  class Scope {
   public:
    enum Kind { block, call };
    Scope(Bindings& bindings, Kind kind) : bindings_(bindings), size_(bindings.trail_.size()), frame_(bindings.frame_) {
      if (kind == call) ++bindings.frame_;
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      for (; bindings_.trail_.size() > size_; bindings_.trail_.pop_back()) bindings_.trail_.back()->pop_back();
      bindings_.frame_ = frame_;
    }

   private:
    Bindings& bindings_;
    std::size_t size_;
    long frame_;
  };

  void bind(std::string_view name, Meaning value, bool is_parameter = false) {
    std::vector<Binding>& stack = by_name_[std::string(name)];
    stack.push_back({std::move(value), frame_, is_parameter});
    trail_.push_back(&stack);
  }

  // Valid until the next binding of that name.
  Binding* find(std::string_view name) {
    if (trail_.empty()) return nullptr;
    const auto found = by_name_.find(std::string(name));
    return found == by_name_.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  long frame() const { return frame_; }

 private:
  std::unordered_map<std::string, std::vector<Binding>> by_name_;
  std::vector<std::vector<Binding>*> trail_;
  long frame_ = 0;
};

}  // namespace thom
