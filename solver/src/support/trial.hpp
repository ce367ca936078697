#pragma once

namespace clpq::detail {

/// Undoes, when it goes out of scope, what was done to a simplex, solver or store meanwhile, unless
/// it is told to keep it.
template <class State>
class Trial {
 public:
  explicit Trial(State& state) noexcept
      : state_(&state), outer_(state.floor()), start_(state.point()) {
    state.set_floor(start_);
  }
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() {
    if (!kept_) state_->undo(start_);
    state_->set_floor(outer_);
  }

  void keep() noexcept { kept_ = true; }

 private:
  State* state_;
  typename State::Point outer_;
  typename State::Point start_;
  bool kept_ = false;
};

}  // namespace clpq::detail
