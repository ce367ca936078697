#pragma once

namespace clpq::detail {

/// A tentative change to a simplex, solver or store. When the Trial goes out of scope it undoes
/// everything that was done since it began, unless keep() was called.
///
/// A State has the four members that Trailed describes: floor, checkpoint, undo and set_floor.
template <class State>
class Trial {
 public:
  explicit Trial(State& state)
      : state_(&state), outer_(state.floor()), start_(state.checkpoint()) {}
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() {
    if (!kept_) state_->undo(start_);
    state_->set_floor(outer_);
  }

  [[nodiscard]] const typename State::Point& start() const noexcept { return start_; }
  void keep() noexcept { kept_ = true; }

 private:
  State* state_;
  typename State::Point outer_;
  typename State::Point start_;
  bool kept_ = false;
};

}  // namespace clpq::detail
