#pragma once

#include <utility>

namespace thom {

// Gives a variable another value for as long as it lives.
template <class T>
class Override {
 public:
  Override(T& place, T value) : place_(place), saved_(std::exchange(place, value)) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { place_ = saved_; }

 private:
  T& place_;
  T saved_;
};

}  // namespace thom
