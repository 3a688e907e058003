#include "tarski/search/boolean/activity.hpp"

#include "runtime/tuning.hpp"

namespace thom::search {

void ActivityQueue::add_proposition() {
  position_.push_back(absent);
  activity_.push_back(0);
}

void ActivityQueue::place(Proposition p, std::size_t position) {
  heap_[position] = p;
  position_[p] = position;
}

void ActivityQueue::raise(Proposition p, std::size_t position) {
  while (position > 0 && activity_[heap_[(position - 1) / 2]] < activity_[p]) {
    place(heap_[(position - 1) / 2], position);
    position = (position - 1) / 2;
  }
  place(p, position);
}

void ActivityQueue::insert(Proposition p) {
  if (position_[p] != absent) return;
  heap_.push_back(p);
  raise(p, heap_.size() - 1);
}

Proposition ActivityQueue::pop() {
  const Proposition top = heap_.front();
  const Proposition last = heap_.back();
  heap_.pop_back();
  position_[top] = absent;
  if (heap_.empty()) return top;
  std::size_t hole = 0;
  for (std::size_t child = 1; child < heap_.size(); child = 2 * hole + 1) {
    if (child + 1 < heap_.size() && activity_[heap_[child + 1]] > activity_[heap_[child]]) ++child;
    if (activity_[heap_[child]] <= activity_[last]) break;
    place(heap_[child], hole);
    hole = child;
  }
  place(last, hole);
  return top;
}

void ActivityQueue::decay() { increment_ *= tuned<"cdcl.activity_growth">(); }

void ActivityQueue::bump(Proposition p) {
  constexpr double ceiling = 1e100;
  activity_[p] += increment_;
  if (position_[p] != absent) raise(p, position_[p]);
  if (activity_[p] < ceiling) return;
  for (double& activity : activity_) activity /= ceiling;
  increment_ /= ceiling;
}

}  // namespace thom::search
